"""What a hub would refuse in its files. These are warnings: the forecasts stand without a hub."""

from __future__ import annotations

import datetime as dt
import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import NamedTuple

from seawall.analyses.forecast.forecasts import SAMPLES, Forecast
from seawall.analyses.forecast.hub import FixedText, Hub
from seawall.analyses.forecast.hub_tasks import BLANK, HubRound, ModelTask, OutputType, allowed_in
from seawall.analyses.forecast.weeks import History
from seawall.config import Diagnostic, listed

_LONGEST_NAME = 16
_KEYS = {"target": "targets", "location": "location", "horizon": "first_horizon"}
"""The key of `hub` that settles each task, the most telling task first."""
_DATES = ("reference_date", "target_end_date")
_LEAVE_OUT = {"quantile": "'quantiles: []'", "sample": "'samples: 0'"}
_HOW_TO_ADD = {
    "targets": "Name an output for each under 'targets'.",
    "first_horizon": "Set 'first_horizon' and 'weeks' so as to cover them.",
    "quantile": "List their levels under 'quantiles'.",
    "sample": "Give their number as 'samples'.",
}


def warnings_before(
    hub: Hub, origin: dt.date, weeks: int, histories: Mapping[str, History]
) -> list[Diagnostic]:
    """All that can be told with no fit."""
    return _warnings(hub, [origin], _HubFile(hub, origin, weeks, histories).warnings())


def hub_warnings(hub: Hub, made: Mapping[dt.date, Sequence[Forecast]]) -> list[Diagnostic]:
    """On the files of some origins."""
    files = (
        _HubFile(hub, origin, len(own[0].ends), {x.output: x.history for x in own}, own)
        for origin, own in made.items()
    )
    return _warnings(hub, list(made), (x for file in files for x in file.warnings()))


def _warnings(hub: Hub, origins: list[dt.date], of_files: Iterable[Diagnostic]) -> list[Diagnostic]:
    """One for each thing to change, however many rows and files it spoils."""
    found = [*_long_names(hub), *((*_missed_rounds(hub, origins), *of_files) if hub.rounds else ())]
    by_cure: dict[str, Diagnostic] = {}
    for warning in found:
        by_cure.setdefault(warning.cure, warning)
    return list(by_cure.values())


def _long_names(hub: Hub) -> Iterator[Diagnostic]:
    if long := [name for name in hub.model.split("-") if len(name) > _LONGEST_NAME]:
        yield Diagnostic(
            "hub_name_long",
            hub.place_of("model"),
            f"Most hubs take at most {_LONGEST_NAME} characters for the name of a team or a model, "
            f"and would refuse {listed(long)}.",
            "Shorten 'model'.",
        )


def _missed_rounds(hub: Hub, origins: Sequence[dt.date]) -> Iterator[Diagnostic]:
    ids = [name for each in hub.rounds for name in each.ids]
    if not (missed := [x for x in map(hub.reference_date, origins) if str(x) not in ids]):
        return
    first = missed[0]
    text = f"The hub has no round on {first:%A} {first}, the forecast's reference date."
    if len(origins) > 1:
        text = (
            f"The hub has no round for {len(missed)} of {len(origins)} origins. "
            f"The first of their reference dates is {first:%A} {first}."
        )
    cure = f"Its rounds are {listed(ids)}: put one in place of the date in the file's name."
    if dates := list(_dates(ids)):
        near = min(dates, key=lambda date: abs(date - first))
        origin = near - dt.timedelta(weeks=1 - hub.first_horizon)
        key = "--origins" if len(origins) > 1 else "'origin'"
        cure = (
            f"The nearest round, on {near:%A} {near}, is forecast from {origin}. "
            f"Change {key}, or check that 'tasks' is the hub's latest."
        )
    yield Diagnostic("hub_no_round", hub.place_of("tasks"), text, cure)


def _dates(texts: Iterable[str]) -> Iterator[dt.date]:
    for text in texts:
        with suppress(ValueError):
            yield dt.date.fromisoformat(text)


@dataclass(frozen=True)
class _HubFile:
    """That of one origin. If its date is no round, all else is checked against the nearest."""

    hub: Hub
    origin: dt.date
    weeks: int
    histories: Mapping[str, History]
    forecasts: Sequence[Forecast] = ()
    """There are none before the fit."""

    @cached_property
    def date(self) -> dt.date:
        return self.hub.reference_date(self.origin)

    @cached_property
    def round(self) -> HubRound:
        def days_away(each: HubRound) -> float:
            return min((abs(x - self.date).days for x in _dates(each.ids)), default=math.inf)

        return min(self.hub.rounds, key=days_away)

    @cached_property
    def columns(self) -> list[str]:
        """Those that can be checked, in the order in which they narrow the hub's tasks down."""
        held, known = self.hub.columns, self.round.tasks[0].columns
        dates = _DATES if str(self.date) in self.round.ids else ()
        tasks = [name for task in (*_KEYS, *dates) for name in held if held[name] == task]
        fixed = [name for name in held if isinstance(held[name], FixedText)]
        return [name for name in (*tasks, *fixed) if name in known]

    def warnings(self) -> Iterator[Diagnostic]:
        yield from self._of_layout()
        placed = defaultdict[ModelTask, list[_Rows]](list)
        misfits: list[Diagnostic] = []
        for output, week in product(self.hub.sent(self.histories), range(self.weeks)):
            cells = self.hub.cells(self.origin, output, week)
            texts = {name: str(cell) or BLANK for name, cell in cells.items()}
            tasks = self._tasks_of(texts, own := list[Diagnostic]())
            misfits += own
            for kind in self.hub.output_types:
                takers = [task for task in tasks if kind in task.output_types]
                if not takers and not own:  # or it would be some other target's
                    misfits.append(self._not_taken(kind, output, tasks))
                elif len(takers) == 1:
                    placed[takers[0]].append(_Rows(output, week, kind, texts))
        yield from misfits
        for task, rows in placed.items():
            yield from (x for each in rows for x in self._of_values(task, each))
            if "quantile" in (kinds := {each.kind for each in rows}):
                yield from self._of_levels(task.output_types["quantile"])
            if "sample" in kinds:
                yield from self._of_samples(task.output_types["sample"], rows)
        if not misfits and self.hub.columns.keys() == self.round.tasks[0].columns.keys():
            yield from (x for task in self.round.tasks for x in self._lacking(task, placed[task]))

    def _of_layout(self) -> Iterator[Diagnostic]:
        ours, theirs = self.hub.columns, self.round.tasks[0].columns
        faults = {
            "lacks": [name for name in theirs if name not in ours],
            "should not have": [name for name in ours if name not in theirs],
        }
        if told := [f"{fault} {listed(names)}" for fault, names in faults.items() if names]:
            text = f"Of the hub's columns, the file {' and '.join(told)}."
            yield self._refusal("columns", text, f"Under 'columns', list {listed(theirs)}.")
        if not self.round.takes_csv:
            cure = "Convert the file to the round's 'file_format'."
            yield self._refusal("tasks", "The hub takes no CSV files in this round.", cure)

    def _tasks_of(self, cells: Mapping[str, str], misfits: list[Diagnostic]) -> list[ModelTask]:
        """The hub's tasks that take these cells, but for those that are added to `misfits`."""
        tasks, is_sound = list(self.round.tasks), True
        for column in self.columns:
            allowed = allowed_in(task.columns[column] for task in tasks)
            if column == self.round.id_column and str(self.date) in self.round.ids:
                allowed = (str(self.date),)
            if cells[column] in allowed:
                tasks = [task for task in tasks if cells[column] in task.columns[column].allowed]
            elif is_sound or self.hub.columns[column] != "target_end_date":
                misfits.append(self._misfit(column, cells[column], allowed))
                is_sound = False
        return tasks

    def _misfit(self, column: str, cell: str, allowed: Sequence[str]) -> Diagnostic:
        """No value is guessed: the code that looks most alike can be that of another place."""
        text = f"The hub does not take '{cell}' in the column '{column}'."
        task = self.hub.columns[column]
        key = "columns" if isinstance(task, FixedText) else _KEYS.get(task, "columns")
        if not (choices := listed(x for x in allowed if x != BLANK)):
            key, cure = "columns", f"Under 'columns', give {column}: {{text: {BLANK}}}."
        elif task == "horizon":
            cure = f"Set 'first_horizon' and 'weeks' so as to stay within {choices}."
        elif task == "target_end_date" and column != self.round.id_column:
            cure = "Its weeks end on other days, or stop sooner: check 'origin' and 'weeks'."
        elif task in _DATES:
            cure = f"Under 'columns', check what '{column}' holds."
        else:
            cure = f"Under '{key}', give one of {choices}."
        return self._refusal(key, text, cure)

    def _not_taken(self, kind: str, output: str, tasks: Sequence[ModelTask]) -> Diagnostic:
        taken, target = {x for task in tasks for x in task.output_types}, self.hub.target(output)
        if taken.isdisjoint(_LEAVE_OUT):
            text = f"The hub takes '{target}' only as {listed(sorted(taken))}."
            return self._refusal("targets", text, "seawall writes none such: change 'targets'.")
        text = f"The hub takes no {kind}s of '{target}'."
        return self._refusal(f"{kind}s", text, f"Give {_LEAVE_OUT[kind]}.")

    def _of_values(self, task: ModelTask, rows: _Rows) -> Iterator[Diagnostic]:
        taken, target = task.output_types[rows.kind], self.hub.target(rows.output)
        cure = f"Check that '{rows.output}' is what the hub means by it, and in the same unit."
        if taken.is_whole and not self.histories[rows.output].is_count:
            text = f"The hub takes only whole numbers for '{target}', and its data have fractions."
            yield self._refusal("targets", text, f"{cure} Fit it to counts, or change 'targets'.")
        for made in (each for each in self.forecasts if each.output == rows.output):
            values = self.hub.values(made, rows.week)[rows.kind]
            for side, limit, is_beyond in (
                ("below", taken.lowest, values.min() < taken.lowest),
                ("above", taken.highest, values.max() > taken.highest),
            ):
                if is_beyond:
                    text = f"The forecast of '{target}' goes {side} the hub's limit of {limit:g}."
                    yield self._refusal("targets", text, f"{cure} If not, change 'targets'.")

    def _of_levels(self, taken: OutputType) -> Iterator[Diagnostic]:
        levels, ids = set(map(str, self.hub.quantiles)), taken.ids
        if not set(ids.required) <= levels <= set(ids.allowed):
            cure = f"Give 'quantiles: [{', '.join(sorted(ids.allowed, key=float))}]'."
            yield self._refusal("quantiles", "The hub takes quantiles at other levels.", cure)

    def _of_samples(self, taken: OutputType, rows: Sequence[_Rows]) -> Iterator[Diagnostic]:
        count, sent = self.hub.samples, self.hub.sent(self.histories)
        own = [each for each in rows if each.kind == "sample"]
        if not taken.fewest <= count <= taken.most:
            wanted = " to ".join(f"{x:,}" for x in sorted({taken.fewest, taken.most}))
            cure = f"Give 'samples: {min(max(count, taken.fewest), taken.most)}'."
            if taken.fewest > SAMPLES:
                cure = f"At most {SAMPLES:,} can be written. Give {_LEAVE_OUT['sample']}."
            yield self._refusal("samples", f"The hub takes {wanted} samples, not {count:,}.", cure)
        elif len(str(count * max(sent.index(x.output) + 1 for x in own))) > taken.longest_id:
            text = f"A sample's number passes the hub's limit of {taken.longest_id:g} characters."
            yield self._refusal("samples", text, "Give fewer 'samples', or fewer 'targets'.")
        joint = (x for x in self.columns if taken.apart and x not in taken.apart)
        if len({x.output for x in own}) > 1 and "target" in map(self.hub.columns.get, joint):
            text = "The hub wants each sample to span its targets, and these are drawn apart."
            cure = f"List one output under 'targets', or give {_LEAVE_OUT['sample']}."
            yield self._refusal("samples", text, cure)

    def _lacking(self, task: ModelTask, rows: Sequence[_Rows]) -> Iterator[Diagnostic]:
        """What a task requires, if the file has rows for it or must have."""
        if not rows and not task.is_required:
            return
        for column in self.columns:
            given, held = {each.cells[column] for each in rows}, self.hub.columns[column]
            if lacking := [x for x in task.columns[column].required if x not in given]:
                key = _KEYS.get(held, "columns") if isinstance(held, str) else "columns"
                cure = _HOW_TO_ADD.get(key, f"Forecast each '{column}' apart, and join the files.")
                text = f"The hub also requires {listed(lacking)} in the column '{column}'."
                yield Diagnostic("hub_incomplete", self.hub.place_of(key), text, cure)
                if not rows:
                    return
        for kind, taken in task.output_types.items():
            if taken.is_required and kind not in (each.kind for each in rows):
                text = f"The hub also requires rows of the output type '{kind}'."
                cure = _HOW_TO_ADD.get(
                    kind, f"seawall writes no '{kind}': add those rows yourself."
                )
                yield Diagnostic("hub_incomplete", self.hub.place_of(f"{kind}s"), text, cure)

    def _refusal(self, key: str, text: str, cure: str) -> Diagnostic:
        return Diagnostic("hub_refuses", self.hub.place_of(key), text, cure)


class _Rows(NamedTuple):
    """The quantiles or the samples of one output in one week."""

    output: str
    week: int
    kind: str
    cells: Mapping[str, str]
