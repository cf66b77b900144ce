"""Reading a compartment: first what it is, and once all names are known, its expressions."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

from seawall.config import Entry
from seawall.config.fields import Fields, text
from seawall.model import graph
from seawall.model.compartments import Compartment, End, read_end
from seawall.model.dimensions import names, read_by
from seawall.model.expressions import Expression, Scope
from seawall.model.graph import Node
from seawall.model.move_config import check_alike
from seawall.model.parameters import read_values

_KEYS = ("by", "initial", "of", "change", "at_most", "otherwise", "about")


@dataclass(frozen=True)
class CompartmentReader:
    scope: Scope
    stages: Mapping[str, int]
    compartments: dict[str, Compartment] = field(default_factory=dict)
    fields: dict[str, Fields] = field(default_factory=dict)

    def add(self, entry: Entry) -> None:
        """The compartment that it names under `otherwise` must come before it."""
        if entry.is_list:
            raise entry.error(
                f"'{entry.name}' has a list of values, but no dimension.",
                "Write it like {by: age, initial: [900, 100]}.",
            )
        fields = {} if entry.is_empty else {"initial": entry}
        if entry.is_mapping:
            fields = entry.fields(optional=_KEYS)
        compartment = Compartment(
            entry.name,
            entry.place,
            tuple(sorted(read_by(fields.get("by"), self.scope.dimensions, matrix=False))),
            about=text(fields, "about"),
            of=text(fields, "of"),
            has_change="change" in fields,
            stages=self.stages.get(entry.name, 1),
            otherwise=self._otherwise(entry, fields),
        )
        if otherwise := compartment.otherwise:
            _check_overflow(fields["otherwise"], compartment, otherwise)
        self.compartments[entry.name], self.fields[entry.name] = compartment, fields
        self.scope.compartments.add(entry.name)
        self.scope.values[entry.name] = compartment.node

    def initial(self, name: str) -> Node:
        """As written, with any compartments that it names."""
        if not (entry := self.fields[name].get("initial")):
            return graph.ZERO
        least = -float("inf") if self.compartments[name].has_change else 0
        if entry.is_mapping or entry.is_list:
            dims = read_by(self.fields[name].get("by"), self.scope.dimensions, matrix=False)
            values = read_values(entry, name, dims, lambda item: item.number(least))
            return graph.table(values.flat, dims)
        node = self.expression(name, "initial").node
        if not node.sources <= graph.FIXED | {"stock"}:
            raise entry.error(
                f"The initial value of '{name}' uses what is known only once the model runs.",
                "Use numbers, parameters and other compartments.",
            )
        if node.op == "constant" and node.detail < least:
            raise entry.error(f"'{name}' starts with fewer than no people.", "Give 0 or more.")
        return node

    def limit(self, name: str) -> Expression:
        expression = self.expression(name, "at_most")
        if not expression.node.sources <= graph.FIXED | {"switch"}:
            raise expression.place.error(
                f"The limit of '{name}' would change within a day.",
                "Use numbers, parameters and switches. For a limit that two compartments share, "
                "make them two labels of one.",
            )
        return expression

    def expression(self, name: str, key: str) -> Expression:
        expression = self.scope.read(entry := self.fields[name][key])
        if extra := graph.without(expression.node.dims, self.compartments[name].dims):
            what = "initial value" if key == "initial" else f"'{key}'"
            raise entry.error(
                f"The {what} of '{name}' is by {names(extra)}, but '{name}' is not.",
                "Add over it with sum(), or name it under 'by'.",
            )
        return expression

    def _otherwise(self, entry: Entry, fields: Fields) -> End | None:
        if not fields.keys() & {"at_most", "otherwise"}:
            return None
        if "change" in fields or not fields.keys() >= {"at_most", "otherwise"}:
            raise entry.error(
                f"For a limit, '{entry.name}' needs 'at_most' and 'otherwise', and no 'change'.",
                "Say where those go who find it full, like {at_most: beds, otherwise: U}. "
                "If they wait, name the compartment that they come from.",
            )
        return read_end(fields["otherwise"], self.compartments, self.scope)


def _check_overflow(entry: Entry, compartment: Compartment, otherwise: End) -> None:
    check_alike(entry, compartment, otherwise.compartment)
    fixed = (*compartment.dims, *dict(otherwise.selection))
    if unfixed := graph.without(otherwise.compartment.dims, fixed):
        entry.report(
            f"This does not say which {names(unfixed)} of {otherwise} people go to.",
            f'Select one, like {otherwise}["{unfixed[0].labels[0]}"].',
        )
