"""Tables of variables against groups, with a mark where a variable is a member."""

import re
from collections.abc import Callable
from itertools import compress, takewhile

from gdd.files.cells import counts_up, is_blank, to_number
from gdd.files.groups.members import Listed, means_separable
from gdd.files.reading import Reading
from gdd.files.table import Row

_TOTAL = re.compile(r"(?i)(grand )?(total|sum|count|size)s?:?")
_MARKS = ("x", "X", "*", "×", "•", "✔")


def from_marks(
    rows: list[Row], known: set[str], is_group_name: Callable[[str], bool], reading: Reading
) -> Listed | None:
    """None if it is no such table. One whose sides do not show which is which is a matrix."""
    titles = [*takewhile(lambda row: row.end == 1 and _is_title(row.cells[0], known), rows[:-1])]
    rows = rows[len(titles) :]
    totals = rows[-1:] if len(rows) > 1 and _TOTAL.fullmatch(rows[-1].cell(0)) else []
    rows = rows[: len(rows) - len(totals)]
    width = max(row.end for row in rows)
    has_totals = width > 1 and bool(_TOTAL.fullmatch(rows[0].cell(width - 1)))
    grid = [[row.cell(i) for i in range(width - has_totals)] for row in rows]
    top = [] if all(_is_mark(cell, known) for cell in grid[0][1:]) else grid.pop(0)
    left = [] if all(_is_mark(cells[0], known) for cells in grid) else [c.pop(0) for c in grid]
    if left and top:  # R gives the first column no heading
        top = top[:-1] if rows[0].end < width else top[1:]
    cells = {cell for cells in grid for cell in cells}
    if len(grid) < 2 or len(grid[0]) < 2 or not all(_is_mark(cell, known) for cell in cells):
        return None
    is_mixed = any(map(is_blank, cells)) and any(to_number(cell) == 0 for cell in cells)
    if is_mixed or any(_lists_members(side, known) for side in (top, left)):
        return None
    usual = _layout(top, left, (len(grid), len(grid[0])), known, is_group_name)
    if usual is None or len(cells) < 2 or reading.options.layout in ("pairs", "membership"):
        return None
    reading.skip("a title or totals", [row.line for row in titles + totals])
    if has_totals:
        reading.say("The column of totals is not read.")
    why = "It marks which variables are in which groups."
    reading.layout = reading.choose("layout", usual, why, ["rows", "columns"])
    is_set = {cell: not is_blank(cell) and to_number(cell) != 0 for cell in cells}
    marks = [[is_set[cell] for cell in cells] for cells in grid]
    if reading.layout == "columns":
        marks, top, left = [[*column] for column in zip(*marks, strict=True)], left, top
    is_named = bool(top) and (known.issuperset(top) or any(to_number(n) is None for n in top))
    variables = top if is_named else [*map(str, range(len(marks[0])))]
    listed = Listed([], base=None if is_named else "0", is_base_fixed=not is_named)
    for name, row in zip(left or [""] * len(marks), marks, strict=True):
        if not means_separable(name):
            listed.groups.append([*compress(variables, row)])
    grouped = {member for group in listed.groups for member in group}
    listed.separable = [variable for variable in variables if variable not in grouped]
    return listed


def _is_mark(cell: str, known: set[str]) -> bool:
    return is_blank(cell) or to_number(cell) in (0, 1) or (cell in _MARKS and cell not in known)


def _is_title(cell: str, known: set[str]) -> bool:
    return to_number(cell) is None and cell not in known and cell not in _MARKS


def _lists_members(side: list[str], known: set[str]) -> bool:
    """Numbers that neither count nor name anything are members, beside variables 0 and 1."""
    is_numeric = all(to_number(cell) is not None for cell in side)
    return is_numeric and not counts_up(side) and not known.issuperset(side)


def _layout(
    top: list[str],
    left: list[str],
    shape: tuple[int, int],
    known: set[str],
    is_group_name: Callable[[str], bool],
) -> str | None:
    """By the names at its sides, or else by their lengths. Variables outnumber groups."""
    are_variables = [bool(names) and known.issuperset(names) for names in (top, left)]
    are_groups = [bool(names) and all(map(is_group_name, names)) for names in (left, top)]
    if top and left and ({*top} <= {*left} or {*left} <= {*top}) and to_number(top[0]) is None:
        return None
    for by_rows, by_columns in (are_variables, are_groups):
        if by_rows != by_columns and ((top and left) or shape[0] != shape[1]):
            return "rows" if by_rows else "columns"
    height, width = shape
    if abs(height - width) < 2 or max(shape) != (len(known) or max(shape)):
        return None
    return "rows" if width > height else "columns"
