"""A synthetic epidemic with two variants, solved by SciPy, in files like an agency's."""

import shlex

import numpy as np
import pandas as pd
import pytest
from scipy.integrate import solve_ivp
from support.command import command

PEOPLE = 5e6
DAYS = pd.date_range("2021-01-01", periods=200, name="date")


def _slopes(day, state):
    """The new variant has an advantage of 1.6. Of cases, 3% take a bed and 2% die."""
    susceptible, waiting, worsening, beds, early, late = state[:6]
    exposed, infectious = state[6:8], state[8:10]
    number = np.array([1, 1.6]) * (1.05 if day < 125 else 0.7)
    infections = number * infectious / 3 * susceptible / PEOPLE
    infections[1] += 20 * (80 <= day < 85)
    cases = waiting / 3
    return [
        -infections.sum(),
        0.4 * infectious.sum() / 3 - cases,
        0.03 * cases - worsening / 4,
        worsening / 4 - beds / 12,
        0.02 * cases - early / 9,
        (early - late) / 9,
        *(infections - exposed / 2.5),
        *(exposed / 2.5 - infectious / 3),
    ]


@pytest.fixture(scope="session")
def truth():
    start = [PEOPLE, 1200, 48, 144, 72, 72, 2500, 0, 3000, 0]
    state = solve_ivp(_slopes, (0, 200), start, t_eval=np.arange(200) + 0.5, max_step=1).y
    columns = {"cases": state[1] / 3, "icu": state[3], "deaths": state[5] / 9}
    return pd.DataFrame({**columns, "share": state[9] / state[8:].sum(axis=0)}, DAYS)


@pytest.fixture
def files(truth, tmp_path, monkeypatch):
    """`daily.csv` and `lineages.csv`, in the working folder."""
    monkeypatch.chdir(tmp_path)
    random = np.random.default_rng(0)
    weekdays = np.resize([0.5, 1.3, 1.3, 1.2, 1.1, 1, 0.6], len(DAYS))
    daily = {
        "cases": random.poisson(truth["cases"] * weekdays),
        "deaths so far": random.poisson(truth["deaths"]).cumsum(),
        "icu": truth["icu"].round(),
    }
    pd.DataFrame(daily, DAYS).to_csv("daily.csv")
    weekly = truth["share"].resample("W").mean()
    counts = {"B.1.617.2": random.binomial(2000, weekly), "P.1": 0, "total": 2000}
    pd.DataFrame(counts, weekly.index).to_csv("lineages.csv")


@pytest.fixture
def new(files):
    """Runs `seawall new north`. Later options take the place of the population and the days."""
    usual = "--population 5,000,000 --start 2021-02-01 --end 2021-07-11"
    return lambda options: command("new", "north", *shlex.split(f"{usual} {options}"))
