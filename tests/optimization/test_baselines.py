"""The baselines are as strong as a comparison needs them to be."""

import numpy as np
import pytest
from scipy.optimize import minimize, rosen

import gdd
from gdd.optimization.budget import Budget

SCALES = np.logspace(-6, 6, 4)


def boxed(f, lower=-1, upper=1, size=4):
    return gdd.Problem.from_callable(f, lower * np.ones(size), upper * np.ones(size))


def best(problem, algorithm, evaluations, **options):
    return gdd.optimize(problem, algorithm=algorithm, evaluations=evaluations, **options).best


def test_lbfgsb_does_no_worse_than_scipy_on_its_own_budget():
    start = np.full(12, -1.2)
    plain = minimize(rosen, start, method="L-BFGS-B", bounds=[(-5, 5)] * 12)
    assert best(boxed(rosen, -5, 5, 12), "lbfgsb", 2 * plain.nfev, start=start) < plain.fun


@pytest.mark.slow
@pytest.mark.parametrize("algorithm", ["lbfgsb", "cmaes", "mmes"])
@pytest.mark.parametrize(
    ("problem", "unit"),
    [
        (boxed(lambda x: 1e-30 * ((x - 0.3) ** 2).sum()), 1e-30),
        (boxed(lambda x: 1e200 * ((x - 0.3) ** 2).sum()), 1e200),
        (boxed(lambda x: ((x * 1e9 - 0.3) ** 2).sum(), -1e-9, 1e-9), 1),
        (boxed(lambda x: ((x / SCALES - 0.3) ** 2).sum(), -SCALES, SCALES), 1),
        (boxed(lambda x: np.inf if x.sum() > 1 else ((x - 0.2) ** 2).sum()), 1),
        (boxed(lambda x: ((x - 2) ** 2).sum() - 4), 1),
    ],
    ids=["tiny f", "huge f", "tiny box", "unequal ranges", "infinite in part", "in a corner"],
)
def test_units_and_walls_do_not_matter(algorithm, problem, unit):
    assert best(problem, algorithm, 3_000 if algorithm == "mmes" else 1_200) < 1e-12 * unit


@pytest.mark.parametrize("algorithm", ["lbfgsb", "cmaes", "mmes"])
def test_a_restart_leaves_a_local_minimum(algorithm):
    wells = boxed(lambda x: min((x[0] + 0.99) ** 2 + 1, 30 * (x[0] - 0.6) ** 2), size=1)
    assert best(wells, algorithm, 4_000, start=[-0.99]) < 1e-12


@pytest.mark.slow
def test_mmes_learns_a_rotation_that_a_diagonal_covariance_cannot():
    axis = np.random.default_rng(0).normal(size=320)
    axis /= np.linalg.norm(axis)

    def cigar(x):
        along = (x - 1) @ axis
        return along**2 + 1e4 * ((x - 1 - along[:, None] * axis) ** 2).sum(axis=1)

    problem = gdd.Problem.from_callable(cigar, [-5] * 320, [5] * 320, vectorized=True)
    assert best(problem, "mmes", 50_000) < 1e-4 < 1e-1 < best(problem, "cmaes", 50_000)


@pytest.mark.parametrize("name", ["eight-groups", "f13", "f7"])
def test_terms_that_are_computed_together_keep_their_bits(name, official):
    problem = official(name)
    points = np.random.default_rng(0).uniform(problem.lower, problem.upper, (7, problem.dimension))
    assert (Budget(problem, 1_000).evaluate(points) == problem(points)).all()


def test_points_near_another_have_their_true_values():
    problem = gdd.load_problem("eight-groups")
    budget, x = Budget(problem, 1_000), problem.upper / 3
    points = x + np.eye(problem.dimension)
    assert (budget.evaluate(points, near=x) == problem(points)).all()
    assert (budget.evaluate(points[:1], near=x) == problem(points[:1])).all()
