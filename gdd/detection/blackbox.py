"""A problem as a detector sees it: bounds and counted function values, and nothing else."""

from dataclasses import dataclass

import numpy as np

from gdd import limits
from gdd.problems.callables import failure_at
from gdd.problems.problem import Problem
from gdd.problems.terms import Term, batch_rows
from gdd.types import Floats, Progress, no_progress


@dataclass(frozen=True, eq=False)
class PairValues:
    """f at a base point with none, one or two of its variables moved."""

    base: float
    first: Floats  # [i]: x_i at its first value
    second: Floats  # [j]: x_j at its second value
    both: Floats  # [i, j], meaningful for i < j only


class BlackBox:
    """Counts every point in `evaluations`.

    Terms that a probe leaves unchanged are not computed again, but all terms are still added in
    the usual order, so each value has the round-off that calling the problem would give.
    """

    def __init__(self, problem: Problem, progress: Progress = no_progress) -> None:
        problem.require_objective()
        self._problem = problem
        self.progress = progress
        self.lower, self.upper = problem.lower, problem.upper
        self.centre = (problem.lower + problem.upper) / 2
        self.dimension = problem.dimension
        self.labels = problem.labels
        self.evaluations = 0

    def values(self, points: Floats) -> Floats:
        """f of each row."""
        self.evaluations += len(points)
        values = self._problem(points)
        finite = np.isfinite(values)
        if not finite.all():
            raise failure_at(points[finite.argmin()], f"is {values[finite.argmin()]}")
        return values

    def pair_values(self, base: Floats, first: Floats, second: Floats | None = None) -> PairValues:
        """Move each variable i to `first[i]` and each later variable j to `second[j]`.

        Without `second`, both move to `first`, for D(D + 1)/2 + 1 evaluations. With it, D more.
        """
        size = self.dimension
        limits.PAIRWISE_VARIABLES.check(size)
        levels = np.array([base, first] if second is None else [base, first, second])
        at_base, singles, both = 0.0, np.zeros((len(levels) - 1, size)), np.zeros((size, size))
        self._work_done = 0
        self._work = sum(len(term.variables) ** 2 for term in self._problem.terms)
        for term in self._problem.terms:
            own = np.sort(term.variables)
            part = self._term_pair_values(term, levels)
            at_base += part.base
            moved = np.full((2, size), part.base)
            moved[:, own] = part.first, part.second
            singles += moved[: len(singles)]
            own_rows = np.repeat(part.first[:, None], size, axis=1)
            own_rows[:, own] = part.both
            own_rows += both[own]
            both += moved[1]
            both[own] = own_rows
        self.evaluations += 1 + singles.size + size * (size - 1) // 2
        values = PairValues(at_base, singles[0], singles[-1], both)
        _check_finite(values, levels)
        return values

    def _term_pair_values(self, term: Term, levels: Floats) -> PairValues:
        """The same table for one term, indexed by its variables in ascending order."""
        column = np.argsort(term.variables)
        size = len(column)
        prepared = term.prepare(levels.take(term.variables, axis=1))
        rows = batch_rows(size)

        def probe(*moves: tuple[np.ndarray, int]) -> Floats:
            """One value per entry of the moves, each of which is (variables, level)."""
            values = np.empty(len(moves[0][0]))
            for start in range(0, len(values), rows):
                batch = slice(start, start + rows)
                points = np.repeat(prepared[:1], len(values[batch]), axis=0)
                for variables, level in moves:
                    moved = column[variables[batch]]
                    points[np.arange(len(points)), moved] = prepared[level, moved]
                values[batch] = term.finish(points)
                self._work_done += 2 * len(points)
                self.progress(min(self._work_done, self._work), self._work)
            return values

        at_base = float(term.finish(prepared[:1].copy())[0])
        singles = [probe((np.arange(size), level)) for level in range(1, len(levels))]
        both = np.zeros((size, size))
        i, j = np.triu_indices(size, 1)
        both[i, j] = probe((i, 1), (j, -1))
        return PairValues(at_base, singles[0], singles[-1], both)


def _check_finite(values: PairValues, levels: Floats) -> None:
    tables = ((values.base, ()), (values.first, (1,)), (values.second, (-1,)))
    for table, moves in (*tables, (values.both, (1, -1))):
        wrong = ~np.isfinite(table)
        if wrong.any():
            where = tuple(np.argwhere(np.triu(wrong, 1) if len(moves) == 2 else wrong)[0])
            point = levels[0].copy()
            for variable, level in zip(where, moves, strict=True):
                point[variable] = levels[level, variable]
            raise failure_at(point, f"is {np.asarray(table)[where]}")
