"""The built-in forecast of Omicron, against what was observed."""

import pytest

from seawall import findings

pytestmark = pytest.mark.xdist_group("korea-forecast")


@pytest.fixture(scope="module")
def results(built_in):
    return built_in("korea-forecast")


def test_the_outcomes_are_those_in_the_data(results):
    outcomes = [
        series.values[series.last.astype(str) == "2022-02-28"].item()
        for series in (results.data["cases"], results.data["severe"])
    ]
    assert results.published["published"][1:].tolist() == outcomes


def test_the_report_opens_in_a_browser(open_report, results):
    assert "Forecast" in open_report(results).locator("h2").all_text_contents()


def test_the_findings_own_up_to_the_weeks_that_were_missed(results):
    severe = results.tables["forecast"].query("output == 'severe'")
    missed = (~severe["observed"].between(severe["lower_95"], severe["upper_95"])).sum()
    said = f"severe patients lay outside the 95% interval in {missed} of 7 weeks"
    assert any(said in finding for finding in findings(results)) == (missed > 0)
