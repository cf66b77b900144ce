"""The account of a study's model, and the warnings on what it shows."""

from __future__ import annotations

import math
from collections.abc import Mapping, Set
from dataclasses import replace

from seawall.config import Diagnostic
from seawall.config.diagnostics import WARNING
from seawall.engine import Inputs
from seawall.engine.next_generation import Factors
from seawall.engine.reproduction import Generation, Radius, at_start
from seawall.engine.states import States
from seawall.engine.transmission import Transmission
from seawall.model import Node, graph
from seawall.projection.levers import infection_flows
from seawall.scenarios.scenario import BASELINE
from seawall.scenarios.settings import default_inputs
from seawall.study.meaning.account import Account, Census, units
from seawall.study.meaning.extinction import extinction_probes
from seawall.study.meaning.marks import infecting_rates, mark_warnings
from seawall.study.meaning.mixing import mixing_probes
from seawall.study.meaning.peaks import peak_probes
from seawall.study.meaning.probes import Probe, Readings, read_runs, read_start
from seawall.study.meaning.reproduction import reproduction_warnings
from seawall.study.meaning.shapes import reads_people
from seawall.study.meaning.sizes import size_probes
from seawall.study.study import Study


def review(
    study: Study,
    scenarios: Mapping[str, Inputs],
    *,
    has_peaks: bool = True,
    is_settled: bool = True,
) -> Account:
    """`scenarios` include the baseline. The measures' peaks are judged only with `has_peaks`.

    Until the baseline's estimates are settled, nothing is judged that they could change.
    """
    written, inputs = study.model.plain or study.model, scenarios[BASELINE]
    census, generation = Census(study.model), _generation(study, inputs)
    probes = [
        *size_probes(written, generation),
        *mixing_probes(study, written),
        *extinction_probes(written),
        *(peak_probes(study) if has_peaks else ()),
    ]
    if not is_settled:
        estimated = {x.target.parameter.node for x in study.fits[BASELINE].free_parameters}
        probes = [probe for probe in probes if not _rests_on(probe, estimated)]
    of_start = (*census.of_start, *(x for each in probes if each.is_of_start for x in each.nodes))
    of_run = (*census.of_run, *(x for each in probes if not each.is_of_start for x in each.nodes))
    start = read_start(study.model, study.period, of_start, inputs)
    runs = read_runs(study.model, study.period, of_run, scenarios)
    found = list(reproduction_warnings(study, inputs))
    for probe in probes:
        found += _judged(study, probe, {BASELINE: start} if probe.is_of_start else runs)
    run = runs.get(BASELINE)
    account = units(study) if run is None else census.account(study, inputs, start, run)
    lacks_marks = generation is None and run is not None and bool(infection_flows(written))
    return replace(account, generation=generation, lacks_marks=lacks_marks, diagnostics=(*found,))


def review_without_values(study: Study) -> Account:
    """Whether flows are marked can be judged with the model's own values, as far as it has any."""
    found = reproduction_warnings(study, default_inputs(study.model))
    return replace(units(study), diagnostics=tuple(found))


def _generation(study: Study, inputs: Inputs) -> Generation | None:
    """None if a flow with no mark would change it.

    A study that asks for no such number is not warned of that, but must not be shown a wrong one.
    """
    model = study.model
    if not (generation := at_start(model, study.period, inputs)):
        return None
    start = States.at_start(model, study.period, inputs)
    if any(mark_warnings(model, infecting_rates(model, start))):
        return None
    counts = [flow for flow in model.flows.values() if not flow.is_rate and flow.infection is None]
    if counts and (widest := Transmission(model, [flow.name for flow in counts])).involved(counts):
        with_counts = Radius(Factors(widest, ())).of(start).item()
        return generation if math.isclose(with_counts, generation.number, rel_tol=0.01) else None
    return generation


def _rests_on(probe: Probe, parameters: Set[Node]) -> bool:
    read = graph.find(probe.nodes, "parameter")
    return any(map(reads_people, probe.nodes)) or not parameters.isdisjoint(read)


def _judged(study: Study, probe: Probe, runs: Mapping[str, Readings]) -> list[Diagnostic]:
    """The gravest that it finds, in the first scenario that has it."""
    found = []
    for name, readings in runs.items():
        if each := probe.judge(*(readings[node] for node in probe.nodes)):
            where = f" That is in the scenario {study.scenarios[name].called}."
            found.append(replace(each, text=each.text + where * (name != BASELINE)))
    return sorted(found, key=lambda each: each.level != WARNING)[:1]
