"""The baseline's outputs that no chart above shows as fully."""

from __future__ import annotations

from collections.abc import Iterator

from seawall.report import measures, wording
from seawall.report.blocks import Block, Paragraph
from seawall.report.time_series import outputs_charted, solved_scenarios, time_series_figure
from seawall.study import Chart, Results

TITLE = "The baseline over time"


def blocks(results: Results) -> Iterator[Block]:
    study, solved = results.study, solved_scenarios(results)
    if "baseline" not in solved:
        return
    compared = (measures.outputs_measured(study) or study.model.outputs) if solved[1:] else ()
    charted = outputs_charted(results)
    for name, output in study.model.outputs.items():
        if name not in charted and (name not in compared or output.node.dims):
            dims = [dimension.name for dimension in output.node.dims]
            title = wording.title_of(name, output.about)
            if dims and not output.about:
                title += f", by {wording.joined(dims)}"
            if (results.trajectories[name].sel(scenario="baseline") == 0).all():
                yield Paragraph(f"“{title}” is 0 on every day.")
                continue
            limits = {} if dims else measures.limits_on_output(study, name)
            chart = Chart(name, title, (name,), study.period, limits=limits)
            yield time_series_figure(results, chart)
