"""The check of a reproduction number against the run itself.

While the number is below 1, some weighted total of the infected cannot rise but by imports. So
they cannot multiply in every cell at once, though they can in some, as when a latent compartment
empties into the infectious one, or one traveller infects many mosquitoes.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from seawall.config import Diagnostic
from seawall.engine.limits import NEGLIGIBLE
from seawall.engine.reproduction import Radius, factors
from seawall.engine.states import States
from seawall.engine.transmission import Transmission
from seawall.model import Array, Model

_GROWTH = 10
_SAMPLES = 24
"""Of days that are evenly spaced, and as many that crowd at the start."""
_DAYS_AT_ONCE = 512


def growth_warnings(model: Model, widest: Transmission, run: States) -> Iterator[Diagnostic]:
    """`widest` takes in every flow that might pass on the infection."""
    stocks = [x.stock for name, x in model.compartments.items() if name in widest.infected]
    if not stocks or len(run.days) < 2:
        return
    spaced = (x(1, len(run.days), _SAMPLES).round() for x in (np.linspace, np.geomspace))
    days = np.unique(np.concatenate(list(spaced))).astype(np.int64) - 1
    infected = np.concatenate([run.recorded[x][days].reshape(len(days), -1) for x in stocks], 1)
    is_some = infected.sum(axis=1) > run.recorded[NEGLIGIBLE][0]
    spans = [
        (i, j)
        for i, before in enumerate(infected)
        for j in np.flatnonzero(is_some & (infected >= _GROWTH * before).all(axis=1))
        if i < j
    ]
    radius = Radius(factors(model, ()))
    is_below: dict[int, bool] = {}
    imported = None
    for i, j in spans:
        if i not in is_below:
            is_below[i] = radius.of(run.take(days[i : i + 1]))[0, 0] < 1
        if not is_below[i]:
            continue
        imported = _imported(widest, run) if imported is None else imported
        first, last = days[i], days[j]
        brought = infected[i] + imported[first : last + 1].sum(axis=0)
        if not (infected[j] >= _GROWTH * brought).all():
            continue
        is_below[i] = False  # a longer span from there holds this one
        if (highest := radius.of(run.take(slice(first, last + 1))).max()) < 1:
            yield Diagnostic(
                "growth_below_one",
                next(flow for flow in model.flows.values() if flow.infection).place,
                f"The infected multiply more than {_GROWTH} times from {run.date(first)} to "
                f"{run.date(last)}, and imports do not explain it, yet the reproduction number is "
                f"at most {highest:.2g} then. It misses some way in which the infection spreads.",
                "Mark every flow that infects with 'infection: true'. Write shedding with 'change', "
                "and moves of the infected with a 'rate', 'along' or 'stages'.",
            )
            return


def _imported(widest: Transmission, run: States) -> Array:
    """By day and infected cell, those who would arrive if nobody were infected.

    Other stocks are at their highest, since a source can be empty by the end of the day.
    """
    stocks = {
        x.stock: run.recorded[x.stock].max(axis=0)[..., None] * (name not in widest.infected)
        for name, x in widest.model.compartments.items()
    }
    arrivals, parts = widest.arrivals(), []
    for first in range(0, len(run.days), _DAYS_AT_ONCE):
        some = run.take(slice(first, first + _DAYS_AT_ONCE))
        values = some.evaluation().given(stocks).of(arrivals.values())
        by_day = (
            (x * np.ones(len(some.days))).transpose(-1, *map(node.dims.index, each.stock.dims))
            for (each, node), x in zip(arrivals.items(), values, strict=True)
        )
        parts.append(np.concatenate([x.reshape(len(x), -1) for x in by_day], axis=1))
    return np.maximum(np.concatenate(parts), 0)
