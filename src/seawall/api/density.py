"""A fit's posterior density, for a sampler or an optimiser of the user's own."""

from __future__ import annotations

import os

import numpy as np
from numpy.typing import ArrayLike

from seawall.api.studies import load_study
from seawall.config import Place, suggest
from seawall.engine.threads import serial_algebra
from seawall.inference.density import LogDensity
from seawall.model import Array, day_number
from seawall.scenarios.scenario import BASELINE
from seawall.study import Study
from seawall.study.checks import check_inputs
from seawall.study.runner import Runner
from seawall.study.steps import Folder, data_files


class Density:
    """The logarithm of prior times likelihood, in the parameters' own units. It can be pickled.

    Attributes:
        names: Of the estimates, and then of the dispersions and step sizes that are not known.
        bounds: A lower and an upper one for each name. A date is in days after the study's start.
        start: The fit's optimum, for a sampler to start near.
    """

    def __init__(self, runner: Runner, fit: str) -> None:
        found = runner.fit(fit)
        self._density = density = LogDensity(found)
        elements, first = found.objective.space.elements, day_number(runner.study.period.start)
        self._origin = np.zeros(len(density.lower))
        self._origin[: len(elements)] = [first * x.free.target.parameter.is_date for x in elements]
        self.names = (*map(str, elements), *(scale.name for scale in density.scales))
        self.bounds = np.column_stack([density.lower, density.upper]) - self._origin[:, None]
        start = np.r_[found.optimum.vector, density.scales_in(found.optimum.dispersions)]
        self.start: Array = start - self._origin

    def __call__(self, x: ArrayLike) -> float | Array:
        """A number for one value of each name, or one for each row.

        It is -inf outside the bounds, and where the model cannot be solved.
        """
        values = self._density(self._points(x))
        return values if np.ndim(x) > 1 else float(values[0])

    def gradient(self, x: ArrayLike) -> Array:
        """The derivatives, in the shape of `x`. They are NaN where the density is -inf."""
        return self._density.gradient(self._points(x)).reshape(np.shape(x))

    def _points(self, x: ArrayLike) -> Array:
        points = np.atleast_2d(np.asarray(x, float))
        if points.shape[1:] != self._origin.shape:
            raise Place("log_density").error(
                f"The values have the shape {np.shape(x)}.",
                f"Give one for each of {', '.join(self.names)}; or rows of those.",
            )
        return np.asarray(points + self._origin)

    def __repr__(self) -> str:
        return f"<Density of {', '.join(self.names)}>"


def log_density(
    study: Study | str | os.PathLike[str],
    fit: str = BASELINE,
    *,
    data: Folder | None = None,
    offline: bool = False,
) -> Density:
    """The posterior density that `method: posterior` samples, as a function with a gradient.

    Call the result with a value for each of its `names`, or with rows of them. It also has
    `gradient(x)`, `bounds`, and the optimum as `start`. Uncertain inputs keep the study's values.

    Args:
        study: A `Study` that has a fit, or anything that `load_study` takes.
        fit: Which of its fits, if it has several.
        data: A folder in which to look, by checksum, for files that the study names by address.
        offline: Download nothing.

    Raises:
        InputError: If the study or its data are wrong, or the fit has no likelihood.
    """
    study = study if isinstance(study, Study) else load_study(study)
    if fit not in study.fits:
        cure = suggest(fit, study.fits) if study.fits else "Add a 'fit'."
        raise study.place.error(f"This study has no fit '{fit}'.", cure)
    runner = Runner(study, data_files(data, offline, None))
    with serial_algebra():
        check_inputs(runner)
        return Density(runner, fit)
