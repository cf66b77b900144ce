"""Whether a model has the timing of the cases that its matrix was estimated from.

An entry is a rate for each infectious day. With another timing it gives another growth.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import cast

from seawall.config import Diagnostic
from seawall.data import Dataset
from seawall.engine.reproduction import Generation
from seawall.model import graph
from seawall.scenarios.estimated import EstimatedMatrix
from seawall.scenarios.goals import GenerationTime
from seawall.scenarios.scaling import scaled_steps
from seawall.scenarios.scenario import BASELINE
from seawall.scenarios.settings import Setting
from seawall.study.study import Study

_MATTERS = 1.15
"""The least ratio of generation times that is worth a warning."""


def timing_warnings(
    study: Study,
    settings: Sequence[Setting],
    datasets: Mapping[str, Dataset],
    generation: Generation | None,
) -> Iterator[Diagnostic]:
    """`settings` are the baseline's. One that is scaled, or a fit, settles the growth anyway."""
    goals = [step.goal for setting in settings for step in scaled_steps(setting)]
    if not generation or not all(isinstance(goal, GenerationTime) for goal in goals):
        return
    for setting in settings:
        if scaled_steps(setting) or _has_fitted_factor(study, setting):
            continue
        for name in study.estimates_in([setting])[:1]:
            matrix = cast(EstimatedMatrix, datasets[name])
            ours, theirs = generation.days, matrix.renewal.generation_time
            cure = f"Scale the matrix with 'growth_rate: {name}'"
            if goals:
                text = f"A duration is scaled, but '{name}' is still a rate for each of "
                text += f"{matrix.renewal.infectious_days:.1f} infectious days"
            elif max(ours, theirs) > _MATTERS * min(ours, theirs):
                text = f"The model's generation time is {ours:.1f} days, but that of the cases "
                text += f"behind '{name}' was {theirs:.1f}"
                cure += f", and the infectious period with 'generation_time: {name}'"
            else:
                continue
            text += ". So the model will not grow or decline as fast as those cases did."
            yield Diagnostic("matrix_timing_differs", setting.place, text, f"{cure}.")


def _has_fitted_factor(study: Study, setting: Setting) -> bool:
    """Whether a flow reads both the setting's parameter and one that is estimated."""
    fit = study.fits.get(BASELINE)
    estimated = {free.target.parameter.node for free in (fit.free_parameters if fit else ())}
    reads = (set(graph.find([x.size.node], "parameter")) for x in study.model.flows.values())
    return any(setting.target.parameter.node in each and each & estimated for each in reads)
