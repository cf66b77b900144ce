"""What the draws of the estimates give: chances, paired differences and distributions."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import Any

import pandas as pd

from seawall.analyses.uncertainty.run import UncertaintyOutcome
from seawall.analyses.uncertainty.summaries import KEY, ProbabilityQuery
from seawall.inference.fit import Estimate
from seawall.inference.samples import BOOTSTRAP, Samples
from seawall.model import Array
from seawall.report import wording
from seawall.report.blocks import Block, Bullets, Cell, Figure, Heading, Paragraph, TableBlock
from seawall.report.conditions import in_words
from seawall.report.drawing import ChartAxis
from seawall.report.drawing.distributions import distribution_chart
from seawall.report.naming import measure_title, scenario_name
from seawall.report.summary import interval
from seawall.report.verdicts import caution, caution_for_scenarios
from seawall.scenarios.scenario import BASELINE
from seawall.study import Results, Study

TITLE = "How sure we are"

_COLUMNS = 4
_MOST_OPEN_ROWS = 8
_MOST_DRAWN = 40


def findings(results: Results, found: UncertaintyOutcome) -> Iterator[str]:
    """The first query's chance in the baseline, and in the scenario that changes it most."""
    if not found.queries:
        return
    query, study = found.queries[0], results.study
    rows = found.tables[f"{KEY}/chances"].dropna().set_index("scenario")
    rows = rows[rows["event"] == query.name]
    if BASELINE not in rows.index:
        return
    other = str((rows["chance"] - rows["chance"][BASELINE]).abs().idxmax())
    own, theirs = (_chance(rows.loc[name].to_dict()) for name in (BASELINE, other))
    said = f"{_subject(study, query)}: {own}"
    if own != theirs:
        said += f" in the baseline, and {theirs} in the scenario “{scenario_name(study, other)}”"
    elif len(rows) > 1:
        said += " in every scenario"
    yield wording.prose(
        said,
        "this allows for the uncertainty of the fit only",
        "it may be too sure: see the warnings" * bool(study.standing(found.diagnostics)),
        caution_for_scenarios(results, [BASELINE, other]),
    )


def blocks(results: Results, found: UncertaintyOutcome) -> Iterator[Block]:
    method = _method(results.study, found)
    yield Paragraph(
        "The intervals and chances show how far noise in the data leaves the estimates open. They "
        "take the model and its other parameters to be right, and the future to be as each "
        "scenario says, so the real uncertainty is greater.",
        detail=wording.prose(method, "each set, or draw, was run through the scenarios"),
    )
    if warnings := results.study.standing(found.diagnostics):
        yield Bullets(warnings, is_warning=True)
    yield from _chances(results.study, found)
    yield from _differences(results.study, found)
    estimates = found.tables[f"{KEY}/estimates"]
    for fit, samples in found.samples.items():
        whose = f" of the fit “{fit}”" * (len(results.study.fits) > 1)
        yield Heading(f"How much the estimates{whose} vary", folds=True)
        yield from _distributions(results, fit, samples)
        yield _estimates(samples, estimates[estimates["fit"] == fit])


def _method(study: Study, found: UncertaintyOutcome) -> str:
    count = f"{study.sampling.count:,}"
    if study.sampling.method != BOOTSTRAP:
        return f"{count} sets of estimates were drawn from the curvature of the fit at its optimum"
    noises = found.samples[BASELINE].noises
    kinds = [
        f"{each.likelihood.title} noise on {wording.plain(each.series.match.output)}"
        for each in noises
    ]
    return (
        f"the data were resampled {count} times, with {wording.joined(kinds)}, and fitted again "
        "each time to give a set of estimates (a bootstrap)"
    )


def _subject(study: Study, query: ProbabilityQuery) -> str:
    if query.about:
        return f"The chance that {wording.in_sentence(query.about)}"
    words = in_words(study, query.condition) or query.condition
    return f"The chance of {'failing to keep ' * query.is_failure}{words}"


def _chance(row: Mapping[Any, Any]) -> str:
    """What no draw in n shows can still have a chance of 3 in n."""
    if not row["draws"]:
        return wording.MISSING
    percent, least = 100 * row["chance"], math.ceil(300 / max(row["draws"], 3))
    if percent < 1:
        return f"under {least}%"
    return f"over {100 - least}%" if percent > 99 else f"{percent:.0f}%"


def _chances(study: Study, found: UncertaintyOutcome) -> Iterator[Block]:
    rows = found.tables[f"{KEY}/chances"].to_dict("records")
    cells = {(row["scenario"], row["event"]): _chance(row) for row in rows}
    yield from _by_scenario(study, cells, {q.name: _subject(study, q) for q in found.queries})


def _differences(study: Study, found: UncertaintyOutcome) -> Iterator[Block]:
    cells = {}
    for row in found.tables[f"{KEY}/measures"].dropna(subset="difference").to_dict("records"):
        unit = " days" * study.measures[row["measure"]].is_date
        value, low, high = (_signed(row[f"difference{end}"]) for end in ("", "_lower", "_upper"))
        cells[row["scenario"], row["measure"]] = Cell(value + unit, f"{low} to {high}")
    if cells:
        yield Heading("What each scenario changes")
        against = "the baseline" if len(study.fits) == 1 else "the fit that it builds on"
        yield Paragraph(
            f"The difference from {against}, with the 95% interval beneath. Both run on the same "
            "draws, so a difference can be clear even where their own intervals overlap."
        )
        headings = {name: measure_title(study, name) for name in study.measures}
        yield from _by_scenario(study, cells, headings)


def _signed(value: float) -> str:
    return "+" * (value > 0) + wording.number(value)


def _by_scenario(
    study: Study, cells: Mapping[tuple[str, str], str | Cell], headings: Mapping[str, str]
) -> Iterator[TableBlock]:
    titles = {each: wording.title_of(each, study.scenarios[each].about) for each, _ in cells}
    for start in range(0, len(headings), _COLUMNS):
        some = list(headings)[start : start + _COLUMNS]
        rows = [(titles[x], *(cells.get((x, n), wording.MISSING) for n in some)) for x in titles]
        yield TableBlock(
            ("Scenario", *(headings[name] for name in some)),
            rows,
            numeric=range(1, len(some) + 1),
            folded="; ".join(headings[name] for name in some) if start else "",
        )


def _distributions(results: Results, fit: str, samples: Samples) -> Iterator[Figure]:
    """Several values of one parameter are lined up on their estimates, to compare their widths."""
    groups: dict[str, list[tuple[Estimate, Array]]] = defaultdict(list)
    for estimate, values in zip(samples.fit.estimates, samples.vectors.T, strict=True):
        groups[estimate.element.free.target.parameter.name].append((estimate, values))
    for name, group in groups.items():
        parameter, (first, values) = results.study.model.parameters[name], group[0]
        if len(group) == 1 and not parameter.is_date:
            x = ChartAxis(wording.plain(name), from_zero=False)
            spec = distribution_chart({_row(first): values}, x, first.value)
        else:
            x = ChartAxis(f"{'Days' if parameter.is_date else 'Difference'} from the estimate")
            gaps = {_row(each): drawn - each.value for each, drawn in group[:_MOST_DRAWN]}
            spec = distribution_chart(gaps, x, 0)
        yield Figure(
            f"draws-{name}" if fit == BASELINE else f"draws-{fit}-{name}",
            f"{wording.title_of(name, parameter.about)}: distribution of the draws",
            spec,
            wording.prose(
                "a shape is thick where draws are many, and the dashed line is the estimate",
                f"only the first {_MOST_DRAWN} of {len(group):,} values are drawn"
                * (len(group) > _MOST_DRAWN),
            ),
            caution(results, [fit]),
        )


def _row(estimate: Estimate) -> str:
    element = estimate.element
    day = [wording.short_day(element.piece.start)] if element.piece else []
    is_date, exact = element.free.target.parameter.is_date, estimate.value
    value = wording.setting(exact, is_date=True) if is_date else wording.number(exact)
    return f"{', '.join([*element.labels.values(), *day]) or 'Estimate'}: {value}"


def _estimates(samples: Samples, rows: pd.DataFrame) -> TableBlock:
    cells = [
        (
            str(estimate.element),
            wording.shown(row["value"], 4),
            wording.shown(row["mean"], 4),
            wording.shown(row["sd"], 2),
            interval(row),
        )
        for estimate, row in zip(samples.fit.estimates, rows.to_dict("records"), strict=True)
    ]
    return TableBlock(
        ("Parameter", "Estimate", "Mean", "Standard deviation", "95% interval"),
        cells,
        numeric=range(1, 5),
        folded=f"The {len(cells):,} estimates as a table" * (len(cells) > _MOST_OPEN_ROWS),
    )
