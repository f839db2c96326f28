"""Four-point tests from one base point, held against the noise measured there."""

from collections.abc import Sequence
from hashlib import blake2b
from typing import NamedTuple

import numpy as np

from gdd.bitsets import unpack
from gdd.detection.blackbox import BLOCK_ENTRIES, BlackBox
from gdd.detection.noise import NoiseFloor, measure_noise
from gdd.detection.pairwise import UNIT_ROUNDOFF
from gdd.types import Bools, Floats, Ints

_NEAR = 10  # a difference under this many floors is always repeated
_FAR = 1000  # one is small if under this many floors, or this many times under |f|
_TRUSTED = 16  # so many differences in a row must come back
_FEW, _ALL = 4, 10  # repeats
_AGREEMENT = 0.3
_SURPRISE = 2  # repeats that scatter about zero this much more than measured: the floor is low
_ENOUGH_SURPRISES = 4
_SURE, _UNSURE = 6, 4  # standard errors
_SAMPLE = 16  # pairs
_SUM_ROUNDOFF = 4 * UNIT_ROUNDOFF  # of |f|
_COARSE_SHIFT = 10  # spacings, so that coarse rounding falls differently on each copy
_MOST_SHIFT = 1e-2  # of the range


class Test(NamedTuple):
    """Do `a` and `b` interact once `context` has moved? All three are bitsets of ranks."""

    a: int
    b: int
    context: int = 0


class Verdicts(NamedTuple):
    difference: Floats
    floor: Floats
    interacts: Bools
    doubtful: Bools


class Grid:
    """f with any set of variables taken from `moved` and the rest from `base`, each paid once."""

    def __init__(self, box: BlackBox, base: Floats, moved: Floats, order: Ints) -> None:
        self.box, self.base, self.moved = box, base, moved
        self._known: dict[bytes, float] = {}
        self._rank = np.argsort(order)
        self.peak = 0.0, base  # the largest |f| so far, and where

    def values(self, sets: Sequence[int]) -> Floats:
        keys = [self._key(mask) for mask in sets]
        new = [*{k: s for k, s in zip(keys, sets, strict=True) if k not in self._known}.items()]
        size = self.box.dimension
        rows = BLOCK_ENTRIES // size
        for start in range(0, len(new), rows):
            names, masks = zip(*new[start : start + rows], strict=True)
            moves = np.array([unpack(mask, size) for mask in masks]).take(self._rank, axis=1)
            points = np.where(moves, self.moved, self.base)
            values = self.box.values(points)
            top = np.abs(values).argmax()
            if abs(values[top]) > self.peak[0]:
                self.peak = abs(values[top]), points[top].copy()
            self._known.update(zip(names, values.tolist(), strict=True))
        return np.array([self._known[key] for key in keys])

    def differences(self, tests: Sequence[Test]) -> tuple[Floats, Floats]:
        """Each test's signed Λ, and the largest |f| of its four points."""
        sets = [s for a, b, c in tests for s in (c, c | a, c | b, c | a | b)]
        f0, fa, fb, fab = values = self.values(sets).reshape(-1, 4).T
        return (fab - fb) - (fa - f0), np.abs(values).max(axis=0)

    def rank_by_effect(self) -> Ints:
        """Number the variables anew, from the least effect on f to the most, and give the order."""
        sets = [0, *(1 << variable for variable in range(self.box.dimension))]
        values = self.values(sets)
        order = np.argsort(np.abs(values[1:] - values[0]), kind="stable")
        self._rank = np.argsort(order)
        ranked = [values[0], *values[1:][order]]
        self._known = dict(zip(map(self._key, sets), ranked, strict=True))
        return order

    def _key(self, mask: int) -> bytes:
        """A digest, because a wide bitset is large and its hash repeats every 61 bits."""
        return blake2b(mask.to_bytes(self.box.dimension // 8 + 1), digest_size=12).digest()


class Look:
    """A grid, the noise on it, and slightly shifted copies on which to repeat a test."""

    def __init__(
        self, grid: Grid, order: Ints, rng: np.random.Generator, *noise_points: Floats
    ) -> None:
        self.grid, self._order, self._rng = grid, order, rng
        self.noises = [measure_noise(grid.box, point, rng) for point in noise_points]
        self.floor = NoiseFloor(*self.noises)
        self._copies: list[Grid] = []
        self._streak, self._weakest = 0, np.inf  # of the differences that came back
        self._surprises: list[float] = []

    def effects(self, ranks: Sequence[int]) -> tuple[Floats, Floats]:
        """How much each variable changes f alone, and the floor of that change."""
        values = self.grid.values([0, *(1 << rank for rank in ranks)])
        sizes = np.maximum(np.abs(values[1:]), abs(values[0]))
        return np.abs(values[1:] - values[0]), self.floor(sizes)

    def sharpen(self) -> None:
        """Lower the floor if random pairs show that the round-off of f's terms cancels in Λ.

        It does in a sum of terms, since a term without x_j is the same with x_j moved.
        """
        if any(noise.beyond_roundoff for noise in self.noises):
            return
        pairs = self._rng.permutation(self.grid.box.dimension)[: 2 * _SAMPLE].reshape(-1, 2)
        difference, size = self._differences([Test(1 << a, 1 << b) for a, b in pairs.tolist()])
        silent = np.abs(difference) <= self.floor(size)
        exact = np.abs(difference) <= 2 * _SUM_ROUNDOFF * size
        if exact.sum() >= max(_SAMPLE / 2, silent.sum() - 1):
            self.floor.ceiling = _SUM_ROUNDOFF

    def react(self, tests: Sequence[Test]) -> Bools:
        difference, size = self._differences(tests)
        return np.abs(difference) > self.floor(size)

    def decide(self, tests: Sequence[Test]) -> Verdicts:
        """Like `react`, but differences near the floor must come back, weakest first."""
        difference, size = self._differences(tests)
        strength = np.abs(difference) / self.floor(size)
        interacts, doubtful = strength > 1, np.zeros(len(tests), bool)
        waiting = np.argsort(strength, kind="stable")[np.count_nonzero(~interacts) :]
        while (waiting := waiting[self._suspect(difference[waiting], size[waiting])]).size:
            chosen, waiting = np.split(waiting, [max(_TRUSTED, self._streak)])
            repeated = [tests[k] for k in chosen]
            errors = self._repeat(repeated, difference[chosen], size[chosen])
            interacts[chosen] = errors >= _SURE
            doubtful[chosen] = (errors >= _UNSURE) & (errors < _SURE)
        return Verdicts(np.abs(difference), self.floor(size), interacts, doubtful)

    def _differences(self, tests: Sequence[Test]) -> tuple[Floats, Floats]:
        """Where f was flat, as an idle penalty is, the noise is measured once f is seen to rise."""
        measured = self.grid.differences(tests)
        size, point = self.grid.peak
        if all(not noise.sigma and 2 * noise.size < size for noise in self.noises):
            self.noises.append(measure_noise(self.grid.box, point, self._rng))
            self.floor = NoiseFloor(*self.noises)
        return measured

    def _suspect(self, difference: Floats, size: Floats) -> Bools:
        """Small differences, until many have come back; then those weaker than any that did."""
        floor = self.floor(size)
        reach = np.maximum(_FAR * floor, size / _FAR)
        if self._streak >= _TRUSTED:
            reach = np.minimum(reach, max(_NEAR, self._weakest) * floor)
        return np.abs(difference) < reach

    def _repeat(self, tests: list[Test], first: Floats, size: Floats) -> Floats:
        """How many standard errors from zero each difference lies when it is measured again."""
        expected = 2 * self.floor.sigma(size)  # Λ adds four values
        few = self._on_copies(tests, _FEW) / expected
        steady = (np.abs(few - first / expected) <= _AGREEMENT * np.abs(first / expected)).all(0)
        errors, scatter = np.full(len(tests), np.inf), np.zeros(len(tests))
        again = np.flatnonzero(~steady)
        many = self._on_copies([tests[k] for k in again], _ALL) / expected[again]
        scatter[again] = np.maximum(many.std(axis=0, ddof=1), 1)
        errors[again] = np.abs(many.mean(axis=0)) * np.sqrt(_ALL) / scatter[again]
        surprises = scatter[(errors < _SURE) & (scatter > _SURPRISE)].tolist()
        self._streak = 0 if surprises else self._streak + len(tests)
        strengths = np.abs(first) / self.floor(size)
        self._weakest = strengths[errors >= _SURE].min(initial=self._weakest)
        self._surprises += surprises
        if len(self._surprises) >= _ENOUGH_SURPRISES:
            self.floor.widening *= float(np.median(self._surprises))
            self._surprises = []
        return errors

    def _on_copies(self, tests: list[Test], count: int) -> Floats:
        box = self.grid.box
        shift = max(noise.spacing for noise in self.noises)
        if any(noise.beyond_roundoff for noise in self.noises):
            shift = min(_COARSE_SHIFT * shift, _MOST_SHIFT)
        here = self.grid.base, self.grid.moved
        while len(self._copies) < count:
            steps = shift * self._rng.uniform(-1, 1, (2, box.dimension)) * (box.upper - box.lower)
            base, moved = np.clip(np.add(steps, here), box.lower, box.upper)
            self._copies.append(Grid(box, base, moved, self._order))
        return np.array([copy.differences(tests)[0] for copy in self._copies[:count]])
