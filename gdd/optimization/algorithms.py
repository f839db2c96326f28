"""The one table of optimisers, which the API, command line, pages and studies all read."""

from collections.abc import Callable
from dataclasses import dataclass

from gdd.errors import GddError
from gdd.optimization.ccpso2 import ccpso2
from gdd.optimization.cmaes import cbcc3_cmaes
from gdd.optimization.cso import cso
from gdd.optimization.dllso import dllso
from gdd.optimization.dsplso import dsplso
from gdd.optimization.sansde import cbcc3_sansde
from gdd.optimization.slpso import slpso


@dataclass(frozen=True)
class Algorithm:
    """`run` takes (budget, groups, rng, visits) if it uses groups, and (budget, rng) if not."""

    name: str
    title: str
    run: Callable[..., None]
    uses_groups: bool = False
    revision: int = 1  # raise it when the results change, so that its stored runs are redone


ALGORITHMS = {
    algorithm.name: algorithm
    for algorithm in (
        Algorithm("cbcc3-sansde", "CBCC3-SaNSDE", cbcc3_sansde, uses_groups=True),
        Algorithm("cbcc3-cmaes", "CBCC3-CMA-ES (ours)", cbcc3_cmaes, uses_groups=True),
        Algorithm("ccpso2", "CCPSO2", ccpso2),
        Algorithm("cso", "CSO", cso, revision=2),
        Algorithm("slpso", "SLPSO", slpso),
        Algorithm("dsplso", "DSPLSO", dsplso),
        Algorithm("dllso", "DLLSO", dllso),
    )
}
DEFAULT_ALGORITHM = "cbcc3-sansde"
PAPER_BUDGET = 3_000_000


def find_algorithm(name: str) -> Algorithm:
    """The row of `ALGORITHMS` with this name."""
    key = str(name).strip().lower()
    if key not in ALGORITHMS:
        raise GddError(f"Unknown algorithm {name!r}. Choose from {', '.join(ALGORITHMS)}.")
    return ALGORITHMS[key]
