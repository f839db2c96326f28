"""Disjoint paths from one variable into a set, searched no farther from it than they reach."""

from collections.abc import Callable, Collection
from typing import NamedTuple, TypeAlias

Links: TypeAlias = dict[int, set[int]]
"""Each variable's neighbours within a part. The keys ascend."""

_SOURCE = -1


class Fan(NamedTuple):
    """Either the variables on enough paths, or the too-small cut nearest to the source."""

    used: Collection[int] = ()
    cut: Collection[int] = ()
    walked: int = 0  # variables looked at


def find_fan(links: Links, firsts: set[int], is_sink: Callable[[int], bool], wanted: int) -> Fan:
    """`wanted` disjoint paths from `firsts`, which are a source's neighbours, to sinks.

    Paths may pass through the source, which gains nothing, since they could as well start after it.
    """
    before = dict.fromkeys(filter(is_sink, firsts), _SOURCE)  # each used variable's predecessor
    walked = 0
    for _ in range(wanted - len(before)):
        cut, count = _augment(links, firsts, is_sink, before)
        if cut:
            return Fan(cut=cut)
        walked += count
    return Fan(before, walked=walked)


def _augment(
    links: Links, firsts: set[int], is_sink: Callable[[int], bool], before: dict[int, int]
) -> tuple[list[int], int]:
    """Add a path to `before`, rerouting others if need be. If there is none, return the cut.

    As on the split-vertex network, a variable has an entry and an exit. The entry of a free one
    leads to its exit, and that of a used one back to its predecessor's.
    """
    entered_from = dict.fromkeys(firsts, _SOURCE)  # entry → the exit before it
    left_from = {_SOURCE: _SOURCE}  # exit → the entry before it
    queue = list(firsts)
    for entry in queue:
        left = before.get(entry, entry)
        if left in left_from:
            continue
        left_from[left] = entry
        if left in before and left not in entered_from:  # backwards through a used variable
            entered_from[left] = left
            queue.append(left)
        for onward in links[left]:
            if onward not in entered_from:
                entered_from[onward] = left
                if is_sink(onward) and onward not in before:
                    _reroute(before, entered_from, left_from, onward)
                    return [], len(queue)
                queue.append(onward)
    return [variable for variable in entered_from if variable not in left_from], len(queue)


def _reroute(
    before: dict[int, int], entered_from: dict[int, int], left_from: dict[int, int], entry: int
) -> None:
    while entry != _SOURCE:
        left = entered_from[entry]
        if left == entry:
            del before[entry]
        else:
            before[entry] = left
        entry = left_from[left]
