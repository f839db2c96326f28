"""Values as the consoles of MATLAB and Octave show them, with wide ones in runs of columns."""

import re
from itertools import groupby
from typing import Any

import numpy as np

from gdd.errors import GddError
from gdd.files.cells import to_number
from gdd.files.formats.file import File
from gdd.files.values import UNNAMED, Values

_COLUMNS = re.compile(r"Columns? (\d+)(?: (?:through|and) \d+)?:?")
_CELL = re.compile(r"\[\d+,\d+\] =")
_NAME = re.compile(r"(?:([A-Za-z][\w.]*)(\{[\d,]+\})?|\[\d+,\d+\]) =(.*)")
_DECORATION = re.compile(
    r">>.*|octave:\d+>.*|[{}]|\[\]\S*|\d+[×x]\d+ \w+ (array|matrix|row vector)|"
)


def recognises(file: File) -> bool:
    """Without runs of columns or Octave's cells, it is a pasted list or a table like any other."""
    lines = [line.strip() for line in file.head.split("\n", 20)[:20]]
    is_wrapped = re.search(r"(?m)^ *Columns 1 (through|and) \d+:? *$", file.head)
    return bool(is_wrapped) or any(map(_CELL.match, lines))


def load(file: File) -> Values:
    shown: list[tuple[str, bool, list[str]]] = [(UNNAMED, False, [])]  # name, is a cell, lines
    for line in map(str.strip, file.text.split("\n")):
        if name := _NAME.fullmatch(line):
            shown.append((name[1] or shown[-1][0], bool(name[2]) or not name[1], []))
            line = name[3].strip()
        if not _DECORATION.fullmatch(line):
            shown[-1][2].append(line)
    named: dict[str, Any] = {}
    for label, values in groupby((v for v in shown if v[2]), key=lambda value: value[0]):
        arrays = [(is_cell, _array(lines)) for _, is_cell, lines in values]
        is_plain = len(arrays) == 1 and not arrays[0][0]
        named[label] = arrays[0][1] if is_plain else [array for _, array in arrays]
    return Values(named, base="1")


def _array(lines: list[str]) -> Any:
    """Each run of columns goes to the right of the last."""
    runs: list[list[list[float]]] = []
    for line in lines:
        if heading := _COLUMNS.fullmatch(line):
            if int(heading[1]) != 1 + sum(len(run[0]) for run in runs if run):
                raise GddError(f"Some columns are missing before {line!r}.")
            runs.append([])
            continue
        numbers = [number for word in line.split() if (number := to_number(word)) is not None]
        if len(numbers) < len(line.split()):
            raise GddError(f"{line[:40]!r} stands where a row of numbers should be.")
        runs = runs or [[]]
        runs[-1].append(numbers)
    if len({len(run) for run in runs}) > 1 or any(len({*map(len, run)}) != 1 for run in runs):
        raise GddError("Its rows are not all equally long; it may be cut short.")
    array = np.hstack(runs)
    return array.ravel() if 1 in array.shape else array
