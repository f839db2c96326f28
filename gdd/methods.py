"""The one table of grouping methods, which the API, command line, pages and studies all read."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from gdd.decomposition import Settings
from gdd.decomposition.cutters import CUTTERS, Cutter
from gdd.detection.detectors import DETECTORS, Detector
from gdd.errors import GddError
from gdd.limits import PAIRWISE_VARIABLES
from gdd.problems import Problem


@dataclass(frozen=True)
class Method:
    """A detector, alone or followed by a cutter. `fixed` overrides the user's settings."""

    name: str
    title: str
    detector: Detector
    uses_gdd: bool = False
    fixed: Mapping[str, Any] = field(default_factory=dict)
    cutter: Cutter | None = None

    @property
    def label(self) -> str:
        """The title, marked when the method is ours and not from the literature."""
        ours = self.detector.ours or (self.cutter and self.cutter.ours)
        return f"{self.title} (ours)" if ours else self.title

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


def methods_of(detector: Detector) -> list[Method]:
    """The detector alone and, if it gives a graph, followed by each way of cutting one."""
    cutters = CUTTERS.values() if detector.gives_graph else ()
    return [Method(detector.name, detector.title, detector)] + [
        Method(
            f"{detector.name}+{c.name}",
            f"{detector.title} + {c.title}",
            detector,
            c.run is None,
            c.fixed,
            c,
        )
        for c in cutters
    ]


GROUPINGS = {method.name: method for d in DETECTORS.values() for method in methods_of(d)}
DEFAULT_GROUPING = "dg2+gdd"


def find_method(name: str) -> Method:
    """The row of `GROUPINGS` with this name."""
    key = str(name).strip().lower()
    if key not in GROUPINGS:
        graphs = ", ".join(d.name for d in DETECTORS.values() if d.gives_graph)
        raise GddError(
            f"Unknown grouping {name!r}. Choose from {', '.join(DETECTORS)}; "
            f"{graphs} also take +{', +'.join(CUTTERS)}."
        )
    return GROUPINGS[key]


def default_grouping(problem: Problem) -> str:
    """`dg2+gdd` where it can run, and otherwise GDD on the known graph."""
    blocked = GROUPINGS[DEFAULT_GROUPING].obstacle(problem) and problem.structure is not None
    return "exact+gdd" if blocked else DEFAULT_GROUPING


def rivals_of(method: Method, problem: Problem, other_detectors: bool) -> list[Method]:
    """What can run and differs from `method` in one half: its detector, or else what follows.

    Detectors that give no graph stand alone, and so does the method's own.
    """
    if other_detectors:
        suffix = f"+{method.cutter.name}" if method.cutter else ""
        names = [d.name + suffix * d.gives_graph for d in DETECTORS.values() if d.name != "ideal"]
        rivals = [GROUPINGS[name] for name in dict.fromkeys([*names, method.detector.name])]
    else:
        rivals = methods_of(method.detector)
    return [rival for rival in rivals if not rival.obstacle(problem)]
