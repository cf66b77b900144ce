"""How the estimates vary over the draws; and for a posterior, its priors and its predictions."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

import numpy as np
import pandas as pd

from seawall.analyses.uncertainty.run import UncertaintyOutcome
from seawall.analyses.uncertainty.summaries import KEY
from seawall.inference.fit import Estimate
from seawall.inference.intervals import interval as ends_of
from seawall.inference.parameter_space import ParameterElement
from seawall.inference.samples import Samples
from seawall.model import Array
from seawall.report import wording
from seawall.report.blocks import Block, Cell, Figure, Heading, TableBlock
from seawall.report.drawing import ChartAxis
from seawall.report.drawing.distributions import distribution_chart
from seawall.report.sections.fits import match_figure
from seawall.report.summary import interval
from seawall.report.verdicts import caution
from seawall.scenarios.scenario import BASELINE
from seawall.study import Results
from seawall.study.frames import shown

_MOST_OPEN_ROWS = 8
_MOST_DRAWN = 40
_EVEN = (np.arange(999) + 1) / 1_000
"""The shares at whose quantiles a prior is drawn."""


def estimate_blocks(results: Results, found: UncertaintyOutcome, fit: str) -> Iterator[Block]:
    samples, rows = found.samples[fit], found.tables[f"{KEY}/estimates"]
    whose = f" of the fit “{fit}”" * (len(results.study.fits) > 1)
    if samples.posterior:
        yield Heading(f"Priors and posteriors{whose}", folds=fit != BASELINE)
    else:
        yield Heading(f"How much the estimates{whose} vary", folds=True)
    yield _table(samples, rows[rows["fit"] == fit])
    yield from _distributions(results, fit, samples)
    if samples.posterior:
        yield Heading(f"The data{whose} against the predictive interval", folds=fit != BASELINE)
        yield from _predictions(results, fit, found.tables[f"{KEY}/predictive"])


def _distributions(results: Results, fit: str, samples: Samples) -> Iterator[Figure]:
    """Several values of one parameter are lined up on their estimates, to compare their widths."""
    groups: dict[str, list[int]] = defaultdict(list)
    estimates, priors = samples.fit.estimates, samples.fit.objective.priors
    for index, estimate in enumerate(estimates):
        groups[estimate.element.free.target.parameter.name].append(index)
    for name, group in groups.items():
        parameter, first = results.study.model.parameters[name], estimates[group[0]]
        is_alone, rows = len(group) == 1 and not parameter.is_date, dict[str, Array]()
        for i in group[:_MOST_DRAWN]:
            row, origin = _row(estimates[i]), 0 if is_alone else estimates[i].value
            if samples.posterior and (prior := priors.quantiles(i, _EVEN)) is not None:
                rows["Prior" if is_alone else f"{row.rpartition(': ')[0]}: prior"] = prior - origin
            rows["Posterior" if samples.posterior and is_alone else row] = (
                samples.vectors[:, i] - origin
            )
        x = ChartAxis(f"{'Days' if parameter.is_date else 'Difference'} from the estimate")
        x = ChartAxis(wording.plain(name), from_zero=False) if is_alone else x
        yield Figure(
            f"draws-{name}" if fit == BASELINE else f"draws-{fit}-{name}",
            f"{wording.title_of(name, parameter.about)}: distribution of the draws",
            distribution_chart(rows, x, first.value if is_alone else 0),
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


def _table(samples: Samples, rows: pd.DataFrame) -> TableBlock:
    elements, posterior = [each.element for each in samples.fit.estimates], samples.posterior
    names: list[tuple[str | Cell, ...]] = [(str(each),) for each in elements]
    if posterior:
        names = [(str(each), _prior(samples, i, each)) for i, each in enumerate(elements)]
        for scale in posterior.density.scales:
            names.append((scale.name, _cell(scale.prior.quantile(_EVEN), scale.prior.text)))
    cells = [
        (
            *name,
            *(wording.shown(row[key], x) for key, x in (("value", 4), ("mean", 4), ("sd", 2))),
            interval(row),
        )
        for name, row in zip(names, rows.to_dict("records"), strict=False)
    ]
    headings = ["Parameter", *["Prior's 95% interval"] * bool(posterior), "Estimate", "Mean"]
    headings += ["Standard deviation", f"95% {'credible ' * bool(posterior)}interval"]
    folded = f"The {len(cells):,} estimates as a table" * (len(cells) > _MOST_OPEN_ROWS)
    return TableBlock(headings, cells, numeric=range(1, len(headings)), folded=folded)


def _prior(samples: Samples, index: int, element: ParameterElement) -> Cell:
    free = element.free

    def size(sd: float) -> str:
        return f"{100 * sd:g}%" if free.is_relative else f"{sd:g}"

    if (values := samples.fit.objective.priors.quantiles(index, _EVEN)) is None:
        steps = f"smooth({free.target.name})" if free.smooth_prior else size(free.smooth or 0)
        return Cell("", f"the piece before, give or take {steps}")
    text = f"give or take {size(free.prior_sd)}" if free.prior_sd else "uniform"
    return _cell(values, free.prior.text if free.prior else text, free.target.parameter.is_date)


def _cell(values: Array, text: str, is_date: bool = False) -> Cell:
    return Cell(" to ".join(wording.shown(shown(x, is_date)) for x in ends_of(values)), text)


def _predictions(results: Results, fit: str, table: pd.DataFrame) -> Iterator[Block]:
    used = results.matches[results.matches["used"] & (results.matches["fit"] == fit)]
    used = used.assign(**{x: table[table["fit"] == fit][x].to_numpy() for x in ("lower", "upper")})
    for output, rows in used.groupby("output", sort=False):
        name = str(output)
        title = wording.title_of(name, results.study.model.outputs[name].about)
        if rows["end"].nunique() == 1:  # which makes no band
            cells = [
                (wording.plain(x["label"]) or "All", wording.shown(x["observed"]), interval(x))
                for x in rows.to_dict("records")
            ]
            yield TableBlock((title, "Observed", "95% predictive interval"), cells, numeric=(1, 2))
            continue
        figure = match_figure(results, fit, name, rows)
        inside = rows["observed"].between(rows["lower"], rows["upper"]).sum()
        caption = wording.prose(
            "the band is the 95% predictive interval, for a new observation",
            f"it holds {inside:,} of the {len(rows):,} observations",
            figure.caption,
        )
        title = f"{title}: predictions and data"
        yield Figure(f"{figure.name}-predictive", title, figure.spec, caption, figure.warning)
