"""The figures that must hold on the paper's 24 problems."""

from statistics import mean

import pytest

import gdd
from gdd.problems import PAPER_PROBLEMS
from gdd.studies import paper
from gdd.studies.paper import Column


@pytest.fixture(scope="module")
def rows(data_folder):
    *_, rows = paper.fill_rows()
    return paper.with_mean(rows)


def rates(row, method):
    return row[f"overlap {method}"], row[f"redundancy {method}"]


@pytest.mark.parametrize("name", PAPER_PROBLEMS)
def test_row(rows, name):
    row = rows[name]
    for rho in ("rho1", "rho2", "rho3"):
        assert row[f"{rho} dg2"] == pytest.approx(
            paper.published(name, Column(rho, "dg2")), abs=0.15
        )
    for rate in ("overlap", "redundancy"):
        assert row[f"{rate} rdg3"] == pytest.approx(
            paper.published(name, Column(rate, "rdg3")), abs=0.1
        )
    assert rates(row, "sparse+gdd") == (100, 0)
    assert row["evaluations sparse+gdd"] <= 41_000


@pytest.mark.parametrize("name", PAPER_PROBLEMS)
def test_perfect_methods(official, rows, name):
    problem = official(name)
    for method, seed in [("exact+gdd", 0), ("dg2c+gdd", 0), ("dg2c+gdd", 1), ("dg2c+gdd", 2)]:
        found = gdd.group(problem, method, seed)
        score = gdd.score(found, problem.ideal_groups)
        assert (score.overlap_rate, score.redundancy_rate) == (100, 0)
    assert found.evaluations == rows[name]["evaluations dg2"]


def test_means(rows):
    overall = rows[paper.MEAN]
    assert (
        overall["overlap dg2+gdd"]
        == mean(rows[n]["overlap dg2+gdd"] for n in PAPER_PROBLEMS)
        >= 98.7
    )
    assert overall["redundancy dg2+gdd"] <= 2.5
    assert overall["overlap gdg+gdd"] > overall["overlap gdg"]
    assert overall["redundancy gdg+gdd"] < overall["redundancy gdg"]
    assert overall["redundancy dg2+gdd2"] > overall["redundancy dg2+gdd"]
    assert rows["f13"]["evaluations dg2"] == 409_966


def test_f12_is_peeled_into_496_groups(official):
    result = gdd.decompose(official("f12").graph)
    assert len(result.groups_before_adjust) == 496
    assert max(node.depth for node in result.tree) == 495
    assert len(result.groups) == 100


def test_exactly_the_cells_that_differ_have_a_reason(rows):
    for name, row in rows.items():
        for column in {column for table in paper.TABLES for column in table.columns}:
            theirs = paper.published(name, column)
            differs = theirs is not None and abs(row[column.key] - theirs) > 0.0051
            assert bool(paper.explain_difference(name, column, row)) == differs


def test_the_command_prints_and_exports_the_kept_rows(rows, cli, tmp_path, monkeypatch):
    monkeypatch.setattr(paper, "compute_row", None)  # nothing may be computed again
    code, output, _ = cli("study", "tables", "--out", tmp_path)
    assert code == 0
    assert "79.50 (79.50)" in output and "(ours)" in output
    assert len(list(tmp_path.iterdir())) == 9
    assert "f13 & 79.50 & 79.50" in (tmp_path / "table-I.tex").read_text()
    assert "| f13 | 79.50 | 79.50 |" in (tmp_path / "table-I.md").read_text()
