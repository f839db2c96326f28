"""The Compare page's views of scores: with and without GDD, all methods, and any two."""

import streamlit as st

from gdd.figures.comparison import Standing, match_figure, ranking_figure
from gdd.figures.scene import build_scene
from gdd.figures.structure import structure_figure
from gdd.grouping import Grouping
from gdd.methods import GROUPINGS
from gdd.metrics import score
from gdd.problems import Problem
from gdd.tables import Table
from gdd.ui.problem import uploads
from gdd.ui.shell import compute, scenes, widgets
from gdd.ui.shell.cache import remember
from gdd.workspace import Workspace

_BARS = (
    "Each bar is an ideal group. Solid: its variables that the matching found group holds. "
    "Hollow: those that it misses. Hatched: those that it holds but should not."
)


def needs_ideal(w: Workspace) -> bool:
    """Say so, and offer the upload, if there is no ideal to score against."""
    unknown = compute.problem(w).ideal_groups is None
    if unknown:
        st.info(
            "This problem's ideal groups are not known, so there is nothing to score against. "
            "Upload them here, or use Look up and Side by side, which work without."
        )
        uploads.upload_groups(w, as_ideal=True)
    return unknown


def show_overview(w: Workspace) -> None:
    problem, deep = compute.problem(w), compute.with_gdd(w)
    pair = (compute.without_gdd(w), deep)
    for column, side in zip(st.columns(2, gap="large"), pair, strict=True):
        with column:
            kind = "With GDD" if side is deep else "Without GDD"
            st.subheader(f"{kind}: {GROUPINGS[side.grouping].label}", anchor=False)
            found = compute.grouping(side)
            _show_figures(found, problem)
            if problem.ideal_groups is None:
                widgets.chart(structure_figure(scenes.scene(side), 300), f"groups {kind}")
            else:
                widgets.chart(
                    match_figure(score(found, problem.ideal_groups), problem.labels),
                    f"match {kind}",
                )
    if not needs_ideal(w):
        st.caption(_BARS)


def _show_figures(found: Grouping, problem: Problem) -> None:
    with st.container(horizontal=True, gap="medium"):
        if problem.ideal_groups is not None:
            widgets.rates(score(found, problem.ideal_groups))
        ideal = (
            "" if problem.ideal_groups is None else f"The ideal has {len(problem.ideal_groups):,}. "
        )
        separable = f"{ideal}Not counted: {len(found.separable):,} separable variables."
        st.metric("Groups", f"{len(found.groups):,}", help=separable, width="content")


def show_ranking(w: Workspace) -> None:
    if needs_ideal(w):
        return
    problem = compute.problem(w)
    variants = st.toggle("Include GDD without Rule 2, and with the literal Rule 1")
    methods = [
        m for m in GROUPINGS.values() if not m.obstacle(problem) and (variants or not m.fixed)
    ]
    found = [
        (m.label, m.uses_gdd, compute.grouping(compute.by(w, m.name)))
        for m in methods
        if m.name != "ideal"
    ]
    found += [(name, False, grouping) for name, grouping in _imported(w, problem).items()]

    def standing(label: str, uses_gdd: bool, grouping: Grouping) -> Standing:
        rates = score(grouping, problem.ideal_groups)
        return Standing(
            label,
            grouping.evaluations,
            len(grouping.groups),
            rates.overlap_rate,
            rates.redundancy_rate,
            uses_gdd,
        )

    standings = remember(
        compute.key(("ranking", variants, w.seed, w.imported), w),
        "",
        lambda _: [standing(*f) for f in found],
    )
    standings = sorted(standings, key=lambda s: (s.redundancy_rate - s.overlap_rate, s.evaluations))
    widgets.chart(ranking_figure(standings), "ranking", still=True)
    st.caption(
        "Best first, by overlap minus redundancy and then by cost. Blue methods use GDD. "
        "The true graph is free only because it is given, not detected."
    )
    header = ("Method", "Evaluations", "Groups", "Overlap rate", "Redundancy rate")
    with st.container(horizontal=True):
        widgets.table_downloads(
            Table(f"Methods on {problem.name}", header, tuple(s[:5] for s in standings)), "ranking"
        )


def show_side_by_side(w: Workspace) -> None:
    problem = compute.problem(w)
    imported = _imported(w, problem)
    titles = {name: m.label for name, m in GROUPINGS.items() if not m.obstacle(problem)}
    titles |= {name: name for name in imported}
    other = next(
        reversed(imported), "ideal" if "ideal" in titles else compute.without_gdd(w).grouping
    )
    base, sides = scenes.scene(w), []
    for column, side, first in zip(
        st.columns(2, gap="large"), ("Left", "Right"), (w.grouping, other), strict=True
    ):
        with column:
            name = st.selectbox(side, list(titles), list(titles).index(first), titles.__getitem__)
            sides.append(imported.get(name) or compute.grouping(compute.by(w, name)))
            _show_figures(sides[-1], problem)
            colours_from = problem.ideal_groups or sides[0].groups
            scene = build_scene(base.graph, sides[-1].groups, colours_from, base.layout)
            widgets.chart(structure_figure(scene, 330), f"side {side}")
    agreement = score(sides[1], sides[0].groups)
    st.markdown(
        f"Taking the left as the reference, the right has an overlap rate of "
        f"**{agreement.overlap_rate:.1f}%** and a redundancy rate of "
        f"**{agreement.redundancy_rate:.1f}%**."
    )
    widgets.chart(match_figure(agreement, problem.labels, "Left"), "agreement")
    uploads.upload_groups(w, as_ideal=False)


def _imported(w: Workspace, problem: Problem) -> dict[str, Grouping]:
    return {
        f"File: {g.name}": Grouping.from_groups(g.name, problem.dimension, g.groups)
        for g in w.imported
    }
