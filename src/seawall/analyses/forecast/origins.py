"""Forecasts from many origins. Each fit starts from the one before; the rest runs anywhere."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterator, Sequence
from dataclasses import astuple, dataclass
from functools import partial
from typing import Any

from seawall.analyses.forecast.as_of import Present
from seawall.analyses.forecast.forecasts import Forecast
from seawall.analyses.forecast.refit import Start, refit, start_from
from seawall.analyses.forecast.run import ForecastInputs, ForecastRequest
from seawall.analyses.forecast.weeks import History
from seawall.batches import Workers
from seawall.config import InputError, Place, Problem
from seawall.inference.fit import Fit, saved_optimum

_Plain = dict[str, Any]


@dataclass(frozen=True)
class Made:
    """What came of an origin: forecasts with their fit's verdict, or else the problems."""

    forecasts: Sequence[Forecast]
    verdict: str
    problems: Sequence[Problem]


def from_each(
    present: Present, request: ForecastRequest, origins: Sequence[dt.date], workers: Workers
) -> dict[dt.date, Made]:
    """The origins go oldest first."""
    fitting, forecasting = (partial(job, present, request) for job in (_fitted, _forecast))
    with (
        workers.open("Backtest's fits", fitting, len(origins)) as fits,
        workers.open("Backtest", forecasting, len(origins)) as forecasts,
    ):

        def pieces() -> Iterator[tuple[dt.date, _Plain]]:
            start = None
            for origin in origins:
                fitted = fits.here((origin, start))
                start = fitted.get("start", start)
                yield origin, fitted

        found = zip(origins, forecasts.map(pieces()), strict=True)
        return {origin: _made(origin, plain) for origin, plain in found}


def _fitted(
    present: Present, request: ForecastRequest, piece: tuple[dt.date, Start | None]
) -> _Plain:
    origin, start = piece
    try:
        objective = ForecastInputs.at(present, request, origin, request.lags).objective
        optimum = refit(objective, start, present.study.seed)
    except InputError as error:
        return _failure(error)
    return {"optimum": saved_optimum(objective, optimum), "start": start_from(objective, optimum)}


def _forecast(present: Present, request: ForecastRequest, piece: tuple[dt.date, _Plain]) -> _Plain:
    origin, fitted = piece
    if "problems" in fitted:
        return fitted
    try:
        inputs = ForecastInputs.at(present, request, origin, request.lags)
        fit = Fit.from_dict(inputs.objective, fitted["optimum"])
        # Another kind of processor may not agree to the last digits that it is the optimum.
        fit = fit or inputs.fit_from(fitted["start"])
        forecasts = [
            (
                x.output,
                vars(x.history) | {"end": x.history.end.isoformat()},
                x.daily,
                x.room,
                x.seed,
            )
            for x in inputs.forecasts(fit)
        ]
    except InputError as error:
        return _failure(error)
    return {"verdict": fit.verdict, "forecasts": forecasts}


def _failure(error: InputError) -> _Plain:
    return {"problems": [astuple(each) for each in error.problems]}


def _made(origin: dt.date, plain: _Plain) -> Made:
    def history(end: str, **fields: Any) -> History:
        return History(end=dt.date.fromisoformat(end), **fields)

    forecasts = [
        Forecast(output, origin, history(**past), daily, room, tuple(seed))
        for output, past, daily, room, seed in plain.get("forecasts", ())
    ]
    problems = [Problem(Place(*place), *words) for place, *words in plain.get("problems", ())]
    return Made(forecasts, plain.get("verdict", ""), problems)
