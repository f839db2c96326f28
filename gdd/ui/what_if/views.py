"""The What if page's views. Each returns the lines of Python that reproduce it."""

from dataclasses import replace

import numpy as np
import streamlit as st

from gdd.analysis.whatif import draw_noise, noise_curves, sweep
from gdd.figures.comparison import noise_figure, sweep_figure
from gdd.figures.layout import redraw
from gdd.figures.scene import build_scene
from gdd.figures.structure import structure_figure
from gdd.metrics import score
from gdd.naming import counted
from gdd.types import Edge, Groups, Ints
from gdd.ui.shell import compute, state, widgets
from gdd.ui.shell.cache import remember
from gdd.workspace import Edit, Workspace

_NOISES = {"False edges": (1, 0), "Missed edges": (0, 1), "False and missed edges": (1, 1)}
_BETAS = (1.5, 2, 3, 4, 5, 7, 10, 20)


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
        still = compute.scene(unedited).layout  # so that only the edit moves
        scene = build_scene(
            graph,
            compute.grouping(w).groups,
            problem.ideal_groups,
            redraw(still, compute.decomposition(unedited).graph, graph),
        )
        widgets.picture(structure_figure(scene, 400), "regrouping")
        st.caption("GDD's groups after your edits. The other pages use the edited graph too.")
    return ["print(result.groups)"]


def _pairs(edges: Ints) -> tuple[Edge, ...]:
    return tuple((i, j) for i, j in edges.tolist())


def _reference(w: Workspace) -> Groups:
    """The ideal groups or, failing those, the groups found now."""
    ideal = compute.problem(w).ideal_groups
    if ideal is None:
        st.caption("No ideal is known, so the rates measure change from the groups found now.")
    return compute.grouping(w).groups if ideal is None else ideal


def show_noise(w: Workspace) -> list[str]:
    result = compute.decomposition(w)
    graph, reference = result.graph, _reference(w)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        noise = st.segmented_control("Noise", list(_NOISES), default="False edges", required=True)
        usual = 10.0 if graph.edge_count < 2_000 else 0.2
        most = st.number_input(
            "Up to, in % of the edges", 0.001, 100.0, usual, format="%g", width=200
        )
    percent = np.linspace(0, most, 6).round(6).tolist()
    false, missed = _NOISES[noise]
    rates = [(false * level / 100, missed * level / 100) for level in percent]
    curves = remember(
        compute.key(("noise", noise, most), w),
        "Regrouping noisy graphs",
        lambda progress: noise_curves(graph, reference, rates, result.settings, progress=progress),
    )
    widgets.chart(noise_figure(percent, curves, noise), "noise")
    st.caption(
        "Each point is the mean of three noisy copies of the graph. Without GDD, one false edge "
        "glues two groups together; GDD cuts it, at the price of a redundant variable."
    )
    return _python("noise_curves", f"{rates}")


def show_sweep(w: Workspace) -> list[str]:
    result = compute.decomposition(w)
    reference = _reference(w)
    alphas = sorted({2, 5, 10, 20, 50, 100, 200, result.settings.alpha_for(result.dimension)})
    betas = sorted({*_BETAS, result.settings.beta})
    table = remember(
        compute.key("sweep", w),
        "Sweeping α and β",
        lambda progress: sweep(result.graph, reference, alphas, betas, result.settings, progress),
    )
    titles = ("Overlap rate, %", "Redundancy rate, %", "Groups")
    for index, column in enumerate(st.columns(3)):
        with column:
            figure = sweep_figure(alphas, betas, table[:, :, index], titles[index], index != 1)
            widgets.chart(figure, f"sweep {index}", still=True)
    st.caption(
        "For the two rates, yellow is better. A larger α lets smaller parts be split, and allows "
        "more groups before Adjust merges; a larger β accepts only smaller separators."
    )
    return _python("sweep", f"{alphas}, {betas}")


def _python(function: str, arguments: str) -> list[str]:
    return [
        f"from gdd.analysis.whatif import {function}",
        "reference = result.groups if problem.ideal_groups is None else problem.ideal_groups",
        f"print({function}(result.interactions.graph, reference, {arguments}, settings))",
    ]


VIEWS = {"Edit the graph": show_edits, "Noise": show_noise, "α and β": show_sweep}
