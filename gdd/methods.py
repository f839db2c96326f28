"""The one table of grouping methods, which the API, command line, pages and studies all read."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from gdd.decomposition import Settings
from gdd.detection.blackbox import BlackBox
from gdd.detection.dg2 import dg2
from gdd.detection.results import Interactions, Partition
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
        if self.detector.cost and problem.dimension > PAIRWISE_VARIABLES.most:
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
