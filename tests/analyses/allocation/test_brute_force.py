"""The searches find what trying everything finds."""

import itertools

import numpy as np
import pytest

from seawall.analyses.allocation.orders import best_order
from seawall.analyses.allocation.shares import best_shares

GOALS = {"total_deaths": [1, 0, 0], "total_cases": [0, 1, 0], "peak_beds": [0, 0, 1]}
GOALS["total_cases + 100 * total_deaths"] = [100, 1, 0]
THREE = [{"health": "well"}]


def every_order(groups):
    ranks = itertools.product(range(1, groups + 1), repeat=groups)
    return np.array([each for each in ranks if len(set(each)) == max(each)])


@pytest.fixture(scope="module")
def six():
    orders = every_order(6)
    assert len(orders) == 4_683  # the ordered Bell number
    return orders


@pytest.mark.parametrize(
    "values", [{}, {"beta": 0.06, "doses": 2000}, {"beta": 0.03, "doses": 6000}]
)
def test_six_groups_are_searched_to_the_best_of_all_orders(town, six, values):
    tried = town.brute(six, **values)
    for goal, weights in GOALS.items():
        advice = town.advice(minimise=goal, set=values)
        assert advice.values[0, 0] == pytest.approx((tried @ weights).min(), rel=1e-8)
        assert advice.runs < len(six) / 3
        assert not advice.solution.is_exhaustive


def test_the_front_of_a_few_groups_is_exact(town):
    orders = np.pad(every_order(4), [(0, 0), (2, 0)])
    tried = town.brute(orders)[:, :2]
    is_beaten = ((tried[:, None] <= tried).all(2) & (tried[:, None] < tried).any(2)).any(0)
    advice = town.advice(eligible=["middle", "old"], front=["total_cases", "total_deaths"])
    found, exact = advice.front[:, :2], tried[~is_beaten]
    assert advice.solution.is_exhaustive
    assert len(found) > 2
    assert all((point == exact).all(axis=1).any() for point in found)
    assert all(np.isclose(point, found, rtol=1e-3).all(axis=1).any() for point in exact)


def test_the_front_of_six_groups_is_close_to_every_order(town, six):
    tried = town.brute(six)[:, :2]
    found = town.advice(front=["total_cases", "total_deaths"]).front[:, :2]
    assert found.min(axis=0) == pytest.approx(tried.min(axis=0), rel=1e-3)
    assert (found[:, None] / tried).max(axis=2).min(axis=0).max() < 1.02


@pytest.mark.parametrize("goal", GOALS)
def test_shares_are_no_worse_than_any_on_a_grid(town, goal):
    advice = town.advice(minimise=goal, eligible=THREE, changes="2021-01-16")
    splits = [x for x in itertools.product(np.linspace(0, 1, 6), repeat=3) if sum(x) < 1.01]
    shares = np.zeros((2, len(splits) ** 2, 6))
    shares[:, :, ::2] = np.array(list(itertools.product(splits, repeat=2))).transpose(1, 0, 2)
    tried = town.brute([advice.solution.order], shares, [0, 15]) @ GOALS[goal]
    found = advice.values[advice.strategies.index("best_shares"), 0]
    assert found <= tried.min() * (1 + 2e-5)
    assert found <= advice.values[0, 0]


def test_smiths_rule():
    """The weighted sum of waits is least in the order of weight over length (Smith 1956)."""
    random = np.random.default_rng(0)
    weights, lengths = random.uniform(1, 9, (2, 12))

    def score(orders):
        ranks = np.array(orders)
        return (ranks[:, :, None] >= ranks[:, None]) @ lengths @ weights

    found = best_order(score, [True] * 12, [], seed=0)
    assert list(np.argsort(found)) == list(np.argsort(-weights / lengths))


def test_shares_reach_a_known_point_with_each_supply_by_itself():
    wanted = np.array([[37, 63, 90, 0], [0, 12, 55, 45]])

    def score(plans):
        return 1 + ((np.array(plans) - wanted) ** 2).sum(axis=(1, 2))

    assert np.array_equal(best_shares(score, 2, 4, [[0, 1], [2, 3]]), wanted)
    assert np.sum(best_shares(score, 2, 4, [[0, 1, 2, 3]]), axis=1).tolist() == [100, 100]


@pytest.mark.parametrize("seed", range(20))
def test_a_known_order_is_never_lost_even_with_no_pattern_to_follow(seed):
    def score(orders):
        return np.array([0 if x == known else 1 + hash((seed, *x)) % 997 for x in orders], float)

    known = tuple(np.random.default_rng(seed).permutation(7).tolist())
    assert best_order(score, [True] * 7, [(1,) * 7, known], seed) == known
