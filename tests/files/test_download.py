import io
import threading
import zipfile
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

import gdd
from gdd.files import download
from gdd.problems import data


def zipped(folder, inside):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for path in folder.rglob("*.txt"):
            archive.write(path, f"{inside}/{path.relative_to(folder)}")
    return file.getvalue()


@pytest.fixture
def mirror(data_folder):
    """A loopback server with the files that the two repositories hold."""
    files = {path.name: path.read_bytes() for path in (data_folder / "cec2013").iterdir()}
    files["data.zip"] = zipped(data_folder / "overlapping", "data")
    asked = []

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append(self.path)
            content = files.get(self.path.rpartition("/")[2])
            self.send_response(200 if content else 404)
            self.end_headers()
            self.wfile.write(content or b"")

        def log_message(self, *arguments):
            pass

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}", files, asked
        server.shutdown()


def test_a_download_is_verified_and_resumes(mirror, no_data):
    host, files, asked = mirror
    good, archive = files["F13-w.txt"], files.pop("data.zip")
    files["F13-w.txt"] = b"tampered"
    with pytest.raises(gdd.GddError, match=r"checksum.*F13-w\.txt"):
        download.download(host=host)
    assert data.locate("cec2013/F13-w.txt") is None
    files["F13-w.txt"] = good
    with pytest.raises(gdd.GddError, match="Could not download"):
        download.download(host=host)
    files["data.zip"] = archive
    asked.clear()
    download.download(host=host)
    assert len(asked) == 1 and "/66650faf" in asked[0]
    assert gdd.load_problem("o1").dimension == 905


@pytest.mark.parametrize("as_zip", [False, True])
def test_importing_a_copy(data_folder, no_data, cli, tmp_path, as_zip):
    assert cli("data", "--check")[0] == 2
    (tmp_path / "copy.zip").write_bytes(zipped(data_folder, "../anywhere"))
    assert cli("data", "--from", tmp_path / "copy.zip" if as_zip else data_folder)[0] == 0
    assert data.is_available()
    assert sorted(path.name for path in tmp_path.iterdir()) == ["cache", "copy.zip"]
