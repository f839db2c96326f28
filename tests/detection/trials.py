"""Problems away from the paper's, on which our own detectors are tested and measured."""

import numpy as np

import gdd


def black_box(f, lower, upper, groups):
    return gdd.Problem.from_callable(f, lower, upper).with_ideal(groups)


def graph_problem(graph):
    """A quadratic whose interactions are the edges of a networkx graph."""
    i, j = np.array(graph.edges, int).reshape(-1, 2).T
    weights = np.random.default_rng(0).uniform(0.5, 2, len(i))

    def f(x):
        return (x * x).sum(axis=1) + (weights * x.take(i, axis=1) * x.take(j, axis=1)).sum(axis=1)

    bound = np.ones(len(graph))
    return gdd.Problem.from_callable(f, -bound, bound, vectorized=True).with_ideal(graph.edges)


ONES = np.ones(12)
BLOCKS = [range(0, 5), range(4, 9), range(8, 12)]


def blocks(x):
    return sum(x[block].sum() ** 2 for block in BLOCKS)


CALLABLES = {
    "negative values": black_box(lambda x: -blocks(x) - 1000, -5 * ONES, 5 * ONES, BLOCKS),
    "unequal bounds": black_box(blocks, -np.arange(1, 13) / 10, 2.0 ** np.arange(12), BLOCKS),
    "three-way product": black_box(
        lambda x: x[0] * x[1] * x[2] + (x[3:] ** 2).sum(), -ONES, ONES, [range(3)]
    ),
    "cancelling signs": black_box(
        lambda x: (x[0] + x[1] - x[2]) ** 2 + x[3:].sum() + 50, -ONES, ONES, [range(3)]
    ),
    "terms that cancel": black_box(lambda x: (blocks(x) + 1e6) - 1e6, -ONES, ONES, BLOCKS),
    "interaction near a corner only": black_box(
        lambda x: max(0, -x[0] - x[1] - 1.5) + (x**2).sum(), -ONES, ONES, [range(2)]
    ),
    "single precision": black_box(lambda x: np.float32(blocks(x)), -ONES, ONES, BLOCKS),
}
