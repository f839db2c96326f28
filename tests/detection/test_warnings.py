"""A detector is exact, or says why it may not be."""

import math

import numpy as np
import pytest

import gdd
from tests.detection.textbook import band, known_problem

PUBLISHED = ["dg2", "gdg", "gdg-corner", "dg", "xdg", "rdg", "rdg2", "rdg3"]
BOWTIE = [(0, 1, 2), (2, 3, 4)]


def bowtie(x):
    return (x[0] + x[1] + x[2]) ** 2 + (x[2] - x[3] + x[4]) ** 4 + x[5] ** 2


def scaled(x):
    z = np.logspace(0, 5, 10) * x
    return np.sum((z[:-1] ** 3 + 2 * z[1:] - 1) ** 2)


def summed(x):
    total = 0.0
    for i in range(19):
        total += (math.exp(x[i]) - x[i + 1] / 3) ** 2
    return total


def pendulum(x, step=5 / 49):
    angle, speed, torque = x[0::3], x[1::3], x[2::3]
    push = torque - 2 * np.sin(angle) - 0.1 * speed
    turns = np.diff(angle) - step / 2 * (speed[1:] + speed[:-1])
    spins = np.diff(speed) - step / 2 * (push[1:] + push[:-1])
    ends = np.array([angle[0], speed[0], angle[-1] - np.pi, speed[-1]])
    return step * torque @ torque + 1000 * (turns @ turns + spins @ spins + ends @ ends)


def is_exact(found, problem):
    return (found.matrix == problem.graph.matrix).all()


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    "problem",
    [
        known_problem(scaled, 10, (-1, 2), band(1)(10)),
        known_problem(bowtie, 6, (-1e10, 1e10), BOWTIE),
        known_problem(summed, 20, (-1, 2), band(1)(20)),
    ],
)
def test_checked_recovers_edges_from_under_the_round_off(problem, seed):
    found = gdd.detect(problem, "checked", seed)
    assert is_exact(found, problem) and not found.warnings and not found.unseen
    assert (found.graph.weights > 0).all()


def test_checked_loses_no_edge_of_a_pendulum():
    upper = np.tile([2 * np.pi, 8, 3], 12)
    problem = gdd.Problem.from_callable(pendulum, -upper, upper)
    stages = [(k, k + 1, k + 2, k + 3, k + 4, k + 5) for k in range(0, 33, 3)]
    assert is_exact(gdd.detect(problem, "checked"), problem.with_ideal(stages))


def test_checked_names_what_it_cannot_recover():
    problem = known_problem(lambda x: 1e30 * (1 + (x[0] - x[1]) ** 2) + x[2] * x[3], 4, (-1, 2), [])
    found = gdd.detect(problem, "checked")
    assert found.unseen == (2, 3) and "x3 and x4" in found.warnings[0]


@pytest.mark.parametrize(
    "name",
    [
        *(f"gen:groups=6,sizes=8/12,weight_spread=6,seed={seed}" for seed in range(6)),
        pytest.param("gen:groups=8,topology=chain,weight_spread=5,seed=9", marks=pytest.mark.slow),
    ],
)
def test_checked_is_exact_or_names_every_variable_that_it_wrongly_calls_separable(name):
    problem = gdd.load_problem(name)
    found = gdd.detect(problem, "checked")
    assert is_exact(found, problem) or (found.unseen and found.warnings)
    assert set(found.graph.components()[1]) <= set(found.unseen)
    assert not (found.matrix & ~problem.graph.matrix).any()


@pytest.mark.parametrize("seed", [205, 217, 226, 249])
def test_checked_finds_or_names_a_light_groups_edges_to_its_heavy_members(seed):
    problem = gdd.generate(groups=6, sizes=(8, 16), topology="chain", weight_spread=6, seed=seed)
    found = gdd.detect(problem, "checked")
    assert set(np.argwhere(found.matrix != problem.graph.matrix).flat) <= set(found.unseen)
    assert ["round-off" in text for text in found.warnings] == [True] * (seed == 205)


def test_checked_blames_steps_and_a_flat_f_and_not_noise():
    counts = known_problem(lambda x: bowtie(np.round(x)), 6, (0, 3), BOWTIE)
    assert "steps" in gdd.detect(counts, "checked").warnings[0]
    failing = known_problem(lambda x: 1e10 if x.sum() < 11.9 else bowtie(x), 6, (-1, 2), BOWTIE)
    assert "f was constant" in gdd.detect(failing, "checked").warnings[0]


def test_recovery_keeps_within_a_budget():
    problem = known_problem(scaled, 10, (-1, 2), band(1)(10))
    found = gdd.grouping.run_detector(problem, "checked", most=600)
    assert found.evaluations <= 600 and set(range(4)) <= set(found.unseen)


@pytest.mark.parametrize("method", PUBLISHED)
def test_a_constant_at_every_probe_is_reported(method):
    problem = known_problem(lambda x: 1e10 if x.sum() < 9 else bowtie(x), 6, (-1, 2), BOWTIE)
    found = gdd.group(problem, method)
    assert not found.groups and "the same at every probe" in found.warnings[0]


@pytest.mark.parametrize("method", PUBLISHED)
def test_a_result_that_contradicts_the_formula_is_reported(method):
    idle = gdd.group(gdd.from_formula("x1^2 + max(x2 + x3 - 9, 0)"), method)
    assert "formula" in idle.warnings[-1] and "x2" in idle.warnings[-1]
    assert not gdd.group(gdd.from_formula("x1^2 + x2*x3"), method).warnings


def test_dg2_reports_a_star_that_it_misses():
    star = gdd.from_formula("sum(sin(x[:-1] - x[-1]))", dimension=8)
    assert "misses 7 edges (x[0]–x[7]" in gdd.detect(star).warnings[-1]


def test_dg2_reports_edges_in_the_last_bits():
    problem = known_problem(summed, 20, (-1, 2), band(1)(20))
    found = gdd.detect(problem, "dg2")
    assert found.graph.edge_count > 19 and "last bits" in found.warnings[0]


def test_the_default_says_that_it_looks_from_one_corner():
    problem = known_problem(bowtie, 6, (-1, 2), BOWTIE)
    for found in (gdd.detect(problem), gdd.group(problem)):
        assert "one corner" in found.warnings[0]
    assert not gdd.detect(problem, "dg2").warnings and not gdd.group(problem, "dg2+gdd").warnings
    assert not gdd.group(gdd.load_problem("ring")).warnings


@pytest.mark.parametrize("size", [16, 32, 64])
def test_exact_sums_that_fit_single_precision_are_not_taken_for_it(size):
    def dixmaan(x):
        shares = np.arange(1, size + 1) / size
        return 1 + shares**2 @ x**2 + (x[:-1] ** 2 * (x[1:] + x[1:] ** 2) ** 2).sum() / 16

    for bounds in ((-1, 2), (-2, 3), (-3, 4), (-4, 5)):
        assert not gdd.detect(known_problem(dixmaan, size, bounds, []), "dg2").warnings
