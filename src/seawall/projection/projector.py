"""A fit's inputs, carried on past its last day.

A model left to itself keeps growing at today's rate, and that forecasts worse than "no change":
people and governments react. So transmission is expected to move towards the level that would
cancel today's growth. What the model foresees beyond that, from a variant or immunity, is kept.

docs/projections.md says on which data the constants were chosen.
"""

from __future__ import annotations

import datetime as dt
import zlib
from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from seawall.config import InputError
from seawall.data import Series
from seawall.engine import Inputs, Runs, Timeline, compile_model, count_runs
from seawall.inference.fit import Fit
from seawall.inference.observations import build_observations
from seawall.inference.samples import Samples
from seawall.model import Array, Period, graph
from seawall.model.calendar import WEEK
from seawall.projection.ceiling import ceiling
from seawall.projection.levers import AHEAD, TODAY, WANDER, correction, infection_flows
from seawall.projection.record import Record
from seawall.scenarios.settings import FURTHER_CUT, REACTION

FURTHEST = dt.timedelta(weeks=8)
"""That a forecast can look."""
PERSISTENCE = 0.6
"""The share of a week's growth that is left in the next."""
DRIFT_SIZE = 1.0
"""Of a week's random change in growth, as a multiple of the leading series' usual surprise."""
REPORT_SIZE = 0.7
"""Of a week's random change in a series that transmission does not explain, likewise."""
OBSERVED_GROWTH = 0.5
"""The weight of last week's growth as it was observed, against the model's."""
LAG = 0
FORWARD = 7
FEED=0
POS=1
CAP=9
LEAD = 0
WP = 1
_TAILS = 5
"""Degrees of freedom of Student's t."""
_PROBE, _LEAST_RESPONSE = -0.2, 0.25
"""A trial change in transmission; and the least change in weekly growth for each unit of it."""


class Projector:
    """Of one fit, whose model has the factors of `levers`, up to the end of `period`."""

    def __init__(self, fit: Fit, series: Mapping[str, Series], period: Period, seed: int) -> None:
        objective = fit.objective
        self._fit, self._model, self._period, self._seed = fit, objective.model, period, seed
        self.last_day = last = objective.period.days - 1
        """The last that is fitted. Its transmission is called today's."""
        self._days = np.arange(last + 1, max(period.days, last + 2))
        counts = (x.match for x in objective.observations if not x.match.likelihood.is_proportion)
        matched = [
            build_observations(replace(x, every=None), self._model, period, series[x.data])
            for x in counts
        ]
        flows = infection_flows(self._model)
        pressure = graph.add_all(graph.sum_to(x) for flow in flows for x in flow.amounts)
        varying = {x.free.target.parameter for x in objective.space.elements if x.piece}
        self._varying = [x for x in graph.find([pressure], "parameter") if x.detail in {p.name for p in varying}]
        todays = {x: graph.source("parameter", _today(x.detail), x.dims) for x in self._varying}
        infections = graph.add_all(graph.sum_to(flow.parts[""]) for flow in flows)
        nodes = [infections, pressure, graph.substitute(pressure, todays)]
        self._simulator = compile_model(self._model, [*nodes, *(x.node for x in matched)])
        probe = {TODAY: self._ahead(np.array([[0], [_PROBE]]))}
        runs = self._run({**fit.inputs, **probe}, fit.inputs, last + 3 * WEEK)
        if runs.failed.size:
            raise InputError([runs.problem(int(runs.failed[0]))])
        self._records = [
            Record(each.only_used(), daily[:1])
            for each, daily in zip(matched, runs.daily[3:], strict=True)
        ]
        later = _growth(runs.daily[0], last + 3 * WEEK)
        self._response = max((later[1] - later[0]) / _PROBE, _LEAST_RESPONSE)
        self._growth = float(_growth(runs.daily[0], last + FORWARD)[0])
        faded = 1 - PERSISTENCE ** ((self._days - last + LAG) / WEEK)
        self._reaction = -self._growth * faded / self._response
        if FEED:
            trial = self._run({**fit.inputs, REACTION: self._ahead(self._reaction[None])}, fit.inputs, self._days[-1]).daily[0]
            excess = np.array([_growth(trial, max(d, last+7))[0] for d in self._days]) - self._growth * (1-faded)
            excess = excess.clip(0) if POS else excess
            a, m = PERSISTENCE ** (1/7), 0
            for i, x in enumerate(excess):
                m = a*m + (1-a)*x
                self._reaction[i] -= FEED * m / self._response
        self.transmission = _relative(runs)[0, : last + 1]
        """On each fitted day, as a multiple of today's."""
        self.room = {
            x.match.output: ceiling(self._model, x.node, period, fit.inputs) - x.values.sum()
            for x in (each.observations for each in self._records)
        }
        """For each matched count, the most that can still come."""

    def expected(self) -> Inputs:
        """One run: the fit's own estimates, with nothing left to chance."""
        return self._projected(self._fit.inputs, self._fit.inputs, is_random=False)

    def drawn(self, samples: Samples) -> Inputs:
        """A run for each draw, whose chance follows from the seed and its own number alone."""
        own = replace(samples, vectors=self._fit.optimum.vector[None])
        return self._projected(samples.inputs, own.inputs, is_random=True)

    def _projected(self, inputs: Inputs, own: Inputs, *, is_random: bool) -> Inputs:
        """What transmission is estimated in pieces goes on as in `own`, with the fit's estimates.

        A draw's difference from that becomes a factor. So to set such a parameter is, in every
        draw, the same change from today's transmission.
        """
        last, count = self.last_day, count_runs(inputs)
        runs = self._run(inputs, own, last + FORWARD)
        faded = 1 - PERSISTENCE ** ((self._days - last + LAG) / WEEK)
        wander = (self._growth - _growth(runs.daily[0], last + FORWARD))[:, None] * faded
        if self._records:
            leader = max(self._records, key=lambda each: each.size)
            wander = wander + LEAD * leader.excess_growth * (1 - faded)
        if is_random and self._records:
            size = DRIFT_SIZE * leader.surprise(PERSISTENCE)
            wander = wander + size * self._walks(WANDER, count, PERSISTENCE**WP)
        is_planned = FURTHER_CUT in inputs and inputs[FURTHER_CUT].values.any()
        logs = {
            AHEAD: np.ones((1, 1)),
            TODAY: np.log(_relative(runs)[:, last, None]),
            REACTION: self._reaction[None] * (not is_planned),
            WANDER: wander / self._response,
            **dict(self._corrections(runs.daily[3:], is_random=is_random)),
        }
        names = (each.detail for each in self._varying)
        inputs = {**inputs, **{name: inputs[name].changed(own[name], last + 1) for name in names}}
        return self._within_room({**inputs, **{n: self._ahead(x) for n, x in logs.items()}})

    def _corrections(self, daily: tuple[Array, ...], *, is_random: bool) -> Iterator[tuple[str, Array]]:
        """They move each run to the last observations, and let it stray as reports have."""
        for record, runs in zip(self._records, daily, strict=True):
            name = correction(record.observations.match.output)
            weeks = (self._days - record.last_day + record.is_flow * (WEEK // 2)) / WEEK
            left = PERSISTENCE**weeks
            gaps, lasting = (each[:, None] for each in record.level(runs))
            trend = OBSERVED_GROWTH * record.excess_growth * PERSISTENCE / (1 - PERSISTENCE)
            logs = lasting + (gaps - lasting) * left + trend * (1 - left)
            if is_random:
                walks = self._walks(name, len(runs), 1, weeks[0])
                logs = logs + REPORT_SIZE * record.surprise(PERSISTENCE) * walks
            yield name, logs

    def _walks(self, name: str, count: int, persistence: float, first: float = 1 / WEEK) -> Array:
        """By draw and day: heavy-tailed walks with a scale of 1 for a week.

        `first` is the weeks that the first step stands for.
        """

        def random(part: int) -> np.random.Generator:
            return np.random.default_rng([self._seed, zlib.crc32(name.encode()), part, 2])

        walks = np.array([random(day + 1).normal(size=count) for day in range(len(self._days))])
        walks[0] *= np.sqrt(first * WEEK)
        for day in range(1, len(walks)):
            walks[day] += persistence ** (1 / WEEK) * walks[day - 1]
        return np.asarray(walks / np.sqrt(WEEK * random(0).chisquare(_TAILS, count) / _TAILS)).T

    def _within_room(self, inputs: Inputs) -> Inputs:
        """A correction must not count more people than there are."""
        if not (limited := {n: max(x, 0) for n, x in self.room.items() if np.isfinite(x)}):
            return inputs
        nodes = [graph.sum_to(self._model.outputs[name].node) for name in limited]
        runs = compile_model(self._model, nodes).run(self._until(self._days[-1]), inputs)
        inputs = dict(inputs)
        for (name, room), daily in zip(limited.items(), runs.daily, strict=True):
            wanted = daily[:, self._days]
            left = room - wanted.cumsum(axis=1) + wanted
            kept = np.divide(left, wanted, out=np.ones_like(left), where=wanted > left.clip(0))
            logs = inputs[correction(name)].at(self._days)[:, :, 0].T
            inputs[correction(name)] = self._ahead(logs + np.log(kept.clip(1e-100)))
        return inputs

    def _run(self, inputs: Inputs, own: Inputs, last_day: int) -> Runs:
        names = (each.detail for each in self._varying)
        todays = {_today(n): Timeline.of([0], own[n].at([self.last_day])) for n in names}
        return self._simulator.run(self._until(last_day), {**inputs, **todays})

    def _until(self, day: int) -> Period:
        return Period(self._period.start, self._period.date(int(day)))

    def _ahead(self, values: Array) -> Timeline:
        """0 on the fitted days, and then values by run and day, of which the last holds."""
        steps = np.vstack([np.zeros(len(values)), np.nan_to_num(values.T)])
        return Timeline.of(np.append(0, self._days[: values.shape[1]]), steps[:, :, None])


def _today(parameter: str) -> str:
    return f"today({parameter})"


def _relative(runs: Runs) -> Array:
    """By run and day: the infections, over what they would be with today's estimates."""
    actual, todays = runs.daily[1:3]
    return np.asarray(np.divide(actual, todays, out=np.ones_like(actual), where=actual * todays > 0))


def _growth(daily: Array, last_day: int) -> Array:
    """By run: from the week before, to the week that ends on `last_day`."""
    days = np.arange(last_day + 1 - 2 * WEEK, last_day + 1).clip(0)
    weeks = daily[:, days].reshape(-1, 2, WEEK).sum(axis=2).clip(1e-100)
    return np.asarray(np.log(weeks[:, 1] / weeks[:, 0]))
