"""The code that computes some nodes and stores them."""

from __future__ import annotations

import itertools
from collections import ChainMap, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass

from seawall.engine.ir import ZERO, Code, Index, literal
from seawall.engine.operations import OPERATIONS
from seawall.engine.schedule import Nest, Schedule
from seawall.model import Dimension, Dimensions, Node, graph
from seawall.model.dimensions import cells

_LONGEST_WRITTEN_SUM = 16

Cell = Mapping[Dimension, Index]


@dataclass(frozen=True)
class Storage:
    """Where an array is: a pointer, an offset in vectors, and the order of its dimensions."""

    base: str
    offset: int
    dims: Dimensions


def assign(
    code: Code, targets: Sequence[tuple[Storage, Node]], known: Mapping[Node, Storage]
) -> int:
    """Store each node, all computed from the old contents of `known`.

    Returns how many vectors of `%scratch` the code uses.
    """
    return _Writer(code, targets, known).write()


class _Writer:
    def __init__(
        self, code: Code, targets: Sequence[tuple[Storage, Node]], known: Mapping[Node, Storage]
    ) -> None:
        self._code = code
        self._targets = [(storage, graph.spread(node, storage.dims)) for storage, node in targets]
        self._known = known
        self._schedule = Schedule([node for _, node in self._targets], known)
        self._stored: dict[Node, Storage] = {}
        self._scratch = 0
        self._values: ChainMap[object, str] = ChainMap()

    def write(self) -> int:
        nests: dict[Nest, list[tuple[Storage, Node]]] = defaultdict(list)
        for node, nest in self._schedule.stored.items():
            nests[nest].append((self._new_scratch(node.dims), node))
        registers = {storage: node for node, storage in self._known.items()}
        copies = []
        for storage, node in self._targets:
            if storage in registers and not self._schedule.can_overwrite(registers[storage]):
                copies.append((storage, storage := self._new_scratch(storage.dims)))
            nests[self._schedule.last_nest(node)].append((storage, node))
        for nest in sorted(nests, key=lambda nest: -nest.depth):
            self._write_nest(nest, nests[nest], registers)
        for target, copy in copies:
            with self._code.loop(0, cells(target.dims)) as i:
                x = self._code.load(self._code.at(copy.base, copy.offset), i)
                self._code.store(x, self._code.at(target.base, target.offset), i)
        return self._scratch

    def _new_scratch(self, dims: Dimensions) -> Storage:
        storage = Storage("%scratch", self._scratch, dims)
        self._scratch += cells(dims)
        return storage

    def _write_nest(
        self, nest: Nest, items: list[tuple[Storage, Node]], registers: Mapping[Storage, Node]
    ) -> None:
        with self._scope(), ExitStack() as loops:
            turn = {d: loops.enter_context(self._code.loop(0, d.size)) for d in nest.loops}
            last: list[tuple[str, tuple[str, int]]] = []
            for storage, node in items:
                for cell in self._cells(node.dims, turn):
                    x, address = self._value(node, cell), self._address(storage, cell)
                    if storage in registers:
                        last.append((x, address))
                    else:
                        self._code.store(x, *address)
                if node in self._schedule.stored:
                    self._stored.setdefault(node, storage)
            for x, address in last:
                self._code.store(x, *address)

    @contextmanager
    def _scope(self) -> Iterator[None]:
        """Values that are computed in a loop are forgotten after it."""
        self._values = self._values.new_child()
        yield
        self._values = self._values.parents

    @staticmethod
    def _cells(dims: Dimensions, turn: Cell) -> Iterator[Cell]:
        choices = [[turn[d]] if d in turn else range(d.size) for d in dims]
        return (dict(zip(dims, cell, strict=True)) for cell in itertools.product(*choices))

    def _address(self, storage: Storage, cell: Cell, kind: str = "") -> tuple[str, int]:
        base, offset, stride = storage.base, storage.offset, cells(storage.dims)
        for dimension in storage.dims:
            stride //= dimension.size
            if isinstance(index := cell[dimension], int):
                offset += index * stride
                continue
            if (key := (base, index, stride)) not in self._values:
                step = self._code.integer("mul nuw nsw", index, stride)
                self._values[key] = self._code.at(base, step, kind)
            base = self._values[key]
        return base, offset

    def _value(self, node: Node, cell: Cell) -> str:
        key = (node, *(cell[dimension] for dimension in node.dims))
        if (x := self._values.get(key)) is None:
            x = self._values[key] = self._computed(node, cell)
        return x

    def _computed(self, node: Node, cell: Cell) -> str:
        if storage := self._known.get(node) or self._stored.get(node):
            return self._code.load(*self._address(storage, cell))
        match node.op:
            case "constant":
                return literal(node.detail)
            case "table":
                return self._from_table(node, cell)
            case "sum":
                return self._sum(node.args[0], node.detail, cell)
            case "select":
                return self._value(node.args[0], {**cell, node.detail[0]: node.detail[1]})
            case "embed":
                return self._embedded(node, cell)
            case "rename":
                moved = {old: cell[new] for old, new in node.detail}
                return self._value(node.args[0], {**cell, **moved})
            case "shift":
                return self._shifted(node, cell)
            case "spread":
                return self._value(node.args[0], cell)
        return OPERATIONS[node.op](self._code, *(self._value(arg, cell) for arg in node.args))

    def _from_table(self, node: Node, cell: Cell) -> str:
        table = self._code.module.table(node.detail)
        base, offset = self._address(Storage(table, 0, node.dims), cell, "double")
        if base == table:
            return literal(node.detail[offset])
        return self._code.broadcast(self._code.load(base, offset, "double"))

    def _embedded(self, node: Node, cell: Cell) -> str:
        dimension, label = node.detail
        if isinstance(index := cell[dimension], int):
            return self._value(node.args[0], cell) if index == label else ZERO
        return self._only_if(self._code.integer("icmp eq", index, label), node.args[0], cell)

    def _shifted(self, node: Node, cell: Cell) -> str:
        code, dimension = self._code, node.detail
        if isinstance(index := cell[dimension], int):
            return self._value(node.args[0], {**cell, dimension: index - 1}) if index else ZERO
        is_later = code.integer("icmp ne", index, 0)
        before = code.integer("sub", index, code.value(f"zext i1 {is_later} to i64"))
        return self._only_if(is_later, node.args[0], {**cell, dimension: before})

    def _only_if(self, condition: str, node: Node, cell: Cell) -> str:
        code, x = self._code, self._value(node, cell)
        return code.value(f"select i1 {condition}, {code.vector} {x}, {code.vector} {ZERO}")

    def _sum(self, x: Node, dimension: Dimension, cell: Cell) -> str:
        is_short = dimension.size <= _LONGEST_WRITTEN_SUM and x.op != "sum"
        if is_short or not self._schedule.is_looped(dimension):
            halves = [ZERO, ZERO]  # the processor can add to both at once
            for label in range(dimension.size):
                term = self._value(x, {**cell, dimension: label})
                halves[label // 2 % 2] = self._code.add(halves[label // 2 % 2], term)
            return self._code.add(*halves)
        total = [ZERO]
        with self._scope(), self._code.loop(0, dimension.size, total) as index:
            total[0] = self._code.add(total[0], self._value(x, {**cell, dimension: index}))
        return total[0]
