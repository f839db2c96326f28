"""What must hold for every row of the table of detectors, however f is written down."""

from itertools import combinations

import numpy as np
import pytest

import gdd
from gdd.detection.detectors import DETECTORS
from gdd.grouping import run_detector
from gdd.problems.terms import FunctionTerm

PROBING = [name for name, detector in DETECTORS.items() if detector.run]
OURS = [name for name in PROBING if DETECTORS[name].ours]
FORMS = ["formula", "callable", "vectorised", "terms"]
SIZE = 14
GROUPS = [(0, 1, 2), (2, 3, 4), (4, 5), (6, 7, 8), (9, 10), (10, 11), (12,), (13,)]
EDGES = {pair for group in GROUPS for pair in combinations(group, 2)}
SHAPES = [  # each as text and as a function
    ("({})^2", np.square),
    ("exp(({})/4)", lambda s: np.exp(s / 4)),
    ("sqrt(1 + ({})^2)", lambda s: np.sqrt(1 + s**2)),
    ("({})^4/50", lambda s: s**4 / 50),
]


class Example:
    """A seeded sum over `GROUPS`, in other units: `scale` × (`constant` + f(x − `offset`))."""

    def __init__(self, seed, scale=1.0, offset=0.0, shuffled=False, constant=0.0):
        rng = np.random.default_rng(seed)
        self.scale, self.constant = scale, constant
        self.reach = rng.integers(2, 6, SIZE).astype(float)
        self.slopes = [rng.uniform(0.4, 1.2, len(group)).round(3) for group in GROUPS]
        self.shapes = [SHAPES[k] for k in rng.integers(len(SHAPES), size=len(GROUPS))]
        self.offset = rng.choice(np.atleast_1d(offset), SIZE)
        self.place = rng.permutation(SIZE) if shuffled else np.arange(SIZE)
        self.lower, self.upper = self.offset - self.reach, self.offset + self.reach
        self.members = [self.place[list(group)] for group in GROUPS]
        self.edges = {tuple(sorted(self.place[list(pair)].tolist())) for pair in EDGES}

    def term(self, k, own):
        inner = ((own - self.offset[self.members[k]]) * self.slopes[k]).sum(axis=-1)
        return self.shapes[k][1](inner)

    def __call__(self, x):
        terms = (self.term(k, x[..., members]) for k, members in enumerate(self.members))
        return self.scale * (self.constant + sum(terms))

    def text(self):
        terms = [str(self.constant)]
        for members, slopes, (shape, _) in zip(self.members, self.slopes, self.shapes, strict=True):
            parts = zip(slopes, members, strict=True)
            inner = " + ".join(f"{s}*(x{v + 1} - ({self.offset[v]}))" for s, v in parts)
            terms.append(shape.format(inner))
        return f"{self.scale}*({' + '.join(terms)})"

    def problem(self, form):
        if form == "formula":
            return gdd.from_formula(self.text(), self.lower, self.upper)
        if form != "terms":
            return gdd.Problem.from_callable(self, self.lower, self.upper, form == "vectorised")
        terms = [
            FunctionTerm(members, lambda x, k=k: self.scale * self.term(k, x))
            for k, members in enumerate(self.members)
        ]
        terms.append(FunctionTerm([0], lambda x: np.full(len(x), self.scale * self.constant)))
        return gdd.Problem.from_terms("terms", terms, self.lower, self.upper)


def edges_of(found):
    return set(map(tuple, found.graph.edges.tolist()))


CHANGES = {
    "tiny f": {"scale": 1e-12},
    "huge f": {"scale": 1e12},
    "box at 1e9": {"offset": 1e9},
    "mixed offsets": {"offset": [0, 1e5, -1e6, 1e9]},
    "reordered": {"shuffled": True},
    "all at once": {"scale": 1e-12, "offset": [1e6, -1e9], "shuffled": True},
}


@pytest.mark.parametrize("change", CHANGES)
@pytest.mark.parametrize("name", OURS)
def test_our_graph_does_not_depend_on_units_origin_or_order(name, change):
    for seed, form in enumerate(FORMS):
        example = Example(seed, **CHANGES[change])
        found = gdd.detect(example.problem(form), name, seed)
        assert (edges_of(found), found.warnings) == (example.edges, ()), form


@pytest.mark.parametrize("name", OURS)
def test_a_box_with_too_few_doubles_is_named(name):
    for seed, form in enumerate(FORMS):
        found = gdd.detect(Example(seed, offset=[0, 1e15]).problem(form), name, seed)
        assert "too narrow for its distance from zero" in found.warnings[0], form
        assert "noisy" not in " ".join(found.warnings)


@pytest.mark.parametrize("constant", [1e12, 1e15, 1e30])
@pytest.mark.parametrize("name", OURS)
def test_a_huge_constant_changes_no_edge_or_is_named(name, constant):
    for seed, form in enumerate(FORMS):
        example = Example(seed, constant=constant)
        found = gdd.detect(example.problem(form), name, seed)
        assert edges_of(found) == example.edges or "constant" in found.warnings[0], form
        assert "noisy" not in " ".join(found.warnings)


@pytest.mark.parametrize(("absolute", "relative"), [(1e-7, 0), (0.01, 0), (1e3, 0), (0, 1e-4)])
@pytest.mark.parametrize("name", OURS)
def test_a_noisy_f_is_called_noisy(name, absolute, relative):
    example, rng = Example(0, scale=1e-12), np.random.default_rng(0)

    def noisy(x):
        errors = rng.normal(size=x.shape[:-1])
        return example(x) * (1 + relative * errors) + example.scale * absolute * errors

    for vectorised in (False, True):
        problem = gdd.Problem.from_callable(noisy, example.lower, example.upper, vectorised)
        assert gdd.detect(problem, name).warnings[0].startswith("f is noisy")


ROUGH = {
    "rounded": lambda f: lambda x: round(f(x)),
    "single precision": lambda f: lambda x: np.float32(f(x)),
    "whole numbers": lambda f: lambda x: f(np.round(x)),
    "ripples": lambda f: lambda x: f(x) + np.sin(1e9 * x.sum()),
}


@pytest.mark.parametrize("flaw", ROUGH)
@pytest.mark.parametrize("name", OURS)
def test_a_deterministic_f_is_not_called_noisy(name, flaw):
    example = Example(0)
    problem = gdd.Problem.from_callable(ROUGH[flaw](example), example.lower, example.upper)
    said = " ".join(gdd.detect(problem, name).warnings).lower()
    assert "noisy" not in said and "noise of" not in said


@pytest.mark.parametrize("vectorised", [False, True])
@pytest.mark.parametrize("name", PROBING)
def test_every_probe_is_counted_and_lies_in_the_box(name, vectorised):
    example, probes = Example(1, **CHANGES["all at once"]), []

    def watched(x):
        probes.extend(np.atleast_2d(x).copy())
        return example(x)

    problem = gdd.Problem.from_callable(watched, example.lower, example.upper, vectorised)
    assert run_detector(problem, name).evaluations == len(probes)
    assert all(((example.lower <= x) & (x <= example.upper)).all() for x in probes)


@pytest.mark.parametrize("name", PROBING)
def test_a_seed_fixes_the_result_and_a_stated_cost_is_the_cost(name):
    cost = DETECTORS[name].cost
    for form in FORMS:
        problem = Example(2).problem(form)
        first, again = (gdd.group(problem, name, seed=5) for _ in range(2))
        assert (first.groups, first.evaluations) == (again.groups, again.evaluations)
        assert not cost or first.evaluations == cost(SIZE)


@pytest.mark.parametrize("name", PROBING)
def test_no_detector_spends_more_than_it_is_allowed(name):
    example, calls = Example(3), []
    problem = gdd.Problem.from_callable(
        lambda x: calls.append(x) or example(x), example.lower, example.upper
    )
    for most in (10, 110, 250):
        calls.clear()
        try:
            run_detector(problem, name, most=most)
        except gdd.GddError as error:
            assert "budget is too small" in str(error)
        assert len(calls) <= most
