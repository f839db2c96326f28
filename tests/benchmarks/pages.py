"""The player and the pages, in headless Chromium."""

import re
import tempfile
import time
from pathlib import Path
from statistics import median

from playwright.sync_api import sync_playwright
from pyvis.network import Network

import gdd
from gdd.figures.layout import lay_out
from gdd.tables import Table
from tests.browser.chromium import launch
from tests.browser.driver import User, serve

# Reading a pixel back makes the browser finish drawing before the clock stops.
TIME_STEPS = """root => Array.from({ length: 124 }, (_, k) => {
    const step = Math.floor((k * root.dataset.steps) / 124);
    const started = performance.now();
    root.player.go(step, 0);
    root.querySelector("canvas").getContext("2d").getImageData(0, 0, 1, 1);
    return performance.now() - started;
})"""
TIME_RECOLOURING = """() => ["red", "blue", "green", "gold", "grey"].map(color => {
    const started = performance.now();
    nodes.update(nodes.getIds().slice(0, 100).map(id => ({ id, color })));
    network.redraw();
    document.querySelector("canvas").getContext("2d").getImageData(0, 0, 1, 1);
    return performance.now() - started;
})"""
READY = {
    "Compare": lambda page: page.locator(".barlayer .point").first,
    "ROGD": lambda page: page.locator("[data-testid=rogd-player][data-step]"),
    "Graph": lambda page: page.frame_locator("iframe").locator("body[data-ready]"),
}


def recolouring_milliseconds(browser):
    """The baseline: o1 with every edge, in pyvis's own page, physics and smoothing off."""
    graph = gdd.detect(gdd.load_problem("o1")).graph
    network = Network(cdn_resources="in_line")
    places = enumerate((40 * lay_out(graph).points).tolist())
    network.nodes = [{"id": v, "x": x, "y": y, "shape": "dot"} for v, (x, y) in places]
    network.edges = [{"from": i, "to": j} for i, j in graph.edges.tolist()]
    network.options = {
        "physics": {"enabled": False},
        "edges": {"smooth": False},
        "layout": {"improvedLayout": False},
    }
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "plain.html"
        path.write_text(
            re.sub(r'(src|href)="https?:[^"]*"', "", network.generate_html()), encoding="utf-8"
        )
        user = User(browser)
        user.page.goto(path.as_uri())
        user.page.wait_for_timeout(1000)
        return median(user.page.evaluate(TIME_RECOLOURING))


def milliseconds_until(click, ready):
    """Polled here, because Playwright's own waits back off to half a second."""
    started = time.perf_counter()
    click.dispatch_event("click")
    while not ready.count():
        assert time.perf_counter() - started < 120, "the page never appeared"
        time.sleep(0.01)
    return 1000 * (time.perf_counter() - started)


def visit(user, name):
    link = user.page.get_by_test_id("stSidebar").get_by_role("link", name=name)
    taken = milliseconds_until(link, READY[name](user.page))
    user.settle()
    return taken


def in_chromium():
    rows = []
    with sync_playwright() as playwright, serve() as address:
        browser = launch(playwright)
        baseline = recolouring_milliseconds(browser)
        for problem, size in (("o1", "o1"), ("gen:groups=200", "9,050 variables")):
            user = User(browser, address)
            user.open(f"Compare?problem={problem}")
            rows.append((f"{size}: ROGD usable, first visit", visit(user, "ROGD"), "2,000 on o1"))
            steps = user.player.evaluate(TIME_STEPS)
            rows.append((f"{size}: a step drawn, median", float(median(steps)), "50 on o1"))
            rows.append((f"{size}: a step drawn, slowest", float(max(steps)), ""))
            if problem == "o1":
                speedup = f"{baseline / median(steps):.0f}× our median step; at least 5×"
                rows.append(("o1: recolouring plain pyvis", float(baseline), speedup))
            rows.append((f"{size}: Graph drawn, first visit", visit(user, "Graph"), ""))
            rounds = [{name: visit(user, name) for name in READY} for _ in range(3)]
            for name in READY:
                rows.append(
                    (f"{size}: {name} drawn, cached", median(r[name] for r in rounds), "500 on o1")
                )
            user.context.close()
    return Table("Pages", ("Work", "Milliseconds", "Target"), tuple(rows), ",.0f")
