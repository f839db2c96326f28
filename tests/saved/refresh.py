"""Write the samples of version 2 of the workspace and the study: python -m tests.saved.refresh

Run it only until that version is released. After that the samples must never change.
"""

import shutil
from contextlib import chdir
from dataclasses import replace
from pathlib import Path

import gdd
from gdd.drawing import Drawing
from gdd.sources import FormulaSource
from gdd.studies.executor import run_study
from gdd.studies.plan import read_plan
from gdd.studies.store import Store, open_study, pack_study
from gdd.workspace import NamedGroups
from gdd.workspace.file import read_workspace, workspace_as_json

PLAN = 'name = "{0}"\nevaluations = 600\nproblems = ["{0}"]\nmethods = ["cso"]\n'


def main():
    workspace = replace(
        read_workspace("../v1/workspace.gdd.json"),
        settings=gdd.Settings(beta=3, cuts="balanced"),
        imported=(NamedGroups("theirs.mat", ((0, 1),), 42),),
        places=((1, 0.5, -2.0),),
    )
    sources = {
        "file": workspace.source,
        "formula": FormulaSource("x1*x2 + x2*x3 + x3*x4", dimension=4),
        "drawing": Drawing(
            tuple("abcd"), ((0, 1), (1, 2), (2, 3)), ((0, 0), (1, 0), (1, 1), (2, 1))
        ),
    }
    for name, source in sources.items():
        Path(f"{name}.gdd.json").write_bytes(workspace_as_json(replace(workspace, source=source)))
    shutil.rmtree("study", ignore_errors=True)
    for problem in ("paper-overlap", "paper-separate"):
        Path("plan.toml").write_text(PLAN.format(problem))
        plan = replace(read_plan("plan.toml"), files=())  # or it would hold this computer's paths
        run_study(plan, Store(Path("study")), "gdd study plan.toml --out study", workers=1)
    for leftover in ("plan.toml", "study/.lock"):
        Path(leftover).unlink(missing_ok=True)
    Path("study.json.gz").write_bytes(pack_study(open_study(Path("study"))))


if __name__ == "__main__":
    with chdir(Path(__file__).parent / "v2"):
        main()
