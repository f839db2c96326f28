import json

import pytest

SINGLE = """\
import numpy as np

lower, upper = [-5] * 12, [5] * 12


def cost(x):
    return ((x.astype(np.float32) - np.linspace(-1.7, 2.3, 12, dtype=np.float32)) ** 2).sum()
"""


@pytest.fixture(autouse=True)
def module(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "single.py").write_text(SINGLE)


def test_single_precision_gets_a_warning_and_checked_gets_it_right(cli):
    code, output, errors = cli("decompose", "single:cost", "--grouping", "dg2+gdd", "--json")
    assert code == 0 and "single precision" in errors
    assert "checked" in json.loads(output)["warnings"][0]
    output = cli("decompose", "single:cost", "--grouping", "checked+gdd", "--check", "--json")[1]
    result = json.loads(output)
    assert (result["groups"], result["warnings"], result["check"]["passed"]) == ([], [], True)


@pytest.mark.slow
def test_workers_and_a_journal_change_nothing_but_the_wait(cli):
    plain = cli("decompose", "single:cost", "--json")[1]
    assert cli("decompose", "single:cost", "--json", "--workers", 2, "--journal", "j")[1] == plain
    _, output, errors = cli("decompose", "single:cost", "--json", "--journal", "j")
    distinct = json.loads(plain)["evaluations"] - 5  # the look for noise repeats one point
    assert output == plain and f"holds {distinct} evaluations" in errors


@pytest.mark.parametrize(
    ("arguments", "why"),
    [
        (("single:cost", "--journal", "single.py"), "would destroy"),
        (("single:cost", "--journal", "."), "not a file"),
        (("single:cost", "--workers", 2, "--scheduler", "tcp://127.0.0.1:1"), "not both"),
        (("edges.txt", "--check"), "no objective"),
    ],
)
def test_what_cannot_work_is_refused(cli, tmp_path, arguments, why):
    (tmp_path / "edges.txt").write_text("a b\nb c\n")
    code, _, errors = cli("decompose", *arguments)
    assert code == 2 and why in errors
    assert (tmp_path / "single.py").read_text() == SINGLE
