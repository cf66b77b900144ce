"""Sections as one HTML file."""

from __future__ import annotations

from collections.abc import Sequence
from importlib.metadata import version
from importlib.resources import files

import jinja2
from markupsafe import Markup

from seawall.report import wording
from seawall.report.blocks import Block, Figure, Heading, ReportSection
from seawall.report.bundle import vega_bundle
from seawall.report.export import standalone
from seawall.report.sections import sections
from seawall.study import Results


def report_page(results: Results) -> str:
    study = results.study
    period = wording.days(study.period.start, study.period.end)
    return render(study.title or "Results", period, sections(results), study.about)


def render(title: str, period: str, parts: Sequence[ReportSection], about: str = "") -> str:
    environment = jinja2.Environment(
        autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "allow_nan": False}
    environment.filters |= {
        "kind": lambda block: type(block).__name__,
        "standalone": standalone,
        "by_heading": _by_heading,
    }
    has_charts = any(isinstance(block, Figure) for part in parts for block in part.blocks)
    return environment.from_string(_asset("report.html")).render(
        title=title,
        period=period,
        about=about,
        sections=parts,
        version=version("seawall"),
        style=Markup(_asset("report.css")),
        script=Markup(_asset("report.js")),
        vega=Markup(chart_script() if has_charts else ""),
    )


def chart_script() -> str:
    """Vega's bundle, under the notices that its packages' licences ask of every copy."""
    return f"/*!\n{_asset('notices.txt')}*/\n{vega_bundle()}"


def _by_heading(blocks: Sequence[Block]) -> list[tuple[Heading | None, list[Block]]]:
    parts: list[tuple[Heading | None, list[Block]]] = [(None, [])]
    for block in blocks:
        if isinstance(block, Heading):
            parts.append((block, []))
        else:
            parts[-1][1].append(block)
    return parts


def _asset(name: str) -> str:
    return (files("seawall.report") / "assets" / name).read_text(encoding="utf-8")
