"""Regrouping under noise and other settings. Each view returns the Python that reproduces it."""

import numpy as np
import streamlit as st

from gdd.analysis.whatif import noise_curves, sweep
from gdd.figures.trials import noise_figure, sweep_figure
from gdd.types import Groups
from gdd.ui.shell import compute, widgets
from gdd.ui.shell.cache import remember
from gdd.workspace import Workspace

_NOISES = {"False edges": (1, 0), "Missed edges": (0, 1), "False and missed edges": (1, 1)}
_BETAS = (1.5, 2, 3, 4, 5, 7, 10, 20)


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
