"""Which loop computes each node, and which nodes pass through memory.

Small dimensions are written out, and the others are looped over, so that the code does not grow
with the number of labels. A node is computed as late as it can be, inside the loop that uses it.
It is stored only if another loop needs it, or the same loop needs it at other labels.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Container, Iterable, Sequence
from dataclasses import dataclass

from seawall.model import Dimension, Dimensions, Node, graph
from seawall.model.graph import VIEWS

_MOST_WRITTEN_OUT = 6
"""Cells of the small dimensions together."""
_LONGEST_CHAIN = 60
"""Of nodes computed in place, which bounds the depth of recursion in writing them."""


@dataclass(frozen=True)
class Nest:
    """Loops over some dimensions. Deeper nests run first."""

    depth: int
    loops: Dimensions
    within: Node | None = None
    """The sum, if this is the inner loop of one."""


@dataclass(frozen=True)
class _Use:
    nest: Nest
    is_aligned: bool
    """Whether each turn of the nest reads just that turn's cells."""


class Schedule:
    def __init__(self, roots: Sequence[Node], known: Container[Node]) -> None:
        """`known` nodes are already in memory."""
        self._known = known
        nodes = list(graph.walk(roots, stop=known.__contains__))
        self._written_out = _smallest(dimension for node in nodes for dimension in node.dims)
        self._uses: dict[Node, set[_Use]] = defaultdict(set)
        self._chain: dict[Node, int] = defaultdict(int)
        self._homes: dict[Node, Nest] = {}
        for root in roots:
            self._uses[root].add(_Use(self.last_nest(root), is_aligned=True))
        for node in reversed(nodes):
            if not self._is_ready(node):
                self._place(node)
        self.stored = {node: self._homes[node] for node in nodes if node in self._homes}
        """The nodes that pass through memory, each after those that it needs."""

    def is_looped(self, dimension: Dimension) -> bool:
        return (dimension.size, dimension.position) not in self._written_out

    def last_nest(self, node: Node) -> Nest:
        return Nest(0, self._loops(node))

    def can_overwrite(self, register: Node) -> bool:
        """Whether nothing reads a cell of `register` after the turn that computes its new value."""
        own = _Use(self.last_nest(register), is_aligned=True)
        return all(use == own or use.nest.depth > 0 for use in self._uses[register])

    def _loops(self, node: Node) -> Dimensions:
        return tuple(sorted(filter(self.is_looped, node.dims)))

    def _is_ready(self, node: Node) -> bool:
        return node in self._known or not node.args

    def _place(self, node: Node) -> None:
        uses, chain = self._uses[node], self._chain[node]
        if self._must_store(node):
            depth = max(
                use.nest.depth + (not use.is_aligned or use.nest.within is not None) for use in uses
            )
            self._homes[node] = Nest(depth, self._loops(node))
            uses, chain = {_Use(self._homes[node], is_aligned=True)}, 0
        for arg in node.args:
            self._uses[arg].update(self._use_by(node, arg, use) for use in uses)
            self._chain[arg] = max(self._chain[arg], chain + 1)

    def _must_store(self, node: Node) -> bool:
        uses = self._uses[node]
        if self._chain[node] > _LONGEST_CHAIN:
            return True
        if node.op in VIEWS:
            return False
        if not all(use.is_aligned for use in uses):
            return True
        is_cheap = node.op == "multiply" and all(map(self._is_ready, node.args))
        return len(uses) > 1 and not is_cheap

    def _use_by(self, node: Node, arg: Node, use: _Use) -> _Use:
        nest = use.nest
        if node.op == "sum" and self.is_looped(node.detail):
            nest = Nest(nest.depth, graph.union([nest.loops, (node.detail,)]), node)
        is_moved = node.op == "rename" and any(self.is_looped(old) for old, _ in node.detail)
        is_moved |= node.op == "shift" and self.is_looped(node.detail)
        return _Use(nest, use.is_aligned and not is_moved and self._loops(arg) == nest.loops)


def _smallest(dimensions: Iterable[Dimension]) -> set[tuple[int, int]]:
    """The dimensions to write out, by size and position so that a matrix's columns go with them."""
    chosen, cells = set(), 1
    for size, position in sorted({(d.size, d.position) for d in set(dimensions)}):
        if (cells := cells * size) <= _MOST_WRITTEN_OUT:
            chosen.add((size, position))
    return chosen
