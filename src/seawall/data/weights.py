"""How the people of one set of age bands fall into another."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from seawall.config import Place, listed
from seawall.data.ages import Band, parse_bands
from seawall.data.tables import Table


def uncovered(band: Band, others: Sequence[Band]) -> Band | None:
    """The first stretch of a band that lies in none of the others."""
    reached = band.start
    for other in sorted(filter(band.overlap, others)):
        if other.start > reached:
            return Band(reached, other.start)
        reached = max(reached, other.stop)
    return Band(reached, band.stop) if reached < band.stop else None


def check_population(population: Table) -> None:
    pairs = zip(population.labels, population.values, strict=True)
    if wrong := [label for label, people in pairs if not people >= 0]:
        raise population.place.error(
            f"The population of {listed(wrong)} is blank or negative.",
            "Give each a number of people.",
        )


def shares(
    wholes: Sequence[Band], parts: Sequence[Band], population: Table | None, place: Place
) -> NDArray[np.float64]:
    """`[i, j]` is the share of the people of `wholes[i]` who are in `parts[j]`.

    The population is needed only for a whole that is cut. People are taken to be spread evenly
    over the years of each of its own bands.
    """
    result = np.zeros((len(wholes), len(parts)))
    ages = () if population is None else parse_bands(population.labels, population.place)
    for row, whole in enumerate(wholes):
        pieces = {i: piece for i, part in enumerate(parts) if (piece := whole.overlap(part))}
        if all(piece == whole for piece in pieces.values()):
            result[row, list(pieces)] = 1
            continue
        if population is None:
            raise place.error(
                f"The ages {whole} have to be weighed in parts: {listed(pieces.values())}.",
                "Give a population by age, or choose bands with the same edges.",
            )
        check_population(population)
        if not (total := people_aged(whole, ages, population)):
            raise population.place.error(
                f"The population has nobody aged {whole}.", "Join these ages to another band."
            )
        for column, piece in pieces.items():
            result[row, column] = people_aged(piece, ages, population) / total
    return result


def people_aged(band: Band, ages: Sequence[Band], population: Table) -> float:
    """`ages` are the population's own bands."""
    if gap := uncovered(band, ages):
        raise population.place.error(
            f"The population lacks the ages {gap}.",
            "Add them. If the last band holds all who are older, write it like 80+.",
        )
    people = 0.0
    for age, size in zip(ages, population.values.tolist(), strict=True):
        if (piece := age.overlap(band)) is None:
            continue
        if piece != age and math.isinf(age.stop):
            edge = piece.start if piece.start > age.start else piece.stop
            raise population.place.error(
                f"The population's last band, {age}, cannot be split at {edge:g}.",
                f"Give a population that goes on to {edge:g}+, or end the bands with {age}.",
            )
        people += (
            size if piece == age else size * (piece.stop - piece.start) / (age.stop - age.start)
        )
    return people
