"""Small objectives in each form that a user can give, and changes that must not matter."""

from dataclasses import dataclass

import numpy as np

import gdd
from gdd.problems.terms import FunctionTerm


@dataclass(frozen=True)
class Change:
    """f times `factor`, in a box moved by `offset`, and with the variables in reverse."""

    factor: float = 1.0
    offset: float = 0.0
    reverse: bool = False


CHANGES = {
    "tiny": Change(factor=1e-12),
    "vast": Change(factor=1e12),
    "far": Change(offset=-3e5),
    "reversed": Change(reverse=True),
}
FORMS = ("formula", "callable", "terms")
NAMES = {"cos": np.cos, "pi": np.pi, "abs": np.abs}


def build(terms, size, form, change=Change(), bound=5):
    """The sum of `terms`, which are Python expressions in {0}, {1} and so on."""
    order = range(size)[:: -1 if change.reverse else 1]
    variables = [f"(x{i + 1} - ({change.offset!r}))" for i in order]
    texts = [f"{change.factor!r} * ({term.format(*variables)})" for term in terms]
    box = [np.full(size, change.offset + side) for side in (-bound, bound)]
    if form == "formula":
        return gdd.from_formula(" + ".join(texts), *box)

    def function(text, columns):
        code = compile(text, "term", "eval")
        names = [f"x{i + 1}" for i in columns]
        return lambda x: np.zeros(len(x)) + eval(code, NAMES | dict(zip(names, x.T, strict=True)))

    if form == "callable":
        whole = function(" + ".join(texts), range(size))
        return gdd.Problem.from_callable(whole, *box, vectorized=True)
    used = [np.array([i for i in range(size) if f"x{i + 1} " in text], int) for text in texts]
    parts = [FunctionTerm(u, function(text, u)) for u, text in zip(used, texts, strict=True)]
    return gdd.Problem.from_terms("terms", parts, *box)


def rastrigin(z):
    return f"({z})**2 - 10*cos(2*pi*({z}))"


VALLEYS = ["100*({1} - {0}**2)**2 + (1 - {0})**2", "100*({3} - {2}**2)**2 + (1 - {2})**2"]
CHAIN = ["({0} + {1} - 1)**2", "({1} - 2*{2})**2", "({2} + {3})**2", "({3} - 0.5)**2"]
CUSPS = [*(f"{3**i} * abs({{{i}}} - 0.7)**0.5" for i in range(8)), "8"]
