"""The record of one optimisation run."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from gdd.types import Floats, Groups

_RESOLUTION = 1e-14  # of an optimum, whose last digits are round-off


class Visit(NamedTuple):
    """One turn of one group, or several short ones taken together."""

    group: int  # its place in `Run.groups`
    start: int  # evaluations spent before and after
    end: int
    gain: float  # how far the best value fell
    contribution: float  # the group's standing afterwards
    exploring: bool


@dataclass(frozen=True, eq=False)
class Run:
    """`evaluations` includes `detection_evaluations`, and is below `budget` only if stopped."""

    problem: str
    algorithm: str
    grouping: str | None  # None for algorithms that take no groups
    seed: int
    budget: int
    evaluations: int
    detection_evaluations: int
    best: float
    x: Floats = field(repr=False)
    history: Floats = field(repr=False)  # rows of (evaluations, best so far)
    groups: Groups = field(default=(), repr=False)  # separable variables come last, in chunks
    visits: tuple[Visit, ...] = field(default=(), repr=False)
    seconds: float = field(default=0.0, repr=False)
    warnings: tuple[str, ...] = field(default=(), repr=False)  # on the groups and the budget
    optimum: float | None = field(default=None, repr=False)  # the problem's minimum, if known
    dimension: int = field(default=0, repr=False)

    @property
    def finished(self) -> bool:
        return self.evaluations >= self.budget

    @property
    def error(self) -> float | None:
        """How far `best` is above the optimum, if that is known."""
        return None if self.optimum is None else self.final

    @property
    def curve(self) -> Floats:
        """`history` as it is plotted and compared: less the optimum, where that is known."""
        return np.column_stack([self.history[:, 0], self._above(self.history[:, 1])])

    @property
    def final(self) -> float:
        """The error if it is known, and otherwise the best value."""
        return float(self._above(np.array(self.best)))

    def _above(self, values: Floats) -> Floats:
        least = self.optimum or 0.0
        unresolved = _RESOLUTION * abs(least)
        return np.where(abs(values - least) < unresolved, unresolved, values - least)


def values_at(curve: Floats, evaluations: Floats) -> Floats:
    """A curve's latest value at each count. Its first and last values hold beyond its ends."""
    return curve[np.searchsorted(curve[1:, 0], evaluations, "right"), 1]
