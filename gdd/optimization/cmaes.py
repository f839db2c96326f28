"""CBCC3 with CMA-ES, from Hansen's `cma` package, as the sub-optimiser.

Each group keeps its own search distribution, which cannot follow a variable that another group
moves. So, as in CBCCO (Jia, Mei and Zhang), a shared variable goes to one group only: the one whose
measured contribution is the largest.
"""

import warnings
from collections import Counter
from collections.abc import Sequence
from typing import Any

import numpy as np

from gdd.optimization.budget import Budget
from gdd.optimization.cbcc3 import GENERATIONS, Cbcc3
from gdd.optimization.run import Visit
from gdd.types import Group, Groups

_SETTLING_ROUNDS = 2  # or the measure would mostly show how bad the starting point was
_PROBES = 16
_PROBE_STEP = 0.005
_FIRST_STEP = 0.3  # as a share of each variable's range
_MOST_FOR_FULL_COVARIANCE = 300


def cbcc3_cmaes(
    budget: Budget, groups: Groups, rng: np.random.Generator, visits: list[Visit]
) -> None:
    budget.evaluate(budget.sample(50, rng))
    holders = Counter(variable for group in groups for variable in group)
    own = [tuple(v for v in group if holders[v] == 1) for group in groups]
    searches = [_Search(budget, variables, rng) for variables in own]
    cbcc3 = Cbcc3(budget, len(groups), lambda group: searches[group].improve(), visits)
    if max(holders.values()) > 1:
        for _ in range(_SETTLING_ROUNDS):
            cbcc3.explore()
        measured = [measure_contribution(budget, variables, rng) for variables in own]
        for group, variables in enumerate(assign_shared(groups, measured)):
            if variables != own[group]:
                searches[group] = _Search(budget, variables, rng)
    cbcc3.run(rng)


def measure_contribution(budget: Budget, variables: Group, rng: np.random.Generator) -> float:
    """How much f bends, per variable, when these variables take small steps from the best point.

    A visit's gain would mix a group's weight with how far it still has to go, and so favour large
    groups, which converge slowly.
    """
    if not variables:
        return 0.0
    columns = np.array(variables)
    low, high = budget.lower[columns], budget.upper[columns]
    reach = _PROBE_STEP * (high - low)
    centre = np.clip(budget.x[columns], low + reach, high - reach)
    steps = reach * rng.choice([-1, 1], (_PROBES, len(columns)))
    points = np.clip(np.vstack([centre, centre + steps, centre - steps]), low, high)
    values = budget.focus(columns)(points)
    bends = values[1:].reshape(2, -1).sum(axis=0) - 2 * values[0]
    return float(np.median(np.abs(bends))) / len(columns)


def assign_shared(groups: Groups, contributions: Sequence[float]) -> Groups:
    """The groups with each variable left only in the largest contributor that holds it."""
    ranked = sorted(range(len(groups)), key=lambda group: (contributions[group], -group))
    owner = {variable: group for group in ranked for variable in groups[group]}
    return tuple(tuple(v for v in group if owner[v] == g) for g, group in enumerate(groups))


class _Search:
    """CMA-ES on some columns, scaled to the unit cube and mirrored at its faces."""

    def __init__(self, budget: Budget, variables: Group, rng: np.random.Generator) -> None:
        self.budget, self.rng = budget, rng
        self.columns = np.array(variables, dtype=int)
        self.low, self.high = budget.lower[self.columns], budget.upper[self.columns]
        self.strategy: Any = None
        self.step = _FIRST_STEP

    def improve(self) -> None:
        if not self.columns.size:
            return
        evaluate = self.budget.focus(self.columns)
        self.strategy = self.strategy or self._start()
        for _ in range(GENERATIONS):
            samples = self.strategy.ask()
            unit = 1 - np.abs(1 - np.array(samples)[:, : self.columns.size] % 2)
            values = evaluate(np.minimum(self.low + unit * (self.high - self.low), self.high))
            self.strategy.tell(samples, np.minimum(values, np.finfo(float).max).tolist())
            if self._has_collapsed(values):
                self.strategy, self.step = None, 10 ** self.rng.uniform(-6, -1)
                break

    def _has_collapsed(self, values: np.ndarray) -> bool:
        """Whether round-off has left nothing to learn from, so that a restart is due."""
        return bool(values.min() == values.max() or self.strategy.sigma < 1e-16)

    def _start(self) -> Any:
        with warnings.catch_warnings(action="ignore"):  # that it cannot plot without matplotlib
            import cma

        mean = (self.budget.x[self.columns] - self.low) / (self.high - self.low)
        options = {
            "CMA_diagonal": len(mean) > _MOST_FOR_FULL_COVARIANCE,
            "maxstd": 0.5,
            "randn": lambda *shape: self.rng.standard_normal(shape),
            "seed": np.nan,
            "signals_filename": "",
            "verbose": -10,
        }
        padded = mean if len(mean) > 1 else np.append(mean, 0.5)  # cma needs two dimensions
        return cma.CMAEvolutionStrategy(padded, self.step, options)
