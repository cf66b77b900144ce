"""Running `uncertainty`: from draws of the fits to tables, bands and scalars."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from seawall.analyses.uncertainty.bands import band_table, bands
from seawall.analyses.uncertainty.summaries import (
    KEY,
    ProbabilityQuery,
    Summaries,
    estimate_name,
    of_estimates,
)
from seawall.inference.diagnostics import sample_warnings
from seawall.inference.intervals import summary
from seawall.inference.samples import Samples
from seawall.model import Array
from seawall.scenarios.measures import ScalarName
from seawall.scenarios.scenario import BASELINE
from seawall.study import Outcome, Plan, RunContext
from seawall.study.chart import View
from seawall.study.ensemble import ScenarioEnsemble


@dataclass(frozen=True, eq=False, kw_only=True)
class UncertaintyOutcome(Outcome):
    queries: tuple[ProbabilityQuery, ...]
    samples: Mapping[str, Samples]
    """By fit."""


@dataclass(frozen=True, eq=False, kw_only=True)
class UncertaintyPlan(Plan[None]):
    queries: tuple[ProbabilityQuery, ...]
    promised: Mapping[ScalarName, bool]

    @property
    def scalars(self) -> Mapping[ScalarName, bool]:
        return self.promised

    def run(self, context: RunContext) -> UncertaintyOutcome:
        study, sampling = context.study, context.study.sampling
        ensemble = ScenarioEnsemble(context, sampling.count)
        summaries, baseline = Summaries(ensemble), ensemble.samples_of(BASELINE)
        for estimate, values in zip(baseline.fit.estimates, baseline.vectors.T, strict=True):
            summaries.quote(estimate_name(estimate.element), summary(values))
        if sampling.thresholds:
            context.outcome("thresholds")  # their intervals stand in their own table
        for name in sampling.thresholds:
            summaries.add_threshold(study.thresholds[name])
        found: dict[tuple[str, View], Array] = {}
        task, size = "Carrying the draws", len(sampling.scenarios)
        for done, name in enumerate(sampling.scenarios):
            context.progress(task, done, size)
            summaries.note_held(study.scenarios[name])
            found |= bands(ensemble, name)
        made = {"measures": summaries.measures(), "chances": summaries.chances(self.queries)}
        made |= {"trajectories": band_table(study, found), **of_estimates(study, ensemble.samples)}
        context.progress(task, size, size)
        warnings = (x for samples in ensemble.samples.values() for x in sample_warnings(samples))
        return UncertaintyOutcome(
            tables={f"{KEY}/{name}": each for name, each in made.items()},
            scalars=summaries.scalars,
            diagnostics=[*warnings, *summaries.warnings],
            bands=found,
            queries=self.queries,
            samples=ensemble.samples,
        )
