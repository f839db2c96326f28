"""Telling what a file is by its content, and reading it as a problem or as groups."""

import io
import json
import re
import zipfile
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import PurePath
from typing import Any

import numpy as np

from gdd.errors import GddError, LimitError
from gdd.files import arrays
from gdd.files.cells import Row, split_text, split_workbook, to_integer, to_number
from gdd.files.content import decode, unpacked
from gdd.files.edgelist import graph_from_edge_rows, names_its_columns
from gdd.files.grid import graph_from_grid
from gdd.files.groups import holds_sizes_and_members, parse_groups
from gdd.files.matrix import graph_from_matrix
from gdd.files.networks import graph_from_network, is_network, parse_network
from gdd.files.reading import CHOICES, Note, Reading, ReadOptions, blaming
from gdd.graph import Graph
from gdd.problems import Problem
from gdd.types import Groups

_ROW_READERS = {"matrix": graph_from_grid, "edges": graph_from_edge_rows}
_EDGE_SUFFIXES = {".edges", ".edgelist", ".el", ".ncol"}


def parse_problem(name: str, content: bytes, options: ReadOptions) -> tuple[Problem, list[Note]]:
    """A matrix, an edge list or a network as a graph alone; or groups, as cliques and the ideal."""
    reading = Reading(options)
    with _naming(name):
        content = unpacked(content)
        graph = None if options.layout == "groups" else _graph(name, content, reading)
        ideal = None
        if graph is None:
            reading.notes.clear()
            reading.choose("layout", "groups", "Each group is made a clique, and taken as ideal.")
            ideal, labels = parse_groups(content, None, reading)
            graph = Graph.from_groups(len(labels or ()) or max(map(max, ideal)) + 1, ideal, labels)
    problem = replace(Problem.from_graph(graph, name), notes=tuple(n.text for n in reading.notes))
    return problem.with_ideal(ideal) if ideal else problem, reading.notes


def parse_groups_for(
    name: str, content: bytes, labels: Sequence[str], options: ReadOptions
) -> tuple[Groups, list[Note]]:
    """Groups over the variables with these labels."""
    reading = Reading(options)
    with _naming(name):
        return parse_groups(content, labels, reading)[0], reading.notes


@contextmanager
def _naming(name: str) -> Iterator[None]:
    try:
        yield
    except GddError as error:
        raise type(error)(f"{name}: {error}") from None


def _graph(name: str, content: bytes, reading: Reading) -> Graph | None:
    """None if the file holds groups instead."""
    suffix = PurePath(name).suffix.lower()
    if content.startswith(b"PK\x03\x04"):
        if "[Content_Types].xml" in zipfile.ZipFile(io.BytesIO(content)).namelist():
            return _from_rows(split_workbook(content, reading), suffix, reading)
        return _from_arrays(arrays.load_numpy(content), reading)
    if content.startswith(b"\x93NUMPY"):
        return _from_arrays(arrays.load_numpy(content), reading)
    if arrays.is_matlab(content) or (suffix == ".mat" and content[:20].count(0) > 12):
        return _from_arrays(arrays.load_matlab(content), reading)
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise GddError("The old xls format is not supported. Save it as xlsx or CSV.")
    text = decode(content, reading)
    if text.lstrip().lower().startswith("%%matrixmarket"):
        return _from_arrays(arrays.load_matrix_market(text), reading)
    if re.search(r"(?m)^# name: .*\n+# type: ", text[:100_000]):
        return _from_arrays(arrays.load_octave(text), reading)
    if is_network(text):
        return graph_from_network(parse_network(text), reading)
    if re.match(r'\s*(\[\s*\[[^\]]*\]\s*[,\]]|\{\s*")', text):
        return _from_json(text, reading)
    return _from_rows(split_text(text, reading), suffix, reading)


def _from_arrays(named: dict[str, Any], reading: Reading) -> Graph | None:
    if "nonseps" in named and "format_version" in named:
        return None
    matrix = arrays.pick_matrix(named, reading)
    rows, columns = matrix.shape
    if (
        columns in (2, 3)
        and isinstance(matrix, np.ndarray)
        and (rows != columns or reading.options.layout == "edges")
    ):
        return _from_rows(_as_rows(matrix.tolist()), "", reading)
    return graph_from_matrix(matrix, None, reading)


def _from_json(text: str, reading: Reading) -> Graph | None:
    """Lists are a matrix if they are square and repeat a value in a row, as no group does."""
    with blaming("JSON"):
        data = json.loads(text)
        if isinstance(data, dict):
            return None
        square = all(len(row) == len(data) for row in data)
        repeats = any(len(set(row)) < len(row) for row in data)
    if reading.options.layout or (square and repeats):
        return _from_rows(_as_rows(data), "", reading)
    return None


def _as_rows(lists: list[list[Any]]) -> list[Row]:
    return [Row(n, [*map(str, values)]) for n, values in enumerate(lists, 1) if values]


def _from_rows(rows: list[Row], suffix: str, reading: Reading) -> Graph | None:
    """None if the rows hold groups."""
    if reading.options.layout:
        return _ROW_READERS[reading.choose("layout", "matrix", "The layout was chosen.")](
            rows, reading
        )
    if holds_sizes_and_members(rows) or any("format_version" in row.cells for row in rows[:10]):
        return None
    if suffix in _EDGE_SUFFIXES or any(
        names_its_columns(r) and len(r.cells[0]) > 1 for r in rows[:10]
    ):
        return graph_from_edge_rows(rows, reading)
    tail = rows[len(rows) // 2 :]
    width = Counter(len(row.filled) for row in tail).most_common(1)[0][0]
    attributes = any(cell.startswith("{") for cell in tail[-1].cells[2:3])
    values = {cell for row in tail for cell in row.filled}
    if not attributes and (width > 3 or (width == 3 and values <= {"0", "1"})):
        return graph_from_grid(rows, reading)
    return _either_way(rows, reading)


def _either_way(rows: list[Row], reading: Reading) -> Graph:
    """Read a narrow table both as a matrix and as edges, and note which reading was taken."""
    found, errors = {}, {}
    for layout, reader in _ROW_READERS.items():
        attempt = Reading(reading.options)
        try:
            found[layout] = reader(rows, attempt), attempt.notes
        except LimitError:
            if layout == "edges" and _looks_like_edges(rows):
                raise
        except GddError as error:
            errors[layout] = f"As {CHOICES['layout'][layout]}: {error}"
    if not found:
        raise GddError(" ".join(errors.values()))
    layout = (
        "edges"
        if "matrix" not in found or ("edges" in found and _looks_like_edges(rows))
        else "matrix"
    )
    if "edges" in found:
        why = (
            "It could be a matrix or edges."
            if "matrix" in found
            else "It is too narrow for a matrix."
        )
        reading.choose("layout", layout, why)
    reading.notes += found[layout][1]
    return found[layout][0]


def _looks_like_edges(rows: list[Row]) -> bool:
    """Whether the rows start with two different whole numbers, and form no usual matrix."""
    table = [[*map(to_number, row.filled)] for row in rows if to_integer(row.filled[0]) is not None]
    if len({len(row) for row in table}) != 1 or len(table[0]) < 2:
        return False
    symmetric = table == [list(column) for column in zip(*table, strict=True)]
    if symmetric and len({row[i] for i, row in enumerate(table)}) == 1:
        return False
    return all(row[0] != row[1] for row in table) and any({*row[:2]} - {0, 1} for row in table)
