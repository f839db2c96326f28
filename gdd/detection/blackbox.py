"""A problem as a detector sees it: bounds and counted function values, and nothing else."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from gdd import limits
from gdd.errors import GddError
from gdd.problems.callables import failure_at
from gdd.problems.problem import Problem
from gdd.problems.terms import Term, batch_rows
from gdd.types import Floats, Ints, Progress, no_progress


@dataclass(frozen=True, eq=False)
class PairValues:
    """f at a base point with none, one or two of its variables moved."""

    base: float
    first: Floats  # [i]: x_i at its first value
    second: Floats  # [j]: x_j at its second value
    both: Floats  # [i, j], meaningful for i < j only


class BlackBox:
    """Counts every point in `evaluations`, and refuses to go past `most`.

    Terms that a probe leaves unchanged are not computed again, but all terms are still added in
    the usual order, so each value has the round-off that calling the problem would give.
    """

    def __init__(
        self, problem: Problem, progress: Progress = no_progress, most: int | None = None
    ) -> None:
        self._problem, self._most = problem, most
        self.progress = progress
        self.lower, self.upper = problem.lower, problem.upper
        self.centre = (problem.lower + problem.upper) / 2
        self.dimension = problem.dimension
        self.labels = problem.labels
        self.evaluations = 0

    def values(self, points: Floats) -> Floats:
        """f of each row."""
        self._charge(len(points))
        values = self._problem(points)
        finite = np.isfinite(values)
        if not finite.all():
            raise failure_at(points[finite.argmin()], f"is {values[finite.argmin()]}")
        return values

    def smallest_random_value(self, seed: int) -> float:
        """The least |f| of ten random points, which GDG and RDG scale their thresholds by."""
        points = np.random.default_rng(seed).uniform(self.lower, self.upper, (10, self.dimension))
        return float(np.abs(self.values(points)).min())

    def pair_values(self, base: Floats, first: Floats, second: Floats | None = None) -> PairValues:
        """Move each variable i to `first[i]` and each later variable j to `second[j]`.

        Without `second`, both move to `first`, for D(D + 1)/2 + 1 evaluations. With it, D more.
        """
        size = self.dimension
        limits.PAIRWISE_VARIABLES.check(size)
        levels = np.array([base, first] if second is None else [base, first, second])
        self._charge(1 + (len(levels) - 1) * size + size * (size - 1) // 2)
        at_base, singles, both = 0.0, np.zeros((len(levels) - 1, size)), np.zeros((size, size))
        done, work = 0, sum(len(term.variables) ** 2 for term in self._problem.terms)

        def advance(points: int) -> None:
            nonlocal done
            done = min(done + 2 * points, work)
            self.progress(done, work)

        for term in self._problem.terms:
            probe = _TermProbe(term, levels, advance)
            own = probe.variables
            at_base += probe.at_base
            moved = np.full(singles.shape, probe.at_base)
            moved[:, own] = [probe((own, level)) for level in range(1, len(levels))]
            singles += moved
            own_rows = np.repeat(moved[0, own, None], size, axis=1)
            i, j = np.triu_indices(len(own), 1)
            own_rows[i, own[j]] = probe((own[i], 1), (own[j], -1))
            own_rows += both[own]
            both += moved[-1]
            both[own] = own_rows
        for table, moves in ((at_base, ()), (singles[0], (1,)), (singles[-1], (-1,))):
            _require_finite(table, levels, moves)
        _require_finite(np.triu(both, 1), levels, (1, -1))
        return PairValues(at_base, singles[0], singles[-1], both)

    def pair_rows(
        self, base: Floats, first: Floats, second: Floats
    ) -> Callable[[int, Ints], Floats]:
        """A function from i and some j to their Λ, for the moves of `pair_values`.

        It costs D + 1 evaluations now, and then one for i and one for each j.
        """
        limits.PAIRWISE_VARIABLES.check(self.dimension)
        levels = np.array([base, first, second])
        self._charge(self.dimension + 1)
        probes = [_TermProbe(term, levels) for term in self._problem.terms]
        # [term, j] with x_j moved; the extra last column has nothing moved.
        parts = np.repeat([[probe.at_base] for probe in probes], self.dimension + 1, axis=1)
        for part, probe in zip(parts, probes, strict=True):
            part[probe.variables] = probe((probe.variables, 2))
        unmoved = parts.cumsum(axis=0)[-1]
        _require_finite(unmoved[-1], levels, ())
        _require_finite(unmoved, levels, (2,))

        def differences(i: int, others: Ints) -> Floats:
            self._charge(1 + len(others))
            row = parts[:, np.append(others, -1)]
            for part, probe in zip(row, probes, strict=True):
                if probe.holds[i]:
                    part[:] = probe((np.array([i]), 1))
                    near = np.flatnonzero(probe.holds[others])
                    part[near] = probe((np.full(len(near), i), 1), (others[near], 2))
            moved = row.cumsum(axis=0)[-1]
            if not np.isfinite(moved).all():
                point, j = base.copy(), others[np.isfinite(moved[:-1]).argmin()]
                point[i], point[j] = first[i], second[j] if np.isfinite(moved[-1]) else base[j]
                raise failure_at(point, "is not finite")
            return np.abs((moved[-1] - unmoved[-1]) - (moved[:-1] - unmoved[others]))

        return differences

    def _charge(self, count: int) -> None:
        if self._most is not None and self.evaluations + count > self._most:
            raise GddError(
                f"The budget is too small: detection needs more than {self._most:,} evaluations."
            )
        self.evaluations += count


class _TermProbe:
    """One term at `levels[0]`, with a few variables at a time taken from the other levels."""

    def __init__(
        self, term: Term, levels: Floats, advance: Callable[[int], None] = lambda points: None
    ) -> None:
        self.variables = np.sort(term.variables)
        self._term, self._advance = term, advance
        self._column = np.full(levels.shape[1], -1, np.int16)
        self._column[term.variables] = np.arange(len(term.variables))
        self.holds = self._column >= 0
        self._prepared = term.prepare(levels.take(term.variables, axis=1))
        self.at_base = float(term.finish(self._prepared[:1].copy())[0])

    def __call__(self, *moves: tuple[Ints, int]) -> Floats:
        """One value per entry of the moves, each of which is (variables, level)."""
        values = np.empty(len(moves[0][0]))
        rows = batch_rows(len(self.variables))
        for start in range(0, len(values), rows):
            batch = slice(start, start + rows)
            points = np.repeat(self._prepared[:1], len(values[batch]), axis=0)
            for variables, level in moves:
                moved = self._column[variables[batch]]
                points[np.arange(len(points)), moved] = self._prepared[level, moved]
            values[batch] = self._term.finish(points)
            self._advance(len(points))
        return values


def _require_finite(table: Floats | float, levels: Floats, moves: tuple[int, ...]) -> None:
    """`table` has one axis per move, and each move takes its variable from that level."""
    wrong = ~np.isfinite(table)
    if wrong.any():
        where = tuple(np.argwhere(wrong)[0])
        point = levels[0].copy()
        for variable, level in zip(where, moves, strict=True):
            point[variable] = levels[level, variable]
        raise failure_at(point, f"is {np.asarray(table)[where]}")
