"""The four-point test on every pair of variables, shared by DG2 and its relatives."""

from dataclasses import dataclass

import numpy as np

from gdd.detection.blackbox import BlackBox
from gdd.detection.results import Evidence, Interactions
from gdd.graph import Graph
from gdd.types import Bools, Floats

UNIT_ROUNDOFF = 2.0**-53


def gamma(k: float) -> float:
    """The bound on the relative error of k floating-point operations."""
    return k * UNIT_ROUNDOFF / (1 - k * UNIT_ROUNDOFF)


@dataclass(frozen=True, eq=False)
class FourPoints:
    """Λ and |f| at the four points of each pair i < j, in the order of `numpy.triu_indices`."""

    levels: Floats
    difference: Floats
    f0: float
    fi: Floats
    fj: Floats
    fij: Floats


def probe_pairs(
    box: BlackBox, base: Floats, first: Floats, second: Floats | None = None
) -> FourPoints:
    """Λ = |(fi − f0) − (fij − fj)|, for the moves of `BlackBox.pair_values`."""
    values = box.pair_values(base, first, second)
    later = _upper_triangle(box.dimension)
    fi = np.broadcast_to(values.first[:, None], later.shape)[later]
    fj = np.broadcast_to(values.second, later.shape)[later]
    fij = values.both[later]
    difference = np.abs((fi - values.base) - (fij - fj))
    levels = np.array([base, first, first if second is None else second])
    sizes = (np.abs(f, out=f) for f in (fi, fj, fij))
    return FourPoints(levels, difference, abs(values.base), *sizes)


def interactions(box: BlackBox, f: FourPoints, threshold: Floats, interacts: Bools) -> Interactions:
    """Gather the verdicts on all pairs into a result."""
    later = _upper_triangle(box.dimension)
    later[later.copy()] = interacts
    graph = Graph.from_edges(box.dimension, np.argwhere(later), box.labels)
    evidence = Evidence(box.dimension, f.difference, threshold, f.levels)
    return Interactions(graph, box.evaluations, evidence)


def _upper_triangle(size: int) -> Bools:
    return np.arange(size)[:, None] < np.arange(size)
