"""Editing the graph. The view returns the lines of Python that reproduce it."""

from dataclasses import replace

import streamlit as st

from gdd.analysis.whatif import draw_noise
from gdd.metrics import score
from gdd.naming import counted
from gdd.types import Edge, Ints
from gdd.ui.shell import compute, pictures, scenes, state, widgets
from gdd.workspace import Edit, Workspace


def show_edits(w: Workspace) -> list[str]:
    graph, problem = compute.decomposition(w).graph, compute.problem(w)
    controls, picture = st.columns([2, 3], gap="large")
    with controls:
        left, right = st.columns(2)
        with left:
            i = widgets.pick_variable("Between", graph.labels, "edit_first", 0) or 0
        with right:
            j = (
                widgets.pick_variable(
                    "and", graph.labels, "edit_second", min(2, graph.dimension - 1)
                )
                or 0
            )
        pair, names = ((min(i, j), max(i, j)),), f"{graph.labels[i]}–{graph.labels[j]}"
        present = graph.has_edge(i, j)
        edit = (
            Edit(f"Removed {names}", remove=pair) if present else Edit(f"Added {names}", add=pair)
        )
        label = "Remove this edge" if present else "Add this edge"
        st.button(
            label,
            type="primary",
            disabled=i == j,
            on_click=state.update,
            kwargs={"edits": (*w.edits, edit)},
        )
        left, right = st.columns(2)
        share = "As a share of the graph's number of edges."
        false = left.number_input("False edges, %", 0.0, 100.0, 1.0, 0.5, format="%g", help=share)
        missed = right.number_input(
            "Missed edges, %", 0.0, 100.0, 0.0, 0.5, format="%g", help=share
        )
        if st.button("Inject noise"):
            added, removed = draw_noise(graph, false / 100, missed / 100, w.seed + len(w.edits))
            title = f"Noise: {counted(len(added), 'edge')} added, {len(removed):,} removed"
            state.update(edits=(*w.edits, Edit(title, _pairs(added), _pairs(removed))))
            st.rerun()
        with st.container(horizontal=True):
            st.button(
                "Undo",
                icon=":material/undo:",
                disabled=not w.edits,
                on_click=state.update,
                kwargs={"edits": w.edits[:-1]},
            )
            st.button("Undo all", disabled=not w.edits, on_click=state.update, kwargs={"edits": ()})
        for number, made in reversed(list(enumerate(w.edits, 1))[-6:]):
            widgets.say(f"{number}: {made.title}", st.caption)
    with picture:
        unedited = replace(w, edits=())
        for title, variant in (("With GDD", lambda x: x), ("Without GDD", compute.without_gdd)):
            now, before = compute.grouping(variant(w)), compute.grouping(variant(unedited))
            with st.container(horizontal=True, gap="medium", key=f"figures_{title[:5].strip()}"):
                st.metric(
                    f"Groups, {title[0].lower()}{title[1:]}",
                    len(now.groups),
                    len(now.groups) - len(before.groups) or None,
                    "off",
                    width=135,
                )
                if problem.ideal_groups is not None:
                    widgets.rates(
                        score(now, problem.ideal_groups), score(before, problem.ideal_groups)
                    )
        pictures.show(scenes.scene(w), "regrouping")
        st.caption("GDD's groups after your edits. The other pages use the edited graph too.")
    return ["print(result.groups)"]


def _pairs(edges: Ints) -> tuple[Edge, ...]:
    return tuple((i, j) for i, j in edges.tolist())
