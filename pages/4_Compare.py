"""Found groups against the ideal, and the cause of every difference."""

from gdd.ui.compare import causes, scores
from gdd.ui.graph import exports
from gdd.ui.shell import compute, frame, widgets

VIEWS = {
    "With and without GDD": scores.show_overview,
    "Mismatches": causes.show_mismatches,
    "Look up": causes.show_lookup,
    "All methods": scores.show_ranking,
    "Side by side": scores.show_side_by_side,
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
