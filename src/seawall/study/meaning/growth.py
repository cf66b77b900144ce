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
_DAYS_AT_ONCE = 512


def growth_warnings(model: Model, widest: Transmission, run: States) -> Iterator[Diagnostic]:
    """`widest` takes in every flow that might pass on the infection."""
    stocks = [x.stock for name, x in model.compartments.items() if name in widest.infected]
    days, radius = run.sampled().days, Radius(factors(model, ()))
    if not stocks or len(days) < 2:
        return
    infected = np.concatenate([run.recorded[x][days].reshape(len(days), -1) for x in stocks], 1)
    is_some = infected.sum(axis=1) > run.recorded[NEGLIGIBLE][0]
    has_grown = np.triu([is_some & (infected >= _GROWTH * x).all(axis=1) for x in infected], 1)
    starts = np.flatnonzero(has_grown.any(axis=1))
    starts = starts[radius.of(run.take(days[starts]))[:, 0] < 1]
    if not starts.size:
        return
    imported = _imported(widest, run)
    for i in starts:
        first = days[i]
        brought = infected[i] + imported[first:].cumsum(axis=0)[days[i:] - first]
        ends = days[i:][has_grown[i, i:] & (infected[i:] >= _GROWTH * brought).all(axis=1)]
        if ends.size and (highest := radius.of(run.take(slice(first, ends[0] + 1))).max()) < 1:
            yield Diagnostic(
                "growth_below_one",
                next(flow for flow in model.flows.values() if flow.infection).place,
                f"The infected multiply more than {_GROWTH} times from {run.date(first)} to "
                f"{run.date(ends[0])}, and imports do not explain it, yet the reproduction number "
                f"is at most {highest:.2g} then. It misses a way in which the infection spreads.",
                "Mark every flow that infects with 'infection: true'. Write shedding with "
                "'change', and moves of the infected with a 'rate', 'along' or 'stages'.",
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
    for some in run.parts(_DAYS_AT_ONCE):
        values = some.evaluator().given(stocks).of(arrivals.values())
        by_day = (
            (x * np.ones(len(some.days))).transpose(-1, *map(node.dims.index, each.stock.dims))
            for (each, node), x in zip(arrivals.items(), values, strict=True)
        )
        parts.append(np.concatenate([x.reshape(len(x), -1) for x in by_day], axis=1))
    return np.asarray(np.concatenate(parts).clip(0))
