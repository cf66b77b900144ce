"""Ctrl-C stops compiled code, and runs that overlap share the limit on linear algebra.

Left alone, each run that is stopped here would take minutes or hours.
"""

import _thread
import threading

import numpy as np
import pytest
from support.simulating import period
from threadpoolctl import threadpool_info, threadpool_limits

import seawall
from seawall.engine import Timeline, compile_model, kernel
from seawall.engine.machine import machine_code
from seawall.engine.threads import in_threads, serial_algebra
from seawall.scenarios.settings import default_inputs

MODEL = seawall.define_model(
    parameters={"speed": 0.1},
    compartments={"A": 100, "B": 0},
    flows={
        "there": {"from": "A", "to": "B", "rate": "speed"},
        "back": {"from": "B", "to": "A", "rate": "speed"},
    },
    outputs={"a": "A", "b": "B"},
)


def run(speeds, days, threads=None):
    inputs = {**default_inputs(MODEL), "speed": Timeline.of([0], np.reshape(speeds, (1, -1, 1)))}
    simulator = compile_model(MODEL, [each.node for each in MODEL.outputs.values()])
    return simulator.run(period(days), inputs, threads)


@pytest.mark.parametrize(
    ("runs", "days", "threads"), [(1, 90_000, 1), (1, 400_000, 1), (99, 20_000, 2)]
)
def test_ctrl_c_stops_a_stiff_model(runs, days, threads):
    run([0.1], 1)
    before = threading.active_count()
    (timer := threading.Timer(0.1, _thread.interrupt_main)).start()
    try:
        with pytest.raises(KeyboardInterrupt):
            run(np.linspace(2e4, 3e4, runs), days, threads)
    finally:
        timer.cancel()
        timer.join()
    assert threading.active_count() <= before


@pytest.mark.parametrize(
    ("name", "value"), [("_PATIENCE", 500), ("_BRIEF", 0), ("_MOST_RECORDED", 50)]
)
@pytest.mark.parametrize("runs", [1, 19])
def test_where_and_in_what_parts_it_runs_changes_nothing(monkeypatch, name, value, runs):
    speeds = np.linspace(0.1, 30, runs)
    usual = run(speeds, 40)
    monkeypatch.setattr(kernel, name, value)
    assert np.array_equal(run(speeds, 40).daily, usual.daily)
    exact = 50 + 50 * np.exp(-2 * speeds[:, None] * np.arange(1, 41))
    assert usual.daily[0] == pytest.approx(exact, rel=1e-4)


def test_threads_that_want_the_same_code_compile_it_once():
    model = seawall.define_model(compartments={"I": 18}, flows={"a": {"from": "I", "rate": 0.18}})

    def code(_):
        simulator = compile_model(model, [model.compartments["I"].node])
        return id(simulator), id(machine_code(simulator.kernel.text))

    assert len(set(in_threads(code, range(4), 4))) == 1


def test_the_limit_on_linear_algebra_lasts_until_the_last_run_ends():
    def threads():
        return {each["num_threads"] for each in threadpool_info() if each["user_api"] == "blas"}

    first, second = serial_algebra(), serial_algebra()
    with serial_algebra():
        pass  # its libraries are now loaded
    with threadpool_limits(2):
        before = threads()
        first.__enter__()
        with second:
            first.__exit__(None, None, None)
            assert threads() <= {1}
        assert threads() == before
