"""The files, findings and charts of a study with both `sensitivity` and `equilibrium`."""

from pathlib import Path

import altair
import pytest
from support.reports import blocks_of, findings_of
from support.studies import tank

import seawall
from seawall.engine import kernel
from seawall.report.blocks import Figure
from seawall.report.drawing import legends_beside

STUDY = seawall.load_study(Path(__file__).with_name("study.yaml"))


@pytest.fixture(scope="module")
def results():
    return seawall.run(STUDY)


def test_the_files_are_the_same_for_any_number_of_threads(tmp_path, monkeypatch):
    monkeypatch.setattr(kernel, "_WORK_FOR_A_THREAD", 1)

    def files(threads):
        monkeypatch.setattr("seawall.engine.machine.native_threads", lambda: threads)
        seawall.run(STUDY, folder := tmp_path / str(threads), only=["sensitivity", "equilibrium"])
        return {
            path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*.csv")
        }

    alone = files(1)
    assert alone == files(3)
    assert alone.keys() == {
        *(f"sensitivity/{name}.csv" for name in ("drivers", "drivers.runs", "shares", "nudges")),
        *("equilibrium.csv", "equilibrium/values.csv", "equilibrium/manageable.csv"),
    }
    assert b"deadly,2021-04-30,drains" in alone["equilibrium.csv"]


def test_the_findings(results):
    own, drivers, long_run, *_ = seawall.findings(results)
    assert own == "Ranked 2; 200 cases; 12,500 at risk; (no value)."
    assert drivers.startswith(
        "“Most patients at once” depends most on “contacts that infect” (more raises it)"
    )
    assert long_run.endswith("100 cases a day with 20 beds and 200 cases a day with 40 beds.")


def test_a_finding_names_its_scenario():
    analysis = {"method": "local", "vary": "leaving", "builds_on": "busy", "set": {"leaving": 0.3}}
    study = tank(
        measures={"most": "peak(inside)"},
        scenarios={"busy": {"set": {"arrivals": 9}}},
        sensitivity={"a": analysis},
    )
    (said,) = findings_of("sensitivity", seawall.run(study))
    assert said.startswith("In the scenario “Busy”, with leaving changed, “Most” depends")


def test_a_model_with_no_equilibrium_says_why_and_what_to_do(results):
    *_, last = blocks_of("equilibrium", results)
    assert "no endemic equilibrium: the population shrinks" in last.text
    assert "set deaths to 0" in last.detail


def test_the_charts(results):
    blocks = [*blocks_of("sensitivity", results), *blocks_of("equilibrium", results)]
    figures = {block.name: block.spec for block in blocks if isinstance(block, Figure)}
    assert list(figures) == [
        *(f"sensitivity-{name}" for name in ("drivers-most", "drivers-most-over-time")),
        *(f"sensitivity-{name}-most" for name in ("shares", "nudges")),
        *("equilibrium-endemic-manageable", "equilibrium-endemic"),
    ]
    altair.LayerChart.validate(legends_beside(figures["sensitivity-shares-most"]))
    bars = figures["sensitivity-nudges-most"]["layer"][0]["data"]["values"]
    assert [bar["name"] for bar in bars] == ["Contacts that infect", "Risk"] * 2
    assert bars[1]["value"] == pytest.approx(1, abs=0.05)
