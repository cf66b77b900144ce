"""A model's entry to a checked `Model`. Every problem is noted, and reading goes on."""

from __future__ import annotations

import graphlib
import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import TypeVar

from seawall.config import Entry, InputError
from seawall.config.written import as_written
from seawall.model import graph
from seawall.model.compartment_config import CompartmentReader
from seawall.model.dimensions import cells, read_dimension
from seawall.model.expressions import Expression, Scope, read_tree
from seawall.model.flow_config import FlowReader
from seawall.model.flows import Flow
from seawall.model.functions import CONSTANTS, FUNCTIONS
from seawall.model.graph import Node
from seawall.model.model import Model, Quantity
from seawall.model.move_config import stages_by_source
from seawall.model.parameters import PROSE, Parameter, read_parameter
from seawall.model.switches import declare_switch, read_switch

MAX_STATES = 100_000
MAX_DEFINITIONS = 2_000
MAX_DIMENSIONS = 12

SECTIONS = ("dimensions", "parameters", "compartments", "formulas", "flows", "switches", "outputs")
_Item = TypeVar("_Item")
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
        self._stocks = CompartmentReader(self._scope, stages_by_source(self._sections["flows"]))
        self._compartments = self._stocks.compartments
        self._formulas: dict[str, Quantity] = {}
        self._flows: dict[str, Flow] = {}
        self._flow_reader = FlowReader(self._scope, self._compartments, self._flows)

    def model(self) -> Model:
        problems = self._entry.problems
        for position, entry in enumerate(self._sections["dimensions"].values()):
            with problems.gathering():
                self._scope.dimensions[entry.name] = read_dimension(entry, position)
        parameters = self._each("parameters", self._parameter)
        self._add_compartments()
        switches = self._each("switches", self._declare_switch)
        self._add_formulas_and_flows()
        changes = self._of_compartments("change", self._change)
        limits = self._of_compartments("at_most", self._stocks.limit)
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
            parameters=parameters,
            compartments={n: self._compartments[n] for n in initial},
            initial=initial,
            changes=changes,
            limits=limits,
            formulas=self._formulas,
            flows=self._flows,
            switches=self._each(
                "switches", lambda x: read_switch(x, switches[x.name], self._scope), switches
            ),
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

    def _each(
        self, section: str, read: Callable[[Entry], _Item], order: Iterable[str] | None = None
    ) -> dict[str, _Item]:
        """The sound items of a section."""
        entries, found = self._sections[section], {}
        for name in entries if order is None else order:
            with self._entry.problems.gathering():
                self._skip_if_by_faulty(entries[name])
                found[name] = read(entries[name])
        return found

    def _of_compartments(self, key: str, read: Callable[[str], _Item]) -> dict[str, _Item]:
        having = [name for name, fields in self._stocks.fields.items() if key in fields]
        return self._each("compartments", lambda entry: read(entry.name), having)

    def _parameter(self, entry: Entry) -> Parameter:
        parameter = read_parameter(entry, self._scope.dimensions)
        self._scope.values[entry.name] = parameter.daily
        return parameter

    def _declare_switch(self, entry: Entry) -> Node:
        node = self._scope.values[entry.name] = declare_switch(entry, self._scope)
        return node

    def _change(self, name: str) -> Expression:
        expression = self._stocks.expression(name, "change")
        self._flow_reader.check_timing(expression)
        return expression

    def _add_compartments(self) -> None:
        entries = self._sections["compartments"]
        uses = {
            name: list(names_used(entry.mapping()["otherwise"])) if entry.has("otherwise") else []
            for name, entry in entries.items()
        }
        self._each("compartments", self._stocks.add, in_order_of_use(entries, uses))
        self._check_size()

    def _check_size(self) -> None:
        entry = self._fields["compartments"]
        if not entry.mapping():
            raise entry.error("The model has no compartments.", "List them, like {S: 999, I: 1}.")
        if (states := sum(cells(c.stock.dims) for c in self._compartments.values())) > MAX_STATES:
            raise entry.error(
                f"The model has {states:,} states, more than the limit of {MAX_STATES:,}.",
                "Use fewer labels, or divide fewer compartments by them.",
            )

    def _add_formulas_and_flows(self) -> None:
        entries = self._sections["flows"] | self._sections["formulas"]
        uses = {name: list(names_used(entry)) for name, entry in entries.items()}
        for name in in_order_of_use(entries, uses):
            with self._entry.problems.gathering():
                if name in self._sections["formulas"]:
                    self._formulas[name] = self._quantity(entries[name], self._scope)
                    self._scope.values[name] = self._formulas[name].node
                else:
                    flow = self._flows[name] = self._flow_reader.read(entries[name])
                    parts = dict(flow.parts)
                    self._scope.values[name] = whole = parts.pop("")
                    self._scope.parts[whole] = parts

    def _initial(self) -> dict[str, Node]:
        """A compartment named in an initial value stands for its own initial value."""
        entries = {
            n: x for n, x in self._sections["compartments"].items() if n in self._compartments
        }
        written = dict.fromkeys(entries, graph.ZERO)
        written |= self._of_compartments("initial", self._stocks.initial)
        uses = {name: [s.detail for s in graph.find([x], "stock")] for name, x in written.items()}
        known: dict[Node, Node] = {}
        for name in in_order_of_use(entries, uses):
            compartment = self._compartments[name]
            people = graph.spread(graph.substitute(written[name], known), compartment.dims)
            known[compartment.stock] = compartment.staged(people)
        return {name: known[self._compartments[name].stock] for name in entries}

    def _outputs(self) -> dict[str, Quantity]:
        """Outputs can use each other. With none listed, each compartment is one."""
        entries = self._sections["outputs"] or {
            name: replace(entry, value=name)
            for name, entry in self._sections["compartments"].items()
            if name in self._compartments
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
