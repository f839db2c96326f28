"""Change the graph or the settings, and see the groups change."""

from gdd.ui import compute, frame, whatif_views, widgets

with frame.page("What if", "What if the graph were different?") as chosen:
    workspace = compute.with_gdd(chosen)
    name, tab = widgets.tabs(list(whatif_views.VIEWS), "whatif_view")
    with tab:
        python = whatif_views.VIEWS[name](workspace)
    widgets.show_python(workspace, *python)
