"""The rows of a pandas table, in whichever of its orients it was saved as JSON or as a dict."""

from typing import Any

from gdd.files.cells import counts_up
from gdd.files.table import Row, rows_of
from gdd.files.values import as_cell, is_flat, repeats_members


def frame_rows(data: Any) -> list[Row]:
    """Empty if it is no table. The header is line 0."""
    if isinstance(data, dict) and {"schema", "data"} <= data.keys():
        index = data["schema"].get("primaryKey", [])
        data = [
            {k: v for k, v in r.items() if k != "index" or k not in index} for r in data["data"]
        ]
    if isinstance(data, list) and data and all(isinstance(record, dict) for record in data):
        return _with_header(list(data[0]), [[r.get(name) for name in data[0]] for r in data])
    if not isinstance(data, dict):
        return []
    if {"columns", "data"} <= data.keys():
        index = data.get("index") or range(len(data["data"]))
        body = ([name, *row] for name, row in zip(index, data["data"], strict=True))
        return rows_of([["", *data["columns"]], *body], 0)
    return _from_dicts(data)


def _from_dicts(data: dict[str, Any]) -> list[Row]:
    """A dict for each column, as is pandas' default, or for each row. Square ones are matrices."""
    if len(data) < 2 or not all(isinstance(inner, dict) for inner in data.values()):
        return []
    outer, inner = list(data), list(next(iter(data.values())))
    if len(inner) < 2 or {*inner} == {*outer} or any(list(d) != inner for d in data.values()):
        return []
    lists = [list(d.values()) for d in data.values()]
    cells = [cell for values in lists for cell in values]
    is_deep = any(isinstance(cell, dict | list) and not is_flat(cell) for cell in cells)
    if is_deep or all(map(is_flat, cells)):
        return []
    across = [list(values) for values in zip(*lists, strict=True)]
    is_inner_index, is_outer_index = (all(map(str.isdecimal, keys)) for keys in (inner, outer))
    if is_inner_index and is_outer_index:
        if not (counts_up(inner) and counts_up(outer) and inner[0] == outer[0] == "0"):
            return []
        is_inner_index = len(inner) > min(3, len(outer)) or not repeats_members(across)
    if is_inner_index:
        return _with_header(outer, across)
    if is_outer_index:
        return _with_header(inner, lists)
    is_marked = {*inner}.isdisjoint(outer) and all(cell in (0, 1) for cell in cells)
    named = ([name, *row] for name, row in zip(inner, across, strict=True))
    return rows_of([["", *outer], *named], 0) if is_marked else []


def _with_header(names: list[str], body: list[list[Any]]) -> list[Row]:
    """Columns that are only numbered get an index too, which shows the numbers to be a header."""
    rows = [[*map(as_cell, row)] for row in body]
    if counts_up(names):
        return rows_of([["", *names], *([i, *row] for i, row in enumerate(rows))], 0)
    return rows_of([names, *rows], 0)
