import contextlib
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import gdd
from gdd.errors import LimitError, ObjectiveError
from gdd.problems.formula import FormulaError, typeset


@pytest.mark.parametrize(
    "text",
    [
        "(x1+x2)^2 - 2*x3",
        "(x_1 + x_2)**2 − 2x_3",
        "f(x) = (x[0] + x[1])² – 2·x[2]",
        "y = (x₁ + x₂)(x₁ + x₂) - 2 × x₃",
        "minimize f(a, b, c) = (a + b)^2 - 2c",
        r"$\left(x_{1}+x_{2}\right)^{2} - \frac{4 \cdot x_3}{2}$",
        "(x(1) + x(2)).^2 - 2.*x(3);",
        "np.square(alpha + beta) - math.sqrt(4)*gamma",
        "x1^2 + 2x1x2 + pow(x2, 2) - |2 x3|",
        "\ufeff(x1\u00a0+ x2)^2\r\n - 2e0 x3",
    ],
)
def test_notations_agree(text):
    problem = gdd.from_formula(text)
    assert problem([1, 2, 3]) == 3
    assert problem.ideal_groups == ((0, 1),)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("-x^2", -4),
        ("x^3^2", 512),
        ("x^-1 + x⁻¹", 1),
        ("8/x/x", 2),
        ("x - -x", 4),
        ("sin²(x) + cos^2(x)", 1),
        ("e^x", math.e**2),
        ("2πx", 4 * math.pi),
        ("√x √(x)", 2),
        ("max(x, 3, 1) + min(x, 1)", 4),
        ("||x - 5| - 4|", 1),
        ("LN(x)/log(2)", 1),
    ],
)
def test_precedence_and_functions(text, value):
    assert gdd.from_formula(text)([2]) == pytest.approx(value)


@pytest.mark.parametrize(
    ("text", "groups"),
    [
        ("3*(x1 + x2) - x3/2", ()),
        ("x1*(x2 + x3)", ((0, 1), (0, 2))),
        ("(x1 + x2)/x3", ((0, 2), (1, 2))),
        ("x1*x2 + sin(x1 + x2 + x3) + 7", ((0, 1, 2),)),
    ],
)
def test_ideal_groups_follow_the_structure(text, groups):
    problem = gdd.from_formula(text, 1, 2)
    assert problem.ideal_groups == groups
    assert (gdd.detect(problem, "dg2c").matrix == problem.graph.matrix).all()


@pytest.mark.parametrize(
    ("text", "position", "words"),
    [
        ("(x1 + x2", 0, "never closed"),
        ("x1 + * x2", 5, "not expected"),
        ("x1 + x2)", 7, "not expected"),
        ("x1 +", 4, "ends"),
        ("x1 + foo(x2)", 5, "no function 'foo'"),
        ("sin x", 0, "brackets"),
        ("1,5 * x", 1, "decimals"),
        ("x 2", 2, "operator is missing"),
        ("x + y + xy", 8, r"x\*y"),
        ("x[0] + x1", 7, "zero-based"),
        ("x; import os", 1, "no meaning"),
        ("__import__('os').system('true')", 0, "no meaning"),
        ("x.real", 1, "no meaning"),
    ],
)
def test_an_error_points_to_its_place(text, position, words):
    with pytest.raises(FormulaError, match=words) as caught:
        gdd.from_formula(text)
    assert caught.value.position == position


def test_surprising_readings_are_noted():
    assert "x2 and x3" in gdd.from_formula("x1*x4").notes[0]
    assert "a/2" in gdd.from_formula("1/2x").notes[0]
    assert gdd.from_formula("a+b+c+d+e").labels == tuple("abcde")
    assert gdd.from_formula("f(z, a) = a - z").labels == ("z", "a")
    assert gdd.from_formula("变量 * größe").labels == ("größe", "变量")


def test_limits():
    deep = "sin(1+2*-" * 100 + "x" + ")^2" * 100
    assert np.isfinite(gdd.from_formula(deep)([0.5])) and typeset(deep)
    assert gdd.from_formula("+".join(["x"] * 20_000))([1]) == 20_000
    for text, words in [
        ("(" * 101 + "x" + ")" * 101, "100 levels"),
        ("x^" * 5000 + "x", "100 levels"),
        ("x+" * 100_001, "200,000 characters"),
        ("x1 + x99999999999", "20,000 variables"),
    ]:
        with pytest.raises(LimitError, match=words):
            gdd.from_formula(text)


def test_an_undefined_value_names_the_variables():
    with pytest.raises(ObjectiveError, match="x2 = -5"):
        gdd.detect(gdd.from_formula("x1 + sqrt(x2)"))


def test_typesetting():
    assert typeset("-(a_b + x[10])^2/2") == r"- \frac{{\left(\textit{a\_b} + x_{10}\right)}^{2}}{2}"


POINT = {"x1": 0.5, "x2": -1.25, "x3": 2.0}
LEAVES = st.sampled_from([*POINT.items(), ("3", 3.0), ("0.25", 0.25)])


def grow(parts):
    return st.one_of(
        st.builds(lambda a, b: (f"({a[0]} + {b[0]})", a[1] + b[1]), parts, parts),
        st.builds(lambda a, b: (f"({a[0]} − {b[0]})", a[1] - b[1]), parts, parts),
        st.builds(lambda a, b: (f"{a[0]}*{b[0]}", a[1] * b[1]), parts, parts),
        st.builds(lambda a, b: (f"({a[0]})({b[0]})", a[1] * b[1]), parts, parts),
        st.builds(lambda a: (f"({a[0]})²", a[1] ** 2), parts),
        st.builds(lambda a: (f"atan({a[0]})", math.atan(a[1])), parts),
    )


@given(st.recursive(LEAVES, grow, max_leaves=10))
def test_any_expression_has_its_value(expression):
    text, value = expression
    problem = gdd.from_formula(f"f(x1, x2, x3) = {text} + 0*x3")
    assert problem(list(POINT.values())) == pytest.approx(value, abs=1e-9)


@given(st.text("x12ey ()[]{}|+-*/^²√_.,=\\sincoπ$", max_size=14) | st.text(max_size=8))
def test_any_text_is_read_or_refused_clearly(text):
    with contextlib.suppress(gdd.GddError):
        problem = gdd.from_formula(text)
        assert typeset(text) and isinstance(problem(problem.upper), float)
