"""From a workspace to what its pictures draw, cached on its inputs."""

from typing import Any

from gdd.figures.layout import lay_out
from gdd.figures.player import recording
from gdd.figures.scene import Scene, build_scene
from gdd.ui.shell.cache import remember
from gdd.ui.shell.compute import (
    decomposition,
    detection_key,
    graph_bytes,
    grouping,
    key,
    problem,
    with_gdd,
)
from gdd.workspace import Workspace


def scene(w: Workspace) -> Scene:
    """The method's groups, on its own graph or, if it has none, on that of `with_gdd`."""
    groups, ideal = grouping(w), problem(w).ideal_groups
    drawn = w if groups.interactions else with_gdd(w)
    graph = groups.interactions.graph if groups.interactions else decomposition(w).graph
    size = graph_bytes(graph) + 300 * graph.dimension
    layout_key = ("layout", detection_key(drawn), w.edits)
    layout = remember(
        layout_key, "Laying out the graph", lambda p: lay_out(graph, p), lambda _: size
    )
    return remember(
        key("scene", w),
        "",
        lambda _: build_scene(graph, groups.groups, ideal, layout),
        lambda _: size,
    )


def recorded(w: Workspace) -> dict[str, Any]:
    """What the player replays."""
    w = with_gdd(w)
    result, drawn = decomposition(w), scene(w)
    size = 1500 * len(result.steps) + 8 * graph_bytes(result.graph)
    return remember(
        key("recording", w),
        "Preparing the player",
        lambda p: recording(result, drawn, p),
        lambda _: size,
    )
