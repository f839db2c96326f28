"""Delimited text and spreadsheets as rows of cells, and cells as numbers."""

import csv
import io
import math
import re
import shlex
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from gdd import limits
from gdd.errors import GddError
from gdd.files.reading import Reading, blaming
from gdd.naming import list_names

_WORDS = {
    **dict.fromkeys(("true", "yes", "wahr", "vrai", "verdadero", "✓"), 1.0),
    **dict.fromkeys(("false", "no", "falsch", "faux", "falso"), 0.0),
    **dict.fromkeys(("", "-", "nan", "na", "n/a", "#n/a", "null", "none"), math.nan),
    **dict.fromkeys(("inf", "+inf", "-inf"), math.inf),
}
_NUMBER = re.compile(r"[+-]?(\d+([.,]\d*)?|[.,]\d+)(e[+-]?\d+)?")
# A spreadsheet's error values, such as #DIV/0!, are not comments.
_COMMENT = re.compile(r"\s*(#(?!N/A|[A-Z/0]+[!?])|%|//|```)")


class Row(NamedTuple):
    line: int
    cells: list[str]

    @property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]


@lru_cache(maxsize=4096)
def to_number(cell: str) -> float | None:
    """The cell's value: NaN if it is blank, None if it is text."""
    plain = unicodedata.normalize("NFKC", cell).lower().replace("−", "-").lstrip("'")
    if plain in _WORDS:
        return _WORDS[plain]
    return float(plain.replace(",", ".")) if _NUMBER.fullmatch(plain) else None


def to_integer(cell: str) -> int | None:
    """The cell as a whole number of at least 0, also when it is written as 3.0 or 3e+00."""
    value = to_number(cell) if any(map(str.isdigit, cell)) else None
    return int(value) if value is not None and value >= 0 and value % 1 == 0 else None


def split_text(text: str, reading: Reading) -> list[Row]:
    """The rows that hold anything. Comment lines are left out."""
    lines = [(n, line) for n, line in enumerate(text.split("\n"), 1) if line.strip()]
    if comments := [n for n, line in lines if _COMMENT.match(line)]:
        reading.say(f"Skipped as comments: line {list_names(map(str, comments))}.")
    lines = [(n, line) for n, line in lines if not _COMMENT.match(line)]
    declared = re.fullmatch(r'"?sep=(.)"?\s*', lines[0][1]) if lines else None
    if declared:
        del lines[0]
    delimiter = declared[1] if declared else _delimiter([line for _, line in lines[-200:]])
    rows = []
    for number, line in lines:
        cells = [cell.strip() for cell in _split(line, delimiter, number)]
        if any(cells):
            rows.append(Row(number, cells))
    if not rows:
        raise GddError("The file holds no data.")
    return rows


def split_workbook(content: bytes, reading: Reading) -> list[Row]:
    """The rows of one sheet of an xlsx file: by default, the one with the most numbers."""
    import openpyxl

    sheets: dict[str, list[Row]] = {}
    with blaming("an xlsx workbook"):
        workbook = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
        for sheet in workbook.worksheets:
            sheet.reset_dimensions()
            rows = [
                Row(n, [*map(_cell_text, values)])
                for n, values in enumerate(sheet.iter_rows(values_only=True), 1)
                if any(value is not None for value in values)
            ]
            if rows:
                sheets[sheet.title] = rows
    if not sheets:
        raise GddError("The workbook has no values in it.")
    fullest = max(sheets, key=lambda name: sum(len(row.filled) for row in sheets[name]))
    rows = sheets[pick_array(list(sheets), fullest, "sheets", reading)]
    width = max(len(row.cells) for row in rows)
    limits.FILE_BYTES.check(width * len(rows))
    return [Row(row.line, row.cells + [""] * (width - len(row.cells))) for row in rows]


def _cell_text(value: object) -> str:
    return "" if value is None else unicodedata.normalize("NFC", " ".join(str(value).split()))


def pick_array(names: list[str], default: str, plural: str, reading: Reading) -> str:
    """The array or sheet to read."""
    chosen = reading.options.array or default
    if chosen not in names:
        raise GddError(f"It has no {chosen!r}. Its {plural} are {', '.join(names)}.")
    if len(names) > 1:
        reading.choose("array", default, f"The file has {len(names)} {plural}.", names)
    return chosen


def _delimiter(lines: list[str]) -> str | None:
    """None stands for any run of white space."""
    bare = [re.sub(r'"[^"]*"', "q", line).strip(" ") for line in lines]

    def usual(mark: str) -> bool:
        return 2 * sum(mark in line for line in bare) >= len(bare)

    matlab_rows = all(line.find(";") in (-1, len(line) - 1) for line in bare)
    for mark in "\t;|":
        if usual(mark) and not (mark == ";" and matlab_rows):
            return mark
    later = bare[len(bare) // 2 :]  # below any title
    if sum("," in line for line in later) < sum("," not in line and " " in line for line in later):
        return None
    rows = [line.split() for line in later if "," in line]
    decimals = all(
        _NUMBER.fullmatch(word.lower()) and word[-1] != "," for row in rows for word in row[1:]
    )
    return None if decimals and all(len(row) > 1 and row[0][-1] != "," for row in rows) else ","


def _split(line: str, delimiter: str | None, number: int) -> list[str]:
    if delimiter != ";":
        line = line.rstrip(" ").removesuffix(";")
    try:
        if delimiter is None:
            return shlex.split(line) if '"' in line else line.split()
        if '"' not in line:
            return line.split(delimiter)
        return next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    except (ValueError, csv.Error) as error:
        raise GddError(f"Line {number} cannot be split into cells: {error}.") from None
