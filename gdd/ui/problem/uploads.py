"""Uploading graphs and groups. Every reading that was a choice is shown, and can be changed."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from gdd.errors import GddError
from gdd.files.readers import parse_groups_for, parse_problem
from gdd.files.reading import CHOICES, Note, ReadOptions
from gdd.methods import GROUPINGS, default_grouping
from gdd.naming import counted
from gdd.sources import FileSource
from gdd.tables import escape_markdown
from gdd.ui.shell import compute, state, widgets
from gdd.ui.shell.cache import remember
from gdd.workspace import NamedGroups, Workspace
from gdd.workspace.file import is_workspace, parse_workspace


def upload_graph(workspace: Workspace) -> None:
    def chosen() -> None:
        if upload := st.session_state.graph_file:
            _open(FileSource(upload.name, upload.getvalue()))
        else:
            st.session_state.pop("refused", None)

    st.file_uploader(
        "An interaction matrix, an edge list or a network",
        key="graph_file",
        on_change=chosen,
        help="CSV, TSV, text, xlsx, npy, npz, Matrix Market, MATLAB, Octave, GraphML or GML.",
    )
    if refused := st.session_state.get("refused"):
        source, error = refused
        widgets.show_error(error)
        st.caption("The current problem is unchanged. If the file is right, say how to read it:")
        notes = [
            Note("", name, getattr(source.options, name), tuple(CHOICES[name]))
            for name in ("layout", "header")
        ]
    elif isinstance(source := workspace.source, FileSource):
        parse = partial(parse_problem, source.name, source.content, source.options)
        notes = remember(("notes", source), "", lambda _: parse()[1])
    else:
        st.caption("Titles, labels, triangles, semicolons and decimal commas are all understood.")
        return
    _show_readings(
        "graph", notes, source.options, lambda options: _open(replace(source, options=options))
    )


def _open(source: FileSource) -> None:
    st.session_state.pop("refused", None)
    try:
        if is_workspace(source.content):
            state.open_workspace(parse_workspace(source.content, state.opening_source()))
            return
        problem, before = compute.load(source), state.current()
    except GddError as error:
        st.session_state.refused = source, error
        return
    state.switch_to(source, problem)
    reread = getattr(before.source, "content", None) == source.content
    if reread and compute.load(before.source).labels == problem.labels:
        state.update(ideal=before.ideal, imported=before.imported)


def upload_groups(workspace: Workspace, as_ideal: bool) -> None:
    """The ideal groups, or another tool's result."""
    role = "ideal" if as_ideal else "imported"
    labels = compute.problem(workspace).labels

    def read(options: ReadOptions) -> None:
        if not (upload := st.session_state[f"{role}_file"]):
            return
        groups, notes = parse_groups_for(upload.name, upload.getvalue(), labels, options)
        named = NamedGroups(upload.name, groups)
        others = tuple(g for g in state.current().imported if g.name != upload.name)
        state.update(**{role: named if as_ideal else (*others, named)})
        st.session_state[f"{role}_reading"] = named, notes, options

    def chosen() -> None:
        try:
            read(ReadOptions())
        except GddError as error:
            state.complain(str(error))

    title = "Ideal groups to score against" if as_ideal else "Another tool's groups"
    formats = "JSON, one group per line, the size-and-members form, or a file saved here."
    upload = st.file_uploader(title, key=f"{role}_file", on_change=chosen, help=formats)
    named, notes, options = st.session_state.get(f"{role}_reading", (None, [], None))
    if upload and named in (workspace.ideal, *workspace.imported) and named:
        widgets.say(f"Read {counted(len(named.groups), 'group')} from {named.name}.", st.caption)
        _show_readings(role, notes, options, read)
    if as_ideal and workspace.ideal:
        forget = f"Stop using {escape_markdown(workspace.ideal.name)} as the ideal"
        st.button(forget, on_click=_forget_ideal)


def _forget_ideal() -> None:
    state.update(ideal=None)
    workspace = state.current()
    if GROUPINGS[workspace.grouping].obstacle(problem := compute.problem(workspace)):
        state.update(grouping=default_grouping(problem))


def _show_readings(
    key: str, notes: list[Note], options: ReadOptions, reread: Callable[[ReadOptions], None]
) -> None:
    for position, note in enumerate(notes):
        if note.text:
            widgets.say(note.text, st.info)
        if note.option is None:
            continue

        def apply(value: Any, option: str = note.option) -> None:
            reread(replace(options, **{option: value}))

        name = f"reading_{key}_{note.option}_{position}"
        if note.option == "threshold":
            tie = state.bound(name, float(options.threshold), apply)
            st.number_input("Threshold", min_value=0.0, format="%g", **tie)
        else:
            meanings = CHOICES.get(note.option, {})
            choices = list(dict.fromkeys([*note.alternatives, *filter(None, [note.taken])]))
            st.selectbox(
                note.option.capitalize(),
                choices,
                index=None,
                format_func=lambda value, meanings=meanings: meanings.get(value, value),  # type: ignore[misc]
                placeholder="Let the reader decide",
                **state.bound(name, note.taken, apply),
            )
