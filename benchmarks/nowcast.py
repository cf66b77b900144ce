"""Nowcasts that are made again on each past day, against what was reported in the end.

`--data` is the folder of real surveillance files that the tests use. Revisions are read from
`hubs/*/vintages.csv.gz` beside it.
"""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from benchmarks.harness import Figure
from seawall.config import Problems, from_python
from seawall.data import Files, Source, parse_source
from seawall.inference.truncation import days_falling_away

_LIST = {"date_column": "onset_date", "reported_column": "report_date"}
_RKI = {"file": "linelists/germany_rki_2020.csv", "column": "cases", **_LIST}
_HONG_KONG = {"file": "linelists/hong_kong_2020_2022.csv", "repeated": "count", **_LIST}
_FEWEST = 35
"""Cases in a week, below which a relative error says little."""
_BUSY = 140
"""Cases in a week, below which chance can hide that the last days fall away."""
_ALARMS = ("falls away as reported", "falls away by week", "falls away as nowcast")
_COMPLETE = {
    "germany/cases_deaths_daily.csv": ("cases_cum", "deaths"),
    "germany/icu_daily.csv": ("icu_first_admissions_adults",),
    "italy/national_daily.csv": ("cases", "deaths_cum", "icu_admissions"),
    "korea/cases_deaths_daily.csv": ("cases", "deaths"),
    "korea/severe_and_admissions_daily.csv": ("hospital_admissions",),
}


def measure(data: Path | None) -> Iterator[Figure]:
    if data is None:
        return
    files = Files(offline=True)
    rki, hong_kong = _source(data, _RKI), _source(data, _HONG_KONG)
    spring_to_autumn, two_years = (
        _days("2020-04-01", "2020-10-31"),
        _days("2020-03-01", "2021-12-31", 3),
    )
    yield from _false_alarms(files, data)
    for name, source, days in (("RKI", rki, spring_to_autumn), ("Hong Kong", hong_kong, two_years)):
        rows = _replay(files, source, days)
        yield from _scores(name, rows, has_targets=source is rki)
        busy = rows.groupby("day").filter(lambda week: week["truth"].sum() >= _BUSY)
        alarms = busy.groupby("day")[[*_ALARMS]].first()
        for what in _ALARMS:
            yield Figure(f"  of {len(alarms)} days, {what}", 100 * alarms[what].mean(), "%")
    for path in sorted(data.parent.glob("hubs/*/vintages.csv.gz")):
        rows = pd.read_csv(path, dtype=str)
        for target, of_target in rows.groupby("target"):
            origins, replays = sorted(map(dt.date.fromisoformat, set(of_target["origin"]))), []
            for place in sorted(set(of_target["location"])):
                keys = {"file": path.name, "column": "value", "as_of_column": "origin"}
                source = _source(
                    path.parent, {**keys, "where": {"location": place, "target": target}}
                )
                replays.append(_replay(files, source, origins[:-4]).assign(place=place))
            yield from _scores(f"{path.parent.name} {target}", pd.concat(replays))


def _false_alarms(files: Files, data: Path) -> Iterator[Figure]:
    """Series by date of report are complete, on whichever day they are cut."""
    alarms = []
    for file, columns in _COMPLETE.items():
        for column in columns:
            keys = {"column": column, "cumulative": column.endswith("_cum"), "catch_up": False}
            daily = files.read(_source(data, {"file": file, **keys})).values[:, 0]
            daily = daily[~np.isnan(daily)]
            alarms += [_falls(daily[:end]) for end in range(28, len(daily))]
    for what, count in zip(("by day", "by week"), np.sum(alarms, axis=0), strict=True):
        yield Figure(f"Of {len(alarms):,} cuts of complete series, fall away {what}", int(count))


def _falls(daily: NDArray[np.float64]) -> tuple[bool, bool]:
    weekly = daily[len(daily) % 7 :].reshape(-1, 7).mean(axis=1).repeat(7)
    return bool(days_falling_away(daily)), bool(days_falling_away(weekly, is_weekly=True))


def _source(folder: Path, keys: Mapping[str, object]) -> Source:
    return parse_source(from_python(keys, "series", Problems()), folder)


def _days(first: str, last: str, step: int = 1) -> list[dt.date]:
    return list(pd.date_range(first, last, freq=f"{step}D").date)


def _replay(files: Files, source: Source, days: Iterable[dt.date]) -> pd.DataFrame:
    """The last week's values on each of the days, beside the final ones."""
    final, parts = files.read(source), []
    truth = pd.Series(final.values[:, 0], final.last)
    for day in days:
        series = files.read(replace(source, known_on=day))
        reported, value, lower, upper = series.nowcast
        columns = {"reported": reported, "value": value, "lower": lower, "upper": upper}
        part = pd.DataFrame({"day": day, "place": "", **columns}, series.last).assign(truth=truth)
        part[[*_ALARMS]] = (*_falls(reported), _falls(value)[0])
        part["is_made"] = series.triangle is not None
        parts.append(part[series.last > series.last[-1] - 7].dropna())
    return pd.DataFrame(pd.concat(parts))


def _scores(name: str, rows: pd.DataFrame, *, has_targets: bool = False) -> Iterator[Figure]:
    weeks = rows.groupby(["place", "day"])[["reported", "value", "truth"]]
    days = rows[(weeks.transform("sum")["truth"] >= _FEWEST) & (rows["truth"] > 0)]
    totals = weeks.sum().query(f"truth >= {_FEWEST}")
    for what, each in (("the week's total", totals), ("single values", days)):
        ours, plain = (100 * abs(each[x] / each["truth"] - 1) for x in ("value", "reported"))
        subject = f"{name}, {what} ({len(each):,}): median error"
        yield Figure(subject, float(ours.median()), "%", at_most=15 if has_targets else None)
        yield Figure("  uncorrected", plain.median(), "%")
        yield Figure("  mean error", ours.mean(), "%")
        yield Figure("  uncorrected", plain.mean(), "%")
    made = rows[rows["is_made"]]
    held = 100 * float(made["truth"].between(made["lower"], made["upper"]).mean())
    subject = f"{name}: of {len(made):,} nowcasts, in their 95% intervals"
    yield Figure(subject, held, "%", at_least=85 if has_targets else None)
    yield Figure("  median upper over lower", float((days["upper"] / days["lower"]).median()))
