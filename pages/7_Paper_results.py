"""The paper's Tables I–III, computed live."""

import streamlit as st

from gdd.problems import data
from gdd.studies import paper
from gdd.ui.paper_results import grid
from gdd.ui.shell import frame, widgets
from gdd.ui.shell.data_offer import offer_data

TABLES = {f"Table {table.number}: {table.title}": table for table in paper.TABLES}

with frame.page("Paper results", "The paper's tables, recomputed") as workspace:
    available = data.is_available()
    if not available:
        offer_data()
    st.markdown(
        "Each cell has **our figure**, with :gray[the paper's] under it. ▲▼ mark a difference: "
        "blue where ours is better, orange where it is worse. Click a cell to open it in the "
        "explorer."
    )
    name, tab = widgets.tabs(list(TABLES), "paper_table")
    table, seed = TABLES[name], workspace.seed
    with tab:
        if available:
            rows = grid.fill_in(table, seed, st.session_state.get("recompute", False))
            grid.show_grid(table, rows, seed)
            with st.container(horizontal=True):
                widgets.table_downloads(paper.as_table(table, rows), f"table-{table.number}")
                st.button("Compute again", key="recompute")
        else:
            grid.show_unlinked(st, table, {})
    widgets.show_code(
        "from gdd.studies import paper\n\n"
        f"*_, rows = paper.fill_rows(seed={seed})\n"
        f"print(paper.as_table(paper.TABLES[{paper.TABLES.index(table)}], rows).as_markdown())"
    )
