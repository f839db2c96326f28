import numpy as np
import pytest

import gdd
from gdd.detection._claims import EXACT, EXACT_IF, LINKED, TURNS
from gdd.grouping import run_detector
from tests.detection.awkward import awkward_problems
from tests.detection.lumps import chain, true_lumps, veiled
from tests.detection.textbook import band, known_problem

BOX = (-2, 3)


def opened(problem, seed=0):
    found = gdd.detect(problem, "essential", seed)
    assert found.graph.edges.tolist() == problem.graph.edges.tolist()
    assert (found.graph.weights > 0).any()
    return found


def every_pair(problem):
    return problem.dimension * (problem.dimension + 1) // 2 + 1


@pytest.mark.slow
@pytest.mark.parametrize(
    ("veil", "base", "words"),
    [
        ("root", "cliques", "the square root of a sum."),
        ("decibels", "chain", "the logarithm of a sum."),
        ("likelihood", "grid", "the exponential of a sum."),
        ("saturation", "kinked chain", "the reciprocal of a sum, up to a constant."),
        ("odd power", "light cliques", "a sum to the power 0.37, up to a constant."),
        ("arctan", "springs", "the arctangent of a sum."),
        ("logistic", "ring", "a logistic curve of a sum."),
    ],
)
def test_a_common_wrapper_is_named_and_costs_at_most_twice_checked(veil, base, words):
    problem, bare = veiled(veil, base, BOX)
    found = opened(problem)
    assert found.notes == (f"f is {words}", EXACT_IF)
    assert found.evaluations <= 2 * gdd.detect(bare, "checked").evaluations and not found.warnings


@pytest.mark.slow
def test_a_wrapper_is_found_among_a_thousand_variables():
    problem, bare = veiled("shifted root", chain(1000), BOX)
    assert opened(problem).evaluations <= 2 * gdd.detect(bare, "checked").evaluations


@pytest.mark.slow
@pytest.mark.parametrize(
    ("veil", "base", "start"),
    [
        ("asinh", "ring", "f is a monotone function of a sum."),
        ("heavy budget", "springs", "One term links all 24 variables."),
        ("product", "small cliques", "One term links all 31 variables."),
        ("hinge", "light cliques", "A term such as a penalty links all 50 variables"),
        ("two budgets", "chain", "A term or two link all 40 variables."),
        ("faint", "chain", "Weak ties link all 40 variables"),
    ],
)
def test_other_lumps_open_within_four_times_dg2(veil, base, start):
    problem, _ = veiled(veil, base, BOX)
    found = opened(problem)
    assert found.notes[0].startswith(start) and found.evaluations <= 4 * every_pair(problem)
    assert found.notes[-1] == (EXACT_IF if veil == "asinh" else LINKED)


def test_a_budget_over_small_cliques_with_round_coefficients():
    squares = "+".join(f"(x{k}+2*x{k + 1}-x{k + 2}+x{k + 3}-1)^2" for k in (1, 4, 7, 10))
    total = "+".join(f"x{k}" for k in range(1, 14))
    problem = gdd.from_formula(f"{squares} + 0.5*({total} - 3)^2")
    found = gdd.group(problem, "essential+gdd")
    assert sorted(map(len, found.groups)) == [4] * 4 and "One term" in found.notes[0]


def test_a_penalty_that_acts_in_a_corner_only_is_set_aside():
    def f(x):
        return ((x[1:] - x[:-1]) ** 2).sum() + max(x.sum() - 60, 0) ** 2

    assert "in part of the box only" in opened(known_problem(f, 30, BOX, band(1)(30))).notes[0]


def test_edges_that_come_and_go_under_a_term_are_reported():
    found = gdd.detect(veiled("budget", "kinked cliques", BOX)[0], "essential")
    assert "from one base point and not from another" in found.warnings[0]


@pytest.mark.slow
@pytest.mark.parametrize("size", [12, 30])
@pytest.mark.parametrize("name", true_lumps())
def test_a_true_lump_stays_whole_and_is_called_one(name, size):
    found = opened(true_lumps(size)[name])
    assert "lump" in found.notes[0] and np.isfinite(found.graph.weights).all()


def test_a_maximum_is_not_taken_for_a_logarithm():
    problem = known_problem(lambda x: np.abs(x).max(), 14, BOX, [range(14)])
    assert not gdd.detect(problem, "essential").notes[0].startswith("f is")


def test_a_product_is_an_exponential_only_while_it_keeps_its_sign():
    positive, signed = (known_problem(np.prod, 12, box, []) for box in ((0.5, 3), BOX))
    assert "exponential of a sum" in gdd.detect(positive, "essential").notes[0]
    found = gdd.detect(signed, "essential")
    assert found.graph.edge_count == 66 and "changes sign" in found.notes[0]


def test_a_likelihood_that_underflows_is_undone_near_the_centre():
    _, bare = veiled("root", "chain", BOX)
    problem = known_problem(lambda x: -np.exp(-400 * bare(x)), 40, BOX, band(1)(40))
    assert "only the middle" in opened(problem).warnings[0]


@pytest.mark.parametrize("name", ["rotated blocks", "single precision", "added noise", "penalties"])
def test_without_a_lump_it_is_checked(name):
    ours, plain = (gdd.detect(awkward_problems()[name], m) for m in ("essential", "checked"))
    assert (ours.matrix == plain.matrix).all() and not ours.notes
    assert ours.evaluations <= plain.evaluations + 500


def test_it_goes_on_from_checked_without_paying_twice():
    inner, calls = veiled("budget", "chain", BOX)[0], []
    problem = known_problem(lambda x: calls.append(1) or inner(x), 40, BOX, band(1)(40))
    found = run_detector(problem, "essential", after=gdd.detect(problem, "checked"))
    assert found.evaluations == len(calls) == opened(problem).evaluations
    assert (found.matrix == problem.graph.matrix).all()


def test_a_sweep_that_the_budget_cannot_pay_for_is_left_out():
    problem, _ = veiled("budget", chain(300), BOX)
    found = run_detector(problem, "essential", most=20_000)
    assert found.evaluations <= 20_000 and "more than the budget allows" in found.notes[0]
