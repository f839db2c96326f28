"""Four-point tests from one base point, held against the noise measured there."""

from collections.abc import Sequence
from hashlib import blake2b
from typing import NamedTuple

import numpy as np

from gdd.bitsets import unpack
from gdd.detection.blackbox import BlackBox
from gdd.detection.noise import NoiseFloor, measure_noise
from gdd.types import Bools, Floats, Ints

_BLOCK_ENTRIES = 1_000_000
_FAR, _NEAR = 1000, 10  # differences up to this many floors are repeated, until and once trusted
_TRUSTED = 16  # so many differences in a row must come back
_FEW, _ALL = 4, 10  # repeats
_AGREEMENT = 0.3
_SURPRISE = 3  # repeats that scatter this much more than measured show the floor to be too low
_SURE, _UNSURE = 6, 3  # standard errors
_LEAST_SHIFT, _MOST_SHIFT = 1e-4, 1e-2  # of the range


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

    def values(self, sets: Sequence[int]) -> Floats:
        keys = [self._key(mask) for mask in sets]
        new = [*{k: s for k, s in zip(keys, sets, strict=True) if k not in self._known}.items()]
        size = self.box.dimension
        rows = _BLOCK_ENTRIES // size
        for start in range(0, len(new), rows):
            names, masks = zip(*new[start : start + rows], strict=True)
            moves = np.array([unpack(mask, size) for mask in masks]).take(self._rank, axis=1)
            values = self.box.values(np.where(moves, self.moved, self.base))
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
        self._streak = 0

    def effects(self, ranks: Sequence[int]) -> tuple[Floats, Floats]:
        """How much each variable changes f alone, and the floor of that change."""
        values = self.grid.values([0, *(1 << rank for rank in ranks)])
        sizes = np.maximum(np.abs(values[1:]), abs(values[0]))
        return np.abs(values[1:] - values[0]), self.floor(sizes)

    def react(self, tests: Sequence[Test]) -> Bools:
        difference, size = self.grid.differences(tests)
        return np.abs(difference) > self.floor(size)

    def decide(self, tests: Sequence[Test]) -> Verdicts:
        """Like `react`, but differences near the floor must come back, weakest first."""
        difference, size = self.grid.differences(tests)
        strength = np.abs(difference) / self.floor(size)
        interacts, doubtful = strength > 1, np.zeros(len(tests), bool)
        waiting = np.argsort(strength, kind="stable")[np.count_nonzero(~interacts) :]
        while waiting.size:
            reach = _NEAR if self._streak >= _TRUSTED else _FAR
            near = np.count_nonzero(np.abs(difference[waiting]) < reach * self.floor(size[waiting]))
            if not near:
                break
            chosen, waiting = np.split(waiting, [min(near, max(_TRUSTED, self._streak))])
            repeated = [tests[k] for k in chosen]
            errors = self._repeat(repeated, difference[chosen], size[chosen])
            interacts[chosen] = errors >= _SURE
            doubtful[chosen] = (errors >= _UNSURE) & (errors < _SURE)
        return Verdicts(np.abs(difference), self.floor(size), interacts, doubtful)

    def _repeat(self, tests: list[Test], first: Floats, size: Floats) -> Floats:
        """How many standard errors from zero each difference lies when it is measured again."""
        expected = 2 * self.floor.sigma(size)  # Λ adds four values
        few = self._on_copies(tests, _FEW) / expected
        steady = (np.abs(few - first / expected) <= _AGREEMENT * np.abs(first / expected)).all(0)
        scatter = np.vstack([few, first / expected]).std(axis=0, ddof=1)
        surprising = ~steady & (scatter > _SURPRISE)
        self._streak += len(tests)
        if surprising.any():
            self._streak, steady[:] = 0, False
            if surprising.mean() >= 0.5:
                self.floor.widening *= float(np.median(scatter[surprising]))
        errors = np.full(len(tests), np.inf)
        again = np.flatnonzero(~steady)
        if again.size:
            many = self._on_copies([tests[k] for k in again], _ALL) / expected[again]
            spread = np.maximum(many.std(axis=0, ddof=1), 1)
            errors[again] = np.abs(many.mean(axis=0)) * np.sqrt(_ALL) / spread
        return errors

    def _on_copies(self, tests: list[Test], count: int) -> Floats:
        box = self.grid.box
        shift = np.clip(10 * max(n.spacing for n in self.noises), _LEAST_SHIFT, _MOST_SHIFT)
        here = self.grid.base, self.grid.moved
        while len(self._copies) < count:
            steps = shift * self._rng.uniform(-1, 1, (2, box.dimension)) * (box.upper - box.lower)
            base, moved = np.clip(np.add(steps, here), box.lower, box.upper)
            self._copies.append(Grid(box, base, moved, self._order))
        return np.array([copy.differences(tests)[0] for copy in self._copies[:count]])
