"""Which values are estimated, and from which observations. A level's estimate is a plain mean."""

import numpy as np
import pytest
from support.fits import RATE_AND_SIZE, day, fitted, gone, left, remarks, values

LEVEL = {"level": {"between": [0, 100]}}


def level(**keys):
    return {"level": LEVEL["level"] | keys}


@pytest.mark.parametrize(
    ("keys", "days", "starts"),
    [
        ({"every": 10}, 30, [0, 10, 20]),
        ({"every": 10}, 34, [0, 10, 20]),
        ({"every": 10}, 35, [0, 10, 20, 30]),
        ({"every": 10}, 4, [0]),
        ({"every": 10, "from": day(7)}, 30, [7, 17]),
        ({"changes": [day(28), day(3)]}, 30, [0, 3, 28]),
    ],
)
@pytest.mark.parametrize("days_ahead", [0, 40])
def test_pieces(keys, days, starts, days_ahead):
    data = np.random.default_rng(days).poisson(20, days)
    fit = fitted(level(**keys), days + days_ahead, reading=(data, "poisson"))
    assert [each.element.piece.start for each in fit.estimates] == list(map(day, starts))
    assert values(fit) == pytest.approx(
        [part.mean() for part in np.split(data, starts)[1:]], rel=1e-5
    )
    assert fit.inputs["level"].at([days + days_ahead - 1]).item() == values(fit)[-1]


def test_smoothness_is_a_ridge_on_the_changes():
    data = np.random.default_rng(0).normal(np.repeat([10, 14, 9, 12], 5), 2)
    fit = fitted(level(every=5, smooth=0.5), 20, reading=(data, "least_squares"))
    design, change = np.eye(4).repeat(5, axis=0), np.diff(np.eye(4), axis=0)
    normal = design.T @ design + fit.optimum.dispersions[0] * change.T @ change / 0.5**2
    best, taken = np.linalg.solve(normal, design.T @ data), 5 * np.linalg.inv(normal).trace()
    assert values(fit) == pytest.approx(best, rel=2e-3)
    assert fit.optimum.dispersions[0] == pytest.approx(
        np.sum((design @ best - data) ** 2) / (20 - taken), 0.01
    )


def test_smoothness_bridges_a_gap_in_the_data():
    data = [10] * 5 + [None] * 5 + [20] * 5
    fit = fitted(level(every=5, smooth=3), 15, reading=(data, "poisson"))
    before, during, after = values(fit)
    assert (fit.verdict, during) == ("converged", pytest.approx((before + after) / 2))
    assert fitted(level(every=5), 15, reading=(data, "poisson")).verdict == "not identified"


@pytest.mark.parametrize(
    ("name", "keys", "answer"),
    [("risk", {}, [3, 8]), ("risk", {"by": []}, [5.5]), ("risk.old", {}, [8])],
)
def test_labels(name, keys, answer):
    data = {"by": "age", "values": {day(0): {"old": 7, "young": 2}, day(1): {"old": 9, "young": 4}}}
    fit = fitted({name: {"between": [0, 99], **keys}}, 2, risks=(data, "poisson"))
    assert values(fit) == pytest.approx(answer, rel=1e-5)


@pytest.mark.parametrize(
    ("data", "keys", "mean"),
    [
        ([6, None, 6], {}, 6),
        ([6, 0, 6], {}, 4),
        ([6, 8, 1, 0, None], {"leave_out_last": 2}, 7),
        ([50, 6, 8, 50], {"from": day(1), "until": day(2)}, 7),
    ],
)
def test_which_observations_count(data, keys, mean):
    assert values(fitted(LEVEL, 9, reading=(data, "poisson", keys))) == pytest.approx(
        [mean], rel=1e-5
    )


def test_a_negative_count_is_left_out_with_a_remark():
    fit = fitted(LEVEL, 3, reading=([6, -40, 8], "poisson"))
    assert values(fit) == pytest.approx([7], rel=1e-5)
    assert "the first on 2021-01-02" in remarks(fit)[0]


@pytest.mark.parametrize("error", ["least_squares", "poisson", "negative_binomial"])
@pytest.mark.parametrize(("course", "summary"), [(gone, np.sum), (left, np.mean)])
def test_a_week_is_a_total_of_a_flow_and_a_mean_of_a_stock(course, summary, error):
    weeks = summary(course(0.05, 8000, 42).reshape(6, 7), axis=1).tolist()
    before_the_start = {day(-1): 1e5}
    data = {
        "covers": 7,
        "values": before_the_start | {day(7 * i + 6): x for i, x in enumerate(weeks)},
    }
    fit = fitted(RATE_AND_SIZE, 42, **{course.__name__: (data, error)})
    assert (fit.verdict, values(fit)) == ("converged", pytest.approx([0.05, 8000], rel=1e-5))


def test_shares_with_no_noise():
    fit = fitted({"rate": RATE_AND_SIZE["rate"]}, 30, part=(1 - left(0.1, 1, 30), "share"))
    assert (fit.verdict, values(fit)) == ("converged", pytest.approx([0.1], rel=1e-5))
