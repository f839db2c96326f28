"""Adjust, the paper's Algorithm 5: merge small overlapping groups until few enough are left."""

import heapq
from collections import defaultdict
from collections.abc import Iterable

from gdd.decomposition.trace import Step


def adjust(
    groups: Iterable[Iterable[int]], max_groups: int
) -> tuple[dict[int, set[int]], list[Step]]:
    """The groups that remain, by their place in the input, and one step per merge.

    Each merge joins all groups that hold the shared variable with the least company. Ties go to
    the lowest variable. It stops early when nothing is shared.

    >>> adjust([[0, 1], [1, 2], [2, 3, 4]], max_groups=2)[0]
    {0: {0, 1, 2}, 2: {2, 3, 4}}
    """
    remaining = dict(enumerate(map(set, groups)))
    steps: list[Step] = []
    if len(remaining) <= max_groups:
        return remaining, steps
    holders: dict[int, set[int]] = defaultdict(set)
    for index, group in remaining.items():
        for variable in group:
            holders[variable].add(index)

    def company(variable: int) -> int:  # lines 7–11
        return sum(len(remaining[index]) - 1 for index in holders[variable])

    candidates = [(company(v), v) for v, held in holders.items() if len(held) > 1]  # lines 4–6
    heapq.heapify(candidates)
    while candidates and len(remaining) > max_groups:  # line 1
        count, variable = heapq.heappop(candidates)  # line 12
        if len(holders[variable]) < 2 or count != company(variable):
            continue  # an earlier merge outdated this entry
        kept, *absorbed = sorted(holders[variable])
        for index in absorbed:  # line 13
            for member in remaining[index]:
                holders[member].remove(index)
                holders[member].add(kept)
            remaining[kept] |= remaining.pop(index)
        steps.append(Step("merge", variables=(variable,), groups=(kept, *absorbed), count=count))
        for member in remaining[kept]:
            if len(holders[member]) > 1:
                heapq.heappush(candidates, (company(member), member))
    return remaining, steps
