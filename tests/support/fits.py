"""Small fits to synthetic data, on models whose solutions are known."""

import datetime as dt
from dataclasses import replace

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


def observing(objective, values):
    """With other values in place of each series' own."""
    pairs = zip(objective.observations, values, strict=True)
    return replace(objective, observations=tuple(replace(each, values=x) for each, x in pairs))


def level_study(output, estimate, data, likelihood, *, assumed=None, match=None, **keys):
    """A study in which each day's value is the expression `output`, of parameters that are 1."""
    return seawall.define_study(
        title="Synthetic",
        start=START,
        end=day(len(data) - 1),
        model={
            "parameters": dict.fromkeys(estimate, 1) | (assumed or {}),
            "compartments": {"X": 1},
            "flows": {"none": {"from": "X", "rate": 0}},
            "outputs": {"y": f"({output}) * X"},
        },
        data={"seen": daily(data)},
        fit={
            "estimate": estimate,
            "match": {"y": {"data": "seen", "likelihood": likelihood, **(match or {})}},
        },
        **keys,
    )


def posterior_of(*arguments, draws=4000, **keywords):
    asked = {"method": "posterior", "draws": draws}
    return seawall.run(level_study(*arguments, **keywords, uncertainty=asked), only="uncertainty")


def codes(results):
    return [each.code for each in results.warnings]


def remarks(fit):
    return list(fit_remarks(fit))


def values(fit):
    return [estimate.value for estimate in fit.estimates]
