"""The paper's tables as a grid whose cells open in the explorer."""

import html
from collections import Counter
from typing import Any
from urllib.parse import urlencode

import streamlit as st

from gdd.decomposition import Settings
from gdd.errors import GddError
from gdd.methods import GROUPINGS
from gdd.problems import PAPER_PROBLEMS
from gdd.sources import NamedSource
from gdd.studies import paper
from gdd.ui.shell import compute, frame, state
from gdd.ui.shell.cache import watched
from gdd.workspace import Workspace

# A plain click stays in this session; the link itself serves a new tab.
_SCRIPT = """
export default function ({ parentElement, data, setTriggerValue }) {
  const root = parentElement.querySelector(".gdd-table");
  root.innerHTML = data;
  root.onclick = (event) => {
    const link = event.target.closest("a");
    if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    setTriggerValue("cell", { ...link.dataset });
  };
}
"""


def fill_in(table: paper.PaperTable, seed: int, fresh: bool) -> dict[str, paper.Row]:
    """All rows. Those not kept from before are computed now, and shown as they come."""
    rows = {} if fresh else paper.kept_rows(seed)
    if len(rows) == len(PAPER_PROBLEMS):
        return rows
    slot = st.empty()

    def work(progress: Any) -> dict[str, paper.Row]:
        for done in paper.fill_rows(seed, fresh):
            show_unlinked(slot, table, done)
            progress(len(done), len(PAPER_PROBLEMS))
        slot.empty()
        return done

    show_unlinked(slot, table, rows)
    return watched(("tables", seed), "Computing the tables", work)


def show_unlinked(where: Any, table: paper.PaperTable, rows: dict[str, paper.Row]) -> None:
    """The table while it has gaps."""
    where.html(f'<div class="gdd-table">{_grid(table, rows, None)[0]}</div>')


def show_grid(table: paper.PaperTable, rows: dict[str, paper.Row], seed: int) -> None:
    markup, reasons = _grid(table, rows, seed)
    grid = st.components.v2.component(
        "paper_table", html='<div class="gdd-table"></div>', js=_SCRIPT, isolate_styles=False
    )
    clicked = grid(data=markup, key=f"table_{table.number}", on_cell_change=lambda: None).cell
    if clicked:
        problem, method = clicked.get("problem"), clicked.get("method")
        if problem not in PAPER_PROBLEMS or method not in GROUPINGS:
            raise GddError("That cell is not in the table.")
        source = NamedSource(problem)
        compute.load(source)
        state.open_workspace(Workspace(source, method, seed, Settings()))
        frame.go_to("Graph" if clicked.get("page") == "Graph" else "Compare")
    st.subheader("Where we differ, and why", anchor=False)
    st.markdown("\n".join(f"{number}. {reason}" for reason, number in reasons.items()))


def _grid(
    table: paper.PaperTable, rows: dict[str, paper.Row], seed: int | None
) -> tuple[str, dict[str, int]]:
    """The table's HTML, and the number of each reason that it cites. No seed, no links."""
    reasons: dict[str, int] = {}
    shown = paper.with_mean(rows)

    def cell(problem: str, column: paper.Column) -> str:
        theirs = paper.published(problem, column)
        beside = "" if theirs is None else f"<small>{theirs:.2f}</small>"
        if problem not in shown:
            return f"<td>…{beside}</td>"
        ours = shown[problem][column.key]
        text, mark, hint = f"{ours:.2f}", "", "Open it in the explorer."
        if reason := paper.explain_difference(problem, column, shown[problem]):
            gap = ours - (theirs or 0)
            better = (gap < 0) == (column.quantity == "redundancy")
            number = reasons.setdefault(reason, len(reasons) + 1)
            text = f"{'▲' if gap > 0 else '▼'}&#8239;{text}<sup>{number}</sup>"
            mark, hint = "better" if better else "worse", f"{gap:+.2f} from the paper's. {reason}"
        if problem != paper.MEAN and seed is not None:
            page = "Graph" if column.quantity.startswith("rho") else "Compare"
            query = html.escape(
                urlencode({"problem": problem, "grouping": column.method, "seed": seed})
            )
            target = f'data-problem="{problem}" data-method="{column.method}" data-page="{page}"'
            text = f'<a href="{page}?{query}" {target}>{text}</a>'
        return f'<td class="{mark}" title="{html.escape(hint)}">{text}{beside}</td>'

    spans = Counter(column.heading for column in table.columns)
    top = "".join(
        f'<th colspan="{count}" class="span">{name}, %</th>' for name, count in spans.items()
    )
    methods = "".join(f"<th>{html.escape(GROUPINGS[c.method].label)}</th>" for c in table.columns)
    body = "".join(
        f"<tr><th>{problem}</th>{''.join(cell(problem, column) for column in table.columns)}</tr>"
        for problem in (paper.MEAN, *PAPER_PROBLEMS)
    )
    head = f"<thead><tr><th></th>{top}</tr><tr><th></th>{methods}</tr></thead>"
    return f'<table class="paper">{head}<tbody>{body}</tbody></table>', reasons
