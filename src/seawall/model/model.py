"""A checked model."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from seawall.config import Entry, Frozen, InputError, Place, outline, suggest
from seawall.config.written import Written, checksum
from seawall.model.compartments import Compartment
from seawall.model.dimensions import Dimension, Dimensions, cells
from seawall.model.expressions import Expression, Scope
from seawall.model.flows import Flow
from seawall.model.functions import FUNCTIONS
from seawall.model.graph import Node, find, walk
from seawall.model.parameters import Parameter
from seawall.model.switches import Switch


@dataclass(frozen=True, eq=False)
class Quantity:
    """A formula or an output."""

    name: str
    expression: Expression
    about: str = ""
    symbol: str = ""
    source: str = ""

    @property
    def node(self) -> Node:
        return self.expression.node


@dataclass(frozen=True, eq=False, repr=False)
class Model(Frozen):
    """Compartments and the flows between them. Made by `define_model` or `load_model`.

    It never changes. Give it to `define_study` as `model`; printed, it lists what it holds.
    """

    place: Place
    written: Written
    """With all that it extends."""
    title: str
    about: str
    dimensions: Mapping[str, Dimension]
    parameters: Mapping[str, Parameter]
    compartments: Mapping[str, Compartment]
    initial: Mapping[str, Node]
    """Each compartment's stock at the start, from parameters alone."""
    changes: Mapping[str, Expression]
    """Of the compartments that follow an equation of their own."""
    limits: Mapping[str, Expression]
    """The most that compartments can hold. Each comes after the one that takes its overflow."""
    formulas: Mapping[str, Quantity]
    flows: Mapping[str, Flow]
    """As written, except that each comes after those that it names."""
    switches: Mapping[str, Switch]
    outputs: Mapping[str, Quantity]
    scope: Scope
    """For a study's expressions: every name of the model, with outputs first."""
    adjustments: tuple[str, ...] = ()
    """Inputs that no file can name, and that are 0 unless a projection gives them values."""
    plain: Model | None = None
    """The model as it was written, if a projection has added to it."""

    @cached_property
    def checksum(self) -> str:
        return checksum(self.written)

    @property
    def states(self) -> int:
        """How many numbers its state has: the compartments, by all their labels and stages."""
        return sum(cells(compartment.stock.dims) for compartment in self.compartments.values())

    @property
    def expressions(self) -> tuple[Expression, ...]:
        """All that decide its course once it has started."""
        conditions = (x for switch in self.switches.values() for x in switch.expressions)
        return (*self._equations, *conditions)

    @property
    def _equations(self) -> tuple[Expression, ...]:
        of_flows = (x for flow in self.flows.values() for x in flow.expressions)
        return (*of_flows, *self.changes.values(), *self.limits.values())

    def switches_behind(self, results: Iterable[Node]) -> list[Switch]:
        """Those that follow the epidemic, and so make `results` jump as parameters change."""
        read = find([*results, *(x.node for x in self._equations)], "switch")
        switches = (self.switches[node.detail] for node in read)
        return [x for x in switches if not all(each.node.is_fixed for each in x.expressions)]

    def parameter(self, entry: Entry, name: str) -> Parameter:
        """The one called `name`, or else an error at `entry`."""
        if name not in self.parameters:
            raise self._unknown(entry, name, "parameter", self.parameters)
        return self.parameters[name]

    def output(self, entry: Entry, name: str) -> Quantity:
        """The one called `name`, or else an error at `entry`."""
        if name not in self.outputs:
            raise self._unknown(entry, name, "output", self.outputs)
        return self.outputs[name]

    def _unknown(
        self, entry: Entry, name: str, kind: str, known: Mapping[str, object]
    ) -> InputError:
        if name in self.scope.declared and name not in self.scope.values.keys() | self.dimensions:
            return InputError([])
        cure = suggest(name, known)
        if name in self.scope.declared:
            cure = f"'{name}' is in the model, but not under '{kind}s'. {cure}"
        return entry.error(f"The model has no {kind} '{name}'.", cure)

    def __getstate__(self) -> tuple[list[Node], dict[str, Any]]:
        """Nodes go first, each after its arguments, so that no chain of them is too long."""
        nodes = walk(
            [
                *self.scope.values.values(),
                *self.initial.values(),
                *(x.node for x in self.expressions),
            ]
        )
        return list(nodes), vars(self) | {"scope": replace(self.scope, functions={})}

    def __setstate__(self, state: tuple[list[Node], dict[str, Any]]) -> None:
        vars(self).update(state[1], scope=replace(state[1]["scope"], functions=FUNCTIONS))

    def __repr__(self) -> str:
        def by(name: str, dims: Dimensions) -> str:
            return f"{name}[{', '.join(d.name for d in dims)}]" if dims else name

        def valued(p: Parameter) -> str:
            if p.value is None or p.dims:
                return by(p.name, p.dims)
            return f"{p.name}={p.show(p.value.item()).replace(',', '')}"

        parts: dict[str, Iterable[str]] = {
            "dimensions": (f"{name} ({' '.join(d.labels)})" for name, d in self.dimensions.items()),
            "compartments": (by(name, each.dims) for name, each in self.compartments.items()),
            "flows": self.flows,
            "switches": self.switches,
            "parameters": map(valued, self.parameters.values()),
            "outputs": (by(name, each.node.dims) for name, each in self.outputs.items()),
        }
        return outline(f"Model {self.title or 'untitled'!r}, {self.states:,} states", parts)
