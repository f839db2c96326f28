"""Work survives an objective that fails, and Ctrl-C."""

import numpy as np
import pytest

import gdd
from gdd.errors import ObjectiveError

BOX = [-2] * 6, [2] * 6


def bowl(x):
    z = (np.asarray(x) - 0.3).reshape(2, 3)
    return float((z.sum(1) ** 2).sum() + (z**2).sum())


def crash():
    raise RuntimeError("licence server down")


def interrupt():
    raise KeyboardInterrupt


def failing(after, failure, vectorized=False):
    """A problem that gives so many values and no more, and the list of those that came back."""
    given = []

    def one(x):
        if len(given) == after:
            return failure()
        given.append(bowl(x))
        return given[-1]

    f = (lambda points: [*map(one, points)]) if vectorized else one
    return gdd.Problem.from_callable(f, *BOX, vectorized), given


def assert_is_best_of(run, given):
    assert (run.best, run.evaluations) == (min(given), len(given))
    assert bowl(run.x) == run.best
    assert not run.finished
    assert run.history[-1].tolist() == [len(given), run.best]
    assert (np.diff(run.history[:, 0]) > 0).all()
    assert (np.diff(run.history[:, 1]) <= 0).all()


def at_random(f, lower, upper, groups, seed):
    rng = np.random.default_rng(seed)
    while True:
        f(rng.uniform(lower, upper, (17, len(lower))))


@pytest.mark.parametrize("algorithm", [*gdd.optimization.ALGORITHMS, at_random])
@pytest.mark.parametrize("failure", [crash, interrupt, lambda: np.nan])
def test_the_error_carries_the_best_of_every_value_that_was_given(algorithm, failure):
    for after in (5, 23, 131):
        problem, given = failing(after, failure)
        with pytest.raises((ObjectiveError, KeyboardInterrupt)) as caught:
            gdd.optimize(problem, algorithm=algorithm, evaluations=1000)
        assert_is_best_of(caught.value.run, given)


def test_minus_infinity_is_no_best_value():
    problem, given = failing(30, lambda: -np.inf)
    with pytest.raises(ObjectiveError) as caught:
        gdd.optimize(problem, algorithm="cso", evaluations=1000)
    assert caught.value.run.best == min(given)


def test_a_vectorised_batch_counts_but_for_its_nans():
    problem, given = failing(30, lambda: np.nan, vectorized=True)
    with pytest.raises(ObjectiveError) as caught:
        gdd.optimize(problem, algorithm=at_random, evaluations=1000)
    assert_is_best_of(caught.value.run, given)


@pytest.mark.parametrize("algorithm", ["auto", "cmaes", "occ"])
@pytest.mark.parametrize("failure", [crash, interrupt])
def test_there_is_no_run_before_the_first_value(algorithm, failure):
    with pytest.raises((ObjectiveError, KeyboardInterrupt)) as caught:
        gdd.optimize(failing(0, failure)[0], algorithm=algorithm, evaluations=1000)
    assert caught.value.run is None


def test_a_failure_in_detection_is_charged_to_detection():
    with pytest.raises(ObjectiveError) as caught:
        gdd.optimize(failing(9, crash)[0], "dg2+gdd", evaluations=1000)
    assert caught.value.run.detection_evaluations == 9


def test_an_own_optimiser_that_fails_leaves_its_run():
    def careless(f, lower, upper, groups, seed):
        f(np.zeros(6))
        crash()

    with pytest.raises(gdd.GddError, match="careless raised") as caught:
        gdd.optimize(gdd.from_formula("sum((x-1)^2)", dimension=6), None, careless, 1000)
    assert caught.value.run.best == 6


@pytest.mark.parametrize("failure", [crash, interrupt])
@pytest.mark.parametrize(("after", "finished"), [(3, 0), (900, 2)])
def test_a_race_keeps_its_finished_runs(failure, after, finished):
    grouping = "dg2+gdd" if finished else None
    with pytest.raises((ObjectiveError, KeyboardInterrupt)) as caught:
        gdd.race(failing(after, failure)[0], 400, grouping=grouping, workers=1)
    assert [run.finished for run in caught.value.runs] == [True] * finished
