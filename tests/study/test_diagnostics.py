"""Diagnostics: their codes and words, and what becomes of those that a study accepts."""

import ast
import copy
import json
import pickle
import re
from dataclasses import replace
from pathlib import Path

import pytest
from support.command import command
from support.fits import RATE_AND_SIZE, gone, study_of
from support.manual import ROOT
from support.problems import only_problem

import seawall
from seawall.analyses import ANALYSES
from seawall.report.blocks import Bullets, TableBlock
from seawall.report.sections import opening
from seawall.study.config import schema_definitions

WARD = """\
start: 2030-01-01
end: 2030-01-20
model:
  parameters:
    arrivals: {value: 10, between: [0, 50], about: Admissions a day}
    leaving: {value: 0.5, about: Discharges a day}
  compartments: {H: 0}
  flows:
    admission: {to: H, count: arrivals}
    discharge: {from: H, rate: leaving}
  outputs:
    odd: {value: 1 / (arrivals - 20), about: The odd ratio}
measures:
  most: {value: peak(H), about: Most in bed}
scenarios:
  wrong: {about: Discharges run backwards, set: {leaving: -1}}
  twenty: {set: {arrivals: 20}}
thresholds:
  safe: {about: The most admissions, set: {leaving: 0}, highest: arrivals, keep: most <= 300}
sweeps:
  grid: {about: Ways of discharging, vary: {leaving: [-1, 1]}}
sensitivity:
  drivers:
    about: What fills the beds
    method: prcc
    samples: 40
    vary: {arrivals: {times: {between: [1, 9]}}}
"""
RAISED = {
    "scenario_failed": "“Discharges run backwards”",
    "undefined_output": "“The odd ratio”",
    "peak_on_last_day": "“The most admissions”",
    "sweep_runs_failed": "“Ways of discharging”",
    "factor_held_in_range": "“What fills the beds”, a factor can take “Admissions a day”",
}
REASON = "The ward closes that day."


@pytest.fixture
def ward(tmp_path):
    (path := tmp_path / "ward.yaml").write_text(WARD, encoding="utf-8")
    return path


def codes(diagnostics):
    return [each.code for each in diagnostics]


def test_each_has_a_code_and_a_line_and_calls_things_by_their_descriptions(ward):
    warnings = seawall.run(ward).warnings
    assert sorted(codes(warnings)) == sorted(RAISED)
    for warning in warnings:
        assert RAISED[warning.code] in warning.text
        assert not re.search("'(wrong|odd|safe|grid|drivers|arrivals)'", warning.text)
        assert warning.place.source == str(ward)
        assert 1 <= warning.place.line <= WARD.count("\n")


def test_the_same_study_is_quiet_once_each_is_mended(ward):
    sound = WARD.replace("leaving: -1", "leaving: 1").replace("[-1, 1]", "[0, 1]")
    sound = sound.replace("- 20)", "+ 20)").replace("[1, 9]", "[1, 2]")
    ward.write_text(sound.replace("peak(H)", "'peak(H, 2030-01-01, 2030-01-10)'"), "utf-8")
    assert seawall.run(ward).diagnostics == ()


def test_one_is_still_a_string(ward):
    warning = seawall.run(ward, only="thresholds").warnings[0]
    plain = f"{warning.text} {warning.cure}"
    assert (warning, hash(warning), repr(warning)) == (plain, hash(plain), repr(plain))
    assert json.loads(json.dumps(warning)) == plain
    for twin in (pickle.loads(pickle.dumps(warning)), copy.deepcopy(warning)):
        assert (twin, vars(twin)) == (plain, vars(warning))


def test_a_threshold_that_is_only_quoted_warns_too(ward):
    study = seawall.load_study(ward, findings=["At most {threshold(safe)} a day."])
    assert codes(seawall.run(study, only="findings").warnings) == ["peak_on_last_day"]


def test_an_accepted_code_is_kept_but_warns_no_more(ward, tmp_path):
    plain = seawall.run(ward, tmp_path / "plain")
    ward.write_text(f"{WARD}accept: {{peak_on_last_day: {REASON}}}\n", "utf-8")
    ended = command("run", ward, "--out", tmp_path / "out")
    assert "[scenario_failed, at " in ended.err
    assert "last day" not in ended.err
    for results in (seawall.run(ward), seawall.load_results(tmp_path / "out")):
        assert set(codes(results.warnings)) == RAISED.keys() - {"peak_on_last_day"}
        (accepted,) = (each for each in results.diagnostics if each.level == "accepted")
        assert (accepted.code, accepted.place.line) == ("peak_on_last_day", 19)
        assert results.thresholds["value"].equals(plain.thresholds["value"])


def test_the_report_shows_what_was_accepted_and_why(ward):
    results = seawall.run(seawall.load_study(ward, accept={"peak_on_last_day": REASON}))
    *_, warnings, accepted = opening.blocks(results)
    assert isinstance(warnings, Bullets)
    assert "peak_on_last_day" not in codes(warnings.items)
    assert isinstance(accepted, TableBlock)
    ((text, reason),) = accepted.rows
    assert ("“The most admissions”" in text, reason) == (True, REASON)


def test_to_accept_a_note_leaves_the_verdict_and_its_caution():
    estimate = RATE_AND_SIZE | {"rate": {"between": [0.2, 2]}}
    study = study_of(estimate, 20, gone=(gone(0.1, 900, 20), "normal"))
    results = seawall.run(study)
    assert [(each.code, each.level) for each in results.diagnostics] == [("at_a_bound", "note")]
    assert results.warnings == ()
    results = seawall.run(replace(study, accepted={"at_a_bound": "It cannot be lower."}))
    assert [each.level for each in results.diagnostics] == ["accepted"]
    assert "is at a bound" in seawall.findings(results)[0]


def test_check_leaves_out_what_is_accepted(ward):
    doubtful = WARD.replace("rate: leaving", "rate: leaving * H")
    ward.write_text(doubtful, "utf-8")
    assert "[rate_times_source, at " in command("check", ward).err
    ward.write_text(f"{doubtful}accept: {{rate_times_source: It is crowding.}}\n", "utf-8")
    assert command("check", ward).err == ""


@pytest.mark.parametrize(
    ("accept", "words"),
    [
        ({"peak_on_the_last_day": REASON}, "Did you mean 'peak_on_last_day'?"),
        (["peak_on_last_day"], "should give a reason for each code"),
        ({"peak_on_last_day": True}, "is accepted with no reason"),
        ({"peak_on_last_day": ""}, "is accepted with no reason"),
    ],
)
def test_a_mistake_under_accept(ward, accept, words):
    assert words in only_problem(seawall.load_study, ward, accept=accept)[1]


def test_warnings_of_the_first_release_open_with_no_code(ward, tmp_path):
    warnings = seawall.run(ward, tmp_path, only="thresholds").warnings
    record = json.loads((tmp_path / "run.json").read_text("utf-8"))
    del record["diagnostics"]
    (tmp_path / "run.json").write_text(json.dumps(record), encoding="utf-8")
    saved = seawall.load_results(tmp_path).warnings
    assert (saved, codes(saved)) == (warnings, [""])


def test_the_source_the_schema_and_the_manual_have_the_same_codes():
    raised = {
        node.args[0].value
        for path in Path(seawall.__file__).parent.rglob("*.py")
        if "Diagnostic(" in (text := path.read_text("utf-8"))
        for node in ast.walk(ast.parse(text))
        if isinstance(node, ast.Call) and ast.unparse(node.func) in ("Diagnostic", "self._warn")
        if node.args and isinstance(node.args[0], ast.Constant)
    }
    tables = (ROOT / "docs/warnings.md").read_text("utf-8").split("cannot accept them")
    of_studies, others = (set(re.findall(r"^\| `(\w+)`", each, re.MULTILINE)) for each in tables)
    assert of_studies == schema_definitions(ANALYSES)["accept"]["keys"].keys()
    assert of_studies | others == raised - {""}
