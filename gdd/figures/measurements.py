"""Each pair's measured difference against its threshold."""

import numpy as np
import plotly.graph_objects as go

from gdd.analysis.evidence import Case
from gdd.detection.results import Evidence
from gdd.figures.palette import FALSE, MISSED, NEUTRAL, nth_colour
from gdd.figures.style import axis, figure, plain

_MOST_POINTS = 1_500  # of each kind


def evidence_figure(case: Case, evidence: Evidence, focus: int | None = None) -> go.Figure:
    """Each pair's difference against its threshold. Where there are many, a sample is drawn."""
    size, labels = evidence.dimension, case.problem.labels
    first, second = np.triu_indices(size, 1)
    kind = np.zeros(len(first), np.int8)
    graphs = (case.graph, case.missed, case.false)
    for code, graph in enumerate(graphs, 1):
        if graph and graph.edge_count:
            kind[evidence.index(*graph.edges.T)] = code
    if focus is not None:
        kind[(first != focus) & (second != focus)] = -1
    positive = [
        values[values > 0].min(initial=np.inf)
        for values in (evidence.difference, evidence.threshold)
    ]
    floor = min(*positive, 1e300) / 30
    styles = [
        ("no edge", NEUTRAL, "circle"),
        ("edge", nth_colour(2), "circle"),
        ("missed edge", MISSED, "square-open"),
        ("false edge", FALSE, "x"),
    ]
    traces = []
    for code, (name, colour, symbol) in enumerate(styles):
        pairs = np.flatnonzero(kind == code)
        shown = np.random.default_rng(0).permutation(pairs)[:_MOST_POINTS]
        if pairs.size:
            traces.append(
                go.Scatter(
                    x=np.maximum(evidence.threshold[shown], floor),
                    y=np.maximum(evidence.difference[shown], floor),
                    mode="markers",
                    name=f"{name} ({len(pairs):,})",
                    marker={"color": colour, "symbol": symbol, "size": 6, "opacity": 0.7},
                    text=[plain(f"{labels[first[k]]} and {labels[second[k]]}") for k in shown],
                    customdata=evidence.difference[shown],
                    hovertemplate="%{text}<br>difference %{customdata:.3g}<br>threshold %{x:.3g}",
                )
            )
    ends = [
        max(evidence.threshold.min(initial=1e300), floor) / 3,
        max(evidence.threshold.max(initial=0), floor) * 3,
    ]
    line = {"color": NEUTRAL, "dash": "dash"}
    traces.append(
        go.Scatter(x=ends, y=ends, mode="lines", name="difference = threshold", line=line)
    )
    log = {"type": "log", "exponentformat": "power", "nticks": 7}
    difference = axis("Difference Λ (0 at the bottom)", **log)
    return figure(traces, 480, xaxis=axis("Threshold", **log), yaxis=difference)
