"""Graph-based deep decomposition of overlapping optimisation problems."""

from gdd.decomposition import Decomposition, Settings, decompose, minimum_vertex_separator
from gdd.errors import GddError
from gdd.graph import Graph
from gdd.grouping import Grouping, detect, group
from gdd.methods import GROUPINGS
from gdd.metrics import matrix_accuracy, score
from gdd.optimization import ALGORITHMS, Run, optimize
from gdd.problems import Problem, generate, load_problem

__all__ = [
    "ALGORITHMS",
    "GROUPINGS",
    "Decomposition",
    "GddError",
    "Graph",
    "Grouping",
    "Problem",
    "Run",
    "Settings",
    "decompose",
    "detect",
    "generate",
    "group",
    "load_problem",
    "matrix_accuracy",
    "minimum_vertex_separator",
    "optimize",
    "score",
]
