"""Tables that are saved column by column, in every container that can hold them."""

import json

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.io

import gdd
from tests.files.helpers import lines, named_edges, read, read_groups, saved

GRAPH = nx.gnm_random_graph(9, 13, seed=3)
EDGES = {frozenset(f"x{v + 1}" for v in edge) for edge in GRAPH.edges}
NAMED = nx.relabel_nodes(GRAPH, lambda v: f"x{v + 1}")
HEADERS = [("source", "target"), ("u", "v"), ("node1", "node2"), ("row", "col"), (0, 1)]
ORIENTS = ("columns", "index", "records", "split", "table")
S, T = np.array(GRAPH.edges).T


def npz(**arrays):
    return saved(lambda file: np.savez(file, **arrays))


def mat(**arrays):
    return saved(lambda file: scipy.io.savemat(file, arrays))


@pytest.mark.parametrize("graph", [GRAPH, NAMED], ids=["numbers", "names"])
@pytest.mark.parametrize("header", HEADERS, ids=str)
def test_a_table_of_edges_in_each_of_pandas_forms(graph, header):
    edges = pd.DataFrame(graph.edges, columns=header)
    weighted = edges.copy()
    weighted["weight" if header[0] else 2] = np.linspace(0.5, 2, len(edges))
    for table in (edges, weighted):
        forms = [table.to_json(orient=orient) for orient in ORIENTS]
        for form in (*forms, json.dumps(table.to_dict("list")), str(table.to_dict())):
            assert named_edges(read(form)[0]) == EDGES, form


@pytest.mark.parametrize(
    "content",
    [
        npz(target=T, source=S),
        npz(data=np.ones(13), col=T, row=S),
        npz(first=S, second=T),
        saved(lambda file: np.savez(file, S, T)),
        mat(s=S + 1.0, t=T + 1.0, weights=np.full(13, 0.5)),
        mat(G={"i": S[:, None] + 1, "j": T[:, None] + 1}, tolerance=1e-3),
        json.dumps({"name": "net", "edges": {"from": S.tolist(), "to": T.tolist()}}),
        f"s = {S + 1};\nt = {T + 1};",
    ],
    ids=range(8),
)
def test_an_array_for_each_end(content):
    problem, notes = read(content)
    assert named_edges(problem) == EDGES and problem.dimension == 9
    assert any("the two ends of the edges" in note.text for note in notes)


def test_what_lies_beside_the_ends_is_used_or_reported():
    weights, names = np.arange(13.0), list("abcdefghijk")
    content = npz(u=S, v=T, w=weights, cost=weights, n=11, names=names, xy=np.ones((11, 2)))
    problem, notes = read(content, threshold=2.5)
    assert list(problem.labels) == names and problem.graph.edge_count == 10
    assert "Columns that are not read: cost." in [note.text for note in notes]


def test_long_arrays_are_read_in_blocks():
    ends = np.triu_indices(400, 1)
    assert read(npz(source=ends[0], target=ends[1]))[0].graph.edge_count == 79_800


@pytest.mark.parametrize("graph", [GRAPH, NAMED], ids=["numbers", "names"])
def test_a_matrix_as_a_list_for_each_column(graph):
    columns = nx.to_pandas_adjacency(graph, dtype=int).to_dict("list")
    assert named_edges(read(json.dumps(columns))[0]) == EDGES


@pytest.mark.parametrize("names", [("part1", "part2"), ("a", "b")])
def test_lists_of_one_length_that_repeat_nothing_are_groups(names):
    content = json.dumps(dict(zip(names, [[0, 1, 2, 3], [3, 4, 5, 6]], strict=True)))
    assert read(content)[0].graph.edge_count == 12


def test_variables_may_be_called_like_the_ends():
    triangle = '{"u": ["v", "w"], "v": ["u", "w"], "w": ["u", "v"]}'
    problem, notes = read(triangle)
    assert problem.graph.edge_count == 3 and notes[0].taken == "adjacency"


def test_columns_of_edges_are_refused_as_groups():
    with pytest.raises(gdd.GddError, match="It is an edge list"):
        read_groups(npz(source=S, target=T), [f"x{i}" for i in range(1, 10)])


def test_a_matrix_that_a_console_shows_in_runs_of_columns():
    runs = np.hsplit(nx.to_numpy_array(GRAPH, dtype=int), [6])
    matlab = "A =\n\n  Columns 1 through 6\n\n{}\n\n  Columns 7 through 9\n\n{}\n"
    r = "  [,1] [,2] [,3] [,4] [,5] [,6]\n{}\n  [,7] [,8] [,9]\n{}\n"
    indexed = ([[f"[{i},]", *row] for i, row in enumerate(run, 1)] for run in runs)
    for text, parts in ((matlab, runs), (r, indexed)):
        assert named_edges(read(text.format(*(lines(part, "  ") for part in parts)))[0]) == EDGES


def test_a_header_whose_name_is_a_variable_too_is_reported():
    content = "i,j\na,i\na,b\nb,c\n"
    problem, notes = read(content)
    assert problem.dimension == 5 and any(note.option == "header" for note in notes)
    assert read(content, header="yes")[0].labels == ("a", "b", "c", "i")
