"""Derivatives against finite differences and closed forms."""

import numpy as np
import pytest
from hypothesis import Phase, given, settings
from support.random_models import closed_models
from support.simulating import START, inputs_of, period, results_of

from seawall.engine import compile_model, direction_input, joined, peak_before
from seawall.model import day_number, define_model, graph


def derivatives(model, days, values, directions):
    """Each result and its derivative, by direction. A direction is like `values`."""
    results = {k: x for k, x in results_of(model).items() if "reproduction_number" not in x.sources}
    first = next(iter(results.values()))
    peak = graph.apply("max", peak_before(graph.sum_to(first)), graph.sum_to(first))
    simulator = compile_model(model, results.values(), [peak], model.parameters)
    batch = []
    for own, direction in zip(values, directions, strict=True):
        moving = inputs_of(model, days, dict.fromkeys(model.parameters, 0) | direction)
        moving = {direction_input(name): timeline for name, timeline in moving.items()}
        batch.append(inputs_of(model, days, own) | moving)
    runs = simulator.run(period(days), joined(batch))
    assert not runs.failed.size, runs.problem(runs.failed[0])
    pairs = zip(runs.daily[: len(results)], runs.daily[len(results) :], strict=True)
    return dict(zip(results, pairs, strict=True)) | {"(peak)": tuple(runs.final.T)}


def check(model, days, values, direction, step=1e-5):
    def moved(by):
        def one(name, change):
            value = values.get(name, model.parameters[name].value)
            if callable(change):
                return lambda day: value + by * change(day)
            return value + by * np.asarray(change)

        return values | {name: one(name, change) for name, change in direction.items()}

    found = derivatives(model, days, [values, moved(step), moved(-step)], [direction] * 3)
    for name, (x, slope) in found.items():
        expected = (x[1] - x[2]) / (2 * step)
        noise = 1e-4 * np.abs(expected).max() + 1e-13 * (1 + np.abs(x).max()) / step
        np.testing.assert_allclose(slope[0], expected, atol=noise, equal_nan=False, err_msg=name)
    assert any(np.abs(slope[0]).max() > 0 for _, slope in found.values())


@pytest.mark.parametrize(
    "direction",
    [
        {"infectious_days": 1},
        {"infectivity": [0, 0.01]},
        {"contacts": [[0, 1, 0], [0, 0, 0], [2, 0, 0]]},
        {"severe_share": [0, 0, 1]},
        {"npi": lambda day: 20 <= day < 34},
        {"doses": 1000},
        {"seeded": [10, 0]},
        {"population": [0, 1e5, 1e4]},
        {"arrival": 10},
        {"efficacy": 1, "latent_days": -2},
    ],
    ids=" and ".join,
)
def test_the_town_agrees_with_finite_differences(town, direction):
    values = {"npi": 0.3, "doses": 9000, "arrival": day_number(START) + 10.4}
    check(town, 110, values, direction)


@settings(max_examples=5, phases=[Phase.generate])
@given(closed_models())
def test_random_models_agree_with_finite_differences(written):
    model, numbers = define_model(**written), np.random.default_rng(0)
    direction = {
        name: p.value * numbers.uniform(-1, 1, np.shape(p.value))
        for name, p in model.parameters.items()
    }
    check(model, 5, {}, direction, step=1e-6)


def test_every_function_in_an_output_agrees_with_finite_differences():
    texts = [f"{function}(X)" for function in ("exp", "log", "sqrt", "sin", "cos")]
    texts += ["abs(X - 1)", "-X", "X^2", "X^k", "k^X", "min(X, k)", "max(X, k)", "share(k, X)"]
    texts += ["if(X > 1, k, X)", "k * loss", "loss / X", "cumulative(X * loss)", "k"]
    model = define_model(
        parameters={"k": 0.4},
        compartments={"X": "5 * k"},
        flows={"loss": {"from": "X", "rate": "k"}},
        outputs={f"out{i}": text for i, text in enumerate(texts)},
    )
    check(model, 8, {}, {"k": 1})


def test_decay_has_its_exact_derivatives_each_in_its_own_run():
    model = define_model(
        parameters={"k": 0.4, "first": 100},
        compartments={"X": "first"},
        flows={"loss": {"from": "X", "rate": "k"}},
    )
    _, slopes = derivatives(model, 10, [{}, {}], [{"k": 1}, {"first": 1}])["X"]
    t = np.arange(1, 11)
    np.testing.assert_allclose(slopes, [-100 * t * np.exp(-0.4 * t), np.exp(-0.4 * t)], rtol=1e-5)
