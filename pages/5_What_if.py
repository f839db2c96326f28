"""Change the graph or the settings, and see the groups change."""

from gdd.ui.shell import compute, frame, widgets
from gdd.ui.what_if import views

with frame.page("What if", "What if the graph were different?") as chosen:
    workspace = compute.with_gdd(chosen)
    name, tab = widgets.tabs(list(views.VIEWS), "whatif_view")
    with tab:
        python = views.VIEWS[name](workspace)
    widgets.show_python(workspace, *python)
