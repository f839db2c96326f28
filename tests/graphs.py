"""Seeded graphs for property tests."""

import networkx as nx
import numpy as np

import gdd
from tests.benchmarks.meshes import geometric, triangular_mesh


def random_graph(seed, most=24):
    """In turn: uniformly random, a union of cliques, and such a union with noise."""
    rng = np.random.default_rng(seed)
    size = int(rng.integers(3, most))
    if seed % 3 == 0:
        return nx.gnp_random_graph(size, rng.uniform(0.1, 0.9), seed=seed)
    widths = rng.integers(2, max(3, size // 2), rng.integers(2, 12))
    graph = gdd.Graph.from_groups(size, [rng.choice(size, w, replace=False) for w in widths])
    if seed % 3 == 2:
        graph = graph.edited(*rng.integers(size, size=(2, 4, 2)))
    return graph.to_networkx()


def _side(size, dimensions=2):
    return round(size ** (1 / dimensions))


def _power(size, seed):
    """Each new point is wired to the nearest older one, and some to the next nearest too."""
    points, graph = np.random.default_rng(seed).random((size, 2)), nx.Graph()
    for new in range(1, size):
        nearest = np.argsort(np.hypot(*(points[:new] - points[new]).T))
        graph.add_edges_from((new, old) for old in nearest[: 1 + (new % 3 == 0)].tolist())
    return graph


def _hubs(size, seed):
    """A clique of hubs, each with a few short spokes."""
    return nx.corona_product(nx.complete_graph(size // 7), nx.disjoint_union_all([_SPOKE] * 3))


_SPOKE = nx.path_graph(2)
SPARSE_GRAPHS = {
    "grid": lambda size, seed: nx.grid_graph([_side(size)] * 2),
    "diagonals": lambda size, seed: nx.strong_product(*[nx.path_graph(_side(size))] * 2),
    "cube": lambda size, seed: nx.grid_graph([_side(size, 3)] * 3),
    "triangles": lambda size, seed: triangular_mesh(size, seed).to_networkx(),
    "geometric": lambda size, seed: geometric(size, seed).to_networkx(),
    "islands": lambda size, seed: geometric(size, seed, degree=5).to_networkx(),
    "tree": lambda size, seed: nx.barabasi_albert_graph(size, 1, seed),
    "chain": lambda size, seed: nx.path_graph(size),
    "wheel": lambda size, seed: nx.wheel_graph(size),
    "power": _power,
    "scale-free": lambda size, seed: nx.barabasi_albert_graph(size, 3, seed),
    "small world": lambda size, seed: nx.watts_strogatz_graph(size, 6, 0.1, seed),
    "hubs": _hubs,
}


def sparse_graph(kind, size, seed=0):
    """A graph of about this size. Any seed but 0 shuffles its numbering."""
    graph = SPARSE_GRAPHS[kind](size, seed)
    numbers = np.random.default_rng(seed).permutation(len(graph)) if seed else range(len(graph))
    return nx.relabel_nodes(graph, dict(zip(graph, map(int, numbers), strict=True)))
