"""Adjacency lists: a variable and then its neighbours, as in `3 4 5` or `c: d, e`."""

import re

from gdd.errors import GddError
from gdd.files.cells import is_blank, to_integer, to_number
from gdd.files.graphs.pairs import Pairs
from gdd.files.numbering import number_variables
from gdd.files.reading import Reading
from gdd.files.table import Block, Row, Table
from gdd.graph import Graph

_KEYED = re.compile(r"([^:\t]+?)\s*(?::(?:\s|$|(?=[\d\[]))|\s->\s)(.*)")


def is_keyed(table: Table) -> bool:
    """Whether a colon follows the first name on every line, below any title."""
    return all(_KEYED.fullmatch(_joined(row)) for row in table.rows[1:] or table.rows)


def is_closed(table: Table) -> bool:
    """Whether every variable has one line, and is not its own neighbour.

    Lines of one length could as well be edges or a matrix, so they must agree both ways too.
    """
    lists = [row.filled for row in table.rows]
    heads = {cells[0] for cells in lists}
    if any(to_number(head) is not None and not head.isalnum() for head in heads):
        return False
    if len(heads) < len(lists) or not all(heads.issuperset(cells) for cells in lists):
        return False
    if any(len(set(cells)) < len(cells) for cells in lists) or max(map(len, lists)) < 2:
        return False
    if [*map(len, lists)] == [*range(1, len(lists) + 1)]:  # as a lower triangle is
        return False
    if len({*map(len, lists)} - {1}) > 1 or len(lists[-1]) == 1:
        return True
    if len(lists[0]) < 3:
        return False
    neighbours = {cells[0]: set(cells[1:]) for cells in lists}
    return all(head in neighbours[other] for head in heads for other in neighbours[head])


def graph_from_adjacency(table: Table, reading: Reading) -> Graph:
    rows, keyed = table.all_rows(), is_keyed(table)
    if len(rows) > 1:
        first, last = (to_integer(row.filled[0]) for row in (rows[0], rows[-1]))
        is_word = first is None and last is not None
        is_title = not _KEYED.fullmatch(_joined(rows[0])) if keyed else is_word
        why = f"Line {rows[0].line} is unlike the others."
        if (is_title or reading.options.header) and reading.agrees("header", is_title, why):
            rows = rows[1:]
    lists = [Row(row.line, _unkeyed(row) if keyed else row.filled) for row in rows]
    return graph_from_neighbours(lists, table.base, reading)


def graph_from_neighbours(rows: list[Row], base: str | None, reading: Reading) -> Graph:
    lines, heads, others = [], [], []
    for line, (head, *listed) in rows:
        for other in [name for name in listed if name.isalpha() or not is_blank(name)] or [""]:
            lines.append(line)
            heads.append(head)
            others.append(other)
    pairs = Pairs(reading)
    pairs.add(Block(lines, [heads, others]), [0, 1])
    return pairs.graph(number_variables(pairs.names, reading, base))


def _joined(row: Row) -> str:
    return "\t".join(row.filled).replace("\t:", ":").replace("\t->\t", " -> ")


def _unkeyed(row: Row) -> list[str]:
    if not (match := _KEYED.fullmatch(_joined(row))):
        raise GddError(f"Line {row.line} should open with a variable and a colon.")
    listed = match[2].strip("[]{}() \t")
    names = re.split(r"[,\t]" if re.search(r"[,\t]", listed) else " ", listed)
    return [match[1], *filter(None, (name.strip(" '\"") for name in names))]
