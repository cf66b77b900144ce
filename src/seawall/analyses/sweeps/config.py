"""Reading `sweeps`."""

from __future__ import annotations

from seawall.analyses.sweeps.job import Sweep
from seawall.analyses.sweeps.run import FAILURE, SweepsPlan
from seawall.config import Entry, InputError
from seawall.config.fields import Section
from seawall.config.memory import Need
from seawall.scenarios.config.levers import check_levers, read_axes
from seawall.scenarios.config.scenarios import CHANGE_KEYS, read_change
from seawall.scenarios.scenario import Axis
from seawall.study import ReadContext

MAX_RUNS = 100_000_000

_KEYS = (*CHANGE_KEYS, "measures")


def read(entry: Entry, reading: ReadContext) -> SweepsPlan:
    sweeps, keys = Section[Sweep]("sweep"), ("vary", *_KEYS)
    sweeps.read(entry, lambda item: _read_sweep(item, reading), keys=keys, names_files=True)
    return SweepsPlan(sweeps, is_complete=True, needs=tuple(map(_need, sweeps.values())))


def _need(sweep: Sweep) -> Need:
    """Its table is put together from parts, even if it is only read back for the findings."""
    size = 2 * 8 * sweep.runs * len([*sweep.axes, *sweep.measures, FAILURE])
    return Need(size, sweep.place, f"The table of '{sweep.name}'", "Use fewer values or measures")


def _read_sweep(entry: Entry, reading: ReadContext) -> Sweep:
    context, reader = reading.context, reading.measures
    fields = entry.fields("vary", optional=_KEYS)
    change = read_change(entry, fields, context, reading.scenarios)
    axes: tuple[Axis, ...] = ()
    with entry.problems.gathering():
        axes = read_axes(fields["vary"], context, MAX_RUNS)
        check_levers(fields, axes)
    measures = list(reader.measures)
    if "measures" in fields:
        measures = [each.name for each in reader.named(fields["measures"])]
    if not measures and reader.measures.declared and "measures" not in fields:
        raise InputError([])
    if not measures:
        raise entry.error(
            f"The sweep '{entry.name}' has no measures to keep.",
            "Add one under 'measures', like 'peak_severe: peak(severe)'.",
        )
    for name in {FAILURE, *(axis.name for axis in axes)}.intersection(measures):
        raise entry.error(f"The sweep would have two columns '{name}'.", "Rename that measure.")
    if not axes:
        raise InputError([])
    return Sweep(**vars(change), axes=axes, measures=tuple(measures))
