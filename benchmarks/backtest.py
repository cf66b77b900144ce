"""`seawall new` and `seawall backtest` on three countries, with nothing edited.

`--data` is as for `region`. The scores are those in docs/forecasts.md.
"""

from __future__ import annotations

import tempfile
from collections.abc import Iterator
from pathlib import Path

import pandas as pd

from benchmarks import region
from benchmarks.harness import Figure, command, cores

FIRST, LAST = "2021-06-05", "2022-02-26"
POPULATIONS = {**region.POPULATIONS, "korea": "51800000"}
FILES = {
    **region.FILES,
    "korea": {
        "cases": "cases_deaths_daily.csv:cases",
        "deaths": "cases_deaths_daily.csv:deaths",
        "severe": "cumulative_and_severe_daily.csv:severe_current",
        "first-doses": "vaccinations_daily.csv:dose1",
        "boosters": "vaccinations_daily.csv:dose3",
        "variants": "variant_shares_biweekly.csv",
    },
}
TARGETS = {("germany", "cases"): 0.8, ("germany", "deaths"): 0.7}


def measure(data: Path | None) -> Iterator[Figure]:
    if not (root := region.root_of(data, FILES)):
        return
    for country, files in FILES.items():
        yield from _backtest(country.title(), root / country, files)
        cases = {"cases": files["cases"]}
        yield from _backtest(f"{country.title()}, cases only", root / country, cases)


def _backtest(name: str, source: Path, files: dict[str, str]) -> Iterator[Figure]:
    options = [f"--{kind}={source / file}" for kind, file in files.items()]
    options += ["--population", POPULATIONS[source.name], "--start", region.START, "--end", LAST]
    with tempfile.TemporaryDirectory() as folder, cores(2):
        command("new", folder, *options)
        out = Path(folder, "results")
        asked = "--origins", f"{FIRST}:{LAST}", "--weeks", "4"
        seconds, _ = command("backtest", folder, *asked, "--out", out)
        pooled = pd.read_csv(out / "pooled.csv", index_col="output")
    yield Figure(f"{name}: the backtest", seconds, "s", at_most=60)
    for output, row in pooled.to_dict("index").items():
        subject, target = f"{name}: {output}", TARGETS.get((source.name, str(output)))
        yield Figure(f"{subject}, log scale", row["relative_log_wis"], at_most=target)
        yield Figure(f"{subject}, plain scale", row["relative_wis"])
        yield Figure(f"{subject}, in the 50% interval", 100 * row["coverage_50"], "%")
        covered = 100 * row["coverage_95"]
        yield Figure(f"{subject}, in the 95% interval", covered, "%", at_least=target and 85)
