"""Recursive overlapping group decomposition. Line numbers are those of the paper's Algorithm 4."""

import math
from collections import deque
from dataclasses import replace

import numpy as np

from gdd.bitsets import pack, unpack
from gdd.decomposition.balanced import balanced_cut, is_mesh
from gdd.decomposition.bitgraph import BitGraph
from gdd.decomposition.orphans import adopt_orphans
from gdd.decomposition.separator import find_separator
from gdd.decomposition.settings import Settings
from gdd.decomposition.trace import Node, Step, Stop
from gdd.errors import LimitError
from gdd.graph import Graph
from gdd.types import Progress

_MOST_NODES_PER_VARIABLE = 50


class Rogd:
    """One run. Afterwards `groups`, `separable`, `tree` and `steps` hold what it did."""

    def __init__(self, graph: Graph, settings: Settings, progress: Progress) -> None:
        self.tree: list[Node] = []
        self.steps: list[Step] = []
        self.groups: list[set[int]] = []
        self._source, self._settings, self._progress = graph, settings, progress
        self._graph = BitGraph(graph)
        # Sets of BitGraph vertices, by node: its own, its ancestors' separators, its separator.
        self._part: list[int] = []
        self._above: list[int] = []
        self._cut: dict[int, int] = {}
        self._placed = 0
        roots, alone = self._components(self._graph.everything)  # Algorithm 1, lines 3–6
        self.separable = self._graph.variables(alone)
        self._run(roots)
        separators = [node.separator for node in self.tree]
        self.steps += adopt_orphans(graph, self.groups, separators, settings.cuts == "balanced")

    def _run(self, roots: list[int]) -> None:
        queue = deque(self._new_node(root, None) for root in roots)  # lines 5–8
        self.steps.append(Step("start", variables=self.separable, nodes=tuple(queue)))
        while queue:  # line 10
            node = queue.popleft()  # lines 11–12
            self.steps.append(Step("take", node))
            separator, stop = self._examine(node)  # lines 13–14
            if stop:
                self.steps.append(Step("stop", node))
                self._finish(node, stop)  # lines 15–18
            else:
                queue.extend(self._split(node, separator))  # lines 20–30
            self._progress(self._graph.weigh(self._placed), self._source.dimension)

    def _examine(self, node: int) -> tuple[int, Stop | None]:
        """The node's minimum separator, or why it is a leaf."""
        size = self.tree[node].size
        if size <= self._settings.leaf_size_for(self._source.dimension):
            return 0, "alpha"
        too_large = math.ceil(min(size / self._settings.beta, size))
        if self._settings.cuts == "balanced":
            return self._balanced(node, too_large)
        separator = find_separator(self._graph, self._part[node], too_large)
        if separator is None:
            return 0, "complete"
        return (separator, None) if separator else (0, "beta")

    def _balanced(self, node: int, too_large: int) -> tuple[int, Stop | None]:
        graph, size = self._graph, self.tree[node].size
        vertices = np.flatnonzero(unpack(self._part[node], graph.size))
        links, weights = graph.matrix[vertices][:, vertices].astype(float), graph._weights[vertices]
        if links.nnz == len(vertices) * (len(vertices) - 1):
            return 0, "complete"
        cut = balanced_cut(links, weights, too_large)
        if cut is None:
            return 0, "beta"
        if size <= self._settings.mesh_size_for(self._source.dimension):
            own = list(self.tree[node].variables)
            if is_mesh(self._source.adjacency[own][:, own].toarray(), weights[cut.separator].sum()):
                return 0, "mesh"
        separator, *ends = (sum(1 << v for v in vertices[some].tolist()) for some in cut)
        self.tree[node] = replace(self.tree[node], ends=tuple(map(graph.variables, ends)))
        return separator, None

    def _split(self, node: int, separator: int) -> list[int]:
        """Remove the separator and return the children that are to be queued."""
        graph = self._graph
        variables = graph.variables(separator)
        self._cut[node] = separator
        self.steps.append(Step("separator", node, variables))
        rest = self._part[node] ^ separator  # line 20
        parts, isolated = self._components(rest, graph.neighbours(separator))  # line 21
        if not self._settings.rule2:  # Rule 2 holds the separator back until the end
            parts = [part | separator & graph.neighbours(part) for part in parts]
        rejoined = 0 if self._settings.rule2 else separator & graph.neighbours(isolated)
        collected = [self._new_node(isolated | rejoined, node)] if isolated else []
        queued = [self._new_node(part, node) for part in parts]  # lines 27–30
        children = (*collected, *queued)
        self.tree[node] = replace(self.tree[node], separator=variables, children=children)
        self.steps.append(Step("split", node, variables, tuple(queued)))
        for child in collected:  # lines 22–26, Rule 3
            self.steps.append(Step("collect", child, graph.variables(isolated)))
            self._finish(child, "isolated")
        return queued

    def _finish(self, node: int, stop: Stop) -> None:
        """Make a leaf, with what Rule 1 adds back, into a group."""
        added = self._rule1(node) if self._settings.rule2 else 0
        group = len(self.groups)
        self._placed |= self._part[node] | added
        self.groups.append(set(self._graph.variables(self._part[node] | added)))
        self.tree[node] = replace(self.tree[node], stop=stop, group=group)
        self.steps.append(Step("group", node, self._graph.variables(added), groups=(group,)))

    def _rule1(self, node: int) -> int:
        """Algorithm 3: the ancestors' separator variables that this leaf takes."""
        touching = self._graph.neighbours(self._part[node]) & self._above[node]
        if self._settings.rule1 == "touching":
            return touching
        added = 0
        ancestor = self.tree[node].parent
        while ancestor is not None and touching & ~added:
            if self._cut[ancestor] & touching:
                added |= self._cut[ancestor]
            ancestor = self.tree[ancestor].parent
        return added

    def _components(self, mask: int, seeds: int | None = None) -> tuple[list[int], int]:
        """The connected parts of two or more variables, and the set of variables left alone."""
        parts = self._graph.components(mask, seeds)
        alone = sum(part for part in parts if self._graph.weigh(part) == 1)
        return [part for part in parts if not part & alone], alone

    def _new_node(self, part: int, parent: int | None) -> int:
        """Algorithm 2."""
        index = len(self.tree)
        if index > _MOST_NODES_PER_VARIABLE * self._source.dimension:
            raise LimitError(
                f"The limit is {_MOST_NODES_PER_VARIABLE} tree nodes per variable. Without Rule 2 "
                "this graph's separators are copied past it: raise β or switch Rule 2 on."
            )
        depth = 0 if parent is None else self.tree[parent].depth + 1
        self.tree.append(Node(index, parent, depth, pack(self._graph.variable_flags(part))))
        self._part.append(part)
        self._above.append(0 if parent is None else self._above[parent] | self._cut[parent])
        return index
