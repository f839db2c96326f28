"""Pictures of scores: against the ideal, and across methods."""

from collections.abc import Sequence
from typing import NamedTuple

import plotly.graph_objects as go

from gdd.figures.palette import NEUTRAL, SEPARATOR, faded, nth_colour
from gdd.figures.style import axis, figure, plain
from gdd.metrics import Score
from gdd.naming import list_names

_MOST_BARS = 60


class _Bar(NamedTuple):
    name: str
    colour: str
    parts: tuple[set[int], set[int], set[int]]  # matched, missing, redundant


class Standing(NamedTuple):
    """One method's result on one problem."""

    label: str
    evaluations: int
    groups: int
    overlap_rate: float
    redundancy_rate: float
    uses_gdd: bool


def match_figure(score: Score, labels: Sequence[str], reference: str = "Ideal") -> go.Figure:
    """A bar for each reference group: its variables that are matched or missing, and the extras."""
    bars = _bars(score)
    if len(bars) > _MOST_BARS:  # keep the worst, and pool the rest
        worst = sorted(bars, key=lambda bar: -len(bar.parts[1]) - len(bar.parts[2]))[:_MOST_BARS]
        reference += f" group (the {_MOST_BARS} with most errors, of {len(bars)})"
        bars = [bar for bar in bars if bar in worst]
    else:
        reference += " group"
    markers = {
        "Matched": {"color": [bar.colour for bar in bars]},
        "Missing": {"color": "rgba(0,0,0,0)", "line": {"color": NEUTRAL, "width": 1.5}},
        "Redundant": {"color": faded(SEPARATOR, 0.85), "pattern": {"shape": "/", "size": 6}},
    }
    traces = [
        go.Bar(
            name=name,
            x=[bar.name for bar in bars],
            y=[len(bar.parts[k]) for bar in bars],
            marker=marker,
            hovertext=[plain(list_names(labels[v] for v in sorted(bar.parts[k]))) for bar in bars],
            hovertemplate="%{y}: %{hovertext}",
        )
        for k, (name, marker) in enumerate(markers.items())
    ]
    groups = axis(plain(reference), type="category")
    chart = figure(traces, 300, barmode="stack", xaxis=groups, yaxis=axis("Variables"))
    return chart.update_layout(legend_traceorder="normal")


def _bars(score: Score) -> list[_Bar]:
    """Separable variables share one bar, and so do found groups without a partner."""
    partner = dict(score.pairs)
    bars, alone = [], _Bar("alone", NEUTRAL, (set(), set(), set()))
    for index, group in enumerate(score.ideal):
        wanted, found = set(group), set(score.found[partner[index]] if index in partner else ())
        parts = (wanted & found, wanted - found, found - wanted)
        if len(group) > 1:
            bars.append(_Bar(str(index + 1), nth_colour(index), parts))
        else:
            for pooled, part in zip(alone.parts, parts, strict=True):
                pooled.update(part)
    partnered = set(partner.values())
    spare = set().union(*(group for k, group in enumerate(score.found) if k not in partnered))
    return bars + [
        bar for bar in (alone, _Bar("spare", NEUTRAL, (set(), set(), spare))) if any(bar.parts)
    ]


def ranking_figure(standings: Sequence[Standing]) -> go.Figure:
    """The methods in the order given, with both rates beside their cost."""
    names = [plain(standing.label) for standing in standings]
    colours = [nth_colour(0) if standing.uses_gdd else NEUTRAL for standing in standings]
    panels: dict[str, tuple[Sequence[float], str]] = {
        "Overlap rate, % (higher is better)": ([s.overlap_rate for s in standings], "%{x:.1f}"),
        "Redundancy rate, % (lower is better)": (
            [s.redundancy_rate for s in standings],
            "%{x:.1f}",
        ),
        "Evaluations": ([s.evaluations for s in standings], "%{x:,}"),
    }
    traces, axes = [], {}
    for k, (title, (values, text)) in enumerate(panels.items(), 1):
        bar = go.Bar(x=values, y=names, orientation="h", xaxis=f"x{k}", marker_color=colours)
        traces.append(
            bar.update(texttemplate=text, textposition="outside", cliponaxis=False, name=title)
        )
        reach = 1.3 * (max(*values, 1) if k == 3 else 100)
        domain = [(k - 1) / 3, k / 3 - 0.02]
        axes[f"xaxis{k}"] = axis(
            title, domain=domain, range=[0, reach], side="top", showticklabels=False
        )
    methods = axis(autorange="reversed", dtick=1)
    return figure(traces, 70 + 27 * len(names), showlegend=False, yaxis=methods, **axes)
