import pytest

import gdd
from gdd.sources import CallableSource, FormulaSource, NamedSource, resolve_source


@pytest.mark.parametrize(
    "text",
    [
        r"n = 10; \sum_{i=1}^{n} x_i^2",
        "np.sum(x[1:]**2)",
        "lambda x: x[0]*x[1]",
        r"\frac12 x_1 x_2",
        r"\alpha\beta",
        "@(x) x(1)/x(2)",
        "x1 - np.pi",
        "x1/math.e",
        "x1 - 2.e3",
        "x1 + 2.x2",
        "np.sum(x)/x.size",
        "x1/x2",
        "(a + b)/c " * 100,
    ],
)
def test_formulas(text):
    assert resolve_source(text, dimension=4) == FormulaSource(text, dimension=4)


@pytest.mark.parametrize(
    "text",
    [
        r"C:\Program Files (x86)\g.csv",
        r"c:/c++/graph",
        r"\\server\share (old)\graph",
        r"\data\g.csv",
        r"..\runs (2)\graph",
        r"data\g.h5",
        "matrix (1).csv",
        "dg2+gdd.json",
        "beta=4.csv",
        "./(old)/g",
        "~/graph",
    ],
)
def test_missing_files(text):
    with pytest.raises(gdd.GddError, match="There is no file"):
        resolve_source(text)


@pytest.mark.parametrize(
    "text", [r"C:\x (1)\M.PY:f", "a/b.py:Model.cost", "kit.m:f", "surface:cost"]
)
def test_functions(text):
    assert isinstance(resolve_source(text), CallableSource)


def test_names_with_options():
    assert resolve_source("surface:size=20,seed=1") == NamedSource("surface:size=20,seed=1")
