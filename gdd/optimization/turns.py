"""Short turns for groups, scored by their gains and recorded in bounded space."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

import numpy as np

from gdd.optimization.budget import Budget
from gdd.optimization.run import Visit

_VISITS = 600  # about this many are kept of each kind, exploring and exploiting


class Turns:
    """A run has up to a million turns, so each group's are pooled over a stretch of the budget.

    The pooled visits lie end to end, and their lengths and gains are the turns' own totals.
    """

    def __init__(self, budget: Budget, count: int, visits: list[Visit], memory: float) -> None:
        self.budget, self.visits, self.memory = budget, visits, memory
        self.scores = np.zeros(count)
        self._stretch = budget.limit * count // _VISITS
        self._start = budget.spent
        self._pooled: dict[tuple[int, bool], tuple[int, float]] = {}

    def take(self, group: int, work: Callable[[], None], exploring: bool = True) -> float:
        """Do the work, and return its gain. A score is a running mean of the gains."""
        start, before = self.budget.spent, self.budget.best
        try:
            work()
        finally:  # the turn that the budget cuts short is recorded too
            gain = self.budget.gain_since(before)
            self.scores[group] = self.memory * self.scores[group] + (1 - self.memory) * gain
            spent, gained = self._pooled.get((group, exploring), (0, 0.0))
            self._pooled[group, exploring] = (spent + self.budget.spent - start, gained + gain)
        if self.budget.spent - self._start >= self._stretch:
            self.record()
        return gain

    def leaders(self) -> list[int]:
        """The groups above half the best score, or none if that is all of them."""
        ahead = np.flatnonzero(self.scores > self.scores.max() / 2).tolist()
        return ahead if len(ahead) < len(self.scores) else []

    def record(self) -> None:
        for (group, exploring), (spent, gain) in self._pooled.items():
            end, score = self._start + spent, float(self.scores[group])
            self.visits.append(Visit(group, self._start, end, gain, score, exploring))
            self._start = end
        self._pooled.clear()
        self._start = self.budget.spent


@contextmanager
def taking_turns(
    budget: Budget, count: int, visits: list[Visit], memory: float = 0.5
) -> Iterator[Turns]:
    turns = Turns(budget, count, visits, memory)
    try:
        yield turns
    finally:
        turns.record()
