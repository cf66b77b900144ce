"""The methods that a plan's data allow, and how well each foretells days that it has not seen."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from seawall.analyses.matrices.estimator import Estimator
from seawall.analyses.matrices.free import Free
from seawall.analyses.matrices.plan import MatrixPlan
from seawall.analyses.matrices.structured import Structured
from seawall.analyses.matrices.sufficient_statistics import SufficientStatistics

STRENGTHS = (0.1, 0.3, 1.0, 3.0, 10.0, 30.0, 100.0, 300.0, 1000.0)


def compared(
    plan: MatrixPlan, sums: SufficientStatistics
) -> tuple[Estimator, dict[Estimator, float]]:
    """The one that the plan asks for, and each one's log-likelihood on held-out days.

    A structured estimate says nothing of the daily totals, so beside it all are scored on ages.
    """
    free = dict(_free(plan, sums))
    wanted = plan.reciprocal, bool(plan.toward)
    used: Estimator = next(x for x in free if (x.reciprocal, bool(x.strength)) == wanted)
    scores: dict[Estimator, float] = dict(free.items())
    if plan.contacts:
        used = Structured(sums)
        scores[used] = used.held_out(of_ages=True)
    return used, scores


def _free(plan: MatrixPlan, sums: SufficientStatistics) -> Iterator[tuple[Free, float]]:
    plain = Free(sums, np.ones(len(sums.labels))).widened()
    for method in (plain, replace(plain, reciprocal=True)):
        yield method, method.held_out(of_ages=bool(plan.contacts))
        if plan.toward:
            strengths = (plan.strength,) if plan.strength else STRENGTHS
            shrunk = [replace(method, strength=strength) for strength in strengths]
            scores = [each.held_out() for each in shrunk]
            yield shrunk[best := int(np.argmax(scores))], scores[best]
