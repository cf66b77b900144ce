from decimal import Decimal

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support.problems import only_problem
from support.studies import tank

import seawall
from seawall.data import Files
from seawall.scenarios.scenario import combinations
from seawall.study.runner import Runner

pytestmark = pytest.mark.xdist_group("tank")


def swept(out=None, **keys):
    return seawall.run(tank(sweeps={"it": keys}), out, only="sweeps")


def test_a_grid_by_a_list_with_the_last_changing_fastest():
    vary = {"arrivals.young": {"range": [0.1, 0.3], "step": 0.1}, "arrivals.old": [7, 1]}
    table = swept(vary=vary).sweeps["it"]
    assert table["arrivals.young"].tolist() == [0.1, 0.1, 0.2, 0.2, 0.3, 0.3]
    assert table["arrivals.old"].tolist() == [7, 1] * 3
    assert table["admissions"].tolist() == pytest.approx([142, 22, 144, 24, 146, 26])


@settings(max_examples=25)
@given(st.integers(-9999, 9999), st.integers(1, 999), st.integers(1, 50), st.integers(0, 6))
def test_a_range_gives_the_decimals_that_one_would_type(first, step, steps, places):
    typed = [Decimal(first + step * i).scaleb(-places) for i in range(steps + 1)]
    vary = {"leaving": {"range": [typed[0], typed[-1]], "step": typed[1] - typed[0]}}
    (axis,) = tank(sweeps={"it": {"vary": vary}}).sweeps["it"].axes
    assert axis.values.tolist() == list(map(float, typed))


def test_factors_from_a_date_on():
    vary = {"arrivals": {"times": {"range": [0, 2], "count": 3}}}
    table = swept(starting="2021-01-11", vary=vary).sweeps["it"]
    assert table["admissions"].tolist() == pytest.approx([50, 100, 150])


def test_a_factor_out_of_range_is_refused_before_any_run(tmp_path):
    _, words = only_problem(swept, tmp_path, vary={"arrivals": {"times": [1, 40]}})
    assert "This makes 'arrivals' 120" in words
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    ("lever", "keys", "expected"),
    [("opening", {}, [100, 65, 30]), ("starting", {"set": {"arrivals": 0}}, [0, 35, 70])],
)
def test_dates(tmp_path, lever, keys, expected):
    vary = {lever: {"range": ["2021-01-01", "2021-01-15"], "step": 7}}
    table = swept(tmp_path, vary=vary, **keys).sweeps["it"]
    assert table[lever].dt.day.tolist() == [1, 8, 15]
    assert table["admissions"].tolist() == pytest.approx(expected)
    assert "\n2021-01-08," in (tmp_path / "sweeps" / "it.csv").read_text()
    pd.testing.assert_frame_equal(table, swept(vary=vary, **keys).sweeps["it"])


def test_named_choices_keep_their_names(tmp_path):
    choices = {"60": [1, 2], "NA": {"old": 0}}
    vary = {"arrivals": {"choices": choices}, "opening": ["2021-01-01"], "leaving": [0, -1]}
    results = swept(tmp_path, vary=vary)
    table = results.sweeps["it"]
    assert table["arrivals"].tolist() == ["60", "60", "NA", "NA"]
    assert table["admissions"][::2].tolist() == pytest.approx([60, 40])
    assert "arrivals 60, opening 2021-01-01, leaving -1.0." in results.warnings[0]
    pd.testing.assert_frame_equal(table, swept(vary=vary).sweeps["it"])


def test_failed_runs_are_counted_and_named_and_the_others_finish(tmp_path):
    vary = {"leaving": [0, -0.00012345678, 1, -2]}
    results = swept(tmp_path, vary=vary)
    table, (warning,) = results.sweeps["it"], results.warnings
    assert table["admissions"].fillna(-1).tolist() == pytest.approx([100, -1, 100, -1])
    assert table["failure"].str.contains("discharge").tolist() == [False, True, False, True]
    assert "2 of the 4 runs" in warning
    assert "leaving -0.00012345678." in warning
    pd.testing.assert_frame_equal(table, swept(vary=vary).sweeps["it"])


def test_a_run_with_an_undefined_measure_is_named():
    measures = {"odd": "total(admitted) / total(admitted)"}
    study = tank(measures=measures, sweeps={"it": {"vary": {"arrivals": [1, 0]}}})
    table = seawall.run(study, only="sweeps").sweeps["it"]
    assert table["failure"].tolist() == ["", "A measure is undefined."]


def test_a_shared_past_is_one_run_and_changes_no_result():
    vary = {"leaving": {"range": [0, 3], "count": 20}, "starting": ["2021-01-11", "2021-01-15"]}
    study = tank(
        set={"leaving": 0.1}, measures={"most": "mean(inside)"}, sweeps={"it": {"vary": vary}}
    )
    sweep, node = study.sweeps["it"], study.measures["most"].node
    experiment = Runner(study, Files()).experiment(sweep, sweep.axes, [node])
    positions = combinations(sweep.axes)
    timeline = experiment.inputs(positions)["leaving"]
    assert timeline.days[timeline.shared_steps] == 10
    alone = [experiment.run(position[None]).final for position in positions]
    assert np.array_equal(experiment.run(positions).final, np.concatenate(alone))
