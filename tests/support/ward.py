"""A synthetic epidemic that grows or falls exponentially, so that its future has a closed form."""

import datetime as dt

import numpy as np
import pandas as pd

import seawall

START, TODAY, TOMORROW, END = (dt.date(2030, 1, 1) + dt.timedelta(x) for x in (0, 55, 56, 111))
PEOPLE, RECOVERY, SEVERE, DISCHARGE = 1e11, 0.25, 0.01, 0.1


def model(rate="beta * I / 1e11"):
    return seawall.define_model(
        parameters={
            "beta": {"value": 0.3, "between": [0, 2]},
            "seeded": {"value": 1e5, "between": [1, 1e8]},
            "patients": {"value": 1000, "between": [1, 1e8]},
            "severe_share": SEVERE,
            "doses": 0,
        },
        compartments={"S": PEOPLE, "I": "seeded", "H": "patients", "V": 0},
        flows={
            "infection": {"from": "S", "to": "I", "rate": rate, "infection": True},
            "recovery": {"from": "I", "rate": RECOVERY},
            "admission": {"to": "H", "count": f"severe_share * {RECOVERY} * I"},
            "discharge": {"from": "H", "rate": DISCHARGE},
            "dose": {"to": "V", "count": "doses"},
        },
        outputs={
            "cases": "recovery",
            "severe": {"value": "H", "about": "Synthetic patients"},
            "rt": f"beta / {RECOVERY}",
            "given": "dose",
        },
    )


MODEL = model()


def table(growth=0.03, days=56):
    """With `growth` a day. Patients are as many as that growth keeps up."""
    infectious = 1e5 * np.exp(growth * np.arange(days + 1))
    columns = {
        "cases": RECOVERY * np.diff(infectious) / growth,
        "severe": SEVERE * RECOVERY * infectious[1:] / (growth + DISCHARGE),
        "doses": 10.0 * np.arange(days),
    }
    return pd.DataFrame(columns, pd.date_range(START, periods=days)).round()


def keys(data=None, **others):
    data = table() if data is None else data
    counted = {"likelihood": "negative_binomial", "every": 7, "min_cv": "5%"}
    return {
        "start": START,
        "end": END,
        "model": MODEL,
        "data": {name: data[name] for name in data},
        "set": {"doses": {"data": "doses"}},
        "fit": {
            "until": TODAY,
            "estimate": {"beta": {"every": 14, "smooth": "5%"}, "seeded": {}, "patients": {}},
            "match": {name: {"data": name, **counted} for name in ("cases", "severe")},
        },
        "projection": {},
        "uncertainty": {"method": "laplace", "draws": 200},
        "measures": {"most": f"peak(severe, {TOMORROW})", "ahead": f"total(cases, {TOMORROW})"},
    } | others


def study(data=None, **others):
    return seawall.define_study(**keys(data, **others))


def thresholds(beds):
    """The further cut, the same as a value of beta, and the cut two weeks later."""
    keep = {"keep": f"most <= {beds}", "chance": "90%", "starting": TOMORROW}
    return {
        "cut": {"lowest": "further_cut", **keep},
        "beta": {"highest": "beta", **keep},
        "later": {"lowest": "further_cut", **keep, "starting": TOMORROW + dt.timedelta(14)},
    }
