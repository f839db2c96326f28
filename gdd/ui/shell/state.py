"""One browser session's workspace, which follows the user from page to page."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import streamlit as st

from gdd.errors import GddError
from gdd.methods import GROUPINGS, default_grouping
from gdd.problems import Problem
from gdd.sources import NamedSource, Source
from gdd.tables import escape_markdown
from gdd.ui.shell import address
from gdd.workspace import Workspace

_DECIDES_THE_STEPS = {"grouping", "seed", "settings", "edits"}
_opening = [Workspace()]  # what a new session starts from


def start_on(workspace: Workspace) -> None:
    """Make every new session open on this, as `gdd app SOURCE` does."""
    _opening[0] = workspace


def opening_source() -> Source:
    return _opening[0].source


def current() -> Workspace:
    if "workspace" not in st.session_state:
        st.session_state.workspace = _opening[0]
        try:
            st.session_state.workspace = address.from_query(st.query_params.to_dict(), _opening[0])
        except GddError as error:
            complain(f"This link could not be opened. {error}")
    return st.session_state.workspace


def update(**changes: Any) -> None:
    """Change some fields. Anything that changes the decomposition rewinds the player."""
    before = current()
    if any(changes[name] != getattr(before, name) for name in changes.keys() & _DECIDES_THE_STEPS):
        changes.setdefault("step", 0)
    st.session_state.workspace = replace(before, **changes)


def switch_to(source: Source, problem: Problem) -> None:
    """Make a problem current. The settings stay, and the method too where it can run."""
    before = current()
    if source == before.source:
        return
    # A method that was only the default for the last problem gives way to this one's default.
    was_default = before.grouping == st.session_state.get("default_grouping")
    keeps = not was_default and not GROUPINGS[before.grouping].obstacle(problem)
    st.session_state.default_grouping = None if keeps else default_grouping(problem)
    grouping = before.grouping if keeps else default_grouping(problem)
    open_workspace(Workspace(source, grouping, before.seed, before.settings))


def open_workspace(workspace: Workspace) -> None:
    """Replace the workspace. One that holds the user's own work can be brought back."""
    before = current()
    uploaded = before.ideal or before.imported or not isinstance(before.source, NamedSource)
    if uploaded or before.edits or (before.runs and "previous" not in st.session_state):
        st.session_state.previous = before
    st.session_state.workspace = workspace
    for key in ("batch", "cue"):
        st.session_state.pop(key, None)


def complain(message: str) -> None:
    """Show an error at the top of the next page that is drawn."""
    st.session_state.complaint = escape_markdown(message)


def bound(key: str, value: Any, apply: Callable[[Any], None]) -> dict[str, Any]:
    """Arguments that tie a widget to a value kept elsewhere. A refused change springs back."""
    st.session_state[key] = value

    def changed() -> None:
        try:
            apply(st.session_state[key])
        except GddError as error:
            complain(str(error))

    return {"key": key, "on_change": changed}


def bound_setting(name: str, shown: Any = None) -> dict[str, Any]:
    """`bound`, for one of GDD's settings. `shown` stands in for a setting that is unset."""
    value = getattr(current().settings, name)

    def apply(new: Any) -> None:
        update(settings=replace(current().settings, **{name: new}))

    return bound(f"setting_{name}", shown if value is None else value, apply)


def write_address() -> None:
    """Keep the address bar in step, leaving keys that belong to the page."""
    query = st.query_params.to_dict()
    wanted = {k: v for k, v in query.items() if k not in address.KEYS} | address.to_query(current())
    if wanted != query:
        st.query_params.from_dict(wanted)
