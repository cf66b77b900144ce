"""Each fit: its verdict, the model against the data, and what was estimated."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import pandas as pd

from seawall.inference.diagnostics import fit_remarks
from seawall.inference.fit import CONVERGED
from seawall.model import units
from seawall.report import wording
from seawall.report.blocks import Block, Bullets, Figure, Heading, Paragraph
from seawall.report.drawing import MAX_LINES, ChartAxis, line_chart
from seawall.report.drawing.bars import MAX_BARS, bar_chart
from seawall.report.estimates import estimate_blocks
from seawall.report.time_series import DATES
from seawall.report.verdicts import caution, verdict
from seawall.study import Results

TITLE = "Fit to the data"


def blocks(results: Results) -> Iterator[Block]:
    for position, (name, fit) in enumerate(results.fits.items()):
        plan, is_doubtful = results.study.fits[name], fit.verdict != CONVERGED
        if len(results.fits) > 1:
            title = wording.title_of(name, plan.about)
            yield Heading(title, folds=position > 0 and not is_doubtful)
        period = f"it uses the data from {wording.days(plan.period.start, plan.period.end)}"
        about = plan.about if len(results.fits) == 1 else ""
        yield Paragraph(wording.prose(about, verdict(results, name), period), is_doubtful)
        if remarks := results.study.standing(fit_remarks(fit)):
            yield Bullets(remarks, is_doubtful)
        matches = results.matches[results.matches["fit"] == name]
        for output, rows in matches.groupby("output", sort=False):
            yield from _matches(results, name, str(output), rows)
        yield from estimate_blocks(results, name)


def _matches(results: Results, fit: str, name: str, rows: pd.DataFrame) -> Iterator[Figure]:
    """Later data have a chart of their own, since they can dwarf the days that were fitted."""
    title = wording.title_of(name, results.study.model.outputs[name].about)
    last_day = pd.Timestamp(results.study.fits[fit].period.end)
    is_later = rows["end"] > last_day
    fitted = rows[~is_later]
    figure = (match_figure if fitted["end"].nunique() != 1 else _single)(results, fit, name, fitted)
    yield replace(figure, title=f"{title}: model and data")
    if is_later.any():
        recent = rows[rows["end"] > last_day - (rows["end"].max() - last_day)]
        figure = match_figure(results, fit, name, recent)
        onward = "as expected" if results.study.projection else "with its last estimates"
        yield replace(
            figure,
            name=f"{figure.name}-later",
            title=f"{title}: after the fit ends",
            caption=wording.prose(f"the model goes on {onward}", figure.caption),
        )


def _single(results: Results, fit: str, name: str, rows: pd.DataFrame) -> Figure:
    """Observations of one day or one stretch make no line."""
    output = results.study.model.outputs[name]
    rows = rows.nlargest(MAX_BARS, "observed").sort_index()
    labels = rows["label"].map(wording.plain).replace("", "All")
    bars = pd.concat(
        pd.DataFrame({"name": labels, "series": series, "value": rows[column]})
        for series, column in (("Model", "fitted"), ("Data", "observed"))
    )
    unit = units.unit_of(results.study.model, output.node)
    axis = ChartAxis(wording.capital(unit.removesuffix(" a day")), is_percent=unit == units.SHARE)
    days = wording.days(rows["start"].min(), rows["end"].max())
    caption = wording.prose(results.data[rows["data"].iloc[0]].about, days)
    return Figure(_name(fit, name), name, bar_chart(bars, axis), caption, caution(results, [fit]))


def _name(fit: str, output: str) -> str:
    return f"fit-{output}" if fit == "baseline" else f"fit-{fit}-{output}"


def match_figure(results: Results, fit: str, name: str, rows: pd.DataFrame) -> Figure:
    """From rows of the table of matches. With `lower` and `upper`, it has a band."""
    model = results.study.model
    output, notes = model.outputs[name], []
    sizes = rows.groupby("label", sort=False)["observed"].sum()
    if len(sizes) > MAX_LINES:
        rows = rows[rows["label"].isin(sizes.nlargest(MAX_LINES).index)]
        notes.append(f"only the {MAX_LINES} largest of {len(sizes):,} groups are drawn")
    unit = units.unit_of(model, output.node)
    days = (pd.to_datetime(rows["end"]) - pd.to_datetime(rows["start"])).dt.days + 1
    series = results.data[rows["data"].iloc[0]]
    is_total = units.is_daily_amount(output.node) and not getattr(series, "is_level", None)
    divisor = days if is_total else 1
    if days.max() > 1:
        notes.append(
            "an observation over several days is drawn as its daily mean, on the middle day"
        )
    if getattr(series, "triangle", None):
        notes.append("the model's last values are only the part that would be reported by now")
    middle = pd.to_datetime(rows["end"]) - pd.to_timedelta(days // 2, unit="D")
    line = rows["label"].map(wording.plain).replace("", "Model")
    data = rows["data"].map(lambda key: wording.in_sentence(results.data[key].about) or "Data")
    kind = data.where(rows["used"], "Left out of the fit")
    lines = pd.DataFrame({"series": line, "x": middle, "y": rows["fitted"] / divisor})
    points = pd.DataFrame({"series": kind, "x": middle, "y": rows["observed"] / divisor})
    lines = lines.assign(**{end: rows[end] / divisor for end in ("lower", "upper") if end in rows})
    if len(sizes) > 1:
        points["line"] = line
    is_share = unit == units.SHARE or any(
        match.output == name and match.likelihood.is_proportion
        for match in results.study.fits[fit].matches
    )
    y = ChartAxis(
        "Share" if is_share else wording.capital(unit) or wording.plain(name), is_percent=is_share
    )
    points = pd.concat([points[rows["used"]], points[~rows["used"]]])
    spec = line_chart(lines, DATES, y, points=points)
    return Figure(_name(fit, name), name, spec, wording.prose(*notes), caution(results, [fit]))
