"""What `essential` finds under a lump does not depend on units, place or order."""

import numpy as np
import pytest

import gdd
from gdd.problems.terms import FunctionTerm

SIZE = 16


def links(start, stop):
    """A chain over these variables. `{3}` stands for the one that was fourth at first."""
    return "+".join(f"({{{i + 1}}} - {{{i}}}^2)^2" for i in range(start, stop - 1))


def chain(start, stop):
    return [(i, i + 1) for i in range(start, stop - 1)]


TOTAL = "+".join(f"{{{i}}}" for i in range(SIZE))
LUMPS = {  # the summands, and the edges beneath
    "root": ([f"sqrt(1 + {links(0, 16)})"], chain(0, 16)),
    "saturation": ([f"1 - exp(-({links(0, 16)})/400)"], chain(0, 16)),
    "budget": ([links(0, 16), f"({TOTAL} - 1)^2"], chain(0, 16)),
    "turning": ([f"({links(0, 16)} - 60)^2"], chain(0, 16)),
    "two lumps": ([f"sqrt({links(0, 9)})", f"log(1 + {links(9, 16)})"], chain(0, 9) + chain(9, 16)),
    "product": ([f"(1 + {links(0, 4)})*(2 + {links(4, 16)})"], chain(0, 4) + chain(4, 16)),
}
CHANGES = {  # f's unit, the box's place, and whether the variables are shuffled
    "large": (1e12, 0, False),
    "small": (1e-12, 0, True),
    "far": (1, 1e6, True),
}


def changed(summands, kind, unit, place, order):
    names = [f"(x{position + 1} - {place})" for position in order]
    texts = [f"{unit}*({summand.format(*names)})" for summand in summands]
    formula = gdd.from_formula(" + ".join(texts), place - 2, place + 3)
    if kind == "callable":
        return gdd.Problem.from_callable(formula, formula.lower, formula.upper, True)
    if kind == "terms":
        terms = [FunctionTerm(term.variables, term.finish) for term in formula.terms]
        return gdd.Problem.from_terms("terms", terms, formula.lower, formula.upper)
    return formula


def edges_in_first_order(found, order):
    return sorted(tuple(sorted(edge)) for edge in np.argsort(order)[found.graph.edges].tolist())


@pytest.mark.slow
@pytest.mark.parametrize("change", CHANGES)
@pytest.mark.parametrize("name", LUMPS)
def test_the_graph_beneath_is_the_same(name, change):
    (summands, edges), (unit, place, shuffles) = LUMPS[name], CHANGES[change]
    order = np.random.default_rng(0).permutation(SIZE) if shuffles else np.arange(SIZE)
    kind = ("formula", "callable", "terms")[([*LUMPS].index(name) + [*CHANGES].index(change)) % 3]
    found = gdd.detect(changed(summands, kind, unit, place, order), "essential")
    assert edges_in_first_order(found, order) == edges


@pytest.mark.slow
@pytest.mark.parametrize("name", ["root", "budget", "product"])
def test_it_is_right_or_warns_where_doubles_cannot_resolve_f(name):
    summands, edges = LUMPS[name]
    order = np.arange(SIZE)
    found = gdd.detect(changed([*summands, "1e15"], "formula", 1, 0, order), "essential")
    assert found.warnings or edges_in_first_order(found, order) == edges
