"""Commas inside brackets: nodes that are tuples, and sparse matrices as they are printed."""

import json

import networkx as nx
import pytest
from scipy import sparse

import gdd
from tests.files.helpers import lines, named_edges, read, read_groups, saved

MESHES = {
    "grid": nx.grid_2d_graph(3, 4),
    "cube": nx.grid_graph((2, 2, 3)),
    "words": nx.relabel_nodes(nx.wheel_graph(6), lambda v: ("bus", v)),
}
WRITERS = {
    "edge list": nx.write_edgelist,
    "bare": lambda mesh, file: nx.write_edgelist(mesh, file, data=False),
    "commas": lambda mesh, file: nx.write_edgelist(mesh, file, delimiter=","),
    "weights": nx.write_weighted_edgelist,
    "adjacency": nx.write_adjlist,
    "multi-line": nx.write_multiline_adjlist,
    "printed": lambda mesh, file: file.write(str(mesh.edges).encode()),
    "JSON": lambda mesh, file: file.write(json.dumps(list(mesh.edges)).encode()),
    "dict": lambda mesh, file: file.write(str(nx.to_dict_of_lists(mesh)).encode()),
}


@pytest.mark.parametrize("writer", WRITERS)
@pytest.mark.parametrize("kind", MESHES)
def test_tuples_are_names(kind, writer):
    mesh = MESHES[kind].copy()
    nx.set_edge_attributes(mesh, 2.5, "weight")
    problem, _ = read(saved(lambda file: WRITERS[writer](mesh, file)))
    assert problem.dimension == len(mesh)
    assert named_edges(problem) == {frozenset(map(str, edge)) for edge in mesh.edges}


@pytest.mark.parametrize("delimiter", [",", " ", ", ", ";", "\t"])
@pytest.mark.parametrize("header", [[], [("source", "target")], [("My mesh",), ()], [("```",)]])
def test_names_with_two_subscripts(delimiter, header):
    edges = [("x[1,1]", "x[1,2]"), ("x[1,2]", "x[2,2]"), ("x[2,2]", "x[1,1]"), ("x[2,2]", "y(3,1)")]
    problem, _ = read(lines(header + edges, delimiter))
    assert problem.dimension == 4 and named_edges(problem) == {*map(frozenset, edges)}


def test_tuples_name_the_members_of_groups():
    labels = ["(0, 0)", "(0, 1)", "(1, 0)", "(1, 1)"]
    text, groups = "(0, 0) (0, 1) (1, 0)\n(1, 0) (1, 1)", ((0, 1, 2), (2, 3))
    assert read_groups(text, labels)[0].groups == groups
    assert read(text, layout="groups")[0].ideal_groups == groups


@pytest.mark.parametrize(
    "text", ["(0, 1), (1, 2),\n(2, 3), (3, 0)", "(0, 1) (1, 2)\n(2, 3) (3, 0)"]
)
def test_a_wrapped_list_of_edges_is_not_taken_for_names(text):
    assert read(text)[0].graph.edges.tolist() == [[0, 1], [0, 3], [1, 2], [2, 3]]


@pytest.mark.parametrize(
    ("text", "size"),
    [
        (str(sparse.coo_array(([1, 0.5], ([0, 1], [1, 2])), (4, 4))), 4),
        ("  (0, 1)\tTrue\n  (1, 2)\tTrue\n  (0, 2)\tFalse", 3),
        ("A =\n\n   (2,1)        1\n   (2,3)       -2\n", 3),
        ("A =\n\n  5×5 sparse double matrix (2 nonzeros)\n\n   (2,1)   1\n   (2,3)   1\n", 5),
        ("Compressed Column Sparse (rows = 4, cols = 4, nnz = 2)\n\n(2, 1) -> 1\n(3, 2) -> 1", 4),
    ],
)
def test_a_printed_sparse_matrix(text, size):
    problem, _ = read(text)
    assert (problem.dimension, problem.graph.edges.tolist()) == (size, [[0, 1], [1, 2]])


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (str(sparse.eye_array(99, k=1).tocsr()), "printed in short"),
        (str(sparse.eye_array(3, 5).tocsr()), "square; this is 3 × 5"),
        ("3×3 sparse double matrix\n(1,2) 1\n(2,7) 1", "Line 3 has '7'"),
        ("(a, b) 1\n(b, c) 2\n(c, d) 1\n(d, a) 1", "pieces of names"),
    ],
)
def test_what_would_be_misread_is_refused(text, words):
    with pytest.raises(gdd.GddError, match=words):
        read(text)


def test_names_with_odd_brackets_can_be_insisted_on():
    assert read("(a b)\nb) c\nc d\nd (a", ids="names")[0].labels == ("(a", "b)", "c", "d")


@pytest.mark.parametrize("show", [str, repr])
def test_the_views_of_networkx_as_they_are_printed(show):
    graph = nx.Graph([("phi", "theta"), ("theta", "psi"), ("psi", "rho", {"weight": 2})])
    for view in (graph.edges, graph.edges(data=True), graph.adj):
        assert named_edges(read(show(view))[0]) == {*map(frozenset, graph.edges)}
    graph.add_node("alone")
    assert read(json.dumps(nx.to_dict_of_dicts(graph)))[0].graph.edge_count == 3
    assert read(show(graph.adj))[0].dimension == 5
