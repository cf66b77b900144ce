"""Estimating the matrices of a study, and their tables and scalars."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

from seawall.analyses.matrices.estimate import MatrixEstimate, estimate_transmission
from seawall.analyses.matrices.plan import MatrixPlan
from seawall.analyses.matrices.sufficient_statistics import sum_by_day
from seawall.config import Diagnostic, called
from seawall.config.problems import gathered
from seawall.data import Matrix
from seawall.scenarios.measures import ScalarName
from seawall.study import Outcome, Plan, RunContext

KEY = "matrices"

_SCALARS: dict[str, Callable[[MatrixEstimate], float]] = {
    "matrix_r": lambda estimate: estimate.reproduction_number,
    "entries_at_zero": lambda estimate: (estimate.entries["value"] == 0).sum(),
    "entries_identified": lambda estimate: estimate.entries["identified"].sum(),
}


@dataclass(frozen=True, eq=False, kw_only=True)
class MatricesOutcome(Outcome):
    estimates: Mapping[str, MatrixEstimate]


class MatricesPlan(Plan[MatrixPlan]):
    @property
    def scalars(self) -> Mapping[ScalarName, bool]:
        return {(scalar, name): False for scalar in _SCALARS for name in self.items}

    def check(self, context: RunContext) -> None:
        gathered(lambda plan: sum_by_day(plan, context.data), self.items.values())

    def run(self, context: RunContext) -> MatricesOutcome:
        estimates, datasets, warnings = {}, {}, list[Diagnostic]()
        for name, plan in self.items.items():
            with context.task(f"Matrix {name}"):
                sums = sum_by_day(plan, context.data)
                estimates[name] = found = estimate_transmission(plan, sums)
            values, labels = found.matrix.to_numpy(), tuple(found.matrix.index)
            datasets[name] = Matrix(values, labels, plan.place, about=plan.about)
            subject = f"Matrix {called(name, plan.about)}"
            warnings += (replace(x, text=f"{subject}: {x.text}") for x in found.warnings)
        return MatricesOutcome(
            tables={f"{KEY}/{name}": estimate.entries for name, estimate in estimates.items()},
            scalars={key: float(_SCALARS[key[0]](estimates[key[1]])) for key in self.scalars},
            diagnostics=warnings,
            datasets=datasets,
            estimates=estimates,
        )
