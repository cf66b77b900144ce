"""A fit: its estimates, their intervals, and a verdict on whether they can be relied on."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from seawall.engine import Inputs, compile_model
from seawall.inference.batching import Evaluation, points
from seawall.inference.fisher import FisherCovariance, fisher_covariance
from seawall.inference.objective import Objective
from seawall.inference.parameter_space import ParameterElement
from seawall.inference.profile import Profiles, profile_intervals
from seawall.inference.search import Optimum, search
from seawall.model import graph

CONVERGED, AT_A_BOUND, NOT_IDENTIFIED = "converged", "at a bound", "not identified"
NOT_CONVERGED = "not converged"

LEVEL = 0.95
"""Of every interval."""
_SAME = 1e-8
"""Other processors differ by far less than this, and any change of data or model by more."""


@dataclass(frozen=True)
class Estimate:
    element: ParameterElement
    value: float
    lower: float
    upper: float
    verdict: str


@dataclass(frozen=True, eq=False)
class Fit:
    verdict: str
    estimates: tuple[Estimate, ...] = field(repr=False)
    objective: Objective = field(repr=False)
    optimum: Optimum = field(repr=False)
    fisher: FisherCovariance = field(repr=False)
    profiles: Profiles = field(repr=False)

    @property
    def inputs(self) -> Inputs:
        return self.objective.space.inputs(self.optimum.vector[None])

    def to_dict(self) -> dict[str, object]:
        return saved_optimum(self.objective, self.optimum)

    @staticmethod
    def from_dict(objective: Objective, saved: Mapping[str, Any]) -> Fit | None:
        """None unless it was the optimum of this same objective."""
        try:
            vector, dispersions = np.array(saved["values"], float), [*map(float, saved["spreads"])]
            is_settled, check = bool(saved["settled"]), float(saved["check"])
        except (KeyError, TypeError, ValueError):
            return None
        sizes = (len(objective.space),), len(objective.observations) + len(objective.priors.walks)
        if (vector.shape, len(dispersions)) != sizes:
            return None
        (point,) = points(objective, [Evaluation(vector)])
        optimum = Optimum(point, dispersions, is_settled)
        if point.is_defined and math.isclose(_check(objective, optimum), check, rel_tol=_SAME):
            return diagnose_fit(objective, optimum)
        return None


def saved_optimum(objective: Objective, optimum: Optimum) -> dict[str, object]:
    """A few plain numbers, from which the fit is had again with no search."""
    return {
        "values": optimum.vector.tolist(),
        "spreads": [float(dispersion) for dispersion in optimum.dispersions],
        "settled": bool(optimum.has_converged),
        "check": _check(objective, optimum),
    }


def fit_model(objective: Objective, seed: int = 0) -> Fit:
    return diagnose_fit(objective, find_optimum(objective, seed))


def find_optimum(objective: Objective, seed: int) -> Optimum:
    optimum = search(objective, seed)
    _check_switches(objective, optimum)
    return optimum


def _check_switches(objective: Objective, optimum: Optimum) -> None:
    """The likelihood jumps wherever a switch moves by a day, and a search stops at any jump."""
    model, period = objective.model, objective.period
    if not (switches := model.switches_behind(each.node for each in objective.observations)):
        return
    simulator = compile_model(model, [graph.sum_to(switch.node) for switch in switches])
    runs = simulator.run(period, objective.space.inputs(optimum.vector[None]))
    for switch, (is_on,) in zip(switches, runs.daily, strict=True):
        if is_on.any():
            raise switch.place.error(
                f"The switch '{switch.name}' comes on within the fitted days, on "
                f"{period.date(int(np.flatnonzero(is_on)[0]))}. A fit cannot follow its jumps.",
                "Give past measures by their dates, under 'set' or as pieces to estimate, and "
                f"keep the switch for later: add 'and today >= {period.end}' to its 'start'.",
            )


def diagnose_fit(objective: Objective, optimum: Optimum) -> Fit:
    from scipy.special import stdtrit

    space, vector = objective.space, optimum.vector
    found = fisher_covariance(objective, optimum.point, optimum.dispersions)
    critical = float(stdtrit(found.degrees, (1 + LEVEL) / 2))
    reach = np.where(found.is_flat, np.inf, critical * np.sqrt(np.diag(found.covariance)))
    profiles = profile_intervals(objective, optimum, found.covariance, reach, critical)
    transform = space.transform
    centre, reach = transform.forward(vector), reach / transform.jacobian(vector)
    is_at_a_bound = (vector == space.lower) | (vector == space.upper)
    verdicts = np.select(
        # A bound that stops the fit leaves large residuals, and with them a wide interval.
        [is_at_a_bound & ~found.is_flat, 2 * reach > transform.upper - transform.lower],
        [AT_A_BOUND, NOT_IDENTIFIED],
        CONVERGED if optimum.has_converged else NOT_CONVERGED,
    ).tolist()
    ends = transform.inverse(np.array([centre - reach, centre + reach]))
    for index, own in profiles.ends.items():
        ends[:, index] = own
    estimates = tuple(map(Estimate, space.elements, vector.tolist(), *ends.tolist(), verdicts))
    verdict = next((v for v in (NOT_IDENTIFIED, AT_A_BOUND) if v in verdicts), CONVERGED)
    if not optimum.has_converged and verdict != NOT_IDENTIFIED:
        verdict = NOT_CONVERGED
    return Fit(verdict, estimates, objective, optimum, found, profiles)


def _check(objective: Objective, optimum: Optimum) -> float:
    """A number that changes with the model, its inputs, the data, likelihoods and bounds.

    Unlike a checksum of the study, it stays the same when a scenario is added.
    """
    residuals, _ = objective.residuals(optimum.point, optimum.dispersions)
    bounds = np.concatenate([objective.space.lower, objective.space.upper])
    sizes = np.concatenate([np.abs(residuals), np.abs(np.arcsinh(np.nan_to_num(bounds)))])
    return float(sizes @ np.linspace(1, 2, len(sizes)))
