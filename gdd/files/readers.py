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

from gdd.errors import GddError
from gdd.files import arrays
from gdd.files.cells import Row, split_text, split_workbook, to_integer
from gdd.files.content import decode, unpacked
from gdd.files.edgelist import graph_from_edge_rows, names_its_columns
from gdd.files.grid import graph_from_grid
from gdd.files.groups import holds_sizes_and_members, parse_groups
from gdd.files.matrix import graph_from_matrix
from gdd.files.networks import graph_from_network, is_network, parse_network
from gdd.files.reading import Note, Reading, ReadOptions, blaming
from gdd.graph import Graph
from gdd.problems import Problem
from gdd.types import Groups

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
    return _from_rows(split_text(text), suffix, reading)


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
    """A list of lists is a matrix if it is square and repeats a value in a row, as no group does."""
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
    """Rows of at most three cells may be a matrix or edges; then the choice is noted."""
    readers = {"matrix": graph_from_grid, "edges": graph_from_edge_rows}
    if reading.options.layout:
        return readers[reading.choose("layout", "matrix", "The layout was chosen.")](rows, reading)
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
    found, errors = {}, {}
    for layout, reader in readers.items():
        attempt = Reading(reading.options)
        try:
            found[layout] = reader(rows, attempt), attempt.notes
        except GddError as error:
            errors[layout] = error
    if not found:
        if "The limit is" in str(errors["edges"]):
            raise errors["edges"]
        raise GddError(f"As a matrix: {errors['matrix']} As an edge list: {errors['edges']}")
    layout = next(iter(found))
    if len(found) == 2:
        why = "So few columns could be a matrix or an edge list."
        usual = "edges" if _looks_like_edges(rows) else "matrix"
        layout = reading.choose("layout", usual, why, tuple(readers))
    elif layout == "edges":
        reading.choose("layout", "edges", "The rows are too short for a matrix.")
    reading.notes += found[layout][1]
    return found[layout][0]


def _looks_like_edges(rows: list[Row]) -> bool:
    """For a table that is both: whether its rows are pairs of different numbers, not only 0 and 1."""
    numbers = [[to_integer(cell) for cell in row.filled[:2]] for row in rows if len(row.filled) > 1]
    pairs = [(a, b) for a, b in numbers if a is not None and b is not None]
    table = [row.filled for row in rows[len(rows) - len(pairs) :]]
    symmetric = table == [list(column) for column in zip(*table, strict=False)]
    different = all(a != b for a, b in pairs) and len({len(row) for row in table}) == 1
    return different and max(map(max, pairs), default=0) > 1 and not symmetric
