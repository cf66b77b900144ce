"""Who meets whom: contact matrices that do not go with the people, and weights below zero."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from seawall.config import Diagnostic, called
from seawall.data.reciprocity import TOLERATED_IMBALANCE, Reciprocity
from seawall.model import Array, Flow, Model, Node, Parameter, graph
from seawall.model.hints import hints
from seawall.model.ingredients import ingredients, reads_people
from seawall.model.network import (
    infection_flows,
)
from seawall.study.meaning.account import amount
from seawall.study.meaning.probes import Probe, highest, initial_people
from seawall.study.study import Study

_EXACT = 0.02
"""An imbalance so small that no matrix has it by chance."""
_ROUNDING = 1e-9


def mixing_probes(study: Study, model: Model) -> Iterator[Probe]:
    """Data that name their population have been checked as they were read."""
    checked = {name for name, source in study.data.items() if source.population}
    read = {x.target.parameter.name for x in study.settings if checked.intersection(x.data_used)}
    for name, is_turned in dict.fromkeys(_matrices(model)):
        if name not in read:
            yield _contacts(model, model.parameters[name], is_turned=is_turned)
    for flow in model.flows.values():
        yield from (_weight(model, flow, weight) for weight in _weights(flow.size.node))


def _matrices(model: Model) -> Iterator[tuple[str, bool]]:
    """Those that multiply an infectious share, and whether each is transposed there."""
    for node in graph.walk(flow.size.node for flow in infection_flows(model)):
        if node.op == "sum" and node.detail.copy and node.args[0].op == "multiply":
            matrix, share = node.args[0].args
            if ingredients(share).divisors:
                parts = list(graph.walk([matrix]))
                turned = graph.find((x for x in parts if x.op == "rename"), "parameter")
                square = (node.detail.rows, node.detail)
                leaves = (x for x in parts if x.op == "parameter" and x.dims == square)
                yield from ((x.detail, x in turned) for x in leaves)


def _contacts(model: Model, matrix: Parameter, *, is_turned: bool) -> Probe:
    """Only contacts must be reciprocal. Rates of infection, and shares of time, need not be."""
    by, name = matrix.dims[0], called(matrix.name, matrix.about)
    is_named = "contacts" in hints(matrix.name, matrix.about)

    def judge(people: Array, written: Array) -> Diagnostic | None:
        values = written.T if is_turned else written
        is_of_contacts = is_named or ("age" in hints(by.name) and values.max() > 1)
        if not people.all() or np.allclose(values.sum(axis=1), 1, atol=_EXACT):
            return None
        balance = Reciprocity.of(values, people)
        tolerated = TOLERATED_IMBALANCE if is_of_contacts else _EXACT
        if balance.transposed_imbalance < min(tolerated, balance.imbalance / 2 - _EXACT):
            text = f"{name}: {balance.described(is_turned=True)}."
            cure = (
                "A row should hold the contacts of one person of its group: if the columns do, "
                f"write transpose({matrix.name}), or remove that if it is there."
            )
        elif is_of_contacts and balance.imbalance > tolerated and np.allclose(people, people[0]):
            text = (
                f"{name}: {balance.described(is_turned=False)}, with {amount(people[0])} people "
                f"in each {by.name} and {amount(people.sum())} in all."
            )
            cure = f"One value is repeated for each {by.name}. Give the people of each."
        else:
            return None
        return Diagnostic("contacts_unbalanced", matrix.place, text, cure)

    return Probe((initial_people(model, (by,)), matrix.node), judge, is_of_start=True)


def _weights(size: Node) -> list[Node]:
    """Each `1 - x` that multiplies people in one term of a sum, where other terms can hide it."""
    sums = (x for x in graph.walk([size], stop=_is_guard) if x.op in ("add", "sum"))
    terms = (ingredients(term) for x in sums for term in x.args if reads_people(term))
    found = (
        x
        for factors, divisors in terms
        for x in factors
        if x.op == "subtract" and x.args[0] in (graph.ONE, *divisors) and x.is_fixed
    )
    return list(dict.fromkeys(found))


def _is_guard(node: Node) -> bool:
    return node.op in ("max", "min", "where", "abs", "exp", "power", "below", "at_most")


def _weight(model: Model, flow: Flow, weight: Node) -> Probe:
    names = {node: name for name, node in reversed(model.scope.values.items())}
    whole, part = (names.get(x, "1" if x is graph.ONE else "...") for x in weight.args)

    def judge(depth: Array) -> Diagnostic | None:
        if not depth.max() > _ROUNDING:
            return None
        cell = np.unravel_index(depth.argmax(), depth.shape)
        labels = ", ".join(d.labels[i] for d, i in zip(weight.dims, cell, strict=True))
        return Diagnostic(
            "negative_weight",
            flow.size.place,
            f"In {called(flow.name, flow.about)}, people are weighted by {whole} - {part}, which "
            f"falls to -{amount(depth.max())}{f' for {labels}' * bool(labels)}: a part is larger "
            "than its whole.",
            f"Check the values behind it. To cap it, write max(0, {whole} - {part}).",
        )

    return Probe((highest(-weight),), judge)
