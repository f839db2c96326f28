"""The Convergence page claims no more than its runs show."""

from dataclasses import replace

import gdd
from gdd.ui.convergence.verdict import describe, is_full_race

RUN = replace(gdd.optimize(gdd.load_problem("paper-overlap"), evaluations=100), warnings=())


def runs(**finals):
    """Five seeds of each algorithm, which end a little above its value."""
    return [
        replace(RUN, algorithm=name.replace("_", "-"), seed=seed, best=final + seed)
        if name not in ("lbfgsb", "cmaes")
        else replace(RUN, algorithm=name, grouping=None, groups=(), seed=seed, best=final + seed)
        for name, final in finals.items()
        for seed in range(5)
    ]


def test_beating_the_weak_baseline_alone_is_not_called_help():
    outcome, text = describe(runs(relay=100, lbfgsb=1800))
    assert outcome == "unclear" and text.startswith("It is unclear whether splitting helps")
    assert text.endswith("but CMA-ES was not run.")
    assert describe(runs(relay=100, lbfgsb=1800, cmaes=200))[0] == "helps"


def test_a_loss_by_other_methods_than_those_of_the_race_says_so():
    some = runs(relay=100, lbfgsb=1800, cmaes=10)
    assert describe(some)[1].endswith("Other methods with groups may do better.")
    raced = some + runs(relay_ipop=50, occ=60)
    assert describe(raced)[0] == "no help" and "Other methods" not in describe(raced)[1]
    assert is_full_race(raced) and not is_full_race(some)


def test_one_group_and_no_baseline_are_said_plainly():
    lump = [replace(run, groups=(tuple(range(5)),)) for run in runs(relay=1)]
    assert "all the variables form one group" in describe(lump + runs(lbfgsb=9))[1]
    assert describe(lump)[0] is None
