"""Where each variable is drawn. Dense clusters become discs, with shared variables between them.

Distances are in units of the spacing between neighbouring dots. The layout depends on the graph
alone, so a variable keeps its place on every page and under every setting.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from gdd.decomposition import decompose
from gdd.figures.placement import is_ringed, place_discs, push_apart
from gdd.graph import Graph, membership
from gdd.types import Floats, Groups, Ints, Progress, no_progress

_EVERY_EDGE_UP_TO = 2_000
_MOST_EDGES = 12_000
_MOST_UNCLUSTERED = 20
_DENSE = 0.3


@dataclass(frozen=True, eq=False)
class Layout:
    points: Floats
    clusters: Groups  # the separable variables, if they are many, come last
    discs: Floats  # x, y and radius of each cluster
    spokes: Ints  # (variable, cluster): one line for all its edges into the cluster
    edges: Ints  # those drawn one by one
    every_edge: bool  # if so there are no spokes, and the discs need no drawing

    @property
    def line_opacity(self) -> float:
        """Fainter as the lines grow many, so that they never merge into a solid."""
        lines = len(self.edges) + len(self.spokes)
        return round(float(np.interp(lines, [60, 300, 1500, 6000], [0.8, 0.5, 0.25, 0.07])), 2)


def lay_out(graph: Graph, progress: Progress = no_progress) -> Layout:
    size = graph.dimension
    clusters = _clusters(graph, progress)
    holds = membership(clusters, size)
    sizes = np.array([len(cluster) for cluster in clusters])
    inside = holds.sum(axis=0) > 0
    # How much of each cluster a variable touches; one that touches any floats between them.
    touch = sparse.csr_array(
        (graph.adjacency @ holds.T).multiply(~inside[:, None]) / np.maximum(sizes, 1)
    )
    touch.eliminate_zeros()
    floats = np.diff(touch.indptr) > 0
    loose = np.flatnonzero(~inside & ~floats)

    edges = graph.edges
    attached = (touch + holds.T).astype(bool)
    explained = attached[edges[:, 0]].multiply(attached[edges[:, 1]]).sum(axis=1) > 0
    owner = np.zeros(size, int)  # the disc that stands for each variable
    if clusters:
        owner[:] = (touch + holds.T).argmax(axis=1)
    owner[loose] = len(clusters) + np.arange(len(loose))
    spokes = np.column_stack(touch.nonzero())
    linked = [owner[edges[~explained]], np.column_stack([owner[spokes[:, 0]], spokes[:, 1]])]
    links = Graph.from_edges(len(clusters) + len(loose), np.vstack(linked)).adjacency

    shapes = [_fill_disc(len(cluster)) for cluster in clusters]
    radii = np.array([np.hypot(*shape.T).max() + 0.7 for shape in shapes] + [0.5] * len(loose))
    room = np.where(
        np.arange(len(radii)) < len(clusters), 0.7 + 0.16 * radii if floats.any() else 0.3, 0.3
    )
    centres = place_discs(links, radii + room)

    points = np.zeros((size, 2))
    points[loose] = centres[len(clusters) :]
    for cluster, shape, centre in zip(clusters, shapes, centres, strict=False):
        points[list(cluster)] = centre + shape
    if floats.any():
        rows = np.flatnonzero(floats)
        held = sparse.hstack([touch[rows], 0.3 * graph.adjacency[rows][:, loose]], format="csr")
        points[floats] = _float_between(held, len(clusters), centres, radii)
    discs = np.column_stack([centres, radii])[: len(clusters)]
    if len(edges) <= _EVERY_EDGE_UP_TO:
        return Layout(points, clusters, discs, spokes[:0], edges, True)
    rest = edges[~explained]
    return Layout(points, clusters, discs, spokes, rest[:: len(rest) // _MOST_EDGES + 1], False)


def redraw(layout: Layout, before: Graph, after: Graph) -> Layout:
    """The same places for an edited graph. Every added edge is drawn on its own."""
    if layout.every_edge:
        return replace(layout, edges=after.edges[:_MOST_EDGES])
    drawn = Graph.from_edges(after.dimension, layout.edges).adjacency.multiply(after.adjacency)
    edges = Graph(
        sparse.csr_array(drawn + (after.adjacency > before.adjacency)), after.labels
    ).edges
    return replace(layout, edges=edges[:: len(edges) // _MOST_EDGES + 1])


def _clusters(graph: Graph, progress: Progress) -> Groups:
    """The leaves of the default decomposition that are dense, and the separable variables."""
    if graph.dimension <= _MOST_UNCLUSTERED:
        return ()
    result = decompose(graph, adjust=False, progress=progress)
    leaves = [
        node.variables
        for node in result.tree
        if (node.size > 2 and node.stop)
        # Even one variable stands for a group, if it is all that a larger group has to itself.
        or (node.group is not None and len(result.groups[node.group]) > 4)
    ]
    holds = membership(leaves, graph.dimension)
    inner = (holds @ graph.adjacency).multiply(holds).sum(axis=1)
    dense = [
        leaf
        for leaf, ends in zip(leaves, inner, strict=True)
        if ends >= (len(leaf) - 1) * (len(leaf) * _DENSE if len(leaf) > 30 else len(leaf) * 0.8)
        or ends > 16 * len(leaf)
    ]
    return (*dense, result.separable) if len(result.separable) > 2 else tuple(dense)


def _fill_disc(count: int) -> Floats:
    """A polygon, on which every edge can be seen, or for many points a sunflower."""
    k = np.arange(count)
    if count <= 14:
        radius, angle = (
            np.full(count, 0.55 / np.sin(np.pi / count) if count > 1 else 0),
            2 * np.pi * k / count,
        )
    else:
        radius, angle = 0.6 * np.sqrt(k + 0.5), k * np.pi * (3 - np.sqrt(5))
    return radius[:, None] * np.column_stack([np.sin(angle), -np.cos(angle)])


def _float_between(held: sparse.csr_array, clusters: int, centres: Floats, radii: Floats) -> Floats:
    """Between the discs that each variable is held by, and clear of everything."""
    count, pull = held.shape[0], sparse.csr_array(held / radii**0.5)
    start = pull @ centres / pull.sum(axis=1)[:, None]
    if is_ringed(radii[:clusters], (held.T @ held)[:clusters, :clusters].nnz - clusters):
        start += 0.2 * (centres[:clusters].mean(axis=0) - start)  # off the ring, into its middle
    everything = np.vstack([start, centres])
    movable = np.arange(len(everything)) < count
    return push_apart(everything, np.append(np.full(count, 0.62), radii), movable)[:count]
