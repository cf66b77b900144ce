"""The sums by day and age against the paper's product, and the maximum against other solvers."""

import math

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import minimize
from scipy.stats import chi2
from support.outbreaks import AGES, MATRIX, day, everyone, line_list

from seawall import estimate_matrix
from seawall.analyses.matrices.likelihood import Loss
from seawall.analyses.matrices.mle import best_rates, intervals

VILLAGE = pd.Series([40, 90, 30], AGES)


def log_product(persons, beta, days, protected_from, day_before):
    """Ko et al., doi 10.1051/mmnp/2022024, Appendix B: a factor for each person and day."""
    people, total = list(persons.itertuples()), 0.0
    for t in days:
        infectious = [0, 0, 0]
        for person in people:
            then, now = (person.infected + 2 <= end < person.reported for end in (t - 1, t))
            infectious[person.band] += then if day_before else (then + now) / 2
        for person in people:
            if person.imported or person.infected < t or t >= protected_from[person.Index]:
                continue
            escapes = math.exp(-(beta[person.band] @ infectious) / VILLAGE.sum())
            total += math.log(1 - escapes if person.infected == t else escapes)
    return total


@pytest.mark.parametrize("day_before", [False, True])
@pytest.mark.parametrize("is_vaccinated", [False, True])
def test_the_likelihood_is_the_product_over_individuals(is_vaccinated, day_before):
    persons = everyone(1, 1.5 * MATRIX, VILLAGE, days=40, imports=4)
    protected_from, settings = np.full(len(persons), np.inf), {"day_before": day_before}
    if is_vaccinated:
        spared = persons[np.isinf(persons["infected"])].groupby("band").head(5)
        protected_from[spared.index] = 12 + 7 + 1
        doses = pd.DataFrame(5, [day(12)], AGES)
        settings |= {"doses": doses, "effectiveness": 1, "days_to_protection": 7}
    found = estimate_matrix(
        line_list(persons), VILLAGE, start=day(9), end=day(39), reported_until=day(90), **settings
    )
    beta = found.matrix.to_numpy() * VILLAGE.sum() / VILLAGE.to_numpy()
    assert found.infections["seen"].sum() > 20
    product = log_product(persons, beta, range(9, 40), protected_from, day_before)
    assert found.log_likelihood == pytest.approx(product, rel=1e-12)
    for factor in (0.95, 1.05):
        assert (
            log_product(persons, factor * beta, range(9, 40), protected_from, day_before) < product
        )


def random_loss(seed, **keys):
    random = np.random.default_rng(seed)
    prevalence = random.uniform(0.01, 0.1, (30, 2))
    infections = random.poisson(100 * prevalence @ [[1, 0.02], [0.02, 2]]).astype(float)
    unknown = np.array([[0, 1], [1, 2]])
    return Loss(
        prevalence=prevalence,
        infections=infections,
        escaped=100 - infections,
        positions=unknown,
        **keys,
    )


@pytest.mark.parametrize("keys", [{}, {"prior": np.array([1.0, 2, 3]), "strength": 2}])
def test_derivatives_agree_with_differences(keys):
    loss, rates, steps = random_loss(0, **keys), np.array([0.7, 0.3, 1.5]), 1e-5 * np.eye(3)
    gradient, hessian = loss.derivatives(rates)
    for position, step in enumerate(steps):
        above, below = rates + step, rates - step
        assert gradient[position] == pytest.approx((loss.value(above) - loss.value(below)) / 2e-5)
        slopes = loss.derivatives(above)[0] - loss.derivatives(below)[0]
        assert hessian[position] == pytest.approx(slopes / 2e-5, abs=1e-6)


@pytest.mark.parametrize("seed", range(4))
def test_the_maximum_and_its_intervals_agree_with_a_general_solver(seed):
    loss = random_loss(seed)

    def least(held=None, value=None):
        bounds = [(value, value) if i == held else (1e-12, None) for i in range(3)]
        return minimize(loss.value, np.ones(3), bounds=bounds, method="SLSQP", tol=1e-12).fun

    best = best_rates(loss)
    assert loss.value(best) == pytest.approx(least(), abs=1e-6)
    for ends in intervals(loss, best):
        for position, end in enumerate(ends):
            rise = 2 * (least(position, end) - loss.value(best))
            assert rise == pytest.approx(chi2.ppf(0.95, 1), abs=0.02) if end else rise < 3.85


def test_one_band_with_steady_prevalence_has_a_closed_form():
    loss = Loss(
        prevalence=np.full((10, 1), 0.2),
        infections=np.full((10, 1), 30.0),
        escaped=np.full((10, 1), 70.0),
        positions=np.array([[0]]),
    )
    assert best_rates(loss) == pytest.approx(-math.log(0.7) / 0.2, rel=1e-5)
