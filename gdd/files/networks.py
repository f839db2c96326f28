"""GraphML and GML, through networkx."""

import re
from collections import Counter, defaultdict
from typing import Any

import numpy as np

from gdd.errors import GddError
from gdd.files.cells import to_integer, to_number
from gdd.files.matrix import above_threshold
from gdd.files.reading import Reading, blaming
from gdd.files.versions import check_version
from gdd.graph import Graph
from gdd.types import Groups


def is_network(text: str) -> bool:
    start = text[:5000]
    return (start.lstrip().startswith("<") and "graphml" in start) or bool(
        re.search(r"(?m)^\s*graph\s*\[", start)
    )


def parse_network(text: str) -> Any:
    """The file as a networkx graph."""
    import networkx as nx
    from defusedxml.ElementTree import fromstring

    if text.lstrip().startswith("<"):
        text = re.sub(r"^\s*<\?xml[^>]*\?>", "", text)  # it is decoded already
        with blaming("GraphML"):
            fromstring(text)  # refuses entities, which could expand past any limit
            network = nx.parse_graphml(text)
        check_version("graph", network.graph.get("format_version", 1))
        return network
    with blaming("GML"):
        # As a multigraph, an edge that is listed twice is no error.
        repeats = re.sub(r"(?m)^(\s*graph\s*\[)", r"\1 multigraph 1 ", text, count=1)
        return nx.parse_gml(text if "multigraph" in text else repeats, label=None)


def graph_from_network(network: Any, reading: Reading) -> Graph:
    nodes = _in_order(network)
    if not nodes:
        raise GddError("The graph has no vertices.")
    if network.is_directed():
        reading.say("The graph is directed. Reading taken: directions are ignored.")
    index = {node: i for i, node in enumerate(nodes)}
    edges = [(index[u], index[v], data.get("weight", 1)) for u, v, data in network.edges(data=True)]
    weights = [to_number(str(weight)) for _, _, weight in edges]
    if None in weights:
        raise GddError(f"The edge weight {edges[weights.index(None)][2]!r} is not a number.")
    pairs = np.array([edge[:2] for edge in edges], int).reshape(-1, 2)
    kept = above_threshold(np.array(weights, float), reading)
    data = [network.nodes[node] for node in nodes]
    labels = [str(d.get("label", d.get("name", node))) for node, d in zip(nodes, data, strict=True)]
    repeats = Counter(labels)
    labels = [f"{t} ({n})" if repeats[t] > 1 else t for n, t in zip(nodes, labels, strict=True)]
    numbered = any(labels == [str(i + s) for i in range(len(nodes))] for s in (0, 1))
    return Graph.from_edges(len(nodes), pairs[kept], None if numbered else labels)


def groups_from_network(network: Any) -> Groups:
    """The groups that our GraphML export lists on each vertex."""
    members = defaultdict(list)
    for variable, node in enumerate(_in_order(network)):
        for group in re.findall(r"[0-9]+", str(network.nodes[node].get("groups", ""))):
            members[int(group)].append(variable)
    if not members:
        raise GddError("Its vertices have no `groups` attribute.")
    return tuple(tuple(members[group]) for group in sorted(members))


def _in_order(network: Any) -> list[Any]:
    """By number if the ids are numbers, and otherwise as listed."""
    numbers = {node: to_integer(str(node)) for node in network.nodes}
    return (
        list(numbers)
        if None in numbers.values()
        else sorted(numbers, key=lambda n: numbers[n] or 0)
    )
