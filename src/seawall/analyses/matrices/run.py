"""Estimating the matrices of a study, and their tables and scalars."""

from __future__ import annotations

import zlib
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import cast

import numpy as np

from seawall.analyses.matrices.estimate import MatrixEstimate, estimate_transmission, renewal_of
from seawall.analyses.matrices.estimator import Estimator
from seawall.analyses.matrices.plan import MatrixPlan
from seawall.analyses.matrices.sufficient_statistics import sum_by_day
from seawall.config import Diagnostic, called
from seawall.config.problems import gathered
from seawall.data import Dataset
from seawall.engine.threads import stoppable
from seawall.model import Array
from seawall.scenarios.estimated import EstimatedMatrix
from seawall.scenarios.measures import ScalarName
from seawall.study import Outcome, Plan, RunContext

KEY = "matrices"
_DRAWS_IN_A_PIECE = 64

_SCALARS: dict[str, Callable[[MatrixEstimate], float]] = {
    "matrix_r": lambda estimate: estimate.reproduction_number,
    "entries_at_zero": lambda estimate: (estimate.entries["value"] == 0).sum(),
    "entries_identified": lambda estimate: estimate.entries["identified"].sum(),
}


@dataclass(frozen=True, eq=False, kw_only=True)
class MatricesOutcome(Outcome):
    estimates: Mapping[str, MatrixEstimate]
    methods: Mapping[str, Estimator]


class MatricesPlan(Plan[MatrixPlan]):
    @property
    def scalars(self) -> Mapping[ScalarName, bool]:
        return {(scalar, name): False for scalar in _SCALARS for name in self.items}

    def check(self, context: RunContext) -> None:
        gathered(lambda plan: sum_by_day(plan, context.data), self.items.values())

    def run(self, context: RunContext) -> MatricesOutcome:
        estimates, methods, datasets, warnings = {}, {}, {}, list[Diagnostic]()
        for name, plan in self.items.items():
            with context.task(f"Matrix {name}"):
                sums = sum_by_day(plan, context.data)
                found, methods[name] = estimate_transmission(plan, sums)
            estimates[name], values = found, found.matrix.to_numpy()
            datasets[name] = EstimatedMatrix(
                values, sums.labels, plan.place, about=plan.about, renewal=renewal_of(sums)
            )
            subject = f"Matrix {called(name, plan.about)}"
            warnings += (replace(x, text=f"{subject}: {x.text}") for x in found.warnings)
        return MatricesOutcome(
            tables={f"{KEY}/{name}": each.entries for name, each in estimates.items()}
            | {f"{KEY}/ages/{name}": each.ages for name, each in estimates.items()},
            scalars={key: float(_SCALARS[key[0]](estimates[key[1]])) for key in self.scalars},
            diagnostics=warnings,
            datasets=datasets,
            estimates=estimates,
            methods=methods,
        )

    def drawn(self, context: RunContext, name: str, count: int) -> Dataset:
        """Each draw follows from the seed, the matrix's name and its own number alone."""
        outcome, task = cast(MatricesOutcome, context.outcome(KEY)), f"Drawing the matrix {name}"
        key = context.study.seed, zlib.crc32(name.encode()), 2
        job = partial(_drawn, outcome.methods[name], key)
        values = np.concatenate(context.workers.map(task, job, count, _DRAWS_IN_A_PIECE))
        return replace(cast(EstimatedMatrix, outcome.datasets[name]), values=values)


def _drawn(method: Estimator, key: tuple[int, ...], some: range) -> Array:
    randoms = (np.random.default_rng([*key, number]) for number in stoppable(some))
    return np.array([method.as_matrix(method.drawn(random)) for random in randoms])
