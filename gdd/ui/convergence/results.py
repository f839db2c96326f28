"""Showing optimisation runs, whether they are live or from a stored study."""

from collections.abc import Sequence
from functools import partial

import streamlit as st

from gdd.figures.convergence import convergence_figure, finals_figure
from gdd.figures.palette import colours_for
from gdd.figures.report import report_html
from gdd.figures.visits import contribution_figure, stalled_groups, timeline_figure
from gdd.files.writers import curves_as_csv
from gdd.naming import list_names
from gdd.optimization import Run
from gdd.studies.background import Batch
from gdd.studies.statistics import by_method, method_label, summary_table, tally_table
from gdd.studies.store import software_versions
from gdd.tables import Table
from gdd.types import Groups
from gdd.ui.convergence import controls
from gdd.ui.shell import compute, scenes, widgets
from gdd.workspace import Workspace


def show_live(w: Workspace) -> None:
    """This session's runs, redrawn while they go on."""
    batch = controls.current_batch()
    polling = bool(batch and batch.active)

    # All of it is one fragment: on a busy server, what is drawn below a polling fragment can be
    # lost when the last poll and the page's full run cross.
    @st.fragment(run_every=1.0 if polling else None)
    def live() -> None:
        st.session_state.progress_slot = st.empty()  # a fragment may draw only inside itself
        if polling and batch and not batch.active:
            st.rerun()
        runs = batch.runs if batch else w.runs
        jobs = batch.jobs if batch else ()
        with st.container():
            if batch:
                _show_status(batch)
        show_curves(runs, [method_label(job.algorithm, job.grouping_name) for job in jobs], "live")
        if runs and not polling:
            show_details(runs, runs, w, {}, "live")

    live()


def _show_status(batch: Batch) -> None:
    done = f"{sum(run.finished for run in batch.runs)} of {len(batch.jobs)} runs finished."
    if batch.active:
        st.progress(batch.share_done, done if batch.running else f"{done} Waiting for a free core.")
    elif batch.stopped:
        st.info(f"Stopped. {done} The curves keep what the others had done.")
    if batch.failures:
        job, failure = batch.failures[0]
        widgets.say(f"{len(batch.failures)} of the runs failed. {job}: {failure.reason}", st.error)


def show_curves(runs: Sequence[Run], order: Sequence[str], key: str) -> None:
    chart = st.container()
    with st.container(horizontal=True, wrap=False, vertical_alignment="center"):
        every_run = st.toggle("Every run", key=f"every_run_{key}")
        st.caption(
            "Lower is better. Lines are medians over the seeds, bands are quartiles, and grey is "
            "spent on detection. CBCC3 first visits every group once, so grouping pays late on a "
            "large problem.",
            width="stretch",
        )
    with chart:
        widgets.chart(convergence_figure(runs, every_run, order), f"convergence-{key}")


def show_details(
    runs: Sequence[Run],
    all_runs: Sequence[Run],
    w: Workspace | None,
    facts: dict[str, str],
    key: str,
) -> None:
    """`runs` are one problem's, which `w` describes if it can be loaded; tallies use `all_runs`."""
    methods = list(by_method(runs))
    name, tab = widgets.tabs(["Final values", "Inside CBCC3", "Export"], f"details_{key}")
    with tab:
        if name == "Inside CBCC3":
            _show_inside(runs, compute.problem(w).ideal_groups if w else None, key)
            return
        with st.container(horizontal=True, vertical_alignment="bottom"):
            keep = {"persist_state": "session"}
            reference = st.selectbox(
                "Reference method",
                methods,
                width=380,
                key=f"reference_{key}_{hash(tuple(methods))}",
                **keep,
            )  # type: ignore[call-overload]
            holm = st.toggle("Holm's correction", key=f"holm_{key}", persist_state="session")
        tables = [summary_table(runs, reference, holm), tally_table(all_runs, reference, holm)]
        if name == "Export":
            _show_exports(runs, all_runs, summary_table(all_runs, reference, holm), w, facts, key)
        elif tables[0].rows:
            widgets.chart(finals_figure(runs, methods), f"finals-{key}")
            for table in filter(lambda table: table.rows, tables):
                widgets.show_table(table)
        else:
            st.info("No run spent its whole budget, so there are no final values to compare.")


def _show_inside(runs: Sequence[Run], ideal: Groups | None, key: str) -> None:
    visited = [run for run in runs if run.visits]
    if not visited:
        st.info("Only CBCC3 works group by group, and none of these runs has finished a visit.")
        return
    titles = [f"{method_label(run.algorithm, run.grouping)}, seed {run.seed}" for run in visited]
    run = visited[
        st.selectbox(
            "Run", range(len(visited)), format_func=titles.__getitem__, key=f"inside_{key}"
        )
    ]
    colours = colours_for(run.groups, ideal)
    if stalled := stalled_groups(run):
        st.warning(
            "Stalled, with no gain in the last three visits: group "
            f"{list_names((str(g + 1) for g in stalled), 10)}."
        )
    widgets.chart(timeline_figure(run, colours), f"visits-{key}")
    st.caption(
        "Thin, pale bars are exploration, when every group gets a turn. Thick bars are "
        "exploitation of the group that gained most. Colours are those of the other pages."
    )
    widgets.chart(contribution_figure(run, colours), f"contributions-{key}")


def _show_exports(
    runs: Sequence[Run],
    all_runs: Sequence[Run],
    table: Table,
    w: Workspace | None,
    facts: dict[str, str],
    key: str,
) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown("The table of final values:", width="content")
        widgets.table_downloads(table, f"final-values-{key}")
    with st.container(horizontal=True):
        widgets.download("Curves as CSV", f"curves-{key}.csv", partial(curves_as_csv, all_runs))
        if w:
            deep = compute.with_gdd(w)
            groupings = [compute.grouping(side) for side in (compute.without_gdd(w), deep)]
            pictures = compute.problem(w), scenes.scene(deep), scenes.recorded(deep)
            about = {"Detector's seed": str(w.seed), "Edits to the graph": str(len(w.edits))}
            about |= facts or software_versions()
            report = partial(report_html, *pictures, groupings, runs, [table], about)
            widgets.download("Offline HTML report", f"report-{key}.html", report)
    widgets.image_format()
