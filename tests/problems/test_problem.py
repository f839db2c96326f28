import numpy as np
import pytest

import gdd
from gdd.errors import ObjectiveError


@pytest.mark.parametrize("shape", [(4,), (6,), (2, 4), (5, 1), (1, 1, 5), ()])
def test_a_point_of_the_wrong_length_is_an_error(shape):
    with pytest.raises(ValueError, match="length 5"):
        gdd.load_problem("paper-overlap")(np.zeros(shape))


def test_one_point_gives_a_float_and_many_an_array():
    problem = gdd.load_problem("paper-overlap")
    assert problem([1, 2, 3, 4, 5]) == 7**2 + 9**2
    assert type(problem(np.ones(5))) is float
    assert problem(np.ones((3, 5))).tolist() == [18, 18, 18]
    assert problem(np.ones((0, 5))).shape == (0,)


@pytest.mark.parametrize(
    ("lower", "upper"), [([0, 0], [1]), ([0, 2], [1, 1]), ([0], [np.inf]), (0, 1), (["a"], [1])]
)
def test_bad_bounds_are_refused(lower, upper):
    with pytest.raises(gdd.GddError, match=r"[Bb]ounds"):
        gdd.Problem.from_callable(sum, lower, upper)


def explode(x):
    if np.any(x[..., 1] == 1):
        raise KeyError("boom")
    return x.sum(axis=-1)


@pytest.mark.parametrize("vectorized", [False, True])
def test_a_failing_objective_names_the_point(vectorized):
    problem = gdd.Problem.from_callable(explode, [0, 0, 0], [2, 2, 2], vectorized)
    with pytest.raises(ObjectiveError, match=r"raised KeyError.*x = \[0, 1, 0\]") as caught:
        gdd.detect(problem)
    assert caught.value.point.tolist() == [0, 1, 0]


@pytest.mark.parametrize(
    ("value", "words"), [(np.nan, "NaN"), (np.inf, "is inf"), (None, "None"), ([1, 2], "one real")]
)
@pytest.mark.parametrize("method", ["dg2", "rdg3"])
def test_an_unusable_value_names_the_point(value, words, method):
    problem = gdd.Problem.from_callable(lambda x: value if x[20] else 0, [0] * 30, [2] * 30)
    with pytest.raises(ObjectiveError, match=words) as caught:
        gdd.group(problem, method)
    assert caught.value.point[20] != 0


def test_an_objective_may_overwrite_its_argument():
    def careless(x):
        value = x[0] * x[1] + x[2]
        x[:] = 99
        return value

    found = gdd.detect(gdd.Problem.from_callable(careless, [1] * 3, [3] * 3))
    assert found.graph.edges.tolist() == [[0, 1]]


def test_a_graph_alone_says_why_it_cannot_be_probed():
    problem = gdd.Problem.from_graph(np.ones((3, 3)))
    assert gdd.group(problem).groups == ((0, 1, 2),)
    with pytest.raises(gdd.GddError, match="no objective"):
        gdd.detect(problem)
    with pytest.raises(gdd.GddError, match="no objective"):
        gdd.optimize(problem)
