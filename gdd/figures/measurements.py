"""Each pair's measured difference against its threshold and the noise floor."""

import numpy as np
import plotly.graph_objects as go

from gdd.analysis.evidence import Case
from gdd.detection.results import Evidence, Readings
from gdd.figures.palette import DOUBTFUL, FALSE, MISSED, NEUTRAL, faded, nth_colour
from gdd.figures.style import axis, figure, plain
from gdd.types import Ints

MOST_POINTS = 1_500  # of each kind
_MARGIN = 3  # a factor, since both axes are logarithmic
_ZERO_GAP = 30  # zero is drawn this many times under the least value
_LEAST_THRESHOLD = 1e-200  # under this, f was exactly 0 at all four points
_KINDS = (
    ("no edge", NEUTRAL, "circle"),
    ("edge", nth_colour(2), "circle"),
    ("missed edge", MISSED, "square-open"),
    ("false edge", FALSE, "x"),
    ("doubtful", DOUBTFUL, "diamond"),
)


def evidence_figure(
    case: Case, evidence: Evidence | Readings, focus: int | None = None, floor: float | None = None
) -> go.Figure:
    """Where there are many pairs, a sample is drawn. Differences under `floor` are shaded."""
    labels = case.problem.labels
    first, second = evidence.pairs.T
    kind = _kinds(case, first, second)
    if focus is not None:
        kind[(first != focus) & (second != focus)] = -1
    least = min(
        values[values > _LEAST_THRESHOLD].min(initial=floor or 1.0)
        for values in (evidence.difference, evidence.threshold)
    )
    zero = least / _ZERO_GAP
    ends = [
        max(evidence.threshold.min(), zero) / _MARGIN,
        max(evidence.threshold.max(), zero) * _MARGIN,
    ]
    traces = [_noise_band(ends, zero / _MARGIN, floor)] if floor else []
    for code, (name, colour, symbol) in enumerate(_KINDS):
        pairs = np.flatnonzero(kind == code)
        shown = np.random.default_rng(0).permutation(pairs)[:MOST_POINTS]
        if pairs.size:
            traces.append(
                go.Scatter(
                    x=np.maximum(evidence.threshold[shown], zero),
                    y=np.maximum(evidence.difference[shown], zero),
                    mode="markers",
                    name=f"{name} ({len(pairs):,})",
                    marker={"color": colour, "symbol": symbol, "size": 6, "opacity": 0.7},
                    text=[plain(f"{labels[first[k]]} and {labels[second[k]]}") for k in shown],
                    customdata=evidence.difference[shown],
                    hovertemplate="%{text}<br>difference %{customdata:.3g}<br>threshold %{x:.3g}",
                )
            )
    line = {"color": NEUTRAL, "dash": "dash"}
    traces.append(
        go.Scatter(x=ends, y=ends, mode="lines", name="difference = threshold", line=line)
    )
    log = {"type": "log", "exponentformat": "power", "nticks": 7}
    difference = axis("Difference Λ (0 at the bottom)", **log)
    drawn = figure(traces, 420, xaxis=axis("Threshold", **log), yaxis=difference)
    return drawn.update_layout(legend_traceorder="normal")


def _kinds(case: Case, first: Ints, second: Ints) -> Ints:
    """Each pair's row of `_KINDS`."""
    found = case.grouping.interactions
    codes = first * case.problem.dimension + second
    kind = np.zeros(len(codes), np.int8)
    graphs = (case.graph, case.missed, case.false, found.doubtful if found else None)
    for row, graph in enumerate(graphs, 1):
        if graph and graph.edge_count:
            kind[np.isin(codes, graph.edges @ [case.problem.dimension, 1])] = row
    return kind


def _noise_band(ends: list[float], bottom: float, floor: float) -> go.Scatter:
    return go.Scatter(
        x=[*ends, *ends[::-1]],
        y=[bottom, bottom, floor, floor],
        mode="none",
        fill="toself",
        fillcolor=faded(DOUBTFUL, 0.16),
        name=f"under the noise floor, {floor:.1g}",
        hoverinfo="skip",
    )
