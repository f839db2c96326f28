"""How the groups change with noise and with the settings."""

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from gdd.figures.palette import nth_colour
from gdd.figures.style import axis, figure
from gdd.types import Floats


def noise_figure(percent: Sequence[float], curves: Floats, noise: str) -> go.Figure:
    """`curves` is what `noise_curves` returns."""
    traces = [
        go.Scatter(
            x=[f"{value:g}" for value in percent],
            y=curves[:, with_gdd, rate],
            name=f"{name}, {'with' if with_gdd else 'without'} GDD",
            mode="lines+markers",
            line={"color": nth_colour(rate), "dash": "solid" if with_gdd else "dot"},
            marker={
                "symbol": ("circle", "square")[rate] + ("" if with_gdd else "-open"),
                "size": 8,
            },
        )
        for rate, name in enumerate(("Overlap", "Redundancy"))
        for with_gdd in (1, 0)
    ]
    level = axis(f"{noise}, in % of the graph's edges", type="category")
    return figure(traces, 400, xaxis=level, yaxis=axis("Rate, %", range=[-3, 103]))


def sweep_figure(
    alphas: Sequence[float], betas: Sequence[float], values: Floats, title: str, high_is_good: bool
) -> go.Figure:
    heatmap = go.Heatmap(
        z=np.round(values, 1),
        x=[f"{beta:g}" for beta in betas],
        y=[f"{alpha:g}" for alpha in alphas],
        colorscale="Cividis",
        reversescale=not high_is_good,
        showscale=False,
        texttemplate="%{z}",
        xgap=2,
        ygap=2,
        hovertemplate="α %{y}, β %{x}: %{z}<extra></extra>",
    )
    axes = {"xaxis": axis("β", type="category"), "yaxis": axis("α", type="category")}
    return figure([heatmap], 380, title={"text": title, "font": {"size": 14}}, **axes)
