"""The choices that reading a file can involve, and the record of those that were made."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field

from gdd.errors import GddError

CHOICES: dict[str, dict[str, str]] = {
    "layout": {"matrix": "a matrix", "edges": "an edge list", "groups": "groups"},
    "base": {"0": "numbered from 0", "1": "numbered from 1"},
    "header": {"yes": "the first row is a header", "no": "the first row is data"},
    "diagonal": {"yes": "the triangle includes its diagonal", "no": "it has no diagonal"},
    "symmetry": {
        "either": "an edge if either entry says so",
        "both": "an edge only if both entries say so",
        "upper": "the upper triangle only",
        "lower": "the lower triangle only",
    },
}
"""The options with a fixed set of values, and what each value means."""


@dataclass(frozen=True)
class ReadOptions:
    """None leaves the choice to the reader."""

    layout: str | None = None
    base: str | None = None
    header: str | None = None
    diagonal: str | None = None
    symmetry: str | None = None
    array: str | None = None  # the array or sheet, in a file that has several
    encoding: str | None = None
    threshold: float = 0.0  # an entry is an edge when its absolute value is above this

    def __post_init__(self) -> None:
        for name, allowed in CHOICES.items():
            if (value := getattr(self, name)) is not None:
                object.__setattr__(self, name, str(value))
                if str(value) not in allowed:
                    raise GddError(f"{name} must be one of {', '.join(allowed)}, not {value!r}.")
        if not self.threshold >= 0:
            raise GddError(f"The threshold must be at least 0, not {self.threshold}.")


@dataclass(frozen=True)
class Note:
    """One thing that the reader decided. With an `option`, the user can decide otherwise."""

    text: str
    option: str | None = None
    taken: str | None = None
    alternatives: tuple[str, ...] = ()


@dataclass
class Reading:
    """The options for one file, and the notes gathered while reading it."""

    options: ReadOptions = field(default_factory=ReadOptions)
    notes: list[Note] = field(default_factory=list)

    def say(self, text: str, option: str | None = None) -> None:
        self.notes.append(Note(text, option))

    def choose(self, option: str, default: str, why: str, among: Sequence[str] = ()) -> str:
        """The user's value for the option, or else the default. Either way it is noted."""
        taken = getattr(self.options, option) or default
        meanings = CHOICES.get(option, {})
        text = f"{why} Reading taken: {meanings.get(taken, taken)}."
        self.notes.append(Note(text, option, taken, tuple(among or meanings)))
        return taken


@contextmanager
def blaming(kind: str) -> Iterator[None]:
    """Turn whatever a library raises on a damaged file into an error that names the format."""
    try:
        yield
    except GddError:
        raise
    except Exception as error:
        reason = str(error).rstrip(".")[:200] or type(error).__name__
        raise GddError(f"It cannot be read as {kind}: {reason}.") from None
