"""Small fits to synthetic data, on models whose solutions are known."""

import datetime as dt

import numpy as np

import seawall
from seawall.data import Files
from seawall.inference.diagnostics import fit_remarks
from seawall.inference.fit import fit_model
from seawall.study.runner import Runner

START = dt.date(2021, 1, 1)

DECAY = seawall.define_model(
    dimensions={"age": ["young", "old"]},
    parameters={"rate": 0.5, "size": 1000, "level": 1, "risk": {"by": "age", "value": 1}},
    compartments={"X": "size", "Y": 0},
    flows={"leaving": {"from": "X", "to": "Y", "rate": "rate"}},
    outputs={
        "left": "X",
        "gone": "leaving",
        "part": "Y / (X + Y)",
        "reading": "level",
        "product": "level * X",
        "risks": "risk",
    },
)
RATE_AND_SIZE = {"rate": {"between": [0.001, 2]}, "size": {"between": [1, 1e6]}}


def left(rate, size, days):
    return size * np.exp(-rate * np.arange(1, days + 1))


def gone(rate, size, days):
    return left(rate, size, days) * np.expm1(rate)


def day(index):
    return START + dt.timedelta(index)


def daily(values):
    return {"values": {day(i): value for i, value in enumerate(np.asarray(values).tolist())}}


def study_of(estimate, days, model=DECAY, settings=None, **matches):
    """Each match is an output's name, with its data, its likelihood and any other keys."""
    match = {
        name: {"data": name, "likelihood": error, **dict(*more)}
        for name, (_, error, *more) in matches.items()
    }
    return seawall.define_study(
        title="Synthetic",
        start=START,
        end=day(days - 1),
        model=model,
        data={name: d if isinstance(d, dict) else daily(d) for name, (d, *_) in matches.items()},
        fit={"estimate": estimate, "match": match},
        **({"set": settings} if settings else {}),
    )


def fitted(*arguments, **keywords):
    return fit_model(Runner(study_of(*arguments, **keywords), Files()).objective("baseline"))


def remarks(fit):
    return list(fit_remarks(fit))


def values(fit):
    return [estimate.value for estimate in fit.estimates]
