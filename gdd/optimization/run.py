"""The record of one optimisation run."""

from dataclasses import dataclass, field
from typing import NamedTuple

from gdd.types import Floats, Groups


class Visit(NamedTuple):
    """One turn of one group in CBCC3."""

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

    @property
    def finished(self) -> bool:
        return self.evaluations >= self.budget
