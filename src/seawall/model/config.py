"""A model's entry to a checked `Model`. Every problem is noted, and reading goes on."""

from __future__ import annotations

import graphlib
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace

from seawall.config import Entry, InputError
from seawall.config.written import as_written
from seawall.model import graph
from seawall.model.compartments import Compartment
from seawall.model.dimensions import Dimensions, cells, names, read_by, read_dimension
from seawall.model.expressions import Scope, read_tree
from seawall.model.flow_config import FlowReader
from seawall.model.flows import Flow
from seawall.model.functions import CONSTANTS, FUNCTIONS
from seawall.model.graph import Node
from seawall.model.model import Model, Quantity
from seawall.model.parameters import PROSE, Parameter, read_parameter, read_values

MAX_STATES = 100_000
MAX_DEFINITIONS = 2_000
MAX_DIMENSIONS = 12

SECTIONS = ("dimensions", "parameters", "compartments", "formulas", "flows", "outputs")
_NAME = re.compile(r"(?!(and|or)$)[^\W\d]\w*")


def read_model(entry: Entry) -> Model:
    """The model is whole only if `entry.problems` stays empty."""
    return _ModelReader(entry).model()


def check_name(entry: Entry) -> None:
    if not _NAME.fullmatch(entry.name):
        raise entry.error(
            f"'{entry.name}' cannot be used as a name in expressions.",
            "Use letters, digits and underscores, and start with a letter.",
        )


def in_order_of_use(entries: Mapping[str, Entry], uses: Mapping[str, Sequence[str]]) -> list[str]:
    """The names as written, but each after those that it uses. Circles are reported."""
    order: dict[str, None] = {}
    needs = {name: [used for used in uses[name] if used in entries] for name in entries}
    while True:
        try:
            graphlib.TopologicalSorter(needs).prepare()
            break
        except graphlib.CycleError as error:
            circle = error.args[1][::-1]
        entries[circle[0]].report(
            f"'{circle[0]}' is defined by itself: {' uses '.join(circle)}.", "Break the circle."
        )
        needs[circle[0]] = []
    pending = list(entries)[::-1]
    while pending:
        if waiting := [used for used in needs[pending[-1]] if used not in order]:
            pending += waiting[::-1]
        else:
            order[pending.pop()] = None
    return list(order)


def names_used(entry: Entry, skipped: Sequence[str] = PROSE) -> Iterator[str]:
    if entry.is_mapping:
        for key, part in entry.mapping().items():
            if key not in skipped:
                yield from names_used(part, ())  # further in, keys are compartments
    else:
        with suppress(InputError):  # reported when the expression is read
            yield from read_tree(entry).names()


class _ModelReader:
    def __init__(self, entry: Entry) -> None:
        self._entry = entry
        self._fields = entry.fields(
            "compartments", "flows", optional=("title", "about", "extends", *SECTIONS)
        )
        self._scope = Scope(FUNCTIONS, values=dict(CONSTANTS), declared=set(CONSTANTS))
        self._sections = self._declare()
        self._parameters: dict[str, Parameter] = {}
        self._compartments: dict[str, Compartment] = {}
        self._starts: dict[str, Entry] = {}
        self._formulas: dict[str, Quantity] = {}
        self._flows: dict[str, Flow] = {}

    def model(self) -> Model:
        problems = self._entry.problems
        for position, entry in enumerate(self._sections["dimensions"].values()):
            with problems.gathering():
                self._scope.dimensions[entry.name] = read_dimension(entry, position)
        for entry in self._sections["parameters"].values():
            with problems.gathering():
                self._skip_if_by_faulty(entry)
                self._parameters[entry.name] = read_parameter(entry, self._scope.dimensions)
                self._scope.values[entry.name] = self._parameters[entry.name].node
        for entry in self._sections["compartments"].values():
            with problems.gathering():
                self._skip_if_by_faulty(entry)
                self._add_compartment(entry)
        self._check_size()
        self._add_formulas_and_flows()
        initial = self._initial()
        outputs = self._outputs()
        prose = {key: self._fields[key].text() for key in ("title", "about") if key in self._fields}
        values = self._scope.values | {name: output.node for name, output in outputs.items()}
        return Model(
            place=self._entry.place,
            written=as_written(self._entry),
            title=prose.get("title", ""),
            about=prose.get("about", ""),
            dimensions=self._scope.dimensions,
            parameters=self._parameters,
            compartments=self._compartments,
            initial=initial,
            formulas=self._formulas,
            flows=self._flows,
            outputs=outputs,
            scope=replace(self._scope, values=values),
        )

    def _declare(self) -> dict[str, dict[str, Entry]]:
        """Each section's entries. Only an output may repeat another name, but no dimension's."""
        sections: dict[str, dict[str, Entry]] = {section: {} for section in SECTIONS}
        owners: dict[str, str] = {}
        for section in (section for section in SECTIONS if section in self._fields):
            for name, entry in self._fields[section].mapping().items():
                with entry.problems.gathering():
                    check_name(entry)
                    may_repeat = section == "outputs" and owners.get(name) != "dimensions"
                    if not may_repeat and owners.setdefault(name, section) != section:
                        raise entry.error(
                            f"'{name}' is already the name of one of the {owners[name]}.",
                            "Rename one of them.",
                        )
                    sections[section][name] = entry
        if sum(map(len, sections.values())) > MAX_DEFINITIONS:
            raise self._entry.error(
                f"The model defines more names than the limit of {MAX_DEFINITIONS:,}.",
                "Write what repeats once, with a dimension.",
            )
        if len(sections["dimensions"]) > MAX_DIMENSIONS:
            raise self._fields["dimensions"].error(
                f"The model has more dimensions than the limit of {MAX_DIMENSIONS}.",
                "Join some of them into one.",
            )
        for name in owners:
            self._scope.values.pop(name, None)
        self._scope.declared.update(owners)
        return sections

    def _skip_if_by_faulty(self, entry: Entry) -> None:
        faulty = self._sections["dimensions"].keys() - self._scope.dimensions.keys()
        by = entry.mapping()["by"].items() if entry.has("by") else []
        if any(item.text() in faulty for item in by):
            raise InputError([])

    def _add_compartment(self, entry: Entry) -> None:
        if entry.is_list:
            raise entry.error(
                f"'{entry.name}' has a list of values, but no dimension.",
                "Write it like {by: age, initial: [900, 100]}.",
            )
        fields = {} if entry.is_empty else {"initial": entry}
        if entry.is_mapping:
            fields = entry.fields(optional=("by", "initial", "about"))
        dims = tuple(sorted(read_by(fields.get("by"), self._scope.dimensions, matrix=False)))
        about = fields["about"].text() if "about" in fields else ""
        compartment = Compartment(entry.name, entry.place, dims, about)
        self._compartments[entry.name] = compartment
        self._scope.compartments.add(entry.name)
        self._scope.values[entry.name] = compartment.node
        if "initial" in fields:
            self._starts[entry.name] = fields["initial"]

    def _check_size(self) -> None:
        entry = self._fields["compartments"]
        if not entry.mapping():
            raise entry.error("The model has no compartments.", "List them, like {S: 999, I: 1}.")
        if (states := sum(cells(c.dims) for c in self._compartments.values())) > MAX_STATES:
            raise entry.error(
                f"The model has {states:,} states, more than the limit of {MAX_STATES:,}.",
                "Use fewer labels, or divide fewer compartments by them.",
            )

    def _add_formulas_and_flows(self) -> None:
        entries = self._sections["flows"] | self._sections["formulas"]
        uses = {name: list(names_used(entry)) for name, entry in entries.items()}
        reader = FlowReader(self._scope, self._compartments, self._flows)
        for name in in_order_of_use(entries, uses):
            with self._entry.problems.gathering():
                if name in self._sections["formulas"]:
                    self._formulas[name] = self._quantity(entries[name], self._scope)
                    self._scope.values[name] = self._formulas[name].node
                else:
                    flow = self._flows[name] = reader.read(entries[name])
                    parts = dict(flow.parts)
                    self._scope.values[name] = whole = parts.pop("")
                    self._scope.parts[whole] = parts

    def _initial(self) -> dict[str, Node]:
        """A compartment named in an initial value stands for its own initial value."""
        written = dict.fromkeys(self._compartments, graph.ZERO)
        for name, entry in self._starts.items():
            with entry.problems.gathering():
                written[name] = self._start(name, entry)
        uses = {name: [s.detail for s in graph.find([x], "stock")] for name, x in written.items()}
        entries = {name: self._sections["compartments"][name] for name in written}
        known: dict[Node, Node] = {}
        for name in in_order_of_use(entries, uses):
            stock = self._compartments[name].node
            known[stock] = graph.spread(graph.substitute(written[name], known), stock.dims)
        return {name: known[compartment.node] for name, compartment in self._compartments.items()}

    def _start(self, name: str, entry: Entry) -> Node:
        if entry.is_mapping or entry.is_list:
            dims = self._dims_as_written(name)
            return graph.table(read_values(entry, name, dims, lambda e: e.number(0)).flat, dims)
        node = self._scope.read(entry).node
        if extra := graph.without(node.dims, self._compartments[name].dims):
            raise entry.error(
                f"The initial value of '{name}' is by {names(extra)}, but '{name}' is not.",
                "Add over it with sum(), or name it under 'by'.",
            )
        if not node.sources <= graph.FIXED | {"stock"}:
            raise entry.error(
                f"The initial value of '{name}' uses what is known only once the model runs.",
                "Use numbers, parameters and other compartments.",
            )
        if node.op == "constant" and node.detail < 0:
            raise entry.error(f"'{name}' starts with fewer than no people.", "Give 0 or more.")
        return node

    def _dims_as_written(self, name: str) -> Dimensions:
        by = self._sections["compartments"][name].mapping().get("by")
        return read_by(by, self._scope.dimensions, matrix=False)

    def _outputs(self) -> dict[str, Quantity]:
        """Outputs can use each other. With none listed, each compartment is one."""
        entries = self._sections["outputs"] or {
            name: replace(self._sections["compartments"][name], value=name)
            for name in self._compartments
        }
        own = entries.keys() - self._scope.declared
        self._scope.declared.update(own)
        uses = {name: [n for n in names_used(e) if n in own] for name, e in entries.items()}
        outputs = {}
        for name in in_order_of_use(entries, uses):
            with self._entry.problems.gathering():
                outputs[name] = self._quantity(entries[name], self._scope)
                if name in own:
                    self._scope.values[name] = outputs[name].node
        return {name: outputs[name] for name in entries if name in outputs}

    @staticmethod
    def _quantity(entry: Entry, scope: Scope) -> Quantity:
        fields = {"value": entry}
        if entry.is_mapping:
            fields = entry.fields("value", optional=PROSE)
        prose = {key: part.text() for key, part in fields.items() if key != "value"}
        return Quantity(entry.name, scope.read(fields["value"]), **prose)
