"""Graph-based deep decomposition of overlapping optimisation problems."""

from gdd import display
from gdd.checking import Check, check_grouping
from gdd.decomposition import Decomposition, Settings, decompose, minimum_vertex_separator
from gdd.errors import GddError
from gdd.evaluation import evaluating
from gdd.explorer import explore
from gdd.files import read_groups, read_problem
from gdd.graph import Graph
from gdd.grouping import Grouping, detect, group
from gdd.methods import GROUPINGS, followed_by
from gdd.metrics import coverage, matrix_accuracy, score
from gdd.optimization import ALGORITHMS, Run, optimize
from gdd.problems import Problem, generate, load_problem
from gdd.problems.formula import from_formula

__all__ = [
    "ALGORITHMS",
    "GROUPINGS",
    "Check",
    "Decomposition",
    "GddError",
    "Graph",
    "Grouping",
    "Problem",
    "Run",
    "Settings",
    "check_grouping",
    "coverage",
    "decompose",
    "detect",
    "evaluating",
    "explore",
    "followed_by",
    "from_formula",
    "generate",
    "group",
    "load_problem",
    "matrix_accuracy",
    "minimum_vertex_separator",
    "optimize",
    "read_groups",
    "read_problem",
    "score",
]

display.enable()
