"""Seeded graphs for property tests."""

import networkx as nx
import numpy as np

import gdd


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
