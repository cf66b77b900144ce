"""Reports in a real browser."""

from xml.etree import ElementTree

import pytest

import seawall
from seawall.config.storage import unsealed
from seawall.report import bundle, page

pytestmark = [pytest.mark.usefixtures("warm_cache"), pytest.mark.xdist_group("report")]


def test_the_browser_notices_a_request_and_an_error(open_page, tmp_path):
    (path := tmp_path / "faulty.html").write_text('<img src="other.png"><script>oops()</script>')
    open_page(path).evaluate("console.warn('careful')")
    assert {fault.split(":")[0] for fault in open_page.faults} == {"console", "error", "request"}
    open_page.faults.clear()


def test_a_report_of_scenarios_is_drawn_and_fits_a_phone(open_report, town):
    assert open_report(town).locator(".chart").count() > 1


def test_every_kind_of_chart_is_drawn_and_text_from_a_study_stays_text(open_report, awkward):
    tab, text = open_report(awkward), awkward.study.title
    assert tab.title() == tab.locator("h1").inner_text() == text
    drawn = " ".join(tab.locator(".chart svg text").all_text_contents())
    labels = awkward.study.model.dimensions["group"].labels
    for label in (*labels, '<b id=leak>\\": 100', "'+warn('leak')+': 200"):
        assert label in drawn
    assert tab.locator("[data-name=shares] .mark-area path").count() == 3
    tab.locator("[data-name=fit-cases] .role-mark.mark-symbol path").first.hover(force=True)
    assert text in tab.locator("#vg-tooltip-element").inner_text()
    assert tab.locator("#leak").count() == 0


def test_every_figure_is_saved_from_the_page(open_report, school):
    tab = open_report(school)
    words = set()
    for figure in tab.locator("figure").all():
        saved = {}
        for kind in ("svg", "png"):
            with tab.expect_download() as download:
                figure.locator(f"[data-format={kind}]").click()
            name = figure.get_attribute("data-name")
            assert download.value.suggested_filename == f"{name}.{kind}"
            saved[kind] = download.value.path().read_bytes()
        svg = ElementTree.fromstring(saved["svg"])
        words.update(svg.itertext())
        assert saved["png"].startswith(b"\x89PNG")
        assert int.from_bytes(saved["png"][16:20]) == 2 * int(svg.get("width"))
    assert {"In bed: model and data", "recovery"} <= words


def test_the_contents_open_a_folded_section(open_report, town):
    tab = open_report(town)
    tab.reload()
    assert tab.locator(".diagram").is_hidden()
    tab.wait_for_selector("body[data-drawn]")
    tab.get_by_role("link", name="The model", exact=True).click()
    assert tab.locator(".diagram").is_visible()


def test_a_report_that_fails_leaves_the_old_one(school, tmp_path, monkeypatch, warm_cache):
    (tmp_path / "report.html").write_text("old")
    monkeypatch.setattr(page, "vega_bundle", lambda: "\ud800")  # cannot be written as UTF-8
    with pytest.raises(UnicodeError):
        seawall.run(school.study, tmp_path)
    assert [file.read_text() for file in tmp_path.glob("*.*") if file.is_file()] == ["old"]


def test_the_script_is_kept_and_cannot_end_its_own_element(warm_cache):
    [kept] = warm_cache.iterdir()
    script = unsealed(kept.read_bytes()).decode()
    assert script == bundle.vega_bundle()
    assert "</script" not in script.lower()
    assert "<!--" not in script
