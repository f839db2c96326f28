"""Putting the official benchmark files in the cache, from their repositories or a local copy."""

import io
import tempfile
import zipfile
from collections.abc import Iterable, Iterator
from pathlib import Path, PurePosixPath

from gdd.errors import GddError
from gdd.files.content import read_bytes, unpacked, write_atomically
from gdd.problems.data import checksums, download_folder, is_official, locate
from gdd.types import Progress, no_progress

HOST = "https://raw.githubusercontent.com"
_CEC_FOLDER = "dmolina/cec2013lsgo/12ad8573947156458902e5dcde3a73cb10f4f14a/cec2013lsgo/cdatafiles"
_OVERLAPPING_ZIP = (
    "zhangxin-Jancy/Benchmarks_for_overlappingLSOP/"
    "66650faf358299ad0c4e01a9eb42b83994ae9ff3/data.zip"
)


def wanted() -> list[str]:
    """The official files that are missing or damaged."""
    paths = {name: locate(name) for name in checksums()}
    return [
        name for name, path in paths.items() if not path or not is_official(name, path.read_bytes())
    ]


def download(progress: Progress = no_progress, host: str = HOST) -> int:
    """Fetch what is `wanted` from the pinned commits, and return how many files that was."""
    names = wanted()
    for done, name in enumerate(names):
        if name.startswith("cec2013/"):
            content = _fetch(f"{host}/{_CEC_FOLDER}/{PurePosixPath(name).name}")
            _store([(name, content)], [name])
        progress(done, len(names))
    if rest := [name for name in names if name.startswith("overlapping/")]:
        _store(_members(_fetch(f"{host}/{_OVERLAPPING_ZIP}")), rest)
    progress(1, 1)
    return len(names)


def import_copy(source: Path | bytes) -> int:
    """Take what is `wanted` from a folder or a zip, however it is laid out inside."""
    names = wanted()
    if isinstance(source, Path) and source.is_dir():
        sought = {PurePosixPath(name).name for name in names}
        paths = (path for path in source.rglob("*.txt") if path.name in sought)
        _store(((path.name, read_bytes(path)) for path in paths), names)
    else:
        _store(_members(source if isinstance(source, bytes) else read_bytes(source)), names)
    return len(names)


def _fetch(address: str) -> bytes:
    import pooch

    pooch.get_logger().setLevel("WARNING")
    with tempfile.TemporaryDirectory() as folder:
        try:
            return Path(pooch.retrieve(address, None, "file", folder)).read_bytes()
        except OSError as error:  # requests' errors are among these
            raise GddError(
                f"Could not download {address} ({type(error).__name__}). Files fetched so far are "
                "kept: try again, or import a copy with `gdd data --from FOLDER_OR_ZIP`."
            ) from None


def _members(content: bytes) -> Iterator[tuple[str, bytes]]:
    try:
        with zipfile.ZipFile(io.BytesIO(unpacked(content))) as archive:
            for name in archive.namelist():
                if name.endswith(".txt"):
                    yield name, archive.read(name)
    except (zipfile.BadZipFile, NotImplementedError, RuntimeError) as error:
        raise GddError(f"The benchmark data must be a folder or a zip archive: {error}.") from None


def _store(files: Iterable[tuple[str, bytes]], names: list[str]) -> None:
    """Keep each file whose checksum is that of one of `names`; all of them must turn up."""
    left = set(names)
    for found, content in files:
        for name in [n for n in left if PurePosixPath(n).name == PurePosixPath(found).name]:
            if is_official(name, content):
                write_atomically(download_folder() / name, content)
                left.remove(name)
    if left:
        raise GddError(
            f"{len(left)} of the official files were absent or failed their checksum, "
            f"such as {min(left)}. The others are kept."
        )
