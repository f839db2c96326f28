"""networkx's multi-line adjacency list: `vertex count`, then that many `neighbour {…}` lines."""

import re

from gdd.files.formats.delimited import split_text
from gdd.files.formats.file import File
from gdd.files.table import Row, Table


def recognises(file: File) -> bool:
    return bool(re.match(r"(#.*\s+)*+(\S+ 0\s+)*\S+ \d+\s*\n\S+ \{.*\}", file.head))


def load(file: File) -> Table:
    """As an edge list under a header."""
    rows, edges = iter(split_text(file.text, file.reading).all_rows()), []
    for line, (vertex, count) in rows:
        edges.append(Row(line, [vertex]))
        for _ in range(int(count)):
            if (row := next(rows, None)) is None:
                raise ValueError(f"it ends among the neighbours of {vertex}")
            edges.append(Row(row.line, [vertex, *row.cells]))
    return Table([Row(0, ["source", "target", "weight"]), *edges])
