import networkx as nx
import numpy as np
import pytest
from scipy.spatial import KDTree

import gdd
from gdd.figures.comparison import match_figure
from gdd.figures.convergence import LogScale, convergence_figure
from gdd.figures.layout import lay_out
from gdd.figures.matrix import grouped_order, matrix_figure
from gdd.figures.palette import colours_for, nth_colour
from gdd.figures.player import recording
from gdd.figures.scene import build_scene
from gdd.figures.structure import structure_figure
from gdd.figures.visits import stalled_groups, timeline_figure
from gdd.graph import as_graph
from tests.graphs import random_graph

SPECIAL = [
    nx.empty_graph(1),
    nx.empty_graph(40),
    nx.complete_graph(30),
    nx.star_graph(60),
    nx.cycle_graph(70),
]


def test_every_graph_can_be_drawn():
    for graph in map(as_graph, SPECIAL + [random_graph(seed, 60) for seed in range(30)]):
        result = gdd.decompose(graph)
        scene = build_scene(graph, result.groups, None)
        assert np.isfinite(scene.layout.points).all()
        assert sorted(grouped_order(scene)) == list(range(graph.dimension))
        assert len(recording(result, scene)["steps"]) == len(result.steps)
        dots = sum(len(t.x) for t in structure_figure(scene).data if "markers" in t.mode)
        assert dots == graph.dimension
        assert ((matrix_figure(scene, grouped=False).data[0].z > 0) == graph.matrix).all()


def test_o1s_clusters_and_shared_variables_stand_apart(official):
    layout = lay_out(official("o1").graph)
    centres, radii = layout.discs[:, :2], layout.discs[:, 2]
    assert len(radii) == 20 and len(layout.edges) == 0
    gaps = np.linalg.norm(centres[:, None] - centres, axis=2) - radii[:, None] - radii
    assert (gaps[~np.eye(20, dtype=bool)] > 0).all()
    shared = layout.points[np.unique(layout.spokes[:, 0])]
    assert len(shared) == 91
    assert (np.linalg.norm(shared[:, None] - centres, axis=2) > radii).all()
    assert not KDTree(layout.points).query_pairs(0.8)


def test_a_group_keeps_its_colour_whatever_its_number():
    ideal = ((0, 1, 2), (2, 3, 4))
    assert colours_for(((2, 3), (7, 8), (0, 1)), ideal) == [
        nth_colour(1),
        nth_colour(2),
        nth_colour(0),
    ]


def test_the_bars_count_matched_missing_and_redundant():
    figure = match_figure(gdd.score([[0, 1, 3], [3, 4]], [[0, 1, 2], [3, 4]]), ["<b>", *"bcde"])
    assert [trace.y for trace in figure.data] == [(2, 2, 0), (1, 0, 0), (1, 0, 1)]
    assert "&lt;b&gt;" in figure.data[0].hovertext[0]


@pytest.mark.parametrize("values", [[0, 0], [-1e9, -3, 0, 1e-300, 1e300], [-5, -4], [0, 1e-8, 7]])
def test_the_log_axis_copes_with_zero_and_negative_values(values):
    scale = LogScale(values)
    assert np.isfinite(scale(values)).all() and (np.diff(scale(values)) >= 0).all()
    assert "0" in scale.axis("")["ticktext"]


def test_detection_and_stalled_groups_are_marked():
    run = gdd.optimize(gdd.from_formula("(a*b)^2 + 0*c"), evaluations=150_000)
    assert "detection: 7" in convergence_figure([run]).layout.annotations[0].text
    assert 0 in stalled_groups(run)
    assert "stalled" in timeline_figure(run, colours_for(run.groups, None)).layout.yaxis.ticktext[0]
