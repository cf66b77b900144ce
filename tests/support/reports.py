"""Reports in a real browser."""

import importlib

import pytest

PHONE = 375


@pytest.fixture
def open_report(open_page, warm_cache, tmp_path):
    """Opens the report of some results on a phone, unfolds it all, and gives Playwright's page.

    The test fails as with `open_page`, or if a chart is missing or blank, or the page is too wide.
    """
    from seawall.report.page import report_page

    def opened(results):
        (path := tmp_path / "보고서 1.html").write_text(report_page(results), "utf-8")
        tab = open_page(path, width=PHONE)
        tab.wait_for_selector("body[data-drawn]", timeout=90_000)
        assert tab.locator("h2").first.inner_text() == "Findings"
        tab.locator("details").evaluate_all("all => all.forEach((each) => (each.open = true))")
        drawn = tab.locator(".chart > svg:has(.role-mark > path[d])")
        assert drawn.count() == tab.locator(".chart").count() > 0
        titles = tab.locator("figure h4").all_text_contents()
        for chart in results.study.charts.values():
            assert any(title.startswith(chart.title) for title in titles)
        assert tab.evaluate("document.documentElement.scrollWidth") == PHONE
        return tab

    return opened


def blocks_of(key, results):
    """Those of an analysis's own section."""
    return [*_report(key).blocks(results, results.outcomes[key])]


def findings_of(key, results):
    return [*_report(key).findings(results, results.outcomes[key])]


def _report(key):
    return importlib.import_module(f"seawall.analyses.{key}.report")
