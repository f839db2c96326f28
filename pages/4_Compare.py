"""Found groups against the ideal, and the cause of every difference."""

from gdd.ui import compare_views, compute, debug_views, exports, frame, widgets

VIEWS = {
    "With and without GDD": compare_views.show_overview,
    "Mismatches": debug_views.show_mismatches,
    "Look up": debug_views.show_lookup,
    "All methods": compare_views.show_ranking,
    "Side by side": compare_views.show_side_by_side,
}

with frame.page("Compare", "Compare the groups with the ideal") as workspace:
    name, tab = widgets.tabs(list(VIEWS), "compare_view")
    with tab:
        VIEWS[name](workspace)
    frame.link("Convergence", "Next: see what the groups do for an optimiser")
    exports.export_buttons(workspace)
    known = compute.problem(workspace).ideal_groups is not None
    shown = "gdd.score(result, problem.ideal_groups)" if known else "result.groups"
    widgets.show_python(workspace, f"print({shown})")
