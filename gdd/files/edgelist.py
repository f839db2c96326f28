"""Edge lists: two variables to a row, and perhaps a weight."""

import re
from collections import Counter

import numpy as np

from gdd.errors import GddError
from gdd.files.cells import Row, to_integer, to_number
from gdd.files.matrix import above_threshold
from gdd.files.reading import Reading
from gdd.graph import Graph
from gdd.naming import order_names

_HEADINGS = re.compile(
    r"(source|src|from|start|tail|i|u|row) (target|dst|dest|to|end|head|j|v|col|column)"
    r"|(node|vertex|var|variable)[ _]?(1|a|i) \3[ _]?(2|b|j)"
)


def names_its_columns(row: Row) -> bool:
    names = [cell.lower() for cell in row.filled]
    return bool(_HEADINGS.fullmatch(" ".join(names[:2]))) or {"source", "target"} <= set(names)


def graph_from_edge_rows(rows: list[Row], reading: Reading) -> Graph:
    """A row with one name is a variable without edges."""
    rows = _below_header([Row(row.line, _without_attributes(row)) for row in rows], reading)
    weights = []
    for line, cells in rows:
        if len(cells) > 3 or "" in cells[:2]:
            raise GddError(f"Line {line} should hold two variables and at most a weight.")
        weights.append(to_number(cells[2]) if len(cells) == 3 else 1.0)
        if weights[-1] is None:
            raise GddError(f"Line {line} has {cells[2]!r} where a weight should be.")
    index, labels = _number_variables(rows, reading)
    pairs = np.array([(index[cells[0]], index[cells[:2][-1]]) for _, cells in rows])
    kept = above_threshold(np.nan_to_num(np.array(weights, float), nan=1.0), reading)
    return Graph.from_edges(len(labels) if labels else int(pairs.max()) + 1, pairs[kept], labels)


def _without_attributes(row: Row) -> list[str]:
    """The cells between the margins. networkx appends `{}` or `{'weight': 2}`."""
    filled = [i for i, cell in enumerate(row.cells) if cell]
    cells = row.cells[filled[0] : filled[-1] + 1]
    if len(cells) > 2 and cells[2].startswith("{"):
        weight = re.search(r"weight['\"]?: ?([^,}\s]+)", " ".join(cells[2:]))
        return [*cells[:2], weight[1]] if weight else cells[:2]
    return cells


def _below_header(rows: list[Row], reading: Reading) -> list[Row]:
    """The rows of data. Where a header names the columns, those beside the weight are dropped."""
    width = Counter(len(row.cells) for row in rows[::-1] if len(row.cells) > 1).most_common(1)
    if not width:
        raise GddError("No row holds two variables.")
    numbered = 2 * sum(to_integer(row.cells[0]) is not None for row in rows[-50:]) >= len(
        rows[-50:]
    )

    def is_text(row: Row) -> bool:
        ends_are_text = numbered and all(to_integer(cell) is None for cell in row.cells[:1])
        return ends_are_text or (len(row.cells) > 2 and to_number(row.cells[2]) is None)

    header = next((i for i, row in enumerate(rows[:10]) if names_its_columns(row)), None)
    if header is not None and reading.options.header != "no":
        if len(rows[header].cells[0]) == 1:
            reading.choose("header", "yes", f"Line {rows[header].line} may name the columns.")
        return _named_columns(rows[header], rows[header + 1 :])
    while len(rows) > 1 and (is_text(rows[0]) or (len(rows[0].cells) == 1 and not numbered)):
        reading.say(f"Skipped as a title or header: line {rows[0].line}.")
        rows = rows[1:]
    later = {cell for row in rows[1:] for cell in row.cells[:2]}
    unseen = not numbered and later and later.isdisjoint(rows[0].cells[:2])
    if reading.options.header or unseen:
        why = f"Line {rows[0].line} could be an edge or a header."
        return rows[reading.choose("header", "no", why) == "yes" :] or rows
    return rows


def _named_columns(header: Row, rows: list[Row]) -> list[Row]:
    if not rows:
        raise GddError("There are no edges below the header.")
    names = [cell.lower() for cell in header.cells]
    if len(names) < 3:
        return rows
    known = [i for i, name in enumerate(names) if name in ("weight", "strength", "value", "w")]
    numeric = len(names) == 3 and all(to_number(c) is not None for r in rows for c in r.cells[2:3])
    ends = [names.index(name) for name in ("source", "target") if name in names]
    kept = [*(ends if len(ends) == 2 else [0, 1])]
    kept += known[:1] or [2] * (numeric and 2 not in kept)
    return [Row(line, [cells[i] for i in kept if i < len(cells)]) for line, cells in rows]


def _number_variables(rows: list[Row], reading: Reading) -> tuple[dict[str, int], list[str] | None]:
    """Each name's index, and the labels unless the names are plain numbers."""
    names = {cell for row in rows for cell in row.cells[:2]}
    numbers = {name: number for name in names if (number := to_integer(name)) is not None}
    if len(numbers) == len(names):
        base = numbering_base(set(numbers.values()), None, "1", reading)
        return {name: number - base for name, number in numbers.items()}, None
    for line, cells in rows:
        for cell in cells[:2]:
            stray = 2 * len(numbers) > len(names) or (
                to_number(cell) is not None and not cell.isalpha()
            )
            if cell not in numbers and stray:
                raise GddError(f"Line {line} has {cell!r} where a variable's number should be.")
    labels = order_names(names)
    return {label: i for i, label in enumerate(labels)}, labels


def numbering_base(numbers: set[int], dimension: int | None, usual: str, reading: Reading) -> int:
    """0 or 1: the number of the first variable."""
    if 0 in numbers:
        base = int(reading.choose("base", "0", "Variable 0 appears."))
    elif dimension in numbers:
        base = int(reading.choose("base", "1", f"Variable {dimension} appears."))
    else:
        base = int(
            reading.choose("base", usual, "No variable 0 appears, so either numbering fits.")
        )
    if base == 1 and 0 in numbers:
        raise GddError("Variable 0 appears, so the numbering cannot start at 1.")
    return base
