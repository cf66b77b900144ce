"""What a fit minimises: the squares of residuals, with their exact derivatives."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from seawall.config import InputError
from seawall.config.memory import Need
from seawall.config.problems import gathered
from seawall.data import Series
from seawall.engine import Days, Inputs, Runs, compile_model, take_runs
from seawall.inference.likelihoods import Likelihood, Normal
from seawall.inference.observations import Observations, build_observations
from seawall.inference.parameter_space import ParameterSpace
from seawall.inference.plan import FitPlan, FreeParameter, ObservationSpec
from seawall.inference.priors import Priors
from seawall.model import Array, Model, Period
from seawall.model.dimensions import cells
from seawall.model.distributions import Distribution

Dispersions = Sequence[float]
"""That of each series, and then the step size of each of the priors' walks."""

_MOST_VALUES, _FEWEST_RUNS = 250_000, 512
"""In one batch: few enough daily values to stay in the cache, and runs enough to pay for it."""
_MOST_DAYS = 8_000_000
"""Of all the runs of one batch together, which bounds the memory of a fit over centuries."""
_ROUGH_SCATTER = 0.2
"""Of observations on the rough scale, as a guess to weigh them against the priors."""


@dataclass(frozen=True, eq=False)
class Prediction:
    """What the model expects of one series' observations."""

    expected: Array
    jacobian: Array
    """By element and observation."""


@dataclass(frozen=True, eq=False)
class Point:
    """A vector, and what the model then expects of each series."""

    vector: Array
    predictions: tuple[Prediction, ...]
    is_exact: bool
    """If not, the Jacobians are those of a point nearby."""

    @property
    def is_defined(self) -> bool:
        return all(np.isfinite(each.expected + each.jacobian).all() for each in self.predictions)


@dataclass(frozen=True, eq=False)
class Objective:
    model: Model
    period: Period
    space: ParameterSpace
    priors: Priors
    observations: tuple[Observations, ...]
    """Those that are used."""
    prior_noise: Array | float = 0
    """What each of the priors' residuals is pulled towards, in standard deviations."""

    @staticmethod
    def of(
        plan: FitPlan, model: Model, period: Period, base: Inputs, data: Mapping[str, Series]
    ) -> Objective:
        def used(match: ObservationSpec) -> Observations:
            return build_observations(match, model, period, data[match.data]).only_used()

        observations = gathered(used, plan.matches)
        fitted = Period(period.start, period.date(max(int(o.last.max()) for o in observations)))
        wanted = _wanted(plan, model, period, base)
        space = ParameterSpace([each.ending_by(fitted.end) for each in wanted], period, base)
        space.check_expected()
        return Objective(model, fitted, space, Priors(space), tuple(observations))

    @property
    def most_runs(self) -> int:
        return max(8, _MOST_DAYS // self.period.days)

    @property
    def need(self) -> Need:
        """Of one Jacobian: a run for each element, with each daily value and its derivative."""
        values = 2 * self._width + 2 * sum(len(each.values) for each in self.observations)
        size, place = 8 * len(self.space) * values, self.space.elements[0].free.place
        return Need(size, place, "The fit", "Estimate fewer values, or match fewer days")

    @property
    def _width(self) -> int:
        return self.period.days * sum(cells(each.node.dims) for each in self.observations)

    def run(self, vectors: Array, directions: Array, base: Inputs | None = None) -> Runs:
        nodes = [observations.node for observations in self.observations]
        simulator = compile_model(self.model, nodes, derivatives=self.space.parameters)
        inputs = {**self.space.inputs(vectors, base), **self.space.directions(directions)}
        return simulator.run(self.period, inputs, runs=max(len(vectors), len(directions)))

    def expected(self, vectors: Array, base: Inputs | None = None) -> list[Array]:
        """Of each series, by row and observation. It is NaN where a run fails."""
        simulator = compile_model(self.model, [each.node for each in self.observations])

        def part(rows: Days) -> Iterator[Array]:
            inputs = self.space.inputs(vectors[rows], base and take_runs(base, rows))
            daily = simulator.run(self.period, inputs, runs=len(rows)).daily
            return (each.expected(x) for each, x in zip(self.observations, daily, strict=True))

        return self._in_parts(part, len(vectors), 1)

    def jacobians(self, vectors: Array, base: Inputs | None = None) -> list[Array]:
        """The derivatives of `expected`, by row, element and observation."""
        size, series = len(self.space), self.observations

        def part(rows: Days) -> Iterator[Array]:
            runs, directions = rows.repeat(size), np.tile(np.eye(size), (len(rows), 1))
            daily = self.run(vectors[runs], directions, base and take_runs(base, runs)).daily
            for each, x in zip(series, daily[len(series) :], strict=True):
                yield each.expected(x).reshape(len(rows), size, -1)

        return self._in_parts(part, len(vectors), size)

    def _in_parts(
        self, part: Callable[[Days], Iterator[Array]], count: int, runs: int
    ) -> list[Array]:
        at_once = -(-min(max(_MOST_VALUES // self._width, _FEWEST_RUNS), self.most_runs) // runs)
        parts = map(part, np.split(np.arange(count), range(at_once, count, at_once)))
        return [np.concatenate(arrays) for arrays in zip(*parts, strict=True)]

    def residuals(self, point: Point, dispersions: Dispersions | None) -> tuple[Array, Array]:
        """The residuals, and their derivatives by residual and element.

        With no `dispersions` they are on rough scales, which are safer far from the answer.
        """
        steps = (dispersions or ())[len(self.observations) :]
        prior, slopes = self.priors.linearised(point.vector, steps)
        pull = _ROUGH_SCATTER if dispersions is None else 1
        residuals, jacobian = [pull * (prior - self.prior_noise)], [pull * slopes]
        for i, each in enumerate(self.observations):
            prediction = point.predictions[i]
            if dispersions is None:
                own, slope = rough_residuals(each, prediction.expected)
            else:
                prediction, observed = align_cumulative(each, prediction)
                expected, dispersion = prediction.expected, dispersions[i]
                own, slope = each.likelihood.residuals(expected, observed, dispersion)
            residuals.append(own * each.match.weight**0.5)
            jacobian.append((prediction.jacobian * slope).T * each.match.weight**0.5)
        return np.concatenate(residuals), np.concatenate(jacobian)

    def dispersions(self, point: Point, fitted: Sequence[float] = ()) -> list[float]:
        """`fitted` is how many degrees of freedom the fit takes from each, once that is known."""
        found, taken = [], fitted or [0] * len(self.observations)
        for each, daily, degrees in zip(self.observations, point.predictions, taken, strict=False):
            prediction, observed = align_cumulative(each, daily)
            dispersion, data = each.match.dispersion, (prediction.expected, observed, degrees)
            if isinstance(dispersion, Distribution):
                dispersion = _likeliest(dispersion, each.likelihood, *data)
            dispersion = dispersion or each.likelihood.dispersion(*data)
            found.append(max(dispersion, each.match.min_dispersion))
        steps, _ = self.priors.residuals(point.vector, [1.0] * len(self.priors.walks))
        for walk in self.priors.walks:
            size, own = walk.free.smooth or 1, steps[walk.rows]
            if fitted:
                size = _likeliest(walk.prior, Normal(), 0 * own, own, fitted[len(found)], power=2)
            found.append(size)
        return found


def _likeliest(
    prior: Distribution,
    likelihood: Likelihood,
    expected: Array,
    observed: Array,
    fitted: float,
    power: int = 1,
) -> float:
    """The scale whose logarithm is likeliest under its prior. Its `power` is the dispersion.

    What the fit has taken from the data is given back, as by Cox and Reid (1987).
    """
    from scipy.optimize import minimize_scalar

    def cost(logarithm: float) -> float:
        dispersion = math.exp(power * logarithm)
        variances = likelihood.variance(likelihood.possible(expected), dispersion)
        total = likelihood.log_prob(expected, observed, dispersion).sum()
        total += fitted / 2 * np.log(variances).sum() / max(len(variances), 1)
        return -float(total + prior.log_prob(np.exp(logarithm)) + logarithm)

    ends = math.log(prior.lowest), math.log(prior.highest)
    return math.exp(minimize_scalar(cost, bounds=ends, method="bounded").x)


def _wanted(plan: FitPlan, model: Model, period: Period, base: Inputs) -> list[FreeParameter]:
    """The free parameters, each without the labels that fail its `where` on the first day."""
    free = list(plan.free_parameters)
    if not (conditions := [each.where for each in free if each.where is not None]):
        return free
    # What only the fit gives a value is still NaN, and would stop the run.
    known = {name: replace(x, values=np.nan_to_num(x.values, nan=1)) for name, x in base.items()}
    runs = compile_model(model, conditions).run(Period(period.start, period.start), known)
    if runs.failed.size:
        raise InputError([runs.problem(0)])
    failing = (frozenset(np.flatnonzero(met == 0).tolist()) for met in runs.daily)
    kept = [each if each.where is None else replace(each, skipped=next(failing)) for each in free]
    if wanted := [each for each in kept if len(each.skipped) < cells(each.by)]:
        return wanted
    raise plan.place.error(
        "Nothing is left to estimate, since no 'where' holds.", "Check the values under 'set'."
    )


def rough_residuals(observations: Observations, expected: Array) -> tuple[Array, Array]:
    ours, derivatives = observations.likelihood.rough(expected, observations.values)
    observed, _ = observations.likelihood.rough(observations.values, observations.values)
    return ours - observed, derivatives


def align_cumulative(
    observations: Observations, prediction: Prediction
) -> tuple[Prediction, Array]:
    """The prediction and the observed values, as running totals if those are what is matched."""
    if not observations.match.is_cumulative:
        return prediction, observations.values
    arrays = (prediction.expected, prediction.jacobian, observations.values)
    expected, jacobian, observed = map(observations.accumulated, arrays)
    return Prediction(expected, jacobian), observed
