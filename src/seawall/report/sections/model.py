"""The model as a diagram, as a table of flows, and as equations."""

from __future__ import annotations

from collections.abc import Iterator

from seawall.model import Flow, Model
from seawall.model.compartments import End
from seawall.report import equations, wording
from seawall.report.blocks import Block, Cell, Heading, Paragraph, TableBlock
from seawall.report.diagram.picture import flow_diagram
from seawall.study import Results

TITLE = "The model"


def blocks(results: Results) -> Iterator[Block]:
    return model_blocks(results.study.model)


def model_blocks(model: Model) -> Iterator[Block]:
    size = (
        f"it has {wording.counted(len(model.compartments), 'compartment')} "
        f"and {wording.counted(len(model.flows), 'flow')}"
    )
    divisions = (
        f"the labels of {name} are {wording.joined(dimension.labels, most=12)}"
        for name, dimension in model.dimensions.items()
    )
    yield Paragraph(wording.prose(model.title, model.about, size, *divisions))
    yield flow_diagram(model) or Paragraph("There are too many flows to draw.")
    if model.flows:
        rows = [
            (str(number), Cell(wording.plain(flow.name), flow.about), _moves(flow))
            for number, flow in enumerate(model.flows.values(), start=1)
        ]
        yield TableBlock(("No.", "Flow", "From and to"), rows, numeric=(0,))
    yield Heading("How the compartments change")
    yield Paragraph(
        wording.prose(
            "Time t is in days. An equation holds for each label of its compartment, "
            "and a term in square brackets only for the labels beneath it.",
            *_conventions(model),
        )
    )
    yield equations.changes(model)
    if model.flows:
        yield Heading("Flows, in people a day")
        yield equations.flows(model)
    if model.switches:
        yield Heading("Switches")
        yield equations.switches(model)
    for title, quantities in (("Formulas", model.formulas), ("Outputs", model.outputs)):
        if quantities:
            yield Heading(title)
            yield equations.definitions(model, quantities.values())


def _conventions(model: Model) -> Iterator[str]:
    if given := [name for name, each in model.parameters.items() if each.daily is not each.node]:
        yield f"The equations take {wording.joined(given)} per day"
    if any(flow.is_by_matrix for flow in model.flows.values()):
        yield (
            "In a matrix of moves, the column is where from and the row is where to; its shares "
            "are each column over its total, without the diagonal"
        )


def _moves(flow: Flow) -> str:
    """Sources with the same destinations are named together."""
    sources: dict[str, list[str]] = {}
    for move in flow.moves:
        destinations = " or ".join(_end(route.destination) for route in move.routes)
        if flow.along:
            destinations = f"{'another' if flow.is_by_matrix else 'the next'} {flow.along.name}"
        sources.setdefault(destinations, []).append(_end(move.source))
    return "\n".join(f"{', '.join(names)} → {ends}" for ends, names in sources.items())


def _end(end: End | None) -> str:
    if end is None:
        return "outside"
    return end.compartment.name + (f" ({', '.join(end.labels)})" if end.labels else "")
