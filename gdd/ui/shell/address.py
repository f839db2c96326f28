"""A workspace as the query of a page's address. Uploads, formulas and edits do not fit in one."""

from collections.abc import Callable, Mapping
from dataclasses import asdict, replace
from typing import Any

from gdd.decomposition import Settings
from gdd.errors import GddError
from gdd.grouping import check_seed
from gdd.methods import default_grouping, find_method
from gdd.sources import NamedSource
from gdd.workspace import Workspace

_SWITCH = {"on": True, "off": False}
_SETTINGS: dict[str, Callable[[str], Any]] = {
    "alpha": float,
    "beta": float,
    "max_groups": int,
    "rule1": str,
    "rule2": _SWITCH.__getitem__,
    "adjust": _SWITCH.__getitem__,
    "cuts": str,
}
TICKET = "work"  # names the tab's desk on the server's shelf
KEYS = ("problem", "grouping", "seed", "step", TICKET, *_SETTINGS)


def to_query(workspace: Workspace) -> dict[str, str]:
    """The problem and the method, and whatever else differs from the default."""
    if not isinstance(workspace.source, NamedSource):
        return {}
    query = {"problem": workspace.source.name, "grouping": workspace.grouping}
    usual = asdict(Settings()) | {"seed": 0, "step": 0}
    chosen = asdict(workspace.settings) | {"seed": workspace.seed, "step": workspace.step}
    for key, value in chosen.items():
        if value != usual[key]:
            query[key] = "off" if value is False else str(value).removesuffix(".0")
    return query


def from_query(query: Mapping[str, str], workspace: Workspace) -> Workspace:
    """`workspace` with what the query says. A problem is only ever a name, never a path or code."""

    def read(key: str, reader: Callable[[str], Any]) -> Any:
        try:
            return reader(query[key])
        except (KeyError, ValueError):
            raise GddError(f"{query[key]!r} is not a value for {key}.") from None

    if "problem" in query:
        source = NamedSource(query["problem"].strip().lower())
        workspace = Workspace(source, default_grouping(source.load()))
    changes = {key: read(key, int) for key in ("seed", "step") if key in query}
    check_seed(changes.get("seed", 0))
    if "grouping" in query:  # a plus sign typed into an address arrives as a space
        changes["grouping"] = find_method(query["grouping"].replace(" ", "+")).name
    settings = {key: read(key, reader) for key, reader in _SETTINGS.items() if key in query}
    return replace(workspace, settings=replace(workspace.settings, **settings), **changes)
