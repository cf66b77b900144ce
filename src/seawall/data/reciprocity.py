"""Whether the young meet the old, in all, as often as the old meet the young."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from seawall.config import Diagnostic, Place, listed
from seawall.data.ages import parse_bands, read_bands
from seawall.data.tables import Matrix, Table
from seawall.data.weights import check_population, people_aged

TOLERATED_IMBALANCE = 0.1

_CLEAR_GAIN = 0.01
_ROUNDING = 1e-9


@dataclass(frozen=True)
class Reciprocity:
    """An imbalance is 0 if the contacts of every two groups agree, and 1 if all go one way."""

    imbalance: float
    transposed_imbalance: float

    @staticmethod
    def of(contacts: NDArray[np.float64], people: NDArray[np.float64]) -> Reciprocity:
        return Reciprocity(_imbalance(contacts, people), _imbalance(contacts.T, people))

    def described(self, *, is_turned: bool) -> str:
        turned = f", and {self.transposed_imbalance:.1%} if the matrix is transposed" * is_turned
        return f"The contacts between groups are {self.imbalance:.1%} out of balance{turned}"

    def warnings(self, matrix: str, place: Place) -> Iterator[Diagnostic]:
        """None if the matrix is nearly reciprocal, and its transpose is not clearly more so."""
        cure = "Check that the matrix belongs to this population."
        is_poor = self.imbalance > TOLERATED_IMBALANCE
        gain = self.imbalance - self.transposed_imbalance
        if is_turned := gain > (_ROUNDING if is_poor else _CLEAR_GAIN):
            cure = (
                "A row should hold the contacts of one person of its group: "
                "if the columns do, add 'transpose: true', or remove it if it is there."
            )
        if is_poor or is_turned:
            text = f"{matrix}: {self.described(is_turned=is_turned)}."
            yield Diagnostic("contacts_unbalanced", place, text, cure)


def check_reciprocity(matrix: Matrix, population: Table) -> Reciprocity:
    """A population by age may be in other bands than the matrix."""
    check_population(population)
    if not (lacking := [label for label in matrix.labels if label not in population.labels]):
        people = population.values[[population.labels.index(label) for label in matrix.labels]]
    elif all(read_bands(matrix.labels)):
        ages = parse_bands(population.labels, population.place)
        bands = parse_bands(matrix.labels, matrix.place)
        people = np.array([people_aged(band, ages, population) for band in bands])
    else:
        raise population.place.error(
            f"The population lacks {listed(lacking)}.", "Give it the labels of the matrix."
        )
    return Reciprocity.of(matrix.values, people)


def _imbalance(contacts: NDArray[np.float64], people: NDArray[np.float64]) -> float:
    between = contacts * people[:, None]
    np.fill_diagonal(between, 0)  # contacts within a group agree whatever they are
    total = between.sum()
    return float(np.abs(between - between.T).sum() / (2 * total)) if total else 0.0
