import io
import threading
import time
import zipfile
from http.server import BaseHTTPRequestHandler, HTTPServer
from types import SimpleNamespace

import pytest
import urllib3

import gdd
from gdd.files import download
from gdd.problems import data
from tests.waiting import free_port

CEC_ARCHIVE = "12ad8573947156458902e5dcde3a73cb10f4f14a.zip"
CUT_SHORT = "cut short"


def zipped(files):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return file.getvalue()


def files_of(folder, inside="", change=bytes):
    return {inside + path.name: change(path.read_bytes()) for path in folder.iterdir()}


@pytest.fixture
def pauses(monkeypatch):
    slept = []
    clock = SimpleNamespace(sleep=slept.append, time=time.time)
    monkeypatch.setattr(urllib3.util.retry, "time", clock)
    return slept


@pytest.fixture
def mirror(data_folder, no_data, pauses):
    """A loopback server with what the two repositories hold. `faults` are its next answers."""
    files = files_of(data_folder / "cec2013")
    files[CEC_ARCHIVE] = zipped(files_of(data_folder / "cec2013", "top/cec2013lsgo/cdatafiles/"))
    files["data.zip"] = zipped(files_of(data_folder / "overlapping", "data/"))
    asked, faults = [], []

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append(self.path)
            content = files.get(self.path.rpartition("/")[2], b"")
            fault = faults.pop(0) if faults else None
            status, wait = fault if isinstance(fault, tuple) else (200 if content else 404, None)
            self.send_response(status)
            self.send_header("Content-Length", len(content) if status == 200 else 0)
            if wait:
                self.send_header("Retry-After", wait)
            self.end_headers()
            if status == 200:
                self.wfile.write(content[:100] if fault == CUT_SHORT else content)

        def log_message(self, *arguments):
            pass

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        host = f"http://127.0.0.1:{server.server_port}"
        yield SimpleNamespace(host=host, files=files, asked=asked, faults=faults)
        server.shutdown()


def test_two_requests_fetch_everything(mirror):
    assert download.download(host=mirror.host) == 115
    assert len(mirror.asked) == 2 and gdd.load_problem("o1").dimension == 905
    assert download.download(host=mirror.host) == 0 and len(mirror.asked) == 2


def test_passing_faults_are_explained_and_waited_out(mirror, pauses):
    mirror.faults += [(429, 7), (503, None), (429, 3600)]
    said = []
    download.download(host=mirror.host, say=said.append)
    assert not download.wanted() and pauses == [7, 2, 60]
    assert "429 Too Many Requests" in said[0] and "503" in said[1]


@pytest.mark.parametrize(
    ("faults", "words", "requests"),
    [([(429, None)] * 9, "429 Too Many Requests", 5), ([(403, 3600)], "403.*3600 s", 1)],
)
def test_a_lasting_fault_shows_its_status(mirror, faults, words, requests):
    mirror.faults += faults
    with pytest.raises(gdd.GddError, match=words):
        download.download(host=mirror.host)
    assert len(mirror.asked) == requests


def test_a_file_that_is_cut_short_is_fetched_next_time(mirror):
    mirror.faults += [None, CUT_SHORT]
    with pytest.raises(gdd.GddError, match=r"data\.zip: IncompleteRead.*try again"):
        download.download(host=mirror.host)
    assert download.download(host=mirror.host) == 40 and not download.wanted()


def test_no_connection_shows_its_cause(no_data, pauses):
    said = []
    with pytest.raises(gdd.GddError, match="refused"):
        download.download(host=f"http://127.0.0.1:{free_port()}", say=said.append)
    assert "refused" in said[0]


def test_single_files_are_fetched_when_the_archive_cannot_be_reached(mirror, monkeypatch):
    monkeypatch.setattr(download, "HOST", mirror.host)
    monkeypatch.setattr(download, "_ARCHIVE_HOST", f"http://127.0.0.1:{free_port()}")
    assert download.download(host=mirror.host) == 115 and not download.wanted()


def test_a_mirror_of_single_files_is_verified_and_resumes(mirror):
    files = mirror.files
    good, archive, _ = files["F13-w.txt"], files.pop("data.zip"), files.pop(CEC_ARCHIVE)
    files["F13-w.txt"] = b"tampered"
    with pytest.raises(gdd.GddError, match=r"checksum.*F13-w\.txt"):
        download.download(host=mirror.host)
    assert data.locate("cec2013/F13-w.txt") is None
    files["F13-w.txt"] = good
    mirror.faults += [None] * 30 + [(429, 1)] * 2
    with pytest.raises(gdd.GddError, match=r"data\.zip.*404"):
        download.download(host=mirror.host)
    files["data.zip"] = archive
    mirror.asked.clear()
    download.download(host=mirror.host)
    assert len(mirror.asked) == 1 and not download.wanted()


@pytest.mark.parametrize("as_zip", [False, True])
def test_importing_each_repository_as_users_have_it(data_folder, no_data, cli, tmp_path, as_zip):
    def give(name, files):
        if as_zip:
            (tmp_path / name).write_bytes(zipped(files))
        for file, content in {} if as_zip else files.items():
            (tmp_path / name / file).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name / file).write_bytes(content)
        return cli("data", "--from", tmp_path / name)

    windows = files_of(data_folder / "cec2013", "c/", lambda text: text.replace(b"\n", b"\r\n"))
    code, _, errors = give("cec", windows)
    assert code == 2 and "40 of" in errors and "Benchmarks_for_overlappingLSOP" in errors
    nested = zipped(files_of(data_folder / "overlapping", "../data/"))
    assert give("overlapping", {"main/data.zip": nested, "__MACOSX/._data.zip": b"junk"})[0] == 0
    for name in data.checksums():
        assert data.locate(name).read_bytes() == (data_folder / name).read_bytes()
    assert sorted(path.name for path in tmp_path.iterdir()) == ["cache", "cec", "overlapping"]


def test_what_is_no_archive_is_refused(no_data):
    with pytest.raises(gdd.GddError, match="folder or a zip"):
        download.import_copy(b"<html>Sign in</html>")
