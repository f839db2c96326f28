"""Tables of variables against groups, with a mark where a variable is a member."""

from collections.abc import Callable, Sequence
from itertools import compress, takewhile
from typing import NamedTuple

from gdd.files.cells import CROSSES, counts_up, is_blank, is_total, to_number
from gdd.files.groups.members import Listed, means_separable
from gdd.files.reading import Reading
from gdd.files.table import Row

_MARKS = {*CROSSES, "X"}


class _Grid(NamedTuple):
    cells: list[list[str]]
    top: list[str]  # the names along each side, if it has any
    left: list[str]
    skipped: list[Row]  # titles and totals
    has_totals: bool  # in a last column


def from_marks(
    rows: list[Row], known: set[str], is_group_name: Callable[[str], bool], reading: Reading
) -> Listed | None:
    """None if it is no such table. One whose sides do not show which is which is a matrix."""
    if reading.options.layout in ("pairs", "membership"):
        return None
    grid = _unframed(rows, known)
    if not (_is_marked(grid, known) and (usual := _layout(grid, known, is_group_name))):
        return None
    reading.skip("a title or totals", [row.line for row in grid.skipped])
    if grid.has_totals:
        reading.say("The column of totals is not read.")
    why = "It marks which variables are in which groups."
    reading.layout = reading.choose("layout", usual, why, ["rows", "columns"])
    if reading.layout == "columns":
        return _listed([*zip(*grid.cells, strict=True)], grid.top, grid.left, known)
    return _listed(grid.cells, grid.left, grid.top, known)


def _unframed(rows: list[Row], known: set[str]) -> _Grid:
    titles = [*takewhile(lambda row: row.end == 1 and _is_title(row.cells[0], known), rows[:-1])]
    rows = rows[len(titles) :]
    totals = rows[-1:] if len(rows) > 1 and is_total(rows[-1].cell(0)) else []
    rows = rows[: len(rows) - len(totals)]
    width = max(row.end for row in rows)
    has_totals = width > 1 and is_total(rows[0].cell(width - 1))
    cells = [[row.cell(i) for i in range(width - has_totals)] for row in rows]
    top = [] if all(_is_mark(cell, known) for cell in cells[0][1:]) else cells.pop(0)
    left = [] if all(_is_mark(row[0], known) for row in cells) else [row.pop(0) for row in cells]
    if left and top:  # R gives the first column no heading
        top = top[:-1] if rows[0].end < width else top[1:]
    return _Grid(cells, top, left, titles + totals, has_totals)


def _is_marked(grid: _Grid, known: set[str]) -> bool:
    """Whether it has marks, and either blanks or zeros where there are none."""
    kinds = {cell for row in grid.cells for cell in row}
    if len(grid.cells) < 2 or len(grid.cells[0]) < 2 or len(kinds) < 2:
        return False
    is_mixed = any(map(is_blank, kinds)) and any(to_number(cell) == 0 for cell in kinds)
    has_members = any(_lists_members(side, known) for side in (grid.top, grid.left))
    return all(_is_mark(cell, known) for cell in kinds) and not (is_mixed or has_members)


def _listed(
    rows: Sequence[Sequence[str]], groups: list[str], variables: list[str], known: set[str]
) -> Listed:
    """From a row of marks for each group, and whatever names the two sides have."""
    is_named = bool(variables) and (
        known.issuperset(variables) or any(to_number(name) is None for name in variables)
    )
    variables = variables if is_named else [*map(str, range(len(rows[0])))]
    lists = [
        [*compress(variables, (not is_blank(cell) and to_number(cell) != 0 for cell in row))]
        for name, row in zip(groups or [""] * len(rows), rows, strict=True)
        if not means_separable(name)
    ]
    grouped = set().union(*lists)
    alone = [variable for variable in variables if variable not in grouped]
    return Listed(lists, alone, base=None if is_named else "0", is_base_fixed=not is_named)


def _is_mark(cell: str, known: set[str]) -> bool:
    return is_blank(cell) or to_number(cell) in (0, 1) or (cell in _MARKS and cell not in known)


def _is_title(cell: str, known: set[str]) -> bool:
    return to_number(cell) is None and cell not in known and cell not in _MARKS


def _lists_members(side: list[str], known: set[str]) -> bool:
    """Numbers that neither count nor name anything are members, beside variables 0 and 1."""
    is_numeric = all(to_number(cell) is not None for cell in side)
    return is_numeric and not counts_up(side) and not known.issuperset(side)


def _layout(grid: _Grid, known: set[str], is_group_name: Callable[[str], bool]) -> str | None:
    """By the names at its sides, or else by their lengths. Variables outnumber groups."""
    top, left, height, width = grid.top, grid.left, len(grid.cells), len(grid.cells[0])
    are_variables = [bool(names) and known.issuperset(names) for names in (top, left)]
    are_groups = [bool(names) and all(map(is_group_name, names)) for names in (left, top)]
    if top and left and ({*top} <= {*left} or {*left} <= {*top}) and to_number(top[0]) is None:
        return None
    for by_rows, by_columns in (are_variables, are_groups):
        if by_rows != by_columns and ((top and left) or height != width):
            return "rows" if by_rows else "columns"
    if abs(height - width) < 2 or (known and max(height, width) != len(known)):
        return None
    return "rows" if width > height else "columns"
