"""Synthetic outbreaks, simulated person by person from a known matrix."""

from itertools import pairwise

import numpy as np
import pandas as pd

import seawall

START = pd.Timestamp("2021-01-01")
AGES = ["0-19", "20-59", "60+"]
PEOPLE = pd.Series([4000, 9000, 3000], AGES)
MATRIX = np.array([[0.14, 0.02, 0.01], [0.07, 0.10, 0.02], [0.01, 0.09, 0.05]])


def day(number):
    return START + pd.to_timedelta(number, "D")


def everyone(
    seed,
    matrix=MATRIX,
    people=PEOPLE,
    *,
    days=70,
    imports=60,
    every=12,
    delay=None,
    vaccinated=None,
    risk=None,
):
    """A row for each person: `band`, and the days `infected` and `reported`, infinite if never.

    A party of `imports` arrives in one band after another, `every` so many days. `delay`
    draws the days from infection to report of those with an onset; two in five have none, and take
    8 days. `risk` gives the factor on a person's hazard from the days since they were `vaccinated`.
    Infections and reports happen at noon.
    """
    random, sizes = np.random.default_rng(seed), people.to_numpy()
    parties = np.repeat(np.arange(0, days, every), imports)
    band = np.append(np.repeat(np.arange(len(sizes)), sizes), parties // every % len(sizes))
    infected = np.append(np.full(sizes.sum(), np.inf), parties)
    imported = np.isfinite(infected)
    has_onset = random.random(len(band)) < (1 if delay else 0.6)
    waits = delay(random, len(band)) if delay else 4 + random.poisson(4, len(band))
    waits = np.where(has_onset, waits, 8)
    dosed = np.full(len(band), np.inf)
    if vaccinated:
        dosed[~imported] = vaccinated(random, band[~imported])
    resistance = random.standard_exponential(len(band))  # the hazard that it takes to infect each
    resistance[imported] = np.inf
    for today in range(1, days):
        ill = np.flatnonzero(infected + 2 <= today)
        ends = np.clip(today + np.array([[-0.5], [0.5]]) - infected[ill], 2, waits[ill])
        infectious = np.bincount(band[ill], ends[1] - ends[0], len(sizes))
        hazard = (matrix @ (infectious / sizes))[band]
        if risk:
            hazard = hazard * risk(today - dosed)
        resistance -= hazard
        caught = np.flatnonzero(resistance < 0)
        infected[caught], resistance[caught] = today, np.inf
    columns = {"band": band, "infected": infected, "reported": infected + waits}
    return pd.DataFrame(columns | {"has_onset": has_onset, "imported": imported, "dosed": dosed})


def in_continuous_time(seed, periods, people, days=70):
    """As `everyone`, but of cases alone, who never run out of people. Times are cut to days.

    `periods` draws how long each is infectious for.
    """
    random, sizes, generations = np.random.default_rng(seed), people.to_numpy(), []
    band, infected = np.repeat(range(len(sizes)), 1000), random.uniform(0, 8, 1000 * len(sizes))
    while len(band):
        period = periods(random, len(band))
        columns = {
            "band": band,
            "infected": infected // 1,
            "reported": (infected + 2 + period) // 1,
        }
        generations.append(pd.DataFrame(columns).assign(imported=not generations, has_onset=True))
        children = random.poisson((1.2 * MATRIX * sizes[:, None] / sizes)[:, band] * period)
        band, parent = (np.repeat(x.ravel(), children.ravel()) for x in np.indices(children.shape))
        infected = infected[parent] + 2 + random.uniform(0, period[parent])
        band, infected = band[infected < days], infected[infected < days]
    return pd.concat(generations, ignore_index=True)


def line_list(persons, until=np.inf, ages=AGES):
    """The cases that were reported by the day `until`."""
    cases = persons[np.isfinite(persons["reported"]) & (persons["reported"] <= until)]
    return pd.DataFrame(
        {
            "age": np.array(ages)[cases["band"]],
            "onset_date": day(cases["infected"] + 4).where(cases["has_onset"]),
            "report_date": day(cases["reported"]),
            "imported": cases["imported"],
        }
    )


def by_day(seed, matrix, people, factors=1, days=84, first=40):
    """Daily cases by age, each infectious from 2 to 8 days after its infection, and then reported.

    `factors` multiply each day's transmission. Nobody runs out of people.
    """
    random, sizes = np.random.default_rng(seed), people.to_numpy()
    infected = np.zeros((days, len(sizes)), int)
    infected[:8] = first
    for today, factor in enumerate(np.broadcast_to(factors, days)[8:], 8):
        infectious = np.trapezoid(infected[today - 8 : today - 1], axis=0)
        infected[today] = random.poisson(factor * sizes * (matrix @ (infectious / sizes)))
    return pd.DataFrame(infected, pd.DatetimeIndex(day(np.arange(days)), name="date"), people.index)


def seir(people, stages=1):
    """2 latent and 6 infectious days, each in `stages` parts."""
    latent, infectious = ([f"{letter}{n}" for n in range(stages)] for letter in "EI")
    chain = [*latent, *infectious, "R"]
    flows = {
        f"leave_{a}": {
            "from": a,
            "to": b,
            "rate": f"{stages} / {2 if a in latent else 'infectious_days'}",
        }
        for a, b in pairwise(chain)
    }
    force = f"beta * matrix @ (({' + '.join(infectious)}) / population)"
    return {
        "dimensions": {"age": AGES},
        "parameters": {
            "population": {"by": "age", "value": people},
            "matrix": {"by": ["age", "age"]},
            "infectious_days": 6,
            "beta": 1,
        },
        "compartments": {name: {"by": "age"} for name in chain}
        | {
            "S": {"by": "age", "initial": "population"},
            "E0": {"by": "age", "initial": [100, 0, 0]},
        },
        "flows": flows | {"infection": {"from": "S", "to": "E0", "rate": force, "infection": True}},
        "outputs": {"infections": "sum(infection)"},
    }


def study(folder, cases, people=PEOPLE, stages=1, **keys):
    cases.to_csv(folder / "list.csv", index=False)
    data = {
        "listed": {"kind": "line_list", "file": folder / "list.csv"},
        "people": {"kind": "table", "values": people},
        "total": {"values": {"2021-01-01": 3}},
    }
    keys = {
        "matrices": {"all": {"cases": "listed", "population": "people"}},
        "set": {"matrix": {"data": "all"}},
    } | keys
    return seawall.define_study(
        start=day(0), end=day(69), model=seir(people, stages), data=data, **keys
    )


def growth(infections):
    return np.polyfit(np.arange(20, 60), np.log(np.asarray(infections)[20:60]), 1)[0]
