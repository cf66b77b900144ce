"""The licences of the packages that draw the charts."""

import re
import runpy
from pathlib import Path

import pytest

from seawall.explorer.page import page_files
from seawall.report import page
from seawall.report.blocks import Figure, Paragraph, ReportSection

SCRIPT = runpy.run_path(str(Path(__file__).resolve().parents[2] / "scripts" / "make_notices.py"))
NOTICES = SCRIPT["NOTICES"].read_text("utf-8")


def test_every_package_in_the_bundle_has_its_notice():
    bundled = SCRIPT["bundled"]().keys()
    assert bundled > {"vega", "vega-lite", "vega-embed", "d3-array", "robust-predicates"}
    named = re.findall(r"(\S+)(?:,\s|:\n)", NOTICES)
    assert not bundled - set(named), "Run scripts/make_notices.py"


@pytest.mark.parametrize("mark", ["*/", "</script", "<!--"])
def test_they_cannot_end_their_comment_or_its_element(mark):
    assert mark not in NOTICES.lower()


def test_they_go_wherever_the_bundle_does_and_nowhere_else(monkeypatch):
    monkeypatch.setattr(page, "vega_bundle", lambda: "bundle();")
    monkeypatch.setattr(page, "standalone", lambda _: {})
    script = f"/*!\n{NOTICES}*/\nbundle();"
    chart = Figure(name="chart", title="A chart", caption="", spec={"height": 100})
    assert script in page.render("Title", "", [ReportSection("Charts", (chart,))])
    assert script.encode() == page_files()["/vega.js"][0]
    assert "Copyright" not in page.render("Title", "", [ReportSection("Words", (Paragraph("A"),))])
