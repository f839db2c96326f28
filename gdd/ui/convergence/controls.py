"""Choosing, starting and stopping this session's optimisation runs."""

from collections.abc import Callable
from dataclasses import replace

import streamlit as st

from gdd.errors import GddError
from gdd.methods import GROUPINGS
from gdd.optimization import ALGORITHMS, require_budget
from gdd.sources import CallableSource
from gdd.studies.background import Batch, RunQueue
from gdd.studies.plan import Job, parse_method
from gdd.studies.statistics import by_method, method_label
from gdd.studies.workers import usable_cores
from gdd.ui.shell import compute, state, widgets
from gdd.workspace import Workspace

_QUEUE = RunQueue(usable_cores())
_MOST_SEEDS = 30
_MOST_EVALUATIONS = 30_000_000
_SMALL = 150  # variables; up to here the default affords five seeds


def current_batch() -> Batch | None:
    """The session's runs. Once they end, they are moved into the workspace."""
    batch = st.session_state.get("batch")
    if batch and not batch.active and state.current().runs != batch.runs:
        state.update(runs=batch.runs)
    return batch


def run_controls(w: Workspace) -> None:
    """The first visit starts the default at once, unless the objective is the user's own code."""
    problem, batch = compute.problem(w), current_batch()
    usable = [name for name, method in GROUPINGS.items() if not method.obstacle(problem)]
    options = [
        f"{name}/{grouping}" if algorithm.uses_groups else name
        for name, algorithm in ALGORITHMS.items()
        for grouping in (usable if algorithm.uses_groups else [""])
    ]
    pair = [
        f"cbcc3-sansde/{side.grouping}" for side in (compute.with_gdd(w), compute.without_gdd(w))
    ]
    seeds, budget = _default_effort(problem.dimension, GROUPINGS[w.grouping].detector.cost)
    tag = hash((w.source, w.grouping))
    with st.container(horizontal=True, vertical_alignment="bottom"):
        methods = st.multiselect(
            "Algorithm and grouping",
            options,
            pair,
            lambda method: method_label(*parse_method(method)),
            key=f"run_methods_{tag}",
            persist_state="session",
        )
        seeds = st.number_input(
            "Seeds",
            1,
            _MOST_SEEDS,
            seeds,
            width=115,
            key=f"run_seeds_{tag}",
            persist_state="session",
        )
        budget = st.number_input(
            "Evaluations",
            100,
            _MOST_EVALUATIONS,
            budget,
            50_000,
            help="For each run, detection included. The paper uses 3,000,000.",
            width=160,
            key=f"run_budget_{tag}",
            persist_state="session",
        )
        asked = st.button("Run", type="primary", disabled=not methods, icon=":material/play_arrow:")
        stop_slot = st.empty()
    first_visit = batch is None and not w.runs and not isinstance(w.source, CallableSource)
    if methods and (asked or first_visit):
        try:
            jobs = _jobs(w, methods, seeds, budget)
        except GddError as error:
            widgets.show_error(error)
        else:
            if batch:
                _QUEUE.stop(batch)
            batch = st.session_state.batch = _QUEUE.submit(jobs)
            state.update(runs=(), run_settings=w.settings, run_edits=w.edits)
    active = bool(batch and batch.active)
    stop_slot.button(
        "Stop",
        key="stop_runs",
        disabled=not active,
        on_click=_QUEUE.stop,
        args=(batch,),
        icon=":material/stop:",
    )


def python_lines(w: Workspace) -> list[str]:
    """The calls that repeat the session's runs."""
    batch = current_batch()
    lines = []
    for series in by_method(batch.runs if batch else w.runs).values():
        run = series[0]
        groups = repr(run.grouping)
        if w.edits and run.grouping and GROUPINGS[w.grouping].detector.gives_graph:
            groups = f"group_with_edits(problem, {groups}, {w.seed}, settings, edits)"
        call = (
            f"gdd.optimize(problem, {groups}, {run.algorithm!r}, {run.budget}, seed, "
            "settings=settings)"
        )
        lines += [f"for seed in {[run.seed for run in series]}:", f"    print({call}.best)"]
    return lines


def _default_effort(dimension: int, cost: Callable[[int], int] | None) -> tuple[int, int]:
    """Seeds and evaluations that take about ten seconds on two cores."""
    detection = cost(dimension) if cost else min(dimension**2, 40 * dimension)
    if dimension <= _SMALL:
        return 5, int(round(detection + min(200_000, 4_000 * dimension), -4))
    return 1, int(round(detection + max(20_000, min(600_000, 2.2e8 / dimension)), -4))


def _jobs(w: Workspace, methods: list[str], seeds: int, budget: int) -> list[Job]:
    problem, jobs = compute.problem(w), []
    for seed in range(seeds):
        for algorithm, name in map(parse_method, methods):
            job = Job(w.source, problem.name, algorithm, name, seed, budget, w.settings)
            if name and (w.edits or (w.ideal and not GROUPINGS[name].detector.run)):
                # A worker knows only the source, so edited or uploaded groups travel with the job.
                found = compute.grouping(compute.by(w, name))
                job = replace(job, grouping=replace(found, interactions=None, decomposition=None))
            if name and (cost := GROUPINGS[name].detector.cost):
                require_budget(budget, cost(problem.dimension), name)
            jobs.append(job)
    return jobs
