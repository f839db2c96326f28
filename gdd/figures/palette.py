"""The one palette: Okabe and Ito's colours and Paul Tol's muted ones, for light and dark pages."""

from collections.abc import Sequence
from itertools import count

from gdd.metrics import match_groups
from gdd.types import Groups

GROUP_COLOURS = (
    "#2380c2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9",
    "#999933", "#8877dd", "#44aa99", "#aa4499", "#c9b458",
)  # fmt: skip
SEPARATOR = "#e2431e"  # no group has it; it always comes with a diamond
NEUTRAL = "#8a93a0"
MISSED = "#2380c2"
FALSE = "#e2431e"


def nth_colour(index: int) -> str:
    return GROUP_COLOURS[index % len(GROUP_COLOURS)]


def colours_for(groups: Sequence[Sequence[int]], ideal: Groups | None) -> list[str]:
    """A group takes the colour of the ideal group that it matches, whichever method found it."""
    ideal = ideal or ()
    dimension = max(map(max, (*groups, *ideal)), default=0) + 1
    matched = {found: wanted for wanted, found in match_groups(ideal, groups, dimension)}
    spare = count(len(ideal))
    return [nth_colour(matched[g] if g in matched else next(spare)) for g in range(len(groups))]


def faded(colour: str, opacity: float) -> str:
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red},{green},{blue},{opacity})"
