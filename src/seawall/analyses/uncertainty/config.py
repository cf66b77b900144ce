"""Reading `uncertainty`: draws of the estimates, and what they are carried through."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

from seawall.analyses.uncertainty.run import UncertaintyPlan
from seawall.analyses.uncertainty.summaries import (
    CHANCE,
    KEY,
    STATISTICS,
    ProbabilityQuery,
    estimate_name,
)
from seawall.config import Entry
from seawall.config.fields import Section, all_of, optional, text
from seawall.inference.intervals import FEWEST_DRAWS
from seawall.inference.likelihoods import LIKELIHOODS, Likelihood, words_for_counts
from seawall.inference.parameter_space import elements_of
from seawall.inference.plan import FitPlan
from seawall.inference.samples import BOOTSTRAP, LAPLACE, METHODS, Sampling
from seawall.scenarios.config.conditions import read_condition
from seawall.scenarios.config.scenarios import scenarios_named
from seawall.scenarios.measures import ScalarName
from seawall.scenarios.scenario import BASELINE
from seawall.scenarios.thresholds import Threshold
from seawall.study import ReadContext

DRAWS, MAX_DRAWS = 1_000, 100_000
MAX_ROWS = 5_000_000
"""Of the table of draws."""
_KEYS = ("method", "draws", "noise", "scenarios", "thresholds", "chances")


def read(entry: Entry, reading: ReadContext) -> UncertaintyPlan:
    fields = entry.fields(optional=_KEYS)

    def read_scenarios(names: Entry) -> list[str]:
        return scenarios_named(names, reading.scenarios, reading.crosses)

    method = optional(fields, "method", lambda x: METHODS[x.choice(METHODS, "method")], BOOTSTRAP)
    if method == LAPLACE and "noise" in fields:
        fields["noise"].report(
            "Draws from the Laplace approximation resample nothing, so they take no 'noise'.",
            "Remove it, or use 'method: bootstrap'.",
        )
    scenarios = optional(fields, "scenarios", read_scenarios, [*reading.scenarios])
    found: Section[Threshold] = reading.items_of("thresholds", "threshold")
    thresholds = optional(fields, "thresholds", lambda x: [*map(found.name, x.items())], [*found])
    fits = {reading.scenarios[name].fit for name in scenarios}
    sampling = Sampling(
        method=method,
        count=optional(fields, "draws", lambda x: _read_count(x, reading), DRAWS),
        noise=optional(fields, "noise", lambda x: _read_noise(x, reading), {}),
        scenarios=tuple(n for n in reading.scenarios if n in {BASELINE, *fits, *scenarios}),
        thresholds=tuple(dict.fromkeys(thresholds)),
    )
    queries = optional(
        fields, "chances", lambda x: all_of(x, lambda item: _read_query(item, reading)), None
    )
    queries = queries or tuple(_failures(found))
    cure = "Add a 'fit'. To vary parameters over ranges of your own, use 'sensitivity'."
    fit = reading.baseline_fit(KEY, entry, cure)
    promised = _scalars(sampling, queries, fit, reading)
    return UncertaintyPlan(sampling=sampling, queries=queries, promised=promised)


def _read_count(entry: Entry, reading: ReadContext) -> int:
    free_parameters = (free for fit in reading.fits.values() for free in fit.free_parameters)
    estimates = sum(len(elements_of(free)) for free in free_parameters)
    return entry.integer(FEWEST_DRAWS, min(MAX_DRAWS, max(DRAWS, MAX_ROWS // max(estimates, 1))))


def _read_noise(entry: Entry, reading: ReadContext) -> dict[str, Likelihood]:
    """One kind for every output that is not matched as a share, or a kind for each one named."""
    matches = (match for fit in reading.fits.values() for match in fit.matches)
    counts = [*dict.fromkeys(x.output for x in matches if not x.likelihood.is_proportion)]

    def output(item: Entry) -> str:
        return item.key().choice(counts, "matched count") if reading.fits else item.name

    if not entry.is_mapping:
        return dict.fromkeys(counts, _read_kind(entry))
    return dict(all_of(entry, lambda item: (output(item), _read_kind(item))))


def _read_kind(entry: Entry) -> Likelihood:
    return LIKELIHOODS[entry.choice(words_for_counts(), "kind of noise")]()


def _read_query(entry: Entry, reading: ReadContext) -> ProbabilityQuery:
    fields = entry.fields("when", optional=("about",)) if entry.is_mapping else {"when": entry}
    condition = read_condition(fields["when"], reading.measures)
    results = (condition.holds, *condition.sides)
    return ProbabilityQuery(entry.name, text(fields, "about"), condition.text, results)


def _failures(thresholds: Mapping[str, Threshold]) -> Iterator[ProbabilityQuery]:
    """That a threshold's condition fails, for each distinct condition."""
    seen = set()
    for name, threshold in thresholds.items():
        if threshold.results not in seen:
            seen.add(threshold.results)
            yield ProbabilityQuery(
                f"{name}_fails", "", threshold.condition, threshold.results, is_failure=True
            )


def _scalars(
    sampling: Sampling, queries: Sequence[ProbabilityQuery], fit: FitPlan, reading: ReadContext
) -> dict[ScalarName, bool]:
    """Where names are the same, a measure goes before a threshold, and that before an estimate."""
    subjects: dict[ScalarName, bool] = {
        estimate_name(element): free.target.parameter.is_date
        for free in fit.free_parameters
        for element in elements_of(free)
    }
    thresholds = reading.items_of("thresholds", "threshold")
    for threshold in (thresholds[name] for name in sampling.thresholds):
        if not threshold.along:
            subjects[threshold.name,] = threshold.lever.is_date
    places = [(), *((scenario,) for scenario in sampling.scenarios)]
    for name, measure in reading.measures.measures.items():
        subjects |= {(name, *place): measure.is_date for place in places}
    scalars = {
        (function, *subject): is_date and column != "sd"
        for subject, is_date in subjects.items()
        for column, function in STATISTICS.items()
    }
    return scalars | {(CHANCE, q.name, *place): False for q in queries for place in places}
