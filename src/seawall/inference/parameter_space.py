"""The numbers that a fit moves, as one vector, and the inputs that such vectors stand for."""

from __future__ import annotations

import itertools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from seawall.config import called
from seawall.engine import Days, Inputs, Timeline, direction_input
from seawall.inference.plan import FreeParameter
from seawall.inference.transforms import Transform
from seawall.model import Array, Period
from seawall.model.dimensions import cells, shape

_SKIPPED = -1


@dataclass(frozen=True)
class ParameterElement:
    """One of the numbers."""

    free: FreeParameter
    labels: Mapping[str, str]
    """By dimension."""
    piece: Period | None

    def __str__(self) -> str:
        return self._named(self.free.target.parameter.name)

    @property
    def called(self) -> str:
        """In a diagnostic."""
        about = self.free.target.parameter.about
        return self._named(called("", about)) if about else str(self)

    def _named(self, name: str) -> str:
        labels = f" for {', '.join(self.labels.values())}" if self.labels else ""
        return f"{name}{labels} from {self.piece.start}" if self.piece else name + labels


class ParameterSpace:
    def __init__(
        self, free_parameters: Sequence[FreeParameter], period: Period, base: Inputs
    ) -> None:
        self._base = base
        self.elements: list[ParameterElement] = []
        self._blocks: list[tuple[FreeParameter, Days, Days]] = []
        """Each free parameter, its pieces' first days, and its elements by piece and group."""
        for free in free_parameters:
            pieces: Sequence[Period | None] = free.pieces or [None]
            first = len(self.elements)
            self.elements += elements_of(free)
            days = np.array([period.index(piece.start) if piece else 0 for piece in pieces])
            indices = np.full((len(pieces), cells(free.by)), _SKIPPED)
            kept = [group for group in range(cells(free.by)) if group not in free.skipped]
            indices[:, kept] = np.arange(first, len(self.elements)).reshape(len(pieces), -1)
            self._blocks.append((free, days, indices))
        self.lower: Array = np.array([x.free.between[0] for x in self.elements], float)
        self.upper: Array = np.array([x.free.between[1] for x in self.elements], float)
        for free, indices in self.indices:
            if free.prior:
                held = held_by_prior(free, indices)
                self.lower[held], self.upper[held] = free.prior.lowest, free.prior.highest
        self.transform = Transform([x.free for x in self.elements], self.lower, self.upper)
        self.parameters = {free.target.parameter.name for free in free_parameters}

    def __len__(self) -> int:
        return len(self.elements)

    @property
    def indices(self) -> list[tuple[FreeParameter, Days]]:
        """Each free parameter, and its elements by piece and group."""
        return [(free, _kept(indices)) for free, _, indices in self._blocks]

    def inputs(self, vectors: Array, base: Inputs | None = None) -> Inputs:
        """A run for each row. `base` has other values for what is not estimated, by run."""
        return self._over(base or self._base, vectors)

    def directions(self, vectors: Array) -> Inputs:
        """The inputs that make each run carry the derivative along a row."""
        sizes = {name: self._base[name].values.shape[2] for name in self.parameters}
        still = {name: Timeline.constant(np.zeros(size)) for name, size in sizes.items()}
        return {direction_input(n): moving for n, moving in self._over(still, vectors).items()}

    def guess(self) -> Array:
        """The values with no fit; or else the priors' medians, or the middle of the bounds."""
        guess = np.empty(len(self) + 1)
        for free, days, indices in self._blocks:
            values = self._base[free.target.parameter.name].at(days)[:, 0]
            guess[indices[:, _group_of_cells(free)]] = values[:, free.target.cells.ravel()]
        guess = guess[:_SKIPPED]
        middle = self._by_prior(np.full(len(self), 0.5), (self.lower + self.upper) / 2)
        guess = np.where(np.isnan(guess), middle, guess)
        return np.clip(guess, self.lower, self.upper, out=guess)

    def scattered(self, count: int, random: np.random.Generator, near_ends: bool = False) -> Array:
        """Vectors from a Latin hypercube, each with its pieces equal.

        Bounds that span orders of magnitude are covered evenly in the logarithm. An estimate with
        an expected value stays within its `prior_sd` of that, and one with a `prior` follows it.
        With `near_ends`, half of the others lie close to a bound, down to 1e-10 of the range.
        """
        shares = np.empty((count, len(self)))
        for _, _, indices in self._blocks:
            for pieces in _kept(indices).T:
                shares[:, pieces] = ((random.permutation(count) + 0.5) / count)[:, None]
        if near_ends:
            shares = 1 / (1 + np.exp(23 * (1 - 2 * shares) ** 3))
        is_wide = (self.lower > 0) & (self.upper > 20 * self.lower)
        ratio = np.divide(self.upper, self.lower, where=is_wide, out=np.ones(len(self)))
        even = self.lower + shares * (self.upper - self.lower)
        anywhere = np.where(is_wide, self.lower * ratio**shares, even)
        reach = np.array([x.free.prior_sd or 0 for x in self.elements])
        centre = self.transform.forward(self.guess())
        near = self.transform.inverse(centre + reach * (2 * shares - 1))
        return self._by_prior(shares, np.where(reach > 0, near, anywhere))

    def _by_prior(self, shares: Array, others: Array) -> Array:
        """Those quantiles of each `prior`, and `others` for the elements that have none."""
        values = others.copy()
        for free, indices in self.indices:
            if free.prior:
                values[..., indices] = free.prior.quantile(shares[..., indices])
        return values

    def replacing_changes_after(self, day: int) -> list[FreeParameter]:
        """Those whose parameter would, with no fit, change after that day."""

        def changes(free: FreeParameter) -> bool:
            base = self._base[free.target.parameter.name]
            values = base.at(np.r_[day, base.days[base.days > day]])[:, 0]
            return bool((np.abs(np.diff(values[:, free.target.cells.ravel()], axis=0)) > 0).any())

        return [free for free, _, _ in self._blocks if changes(free)]

    def check_expected(self) -> None:
        for element, value in zip(self.elements, self.guess(), strict=True):
            free, parameter = element.free, element.free.target.parameter
            is_at_an_end = value in (parameter.lowest, parameter.highest)
            if free.prior_sd and free.is_relative and is_at_an_end:
                raise free.place.error(
                    f"With no fit, {element} is {value:g}, and no percentage leads from there.",
                    "Under 'set', give it the value that you expect.",
                )

    def _over(self, base: Inputs, vectors: Array) -> Inputs:
        inputs = dict(base)
        vectors = np.column_stack([vectors, np.full(len(vectors), np.nan)])  # no change if skipped
        for free, days, indices in self._blocks:
            values = vectors[:, indices[:, _group_of_cells(free)]].transpose(1, 0, 2)
            name = free.target.parameter.name
            inputs[name] = inputs[name].changed(free.target.timeline(days, values))
        return inputs


def elements_of(free: FreeParameter) -> list[ParameterElement]:
    pieces: Sequence[Period | None] = free.pieces or [None]
    groups = [labels for i, labels in enumerate(_groups(free)) if i not in free.skipped]
    return [ParameterElement(free, labels, piece) for piece in pieces for labels in groups]


def held_by_prior(free: FreeParameter, indices: Days) -> Days:
    """Of its elements by piece and group, those that `prior` or `give_or_take` is about."""
    return indices[0] if free.smooth else indices.ravel()


def _kept(indices: Days) -> Days:
    return indices[:, indices[0] != _SKIPPED]


def _groups(free: FreeParameter) -> list[dict[str, str]]:
    names = [dimension.name for dimension in free.by]
    groups = itertools.product(*(dimension.labels for dimension in free.by))
    return [free.target.labels | dict(zip(names, labels, strict=True)) for labels in groups]


def _group_of_cells(free: FreeParameter) -> Days:
    """`by` is in the order of the target's dimensions."""
    sizes = [d.size if d in free.by else 1 for d in free.target.dims]
    groups = np.arange(cells(free.by)).reshape(sizes)
    return np.broadcast_to(groups, shape(free.target.dims)).ravel()
