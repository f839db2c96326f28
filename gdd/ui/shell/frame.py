"""The frame round every page. A deep link runs a page without app.py, so each page calls `page`."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

import streamlit as st

from gdd.errors import DataMissingError, GddError
from gdd.figures.web import asset
from gdd.files.content import unpacked
from gdd.methods import GROUPINGS
from gdd.naming import counted
from gdd.problems import BENCHMARKS, EXAMPLES, Problem, data
from gdd.resources import ASSETS
from gdd.sources import NamedSource
from gdd.tables import escape_markdown
from gdd.ui.shell import address, compute, state, widgets
from gdd.ui.shell.data_offer import offer_data
from gdd.workspace import Workspace
from gdd.workspace.file import parse_workspace, workspace_as_json


class Page(NamedTuple):
    script: str
    icon: str


PAGES = {
    "Home": Page("app.py", "home"),
    "Tour": Page("pages/8_Tour.py", "school"),
    "Problem": Page("pages/1_Problem.py", "functions"),
    "Graph": Page("pages/2_Graph.py", "hub"),
    "ROGD": Page("pages/3_ROGD.py", "account_tree"),
    "Compare": Page("pages/4_Compare.py", "compare_arrows"),
    "What if": Page("pages/5_What_if.py", "science"),
    "Convergence": Page("pages/6_Convergence.py", "trending_down"),
    "Paper results": Page("pages/7_Paper_results.py", "table_chart"),
}


@contextmanager
def page(name: str, heading: str | None = None) -> Iterator[Workspace]:
    """Set up the state and the sidebar. An error that the user can mend is shown as a message."""
    st.set_page_config(f"{name} · GDD Explorer", str(ASSETS / "logo.svg"), "wide", 236)
    st.html(f"<style>{asset('app.css')}</style>")
    st.logo(str(ASSETS / "wordmark.svg"), size="large", icon_image=str(ASSETS / "logo.svg"))
    workspace = state.current()
    state.write_address()
    with st.sidebar:
        with st.container(gap=None):
            for title in PAGES:
                link(title)
        problem_slot = st.container(gap="xsmall")
    st.title(heading or name, anchor=False)
    with st.container(key="notices"):
        if complaint := st.session_state.pop("complaint", None):
            st.error(complaint)
        st.session_state.progress_slot = st.empty()
    try:
        with problem_slot:
            _sidebar(workspace, compute.problem(workspace))
        yield workspace
    except DataMissingError:
        offer_data()
    except GddError as error:
        widgets.show_error(error)


def link(name: str, label: str | None = None, **options: Any) -> None:
    """A link to a page, which also works in a new tab."""
    query = address.to_query(state.current()) | options.pop("query", {})
    icon = f":material/{PAGES[name].icon}:"
    st.page_link(PAGES[name].script, label=label or name, icon=icon, query_params=query, **options)


def go_to(name: str) -> None:
    st.switch_page(PAGES[name].script)


def choose_named(name: str) -> None:
    """Make a built-in or generated problem current. If it cannot be loaded, nothing changes."""
    source = NamedSource(name)
    state.switch_to(source, compute.load(source))


def _sidebar(workspace: Workspace, problem: Problem) -> None:
    names = [*EXAMPLES, *(BENCHMARKS if data.is_available() else ())]
    own = "" if problem.name not in names or not isinstance(workspace.source, NamedSource) else None
    st.selectbox(
        "Current problem",
        names if own is None else [own, *names],
        format_func=lambda name: name or problem.name,
        **state.bound("sidebar_problem", problem.name if own is None else own, choose_named),
    )
    usable = [
        name
        for name, m in GROUPINGS.items()
        if not m.obstacle(problem) or name == workspace.grouping
    ]
    st.selectbox(
        "Grouping method",
        usable,
        format_func=lambda name: GROUPINGS[name].label,
        help=GROUPINGS[workspace.grouping].detector.summary,
        **state.bound(
            "sidebar_grouping", workspace.grouping, lambda name: state.update(grouping=name)
        ),
    )
    if GROUPINGS[workspace.grouping].detector.seeded:
        seed = state.bound(
            "sidebar_seed", min(workspace.seed, 2**31), lambda seed: state.update(seed=seed)
        )
        st.number_input("Detector's seed", min_value=0, **seed)
    st.caption(_summary(workspace, problem))
    with st.popover("Save or open", icon=":material/save:", width="stretch"):
        _save_or_open(workspace)


def _summary(workspace: Workspace, problem: Problem) -> str:
    settings = GROUPINGS[workspace.grouping].settings(workspace.settings)
    facts = {
        counted(problem.dimension, "variable"): True,
        f"α {settings.alpha_for(problem.dimension):g}": True,
        f"β {settings.beta:g}": True,
        "literal Rule 1": settings.rule1 == "literal",
        "no Rule 2": not settings.rule2,
        "no Adjust": not settings.adjust,
        f"at most {settings.max_groups} groups": settings.max_groups,
        f":orange[{counted(len(workspace.edits), 'edit')} to the graph]": workspace.edits,
        "uploaded ideal": workspace.ideal,
    }
    return " · ".join(fact for fact, holds in facts.items() if holds)


def _save_or_open(workspace: Workspace) -> None:
    st.caption("One file holds the problem, uploads, settings, edits and finished runs.")
    widgets.download(
        "Save the workspace", "workspace.gdd.json", lambda: workspace_as_json(workspace)
    )

    def open_file() -> None:
        if upload := st.session_state.workspace_file:
            try:
                state.open_workspace(
                    parse_workspace(unpacked(upload.getvalue()), state.opening_source())
                )
            except GddError as error:
                state.complain(f"{upload.name}: {error}")

    st.file_uploader("Open a workspace", key="workspace_file", on_change=open_file)
    if previous := st.session_state.get("previous"):
        name = escape_markdown(compute.load(previous.source).name)
        st.button(f"Back to my work on {name}", on_click=state.open_workspace, args=(previous,))
