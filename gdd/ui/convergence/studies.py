"""Opening a stored study. The browser picks from a list or uploads; it never names a path."""

from dataclasses import replace
from pathlib import Path

import streamlit as st

from gdd.errors import GddError
from gdd.methods import DEFAULT_GROUPING, GROUPINGS
from gdd.optimization import Run
from gdd.sources import NamedSource
from gdd.studies.statistics import by_method
from gdd.studies.store import EXAMPLE, Study, open_study, parse_study, stored_studies
from gdd.ui.convergence import results
from gdd.ui.shell import compute, widgets
from gdd.ui.shell.cache import remember
from gdd.workspace import Workspace

_SHIPPED = "Example: all algorithms at the paper's budget"
_named: dict[str, Path] = {}


def offer(path: Path) -> None:
    """List a study that is kept outside the studies folder, as `gdd app --study` does."""
    _named[f"{open_study(path).name} (opened at start)"] = path.resolve()


def show_study(w: Workspace) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        study = _choose_study()
        problems = list(dict.fromkeys(run.problem for run in study.runs))
        current = compute.problem(w).name
        start = problems.index(current) if current in problems else 0
        problem = st.selectbox("Problem", problems, start if problems else None, width=220)
    widgets.say(
        f"{len(study.runs):,} of {study.planned:,} runs, made by: {study.command}", st.caption
    )
    runs = [run for run in study.runs if run.problem == problem]
    if runs:
        results.show_curves(runs, list(by_method(study.runs)), "study")
        facts = {"Command": study.command} | study.versions
        results.show_details(runs, study.runs, _workspace_of(runs, study), facts, "study")


def _choose_study() -> Study:
    paths = _named | {_SHIPPED: EXAMPLE} | stored_studies()
    name = st.selectbox(
        "Study", list(paths), help="Studies that `gdd study` has stored on this computer."
    )
    with st.popover("Open a file"):
        upload = st.file_uploader("A file made by `gdd study pack`")
    if upload:
        content = upload.getvalue()
        return remember(("study", content), "", lambda _: parse_study(content), _size)
    path = paths[name]
    changed = max(part.stat().st_mtime_ns for part in (path, path / "runs") if part.exists())
    return remember(("study", path, changed), "", lambda _: open_study(path), _size)


def _size(study: Study) -> int:
    return sum(run.history.nbytes + 250 * len(run.visits) + 50 * len(run.x) for run in study.runs)


def _workspace_of(runs: list[Run], study: Study) -> Workspace | None:
    """The runs' problem, for colours and the report, if its name is enough to build it."""
    used = [run.grouping for run in runs if run.grouping in GROUPINGS]
    workspace = Workspace(NamedSource(runs[0].problem), used[0] if used else DEFAULT_GROUPING)
    try:
        compute.problem(workspace)
    except GddError:
        return None
    return replace(workspace, settings=study.settings)
