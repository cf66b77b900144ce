import math
import re
import subprocess
import sys
from xml.etree import ElementTree

import pytest

from seawall import charts, save_charts
from seawall.report.blocks import Figure
from seawall.report.sections import outputs, sections

pytestmark = pytest.mark.xdist_group("report")


def figures(results):
    blocks = (block for section in sections(results) for block in section.blocks)
    return {block.name: block for block in blocks if isinstance(block, Figure)}


def records(figure, mark):
    layers = [layer for layer in figure.spec["layer"] if layer["mark"]["type"] == mark]
    return [record for layer in layers for record in layer["data"]["values"]]


def test_importing_the_package_loads_nothing_heavy():
    code = "import sys, seawall.report; print({'altair', 'pandas', 'xarray'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


def test_every_kind_of_chart_is_valid_and_has_a_safe_distinct_name(awkward):
    made = charts(awkward)
    assert len({name.casefold() for name in made}) == len(figures(awkward))
    for name, chart in made.items():
        assert re.fullmatch(r"\w[\w-]*", name)
        assert chart.to_dict(validate=True)["layer"]


def test_scenarios_are_drawn_against_the_limit_that_a_threshold_sets(town):
    drawn = figures(town)
    peaks = {
        line["series"]: max(line["y"]) for line in records(drawn["scenarios-severe"], "line")[:3]
    }
    expected = {"Baseline": 49.63, "Eased": 467.6, "No vaccine": 1091.07}
    assert peaks == pytest.approx(expected, rel=0.002)
    assert [rule["y"] for rule in records(drawn["scenarios-severe"], "rule")] == [500]
    assert [rule["y"] for rule in records(drawn["rt"], "rule")] == [1]
    edges = records(drawn["sweep-easing-peak_severe"], "rule")
    assert {edge["limit"] for edge in edges} == {"Limit: 500"}


def test_weekly_totals_are_drawn_per_day_and_those_left_out_are_marked(awkward):
    used, left_out = records(figures(awkward)["fit-cases"], "point")
    assert used["y"][0] == pytest.approx(95 / 7, rel=1e-5)
    assert left_out["series"] == "Left out of the fit"
    assert left_out["y"] == pytest.approx([30 / 7], rel=1e-5)


def test_running_totals_start_on_the_charts_first_day(awkward):
    figure = figures(awkward)["so_far"]
    [points], [line] = records(figure, "point"), records(figure, "line")
    assert points["y"] == [330, 330 + 990, 330 + 990 + 1500]
    cases = awkward.trajectories["cases"].sel(scenario="baseline")
    assert line["y"][-1] == pytest.approx(
        cases.sel(date=slice("2021-01-08", "2021-01-31")).sum().item(), rel=1e-5
    )
    assert line["x"][-1] - line["x"][0] == 23


def test_many_scenarios_are_a_fan_and_few_share_their_past(awkward):
    drawn = figures(awkward)
    [band] = records(drawn["plans"], "area")
    assert band["series"] == "Range of all 9"
    *_, past = records(drawn["con-2"], "line")
    assert len(past["x"]) == 14


def test_a_sweeps_chart_takes_its_style(awkward):
    drawn = figures(awkward)
    assert drawn["map"].spec["layer"][0]["encoding"]["fill"]["scale"]["type"] == "log"
    assert len(records(drawn["piled"], "area")[0]["x"]) == 40


def test_data_from_after_the_fit_are_drawn_apart(results_of):
    drawn = figures(
        results_of("""
start: 2021-01-01
end: 2021-01-05
model:
  parameters: {k: {value: 0.2, between: [0, 1]}}
  compartments: {X: 1000}
  flows: {leaving: {from: X, rate: k}}
  outputs: {left: X}
data:
  seen: {values: {2021-01-01: 900, 2021-01-02: 820, 2021-01-03: 740, 2021-01-05: 90000}}
fit: {until: 2021-01-03, estimate: {k: {}}, match: {left: {data: seen, error: poisson}}}
""")
    )
    assert [p["y"] for p in records(drawn["fit-left"], "point")] == [[900, 820, 740]]
    assert [p["y"] for p in records(drawn["fit-left-later"], "point")] == [[820, 740], [90000]]


def test_every_kind_of_chart_is_saved_with_its_text_as_text(awkward, tmp_path):
    paths = save_charts(awkward, tmp_path, ["svg"])
    assert {path.stem for path in paths} == {*figures(awkward), "flow-diagram"}
    for path in paths:
        assert not ElementTree.parse(path).findall(".//*[@id='leak']")
    assert "'+warn('leak')+': 200" in ElementTree.parse(tmp_path / "con-2.svg").getroot().itertext()


def test_hundreds_of_labels_are_added_up_if_they_can_be(results_of):
    results = results_of(f"""
start: 2021-01-01
end: 2021-01-10
model:
  dimensions: {{place: {[f"p{k}" for k in range(300)]}}}
  parameters: {{size: {{by: place, value: {list(range(1, 301))}}}}}
  compartments: {{X: {{by: place, initial: size}}}}
  flows: {{leaving: {{from: X, rate: 0.1}}}}
  outputs: {{left: X, part: "share(X, sum(X))"}}
""")
    drawn = figures(results)
    lines = records(drawn["left"], "line")
    assert [line["series"] for line in lines[-2:]] == ["p299", "The other 293 together"]
    assert sum(line["y"][-1] for line in lines) == pytest.approx(45_150 / math.e, rel=1e-4)
    assert "300 groups" in drawn["left"].caption
    [band] = records(drawn["part"], "area")
    assert band["upper"][0] == pytest.approx(300 / 45_150, rel=1e-4)


RATIOS = """
start: 2021-01-01
end: 2021-01-10
model:
  dimensions: {place: [up_town, down_town]}
  parameters: {k: {by: place, value: 0.2, between: [0, 1]}}
  compartments: {X: {by: place, initial: 1000}}
  flows: {leaving: {from: X, rate: k}}
  outputs: {gone: leaving, part: "share(X, 1000)", ratio: "share(X, 10)"}
"""


def test_a_ratio_above_one_is_not_drawn_as_a_percentage(results_of):
    drawn = figures(results_of(RATIOS))
    axes = {name: drawn[name].spec["layer"][0]["encoding"]["y"]["axis"] for name in drawn}
    assert "%" in axes["part"]["format"]
    assert "%" not in axes["ratio"]["format"]
    assert [line["series"] for line in records(drawn["part"], "line")] == ["up town", "down town"]


def test_an_output_that_stays_at_zero_is_a_sentence(results_of):
    results = results_of(f"{RATIOS}set: {{k: 0}}")
    assert "gone" not in figures(results)
    assert next(outputs.blocks(results)).text == "“Gone, by place” is 0 on every day."


def test_a_fit_to_one_stretch_of_days_is_drawn_as_bars(results_of):
    results = results_of(f"""{RATIOS}data:
  seen: {{by: place, covers: 10, values: {{2021-01-10: {{up_town: 600, down_town: 300}}}}}}
fit: {{estimate: {{k: {{}}}}, match: {{gone: {{data: seen, error: poisson}}}}}}
""")
    bars = records(figures(results)["fit-gone"], "bar")
    assert [bar["series"] for bar in bars] == ["Model", "Model", "Data", "Data"]
    assert [bar["value"] for bar in bars] == pytest.approx([600, 300] * 2, rel=1e-3)


def test_a_legend_leaves_what_its_scenarios_share_to_the_caption(results_of):
    results = results_of(f"""{RATIOS}scenarios:
  a: {{about: "With everybody hurrying, slowly", set: {{k: 0.3}}}}
  b: {{about: "With everybody hurrying, fast", set: {{k: 0.4}}}}
""")
    figure = figures(results)["scenarios-gone"]
    names = [line["series"] for line in records(figure, "line")]
    assert names[:3] == ["Baseline", "Slowly", "Fast"]
    assert "All but the first are under “With everybody hurrying”." in figure.caption


def test_charts_are_saved_as_images(school, tmp_path):
    paths = save_charts(school, tmp_path / "new folder")
    assert {path.stem for path in paths} == {*figures(school), "flow-diagram"}
    assert (tmp_path / "new folder" / "rt.png").read_bytes().startswith(b"\x89PNG")
    svg = ElementTree.parse(tmp_path / "new folder" / "fit-in_bed.svg").getroot()
    assert {"In bed: model and data", "Data", "People"} <= set(svg.itertext())


def test_an_unknown_format_is_refused_before_anything_is_written(school, tmp_path):
    with pytest.raises(ValueError, match="'gif'"):
        save_charts(school, tmp_path / "charts", ["svg", "gif"])
    assert not (tmp_path / "charts").exists()
