"""Problems typed as formulas, such as `(x1+x2+x4)^2 + (x1+x3+x5)^2`."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from gdd.errors import GddError, ObjectiveError
from gdd.naming import list_names, order_names
from gdd.problems.formula.latex import to_latex
from gdd.problems.formula.parser import Parsed, parse
from gdd.problems.formula.structure import groups_of
from gdd.problems.formula.tokens import FormulaError
from gdd.problems.formula.tree import Expression, Sum, evaluate, names_in
from gdd.problems.problem import Problem, spread_bound
from gdd.problems.terms import FunctionTerm
from gdd.types import Floats

__all__ = ["DEFAULT_BOUND", "FormulaError", "from_formula", "typeset"]

DEFAULT_BOUND = 5.0


def from_formula(
    text: str,
    lower: float | Sequence[float] = -DEFAULT_BOUND,
    upper: float | Sequence[float] = DEFAULT_BOUND,
    dimension: int | None = None,
) -> Problem:
    """Parse a formula. A bound is one number for all variables, or one for each.

    `dimension`, if given, is the number of variables.

    >>> problem = from_formula("f(x) = (x_1 + x₂)² − 2x3")
    >>> problem([1, 2, 3]), problem.ideal_groups
    (3.0, ((0, 1),))
    """
    parsed = parse(text)
    labels, notes = _variables(parsed, text)
    if dimension not in (None, len(labels)):
        raise GddError(f"The formula has {len(labels):,} variables, not {dimension:,}.")
    index = {name: i for i, name in enumerate(labels)}
    whole = parsed.expression
    terms = []
    for summand in whole.items if isinstance(whole, Sum) else [(False, whole)]:
        names = tuple(sorted(names_in(summand[1]), key=index.__getitem__))
        variables = np.array([index[name] for name in names], int)
        terms.append(FunctionTerm(variables, _Summand(Sum((summand,)), names)))
    groups = [[index[name] for name in group] for group in groups_of(whole)]
    bounds = spread_bound(lower, len(labels)), spread_bound(upper, len(labels))
    shown = " ".join(text.split())
    description = shown if len(shown) <= 120 else shown[:119] + "…"
    return Problem.from_terms(
        "formula", terms, *bounds, groups, labels=labels, description=description, notes=notes
    )


def typeset(text: str) -> str:
    """The formula as LaTeX."""
    return to_latex(parse(text).expression)


def _variables(parsed: Parsed, text: str) -> tuple[list[str], list[str]]:
    """The variables in index order, and notes on anything that might surprise the author."""
    used = parsed.positions
    if not used:
        raise GddError("The formula has no variables.")
    indexed = {name.partition("[")[0] for name in used if "[" in name}
    for name, position in used.items():
        if "[" not in name and name.rstrip("0123456789") in indexed:
            reason = f"{name} is mixed with the zero-based form {name.rstrip('0123456789')}[…]."
            raise FormulaError(f"{reason} Use one form throughout.", text, position)
        letters = name.isalpha() and len(name) > 1 and name not in parsed.declared
        if letters and all(letter in used or letter in parsed.declared for letter in name):
            reason = f"{name} could be one variable or a product. Write {'*'.join(name)}"
            raise FormulaError(f"{reason}, or rename it.", text, position)
    if set(parsed.declared) >= set(used):
        labels = list(dict.fromkeys(parsed.declared))
    else:
        labels = order_names(used, first=0 if indexed else 1)
    notes = list(parsed.notes)
    if unused := [name for name in labels if name not in used]:
        notes.append(f"Counted as variables although not in the formula: {list_names(unused)}.")
    if short := [name for name in used if name.isalpha() and len(name) == 2]:
        notes.append(f"Each read as one variable, not as a product: {list_names(short)}.")
    return labels, notes


@dataclass(frozen=True)
class _Summand:
    expression: Expression
    names: tuple[str, ...]

    def __call__(self, x: Floats) -> Floats:
        columns = dict(zip(self.names, np.ascontiguousarray(x.T), strict=True))
        with np.errstate(all="ignore"):
            values = np.full(len(x), evaluate(self.expression, columns))
        undefined = np.isnan(values)
        if undefined.any():
            point = zip(self.names, x[undefined.argmax()], strict=True)
            where = list_names((f"{name} = {value:.10g}" for name, value in point), 12)
            raise ObjectiveError(
                f"The formula is undefined (NaN) at {where or 'every point'}. Check the bounds."
            )
        return values
