"""Pick, generate, type or upload a problem."""

import streamlit as st

from gdd.figures.structure import structure_figure
from gdd.sources import FileSource, FormulaSource
from gdd.ui.problem import inputs, uploads
from gdd.ui.shell import compute, frame, scenes, widgets

WAYS_IN = {
    "Built-in": inputs.pick_built_in,
    "Generate": inputs.generate,
    "Formula": inputs.type_formula,
    "File": uploads.upload_graph,
}

with frame.page("Problem") as workspace:
    problem, source = compute.problem(workspace), workspace.source
    ways_in, picture = st.columns([5, 6], gap="large")
    with ways_in:
        own = {FormulaSource: "Formula", FileSource: "File"}.get(type(source), "Built-in")
        name, tab = widgets.tabs(
            list(WAYS_IN), "way_in", "Generate" if problem.name.startswith("gen:") else own
        )
        with tab:
            WAYS_IN[name](workspace)
        with st.expander("Use my own ideal groups"):
            uploads.upload_groups(workspace, as_ideal=True)

    with picture:
        widgets.say(problem.name, lambda text: st.subheader(text, anchor=False))
        if isinstance(source, FormulaSource):
            inputs.show_formula(source)
        else:
            widgets.say(problem.description)
        for note in problem.notes if name != "File" or own != "File" else ():
            widgets.say(note, st.info)
        known = problem.ideal_groups is not None
        scene = scenes.scene(
            compute.by(workspace, "ideal") if known else compute.with_gdd(workspace)
        )
        with st.container(horizontal=True, gap="medium", key="figures"):
            st.metric("Variables", f"{problem.dimension:,}", width="content")
            st.metric("Edges", f"{scene.graph.edge_count:,}", width="content")
            st.metric(
                "Ideal groups" if known else "Groups found",
                f"{len(scene.groups):,}",
                width="content",
            )
            st.metric(
                "Shared", f"{sum(len(held) > 1 for held in scene.holders):,}", width="content"
            )
        widgets.picture(structure_figure(scene, 400), "structure")
        st.caption(
            "Each dot is a variable and each colour a group. Red diamonds belong to several groups."
        )
        frame.link("Graph", "Next: its interaction graph")
    widgets.show_python(workspace, "print(problem.dimension, problem.ideal_groups)")
