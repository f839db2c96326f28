"""Imports follow the flow of data that docs/architecture.md describes."""

import ast
import subprocess
import sys
from pathlib import Path

import gdd

LAYERS = [
    "errors types resources bitsets limits naming tables usercode packed cluster",
    "graph own",
    "problems",
    "detection",
    "decomposition",
    "metrics methods",
    "grouping",
    "optimization checking",
    "files drawing",
    "sources",
    "workspace",
    "analysis studies",
    "evaluation",
    "figures",
    "ui display",
    "cli explorer",
    "__init__ __main__",
]
LEVEL = {name: level for level, names in enumerate(LAYERS) for name in names.split()}


def imports(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def test_no_import_runs_against_the_flow():
    package = Path(gdd.__file__).parent
    for path in package.rglob("*.py"):
        own = path.relative_to(package).parts[0].removesuffix(".py")
        for name in imports(path):
            top, _, rest = name.partition(".")
            if top == "gdd":
                assert LEVEL[rest.partition(".")[0] or "__init__"] <= LEVEL[own], (path, name)
            assert top != "streamlit" or own == "ui", path
            assert top != "plotly" or own in ("figures", "ui"), path


def test_importing_gdd_loads_neither_streamlit_nor_plotly():
    code = "import sys, gdd, gdd.cli; sys.exit(bool({'streamlit', 'plotly'} & set(sys.modules)))"
    assert subprocess.call([sys.executable, "-c", code]) == 0
