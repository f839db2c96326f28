"""The Compare page's views of causes: every mismatch, and one variable, pair or group."""

from collections import Counter

import streamlit as st

from gdd.analysis.lookup import Explanation, explain_group, explain_pair, explain_variable
from gdd.analysis.mismatches import Mismatch, list_mismatches
from gdd.metrics import Score, score
from gdd.naming import counted, list_names
from gdd.tables import escape_markdown
from gdd.ui.compare.scores import needs_ideal
from gdd.ui.rogd import player
from gdd.ui.shell import compute, scenes, widgets
from gdd.ui.shell.cache import remember
from gdd.workspace import Workspace

_PER_PAGE = 8
_MOST_STEPS = 12


def show_mismatches(w: Workspace) -> None:
    if needs_ideal(w):
        return
    case = compute.case(w)
    rates = score(case.grouping, case.problem.ideal_groups)
    mismatches = remember(compute.key("mismatches", w), "", lambda _: list_mismatches(case, rates))
    if not mismatches:
        st.success("No mismatch: these groups are exactly the ideal ones.")
        return
    totals: Counter[str] = Counter()
    for mismatch in mismatches:
        totals[mismatch.cause.name] += len(mismatch.variables)
    causes = [name for name, _ in totals.most_common()]
    chosen = st.pills(
        "Misplaced variables, by cause",
        causes,
        format_func=lambda name: f"{name}: {totals[name]:,}",
    )
    listed = [mismatch for mismatch in mismatches if chosen in (None, mismatch.cause.name)]
    rows, pages = st.container(gap="xsmall"), -(-len(listed) // _PER_PAGE)
    page = st.number_input(f"Page, of {pages}", 1, pages, width=160) if pages > 1 else 1
    for number, mismatch in list(enumerate(listed))[(page - 1) * _PER_PAGE :][:_PER_PAGE]:
        names = list_names(case.problem.labels[variable] for variable in mismatch.variables)
        heading = (
            f":red-badge[{mismatch.cause.name}] **{_place(mismatch, rates)}:** "
            f"{escape_markdown(names)}"
        )
        text = f"{heading}  \n{escape_markdown(mismatch.reason(case))}"
        with rows:
            _step_row(text, mismatch.cause.step, mismatch.variables[0], f"mismatch_{number}")


def _place(mismatch: Mismatch, rates: Score) -> str:
    kind, ideal, found = mismatch.place
    count = counted(len(mismatch.variables), "variable")
    if kind == "missing":
        alone = len(rates.ideal[ideal or 0]) == 1
        return (
            f"{count} should be separable"
            if alone
            else f"{count} missing from ideal group {(ideal or 0) + 1}"
        )
    alone = len(rates.found[found or 0]) == 1
    return (
        f"{count} wrongly left separable"
        if alone
        else f"{count} redundant in group {(found or 0) + 1}"
    )


def _step_row(text: str, step: int | None, follow: int | None, key: str) -> None:
    with st.container(border=True, horizontal=True, wrap=False, vertical_alignment="center"):
        st.markdown(text, width="stretch")
        if step is not None and st.button(
            f"Step {step}", key=key, icon=":material/play_arrow:", help="See it in the player."
        ):
            player.open_at(step, follow)


def show_lookup(w: Workspace) -> None:
    case = compute.case(w)
    labels, groups = case.problem.labels, case.grouping.groups
    kinds = ["Variable", "Pair", "Group"][: 3 if groups else min(len(labels), 2)]
    with st.container(horizontal=True, vertical_alignment="bottom"):
        kind = st.segmented_control("Explain a", kinds, default="Variable", required=True)
        first: int | None = None
        if kind == "Group":
            group = st.selectbox(
                "Group", range(len(groups)), format_func=lambda g: f"Group {g + 1}"
            )
            explanation = explain_group(case, group)
        else:
            first = widgets.pick_variable("Variable", labels, "lookup_first", 0) or 0
            second = (
                widgets.pick_variable("and", labels, "lookup_second", 1) if kind == "Pair" else None
            )
            explanation = (
                explain_variable(case, first)
                if second in (None, first)
                else explain_pair(case, first, second or 0)
            )
    _show_explanation(w, explanation, first)


def _show_explanation(w: Workspace, explanation: Explanation, follow: int | None) -> None:
    st.markdown("\n".join(f"- {escape_markdown(sentence)}" for sentence in explanation.sentences))
    if not explanation.steps:
        return
    st.subheader("The steps that moved it", anchor=False)
    steps = scenes.recorded(w)["steps"]
    with st.container(gap="xsmall"):
        for step in explanation.steps[:_MOST_STEPS]:
            _step_row(escape_markdown(steps[step]["text"]), step, follow, f"step_{step}")
    if len(explanation.steps) > _MOST_STEPS:
        st.caption(
            f"And {len(explanation.steps) - _MOST_STEPS:,} more, which the player can follow."
        )
