import numpy as np
import pytest

import gdd
from gdd.errors import DataMissingError
from tests.problems.reference_values import VALUES


@pytest.mark.parametrize("name", VALUES)
def test_values_equal_the_reference(official, name):
    dimension, bound, *expected = VALUES[name]
    problem, i = official(name), np.arange(dimension)
    points = [0 * i, *(-bound + 2 * bound * (k * (i + 1) * 0.6180339887498949 % 1) for k in (1, 2))]
    assert problem.dimension == dimension
    assert set(problem.upper) == set(-problem.lower) == {bound}
    assert problem(points) == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize("name", ["f2", "f4", "f6", "f12", "f13"])
def test_a_value_does_not_depend_on_its_batch(official, name):
    problem = official(name)
    points = np.random.default_rng(0).uniform(
        problem.lower, problem.upper, (131, problem.dimension)
    )
    together = problem(points).tolist()
    assert together == [problem(point) for point in points]
    assert together[5:] == problem(np.asfortranarray(points[5:])).tolist()


@pytest.mark.parametrize("k", range(1, 21))
def test_ideal_groups_are_the_published_ones(official, data_folder, k):
    problem = official(f"o{k}")
    assert problem.ideal_groups == gdd.read_groups(
        data_folder / f"overlapping/ideal{k}.txt", problem
    )


def test_the_optimum_is_zero(official, data_folder):
    for name, offset in (("f3", 0), ("f12", 1), ("f13", 0)):
        optimum = np.loadtxt(data_folder / f"cec2013/F{name[1:]}-xopt.txt") + offset
        assert official(name)(optimum) == pytest.approx(0, abs=1e-18)


def test_without_the_data_the_error_says_how_to_get_it(no_data):
    with pytest.raises(DataMissingError, match="gdd data"):
        gdd.load_problem("o1")
    assert gdd.load_problem("gen:seed=0").dimension == 905


def test_a_damaged_file_is_named(no_data, monkeypatch, tmp_path):
    (tmp_path / "cec2013").mkdir()
    (tmp_path / "cec2013/F1-xopt.txt").write_text("1 2 3")
    monkeypatch.setenv("GDD_DATA", str(tmp_path))
    with pytest.raises(gdd.GddError, match=r"F1-xopt\.txt does not match"):
        gdd.load_problem("f1")
