"""Optimisation runs, live or from a stored study."""

import streamlit as st

from gdd.ui import compute, frame, run_views, runner, study_view, widgets

with frame.page("Convergence") as workspace:
    can_run = compute.problem(workspace).has_objective
    if not can_run:
        st.info(
            "This problem is a graph alone, with no objective to minimise. Stored studies still "
            "open."
        )
    name, tab = widgets.tabs(["Run now", "Stored studies"][not can_run :], "convergence_view")
    with tab:
        if name == "Run now":
            runner.run_controls(workspace)
            run_views.show_live(workspace)
            widgets.show_python(workspace, *runner.python_lines(workspace))
        else:
            study_view.show_study(workspace)
