"""The one table of grouping methods, which the API, command line, pages and studies all read."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from gdd.decomposition import Settings
from gdd.detection.blackbox import BlackBox
from gdd.detection.dg import dg, gdg, xdg
from gdd.detection.dg2 import dg2, dg2c
from gdd.detection.random import random_groups
from gdd.detection.rdg import rdg, rdg2, rdg3
from gdd.detection.results import Interactions, Partition
from gdd.detection.sparse import sparse
from gdd.errors import GddError
from gdd.limits import PAIRWISE_VARIABLES
from gdd.problems import Problem


@dataclass(frozen=True)
class Detector:
    """A way to learn a problem's structure. Without `run`, it reads the known structure."""

    name: str
    title: str
    summary: str
    run: Callable[[BlackBox, int], Interactions | Partition] | None
    gives_graph: bool = True
    seeded: bool = False
    ours: bool = False
    cost: Callable[[int], int] | None = None  # evaluations for D variables, if known beforehand

    @property
    def pairwise(self) -> bool:
        return self.cost is not None or self.run in (dg, xdg)


@dataclass(frozen=True)
class Method:
    """A detector, followed by GDD or taken as it is. `fixed` overrides the user's settings."""

    name: str
    title: str
    detector: Detector
    uses_gdd: bool = False
    fixed: Mapping[str, Any] = field(default_factory=dict)

    @property
    def label(self) -> str:
        """The title, marked when the method is ours and not from the literature."""
        return f"{self.title} (ours)" if self.detector.ours else self.title

    def settings(self, chosen: Settings | None) -> Settings:
        return replace(chosen or Settings(), **self.fixed)

    def obstacle(self, problem: Problem) -> str | None:
        """Why this method cannot run on the problem, if it cannot."""
        if self.detector.name == "ideal":
            return "Its ideal groups are not known." if problem.ideal_groups is None else None
        if self.detector.name == "exact":
            return "Its true graph is not known." if problem.structure is None else None
        if not problem.has_objective and self.detector.name != "random":
            return "It is a graph alone, with no objective to probe."
        if self.detector.pairwise and problem.dimension > PAIRWISE_VARIABLES.most:
            return f"The limit is {PAIRWISE_VARIABLES.most:,} {PAIRWISE_VARIABLES.what}."
        return None


def _every_pair(dimension: int) -> int:
    return dimension * (dimension + 1) // 2 + 1


DETECTORS = {
    detector.name: detector
    for detector in (
        Detector("ideal", "Ideal", "The groups that the problem was built from.", None, False),
        Detector("exact", "True graph", "The known interaction graph, at no cost.", None),
        Detector("dg2", "DG2", "Tests every pair from the lower corner.", dg2, cost=_every_pair),
        Detector(
            "dg2c",
            "Centred DG2",
            "DG2's test from near the centre, where round-off hides less.",
            dg2c,
            seeded=True,
            ours=True,
            cost=_every_pair,
        ),
        Detector(
            "sparse",
            "Sparse",
            "Measures a few neighbourhoods by set tests and infers the cliques between them.",
            sparse,
            seeded=True,
            ours=True,
        ),
        Detector(
            "gdg",
            "GDG",
            "Tests every pair against one threshold, taken from ten random points.",
            gdg,
            seeded=True,
            cost=lambda dimension: _every_pair(dimension) + dimension + 10,
        ),
        Detector("rdg3", "RDG3", "Grows groups by set tests, and cuts them at 50.", rdg3, False),
        Detector("rdg2", "RDG2", "Grows groups by set tests, without a size cap.", rdg2, False),
        Detector("rdg", "RDG", "RDG2 with a threshold from ten random points.", rdg, False, True),
        Detector("dg", "DG", "Groups a variable with its direct partners only.", dg, False),
        Detector("xdg", "XDG", "DG, then merges groups that share a variable.", xdg, False),
        Detector("random", "Random", "Equal groups, drawn blind.", random_groups, False, True),
    )
}

_GDD_FORMS: dict[str, tuple[str, dict[str, Any]]] = {
    "gdd": ("GDD", {}),
    "gdd2": ("GDD without Rule 2", {"rule2": False}),
    "gdd-literal": ("GDD, literal Rule 1", {"rule1": "literal"}),
}


def _methods_of(detector: Detector) -> list[Method]:
    forms = _GDD_FORMS.items() if detector.gives_graph else ()
    return [Method(detector.name, detector.title, detector)] + [
        Method(f"{detector.name}+{suffix}", f"{detector.title} + {title}", detector, True, fixed)
        for suffix, (title, fixed) in forms
    ]


GROUPINGS = {method.name: method for d in DETECTORS.values() for method in _methods_of(d)}
DEFAULT_GROUPING = "dg2+gdd"


def find_method(name: str) -> Method:
    """The row of `GROUPINGS` with this name."""
    key = str(name).strip().lower()
    if key not in GROUPINGS:
        graphs = ", ".join(d.name for d in DETECTORS.values() if d.gives_graph)
        raise GddError(
            f"Unknown grouping {name!r}. Choose from {', '.join(DETECTORS)}; "
            f"{graphs} also take +{', +'.join(_GDD_FORMS)}."
        )
    return GROUPINGS[key]


def default_grouping(problem: Problem) -> str:
    """`dg2+gdd` where it can run, and otherwise GDD on the known graph."""
    blocked = GROUPINGS[DEFAULT_GROUPING].obstacle(problem) and problem.structure is not None
    return "exact+gdd" if blocked else DEFAULT_GROUPING
