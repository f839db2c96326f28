"""The interactive graph: a pyvis network in our own template, which works offline."""

from dataclasses import dataclass

from jinja2 import ChoiceLoader

from gdd.figures.palette import NEUTRAL, SEPARATOR, faded
from gdd.figures.scene import Scene
from gdd.figures.web import TEMPLATES, bundle, script_json
from gdd.types import Ints

_UNIT = 40  # vis-network's pixels per unit of the layout
_MOST_OVERLAID = 6_000


@dataclass(frozen=True, eq=False)
class Overlay:
    """Edges drawn over the graph in a colour of their own."""

    title: str
    colour: str
    edges: Ints
    dashed: bool = False


def network_html(
    scene: Scene, title: str, overlays: tuple[Overlay, ...] = (), focus: int | None = None
) -> str:
    """A whole page, with zoom, hover and search. `focus` opens it on one neighbourhood."""
    from pyvis.network import Network

    network = Network(heading=title)
    # Nodes and edges are assigned whole, because pyvis's add_edge takes quadratic time.
    network.nodes = [
        {
            "id": variable,
            "x": round(x * _UNIT),
            "y": round(y * _UNIT),
            "color": scene.colour_of(variable),
            "shape": "diamond" if scene.colour_of(variable) == SEPARATOR else "dot",
            "size": 19 if scene.colour_of(variable) == SEPARATOR else 12,
            "about": scene.describe(variable),  # not `title`, in which pyvis would run HTML
        }
        for variable, (x, y) in enumerate(scene.layout.points.tolist())
    ]
    few = scene.layout.every_edge
    network.edges = [{"from": i, "to": j} for i, j in scene.layout.edges.tolist()] if few else []
    network.options = {
        "physics": {"enabled": False},
        "layout": {"improvedLayout": False},
        "nodes": {"borderWidth": 0},
        "edges": {
            "smooth": False,
            "color": faded(NEUTRAL, scene.layout.line_opacity),
            "chosen": False,
        },
        "interaction": {
            "hover": True,
            "dragNodes": False,
            "keyboard": {"enabled": True, "bindToWindow": False, "autoFocus": False},
        },
    }
    extras = {
        "geometry": scene.geometry(),
        "unit": _UNIT,
        "everyEdge": few,
        "groups": scene.groups if scene.has_hulls else [],
        "colours": scene.colours,
        "discGroups": scene.disc_groups(),
        "focus": focus,
        "overlays": [
            vars(o)
            | {
                "count": len(o.edges),
                "edges": o.edges[:: len(o.edges) // _MOST_OVERLAID + 1].tolist(),
            }
            for o in overlays
        ],
    }
    loaders = [loader for loader in (TEMPLATES.loader, network.templateEnv.loader) if loader]
    network.templateEnv = TEMPLATES.overlay(loader=ChoiceLoader(loaders))
    own = {"extras": script_json(extras), "script": bundle("network/network.js")}
    network.template = network.templateEnv.get_template("network/network.html", globals=own)
    return network.generate_html(notebook=True)  # the mode in which pyvis uses `template`
