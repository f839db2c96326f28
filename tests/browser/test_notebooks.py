"""Cells run in a real Jupyter kernel, and their outputs are shown on one page with no network."""

import nbformat
from nbclient import NotebookClient
from playwright.sync_api import expect

CELLS = [
    "import sys, gdd, networkx as nx\nprint({'streamlit', 'plotly'} & set(sys.modules))",
    "gdd.decompose(gdd.load_problem('eight-groups').graph)",
    "gdd.decompose(nx.relabel_nodes(nx.path_graph(9), {4: '</iframe><b>'}))",
    "gdd.load_problem('surface:size=9')",
    "gdd.detect(gdd.load_problem('ring')).graph",
    "gdd.optimize(gdd.load_problem('ring'), evaluations=3000)",
    "gdd.optimize(gdd.from_formula('x*y - 3'), algorithm='cso', evaluations=3000)",
    "gdd.Problem.from_callable(sum, [0, 0], [1, 1])",
]


def run_cells(cells, folder):
    notebook = nbformat.v4.new_notebook(cells=[*map(nbformat.v4.new_code_cell, cells)])
    NotebookClient(notebook, timeout=240, resources={"metadata": {"path": folder}}).execute()
    return [output for cell in notebook.cells for output in cell.outputs]


def test_results_draw_themselves_offline_several_to_a_page(new_user, tmp_path):
    printed, *shown = run_cells(CELLS, tmp_path)
    assert printed.text == "set()\n"
    page = '<meta charset="utf-8">' + "".join(output.data["text/html"] for output in shown)
    (tmp_path / "cells.html").write_text(page, encoding="utf-8")
    user = new_user(offline=True)
    user.page.goto((tmp_path / "cells.html").as_uri())
    frames = [user.page.locator("iframe").nth(k).content_frame for k in range(4)]
    first, second = (frame.get_by_test_id("rogd-player") for frame in frames[:2])
    second.press("ArrowRight")
    expect(second).to_have_attribute("data-step", "1")
    expect(first).to_have_attribute("data-step", "0")
    expect(frames[2].get_by_test_id("graph-picture")).to_have_attribute("data-variables", "81")
    frames[3].get_by_role("button", name="Groups as nodes").click()
    expect(frames[3].get_by_text("a group, by size")).to_be_visible()
    expect(user.page.locator(".gdd-curve")).to_have_count(2)
    for curve in user.page.locator(".gdd-curve polyline").all():
        assert curve.bounding_box()["height"] > 200
    user.sees("Its graph is not known")
    assert user.page.locator("b").count() == 0
