"""Files that hold named arrays: NumPy's, MATLAB's and Octave's, and Matrix Market."""

import io
import re
import struct
import zlib
from typing import Any

import numpy as np
from scipy import sparse

from gdd import limits
from gdd.errors import GddError
from gdd.files.cells import pick_array
from gdd.files.reading import Reading, blaming

_PREFERRED = ("theta", "adj", "adjacency")
_COMPRESSED = 15  # the type of a zlib element in a MAT-file


def is_matlab(content: bytes) -> bool:
    return content.startswith(b"MATLAB") and content[126:128] in (b"IM", b"MI")


def load_numpy(content: bytes) -> dict[str, Any]:
    """An npy file, or an npz file from NumPy or `scipy.sparse.save_npz`. Pickles are refused."""
    with blaming("a NumPy file"):
        loaded = np.load(io.BytesIO(content), allow_pickle=False)
        if isinstance(loaded, np.ndarray):
            return {"array": loaded}
        if {"format", "shape", "data"} <= set(loaded.files):
            limits.VARIABLES.check(int(loaded["shape"].max()))
            return {"matrix": _validated(sparse.load_npz(io.BytesIO(content)))}
        return {name: a for name in loaded.files if isinstance(a := loaded[name], np.ndarray)}


def load_matlab(content: bytes) -> dict[str, Any]:
    from scipy.io import loadmat

    if content.startswith(b"MATLAB 7.3"):
        raise GddError("MAT-files of version 7.3 are not supported. Save it with -v7.")
    with blaming("a MAT-file"):
        if is_matlab(content):
            _check_unpacked_size(content)
        arrays = loadmat(io.BytesIO(content))
        return {name: _validated(a) for name, a in arrays.items() if not name.startswith("__")}


def load_octave(text: str) -> dict[str, Any]:
    """The full and sparse matrices of a file saved in Octave's text format."""
    arrays = {}
    for block in re.split(r"(?m)^# name: ", text)[1:]:
        name, _, rest = block.partition("\n")
        facts = dict(re.findall(r"(?m)^# (\w+): (.*?)\s*$", rest))
        if not re.fullmatch(
            r"(global )?(sparse )?(bool |float |u?int\d+ )?matrix", facts.get("type", "")
        ):
            continue
        with blaming(f"Octave text (array {name})"):
            numbers = np.array(re.sub(r"(?m)^#.*$", "", rest).replace("NA", "nan").split(), float)
            if "ndims" in facts:  # the shape comes first, then the entries column by column
                axes = int(facts["ndims"])
                arrays[name.strip()] = numbers[axes:].reshape(numbers[:axes].astype(int), order="F")
                continue
            shape = int(facts["rows"]), int(facts["columns"])
            if "sparse" in facts["type"]:
                i, j, values = numbers.reshape(int(facts["nnz"]), 3).T
                arrays[name.strip()] = sparse.coo_array((values, (i - 1, j - 1)), shape)
            else:
                arrays[name.strip()] = numbers.reshape(shape)
    return arrays


def load_matrix_market(text: str) -> dict[str, Any]:
    from scipy.io import mminfo, mmread

    lines = [" ".join(line.split()) for line in text.split("\n") if line.strip()]
    content = "\n".join([*lines, ""]).encode()
    with blaming("Matrix Market"):
        rows, columns, entries, *_ = mminfo(io.BytesIO(content))
        limits.VARIABLES.check(max(rows, columns))
        if entries > len(content):
            raise ValueError(f"it announces {entries:,} entries but is too short for them")
        for line in lines:  # the library would read 0,5 as 0
            if not line.startswith("%") and not re.fullmatch(r"[-+.\deE\s]*|.*(?i:nan|inf)", line):
                raise ValueError(f"{line[:40]!r} is not a row of plain numbers")
        return {"matrix": mmread(io.BytesIO(content))}


def pick_matrix(arrays: dict[str, Any], reading: Reading) -> Any:
    """DG2's `theta` or `Adj` if there is one, or else the largest square array."""
    usable = {
        n: a for n, a in arrays.items() if getattr(a, "ndim", 0) == 2 and a.dtype.kind in "biuf"
    }
    square = {n: a for n, a in usable.items() if a.shape[0] == a.shape[1] > 1}
    candidates = square or {n: a for n, a in usable.items() if len(usable) == 1}
    if not candidates:
        held = ", ".join(f"{n} {getattr(a, 'shape', '')}" for n, a in arrays.items()) or "nothing"
        raise GddError(f"It has no square matrix of real numbers. It holds {held}.")
    preferred = [n for wanted in _PREFERRED for n in candidates if n.lower() == wanted]
    default = preferred[0] if preferred else max(candidates, key=lambda n: candidates[n].shape[0])
    return candidates[pick_array(list(candidates), default, "square arrays", reading)]


def _validated(array: Any) -> Any:
    """SciPy trusts the indices of a compressed sparse matrix unless it is asked to check them."""
    if hasattr(array, "check_format"):
        array.check_format(full_check=True)
    return array


def _check_unpacked_size(content: bytes) -> None:
    order = "<" if content[126:128] == b"IM" else ">"
    position, total = 128, 0
    while position + 8 <= len(content):
        kind, length = struct.unpack_from(f"{order}II", content, position)
        position += 8 + length
        if kind == _COMPRESSED:
            element = content[position - length : position]
            total += len(zlib.decompressobj().decompress(element, limits.FILE_BYTES.most + 1))
            limits.FILE_BYTES.check(total)
