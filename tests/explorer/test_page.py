"""In Chromium. A test fails on any console message, and on any request to another address."""

import threading
from pathlib import Path

import pytest
from support.studies import tank

import seawall
from seawall.data import Files
from seawall.explorer.answering import Explorer
from seawall.report import wording
from seawall.report.drawing.theme import COLOURS
from seawall.study.runner import Runner

pytestmark = pytest.mark.xdist_group("explorer")


def settled(page):
    page.wait_for_selector("body[data-state=settled]")
    return page


def shown(page, measure):
    """In each scenario."""
    return page.locator(f"[data-measure={measure}] span").all_inner_texts()


def of_run(results, measure, *scenarios):
    values = results.measures.set_index(["measure", "scenario"])["value"][measure]
    return [wording.shown(values[scenario]) for scenario in scenarios]


def slider(page, name):
    return page.get_by_role("slider", name=name)


def downloaded(page, kind):
    with page.expect_download() as download:
        page.get_by_role("button", name=f"Download {kind}").press("Enter")
    return Path(download.value.path()).read_text("utf-8")


def test_a_meeting_by_keyboard(open_page, address, run_pasted):
    page = settled(open_page(address, 1300))
    assert page.inner_text("#verdict").startswith("As the levers stand, the condition is not met")
    for _ in range(3):
        slider(page, "npi").press("PageUp")
    page.get_by_role("button", name="Pin to compare").press("Enter")
    slider(page, "doses").press("End")
    page.get_by_role("combobox", name="order").press("End")
    slider(page, "opening").press("ArrowRight")
    settled(page)

    results = run_pasted("""
        scenarios:
          pinned: {starting: 2021-01-20, set: {npi: 0.4}}
          moved: {builds_on: pinned, set: {doses: 200, order: [2, 1], opening: 2021-01-02}}
    """)
    pasted = run_pasted(downloaded(page, "YAML"))
    for measure in ("total_cases", "peak_severe", "peak_day", "averted"):
        values = shown(page, measure)
        assert values == of_run(results, measure, "moved", "baseline", "pinned")
        assert values == of_run(pasted, measure, "explored", "baseline", "pinned_1")
    assert downloaded(page, "CSV").count("\npinned_1,") == 3 * 90

    chart = page.locator("[data-chart=severe]")
    colours = [line.get_attribute("stroke") for line in chart.locator(".mark-line path").all()]
    assert colours == [COLOURS[1], COLOURS[-1], COLOURS[0]]  # the levers' own line is on top
    assert "Limit: 60" in chart.text_content()
    chart.get_by_role("group").first.press("ArrowLeft")
    value = results.trajectories["severe"].sel(scenario="moved", date="2021-03-30").item()
    assert f"30 Mar 2021{wording.number(value)}" in chart.locator(".readout").text_content()

    before = page.inner_text("#measures")
    page.set_viewport_size({"width": 360, "height": 740})
    page.reload()
    assert settled(page).inner_text("#measures") == before
    for part in page.locator("html, main, aside").all():
        assert part.evaluate("(part) => part.scrollWidth <= part.clientWidth")


def test_a_slow_answer_never_overwrites_a_newer_one(
    open_page, address, village, run_pasted, monkeypatch
):
    page = settled(open_page(address))
    answer, released, asked = village.answer, threading.Event(), []

    def slow_at_first(request):
        asked.extend(request.choice.positions.values())
        if 0.2 in request.choice.positions.values():
            released.wait(20)
        return answer(request)

    monkeypatch.setattr(village, "answer", slow_at_first)
    for value in ("0.2", "0.3", "0.4", "0.5"):
        slider(page, "npi").fill(value)
    assert page.get_attribute("body", "data-state") == "busy"
    released.set()
    results = run_pasted("scenarios: {}")
    assert shown(settled(page), "peak_severe")[:1] == of_run(results, "peak_severe", "strict")
    assert asked == [0.2, 0.5]

    page.get_by_role("button", name="Move there").click()
    assert "the condition is met" in settled(page).inner_text("#verdict")
    assert page.get_by_label("npi, exactly").input_value() == page.inner_text("#figure")

    slider(page, "beta").press("End")
    page.wait_for_selector("body[data-state=failed]")
    assert "This makes 'beta'" in page.inner_text("#problem")
    page.get_by_role("button", name="Put back beta").click()
    assert settled(page).is_hidden("#problem")

    page.evaluate("location.hash = 'scenario={'")
    page.wait_for_selector("#notice:has-text('does not fit')")
    assert shown(settled(page), "peak_severe") == of_run(results, "peak_severe", "baseline")


def test_a_study_with_no_levers_and_no_fit_shows_its_words_as_text(open_page, serve):
    title = "<img src=x> & 한글"
    page = settled(open_page(serve(Explorer(Runner(tank(title=title), Files())))))
    assert page.inner_text("h1") == title
    assert page.is_visible("#no-levers")
    assert shown(page, "admissions") == ["100"]
    page.get_by_label("What this chart shows").first.select_option("admitted[old]")
    page.get_by_label("Log scale").check()
    assert settled(page).locator("[data-chart='admitted[old]'] .mark-line path").count() == 1


def test_centuries_are_drawn_with_few_points_and_their_peak(open_page, serve):
    model = {
        "compartments": {"H": 0},
        "flows": {"arrival": {"to": "H", "count": "1 + 998 * on(1666-09-02)"}},
        "outputs": {"arrivals": "arrival"},
    }
    study = seawall.define_study(start="1600-01-01", end="1999-12-31", model=model)
    page = settled(open_page(serve(Explorer(Runner(study, Files())))))
    page.get_by_label("Log scale").check()
    path = settled(page).locator(".mark-line path").get_attribute("d")
    assert path.count("L") < 2_000
    assert "1,000" in page.locator(".chart").first.text_content()
