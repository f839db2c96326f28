"""What the detector measured."""

import streamlit as st

from gdd.analysis.evidence import Case
from gdd.figures.measurements import evidence_figure
from gdd.ui.shell import compute, widgets
from gdd.ui.shell.cache import remember
from gdd.workspace import Workspace


def show_evidence(w: Workspace, case: Case, overlay: str | None, focus: int | None) -> None:
    evidence = case.evidence
    if evidence is None or not len(evidence.difference):
        st.info(
            "Only DG2, centred DG2 and GDG measure every pair, and they need an objective to probe."
        )
        return
    figure = remember(
        compute.key(("evidence", focus), w), "", lambda _: evidence_figure(case, evidence, focus)
    )
    widgets.chart(figure, "measurements")
    st.caption(
        "Each point is a pair of variables, and above the dashed line it counts as an edge. Missed "
        "edges just under the line were lost in round-off. At most 1,500 of each kind are drawn."
    )
