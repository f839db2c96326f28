"""DG2 (Omidvar, Yang, Mei, Li and Yao, 2017): thresholds from bounds on round-off."""

import numpy as np

from gdd.detection.blackbox import BlackBox
from gdd.detection.pairwise import FourPoints, gamma, interactions, probe_pairs
from gdd.detection.results import Interactions
from gdd.types import Floats


def dg2(box: BlackBox, seed: int = 0) -> Interactions:
    """Test every pair from the lower corner, in D(D + 1)/2 + 1 evaluations. Nothing is random."""
    f = probe_pairs(box, box.lower, box.centre)
    low = gamma(2) * np.maximum(f.f0 + f.fij, f.fi + f.fj)
    high = _most_roundoff(f, box.dimension)
    independent = f.difference <= low
    interacting = ~independent & (f.difference >= high)
    n0, n1 = np.count_nonzero(independent), np.count_nonzero(interacting)
    weighted = (n0 * low + n1 * high) / (n0 + n1) if n0 + n1 else (low + high) / 2
    # Below 16 variables `high` can be under `low`; the test for independence comes first.
    threshold = np.maximum(low, weighted, out=weighted)
    return interactions(box, f.difference, threshold, interacting | (f.difference > threshold))


def _most_roundoff(f: FourPoints, dimension: int) -> Floats:
    largest = np.maximum(np.maximum(f.fi, f.fj), np.maximum(f.fij, f.f0))
    return gamma(np.sqrt(dimension)) * largest
