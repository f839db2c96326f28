"""A user's Python function as a batched objective that says where it failed."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from gdd.errors import ObjectiveError
from gdd.types import Floats


def show_point(x: Floats) -> str:
    """A point on one line. A long one is given as its usual value and the entries that differ."""
    if len(x) <= 12:
        return "x = [" + ", ".join(f"{value:.10g}" for value in x) + "]"
    values, counts = np.unique(x, return_counts=True)
    usual = values[counts.argmax()]
    others = np.flatnonzero(x != usual)
    if len(others) > 8:
        return f"x = [{', '.join(f'{value:.10g}' for value in x[:8])}, …] ({len(x)} entries)"
    listed = "".join(f"x[{i}] = {x[i]:.10g}, " for i in others)
    return f"{listed}every {'other ' if listed else ''}entry = {usual:.10g}"


def failure_at(x: Floats, what: str) -> ObjectiveError:
    """An error that names the point, and carries it whole as `.point`."""
    error = ObjectiveError(f"The objective {what} at {show_point(x)}.")
    error.point = np.array(x)
    return error


@dataclass(frozen=True)
class CheckedFunction:
    """Calls `function` on copies of the points, so that it may change its argument."""

    function: Callable[[Floats], Any]
    vectorized: bool

    def __call__(self, points: Floats) -> Floats:
        if self.vectorized:
            values = self._evaluate(points)
        else:
            values = np.array([self._evaluate(point[None])[0] for point in points])
        undefined = np.isnan(values)
        if undefined.any():
            raise failure_at(points[undefined.argmax()], "returned NaN")
        return values

    def _evaluate(self, points: Floats) -> Floats:
        try:
            result = self.function(points.copy() if self.vectorized else points[0].copy())
        except Exception as error:
            if len(points) > 1:
                for point in points:  # raises at the first point that fails alone
                    self._evaluate(point[None])
            raise failure_at(points[0], f"raised {type(error).__name__} ({error})") from error
        try:
            if result is None or np.iscomplexobj(result):
                raise TypeError
            return np.array(result, dtype=float).reshape(len(points))
        except (TypeError, ValueError):
            what = f"returned {result!r:.60} instead of one real number per point"
            raise failure_at(points[0], what) from None
