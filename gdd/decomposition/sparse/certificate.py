"""A proof that a part has no small separator, mended as the part shrinks instead of made again.

Put the variables in any order. By Even's theorem, no set of fewer than k separates the part if none
separates two of its first k variables, and each later one has k disjoint paths to earlier ones.
Those paths are short, so removing a few variables breaks only a few of them.
"""

from collections import defaultdict, deque
from collections.abc import Iterable
from itertools import combinations, islice

from gdd.decomposition.sparse.fans import Links, find_fan

# Cuts can leave the order a poor one. It is made afresh when mending has walked farther than the
# first proofs did, by this many steps for each variable.
_PATIENCE = 20
_MOST_REMEMBERED = 200  # variables on one's paths; longer paths are found again after any removal


class Certificate:
    """It reads `links` as the part changes them, and must be told of each removal first."""

    def __init__(self, links: Links) -> None:
        self._links = links
        self._rank: dict[int, int] = {}
        self._proven: dict[int, set[int]] = defaultdict(set)  # by number of paths
        self._users: dict[int | None, list[int]] = defaultdict(list)  # whose paths pass here
        self._credit = -1  # how much more may be walked before the order is made afresh

    def _renew(self) -> None:
        """Order the variables afresh, each next one having the most neighbours before it."""
        links = self._links
        for known in (self._rank, self._proven, self._users):
            known.clear()
        self._credit = _PATIENCE * len(links)
        root = max(reversed(links), key=lambda v: len(links[v]))
        earlier, most = dict.fromkeys(links, 0), 0
        queues: dict[int, deque[int]] = defaultdict(deque, {0: deque([root])})
        while earlier:
            while not queues[most]:
                most -= 1
            if (variable := queues[most].popleft()) in earlier:
                self._proven[earlier.pop(variable)].add(variable)
                self._rank[variable] = len(self._rank)
                for other in links[variable]:
                    if other in earlier:
                        earlier[other] = count = earlier[other] + 1
                        queues[count].append(other)
                most += 1

    def remove(self, variables: Iterable[int]) -> None:
        doubtful = self._proven[0]
        doubtful.update(self._users.pop(None, ()))
        for variable in variables:
            self._rank.pop(variable, None)
            doubtful.update(self._links[variable], self._users.pop(variable, ()))

    def holds(self, bound: int) -> bool:
        """Whether every separator has at least `bound` variables."""
        if bound <= 1:
            return True
        if self._credit < 0:
            self._renew()
        links, head = self._links, list(islice(self._rank, bound))
        for one, other in combinations(head, 2):
            apart = other not in links[one]
            if apart and find_fan(links, links[one], links[other].__contains__, bound).cut:
                return False
        for level in range(bound):
            waiting = self._proven[level]
            for variable in waiting.difference(head):
                if variable in links and not self._prove(variable, bound, mending=not level):
                    return False
                waiting.remove(variable)
        return True

    def _prove(self, variable: int, bound: int, mending: bool) -> bool:
        rank, own, firsts = self._rank, self._rank[variable], self._links[variable]
        direct = sum(rank[other] < own for other in firsts)
        if direct < bound:
            used, cut, walked = find_fan(
                self._links, firsts, lambda other: rank[other] < own, bound
            )
            self._credit += -walked if mending else walked
            if cut:
                return False
            for other in set(used) - firsts if len(used) <= _MOST_REMEMBERED else [None]:
                self._users[other].append(variable)
        self._proven[max(direct, bound)].add(variable)
        return True
