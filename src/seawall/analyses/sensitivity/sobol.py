"""Sobol indices: the shares of a result's variance that each input causes. SALib does the work."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from seawall.model import Array


@dataclass(frozen=True, eq=False)
class SobolIndices:
    """By result, day and input. NaN where a result lacks a value in some run."""

    first_order: Array
    first_order_margin: Array
    """Half the width of a 95% interval."""
    total_order: Array
    total_order_margin: Array


def sobol_design(samples: int, inputs: int, seed: int) -> Array:
    """By run and input, between 0 and 1. There are `inputs` + 2 runs for each sample."""
    from SALib.sample.sobol import sample

    return np.asarray(sample(_unit_cube(inputs), samples, calc_second_order=False, seed=seed))


def sobol_indices(results: Array, inputs: int, seed: int) -> SobolIndices:
    """`results` are by result, day and run of the design."""
    from SALib.analyze.sobol import analyze

    keys = ("S1", "S1_conf", "ST", "ST_conf")
    indices = np.full((len(keys), *results.shape[:2], inputs), np.nan)
    for result, day in np.ndindex(results.shape[:2]):
        if not np.isnan(values := results[result, day]).any():
            # SALib takes a seed of 0 for none.
            found = analyze(_unit_cube(inputs), values, calc_second_order=False, seed=seed + 1)
            indices[:, result, day] = [found[key] for key in keys]
    return SobolIndices(*indices)


def _unit_cube(inputs: int) -> dict[str, object]:
    names = list(map(str, range(inputs)))
    return {"num_vars": inputs, "names": names, "bounds": [[0, 1]] * inputs}
