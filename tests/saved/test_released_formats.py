"""Files as each version of each format saved them. They must open in every later release."""

import shutil
from pathlib import Path

import pytest

import gdd
from gdd.drawing import Drawing
from gdd.studies.plan import read_plan
from gdd.studies.store import Store, open_study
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


@pytest.mark.parametrize("name", ["file", "formula", "drawing"])
def test_workspace_version_2(name):
    workspace = read_workspace(SAVED.with_name("v2") / f"{name}.gdd.json")
    assert workspace.load_problem().graph.edges.tolist() == [[0, 1], [1, 2], [2, 3]]
    assert (workspace.settings.cuts, workspace.imported[0].evaluations) == ("balanced", 42)
    assert (
        workspace.places == ((1, 0.5, -2.0),) and len(workspace.edits) == len(workspace.runs) == 1
    )
    assert getattr(workspace.source, "dimension", 4) == 4


@pytest.mark.parametrize("name", ["study", "study.json.gz"])
def test_study_version_2(name):
    study = open_study(SAVED.with_name("v2") / name)
    problems = [[run.problem for run in plan.runs] for plan in (study, *study.earlier)]
    assert problems == [["paper-separate"], ["paper-overlap"]]


def test_workspace_version_3():
    workspace = read_workspace(SAVED.with_name("v3") / "choices.gdd.json")
    assert workspace.ideal.groups == ((0, 1), (1, 2, 3)) and len(workspace.runs) == 1
    assert (workspace.ideal.file.content, workspace.ideal.file.options.base) == (b"1 2\n2 3 4", "1")
    choices = dict(workspace.choices)
    assert choices.pop("refused_graph").content == b"0,1,1,0\n1,0,0,0\n"
    assert choices == {
        "formula/text": "a*b +* 变量",
        "formula/n": None,
        "problem/methods": ("cso", "occ/dg2+gdd"),
        "problem/seeds": 3,
        "false_edges": 2.5,
        "holm": True,
        "view/Compare/tab": "mismatches",
    }


def test_workspace_version_3_keeps_the_code_page_that_it_guessed():
    problem = read_workspace(SAVED.with_name("v3") / "code-page.gdd.json").load_problem()
    assert (problem.labels, problem.warnings) == (("Kühler", "tank", "valve"), ())


@pytest.mark.filterwarnings("error:.*no longer gives")
@pytest.mark.parametrize(("name", "first", "doubts"), [("file", "Kühler", 1), ("formula", "a", 0)])
def test_workspace_version_4(name, first, doubts):
    workspace = read_workspace(SAVED.with_name("v4") / f"{name}.gdd.json")
    problem, named = workspace.load_problem(), workspace.ideal or workspace.imported[0]
    assert problem.graph.edges.tolist() == [[0, 1], [0, 2], [1, 2], [2, 3]]
    assert (problem.labels[0], len(problem.warnings)) == (first, doubts)
    assert (named.groups, named.file.name) == (((0, 1, 2), (2, 3)), "ideal.txt")


def test_a_ring_that_version_2_left_open_is_the_same_problem():
    workspace = read_workspace(SAVED.with_name("v2") / "open-ring.gdd.json")
    problem, (run,) = workspace.load_problem(), workspace.runs
    assert "partial ring" in problem.description and problem(run.x) == pytest.approx(run.best)


def test_a_new_plan_in_a_released_folder_keeps_its_run(tmp_path):
    shutil.copytree(SAVED / "study", tmp_path / "study")
    Store(tmp_path / "study").begin(read_plan("example"), "gdd study example")
    (earlier,) = open_study(tmp_path / "study").earlier
    assert earlier.runs[0].evaluations == 200


def test_a_link_to_a_drawing():
    drawing = Drawing.from_link("1.eNqLjlZKVNJRSgLiZKVYnWhDHRMgGW2gY2gKxkCOgY6Bjq6RkWlsbCwA_34K4g")
    assert drawing == Drawing(tuple("abc"), ((0, 1), (1, 2)), ((0, 0), (1.5, 0), (1.5, -2.25)))


def test_a_study_with_names_and_groupings():
    study = open_study(SAVED.with_name("v3") / "groupings.json.gz")
    graphed, plain = study.all_findings
    assert study.runs[0].label == "Mine" and 'groupings = ["rdg3"]' in study.plan
    assert graphed.grouping.interactions.graph.edges.tolist() == [[0, 1], [1, 2]]
    assert (plain.grouping.groups, plain.problem.labels) == (((0, 1, 2),), tuple("abcd"))
