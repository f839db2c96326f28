"""Files as version 1 of each format saved them. They must open in every later release."""

from pathlib import Path

import pytest

import gdd
from gdd.studies.plan import read_plan
from gdd.studies.store import open_study
from gdd.workspace.file import read_workspace

SAVED = Path(__file__).parent / "v1"
EXAMPLE = gdd.load_problem("paper-overlap")


@pytest.mark.parametrize("name", ["groups.json", "groups.csv", "groups.mat", "graph.graphml"])
def test_groups_and_graph(name):
    assert gdd.read_groups(SAVED / name, EXAMPLE) == EXAMPLE.ideal_groups
    assert (gdd.read_problem(SAVED / name).graph.matrix == EXAMPLE.graph.matrix).all()


def test_workspace():
    workspace = read_workspace(SAVED / "workspace.gdd.json")
    assert workspace.load_problem().labels == ("a", "b", "c", "变量")
    assert workspace.group(workspace.load_problem()).groups == ((2, 3), (0, 1, 2))
    assert (workspace.step, workspace.settings.beta, workspace.imported[0].name) == (
        2,
        3,
        "theirs.txt",
    )
    assert workspace.runs[0].evaluations == 100 and workspace.as_run().edits == ()


@pytest.mark.parametrize("name", ["study", "study.json.gz"])
def test_study(name):
    (run,) = open_study(SAVED / name).runs
    (job,) = read_plan(SAVED / "plan.toml").jobs
    assert (run.problem, run.algorithm, run.evaluations) == (job.problem, job.algorithm, 200)
    assert run.best == pytest.approx(EXAMPLE(run.x)) and len(run.visits) == 1
