"""The one grammar of distributions, as in `lognormal(lower=0.005, upper=0.02)`."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from seawall.config import Entry, suggest
from seawall.model.calendar import day_number
from seawall.model.distributions import Beta, Distribution, Gamma, Gaussian, LogNormal, Uniform
from seawall.model.expressions import reported_at
from seawall.model.syntax import ExpressionError

_MOMENTS, _INTERVAL = ("mean", "sd"), ("lower", "upper")
FAMILIES: Mapping[str, Mapping[tuple[str, ...], Callable[..., Distribution]]] = {
    "normal": {_MOMENTS: Gaussian, _INTERVAL: Gaussian.of_interval},
    "lognormal": {
        _MOMENTS: LogNormal.of_moments,
        ("median", "sdlog"): lambda median, sdlog: LogNormal(math.log(median), sdlog),
        _INTERVAL: LogNormal.of_interval,
    },
    "gamma": {_MOMENTS: Gamma.of_moments, _INTERVAL: Gamma.of_interval},
    "beta": {_MOMENTS: Beta.of_moments, _INTERVAL: Beta.of_interval},
    "exponential": {("mean",): lambda mean: Gamma(1, mean)},
    "uniform": {("min", "max"): Uniform},
}
"""Each one's sets of arguments."""

_CALL = re.compile(r"\s*(\w+)\s*\(([^()]*)(\)?)\s*")
_SPREADS = ("sd", "sdlog")
_UNBOUNDED = ("normal", "uniform")
_EXAMPLE = "Write it like 'lognormal(lower=0.005, upper=0.02)' or 'normal(mean=2, sd=1)'."


def is_distribution(entry: Entry) -> bool:
    """Whether it is meant for one, and not for a number."""
    return isinstance(entry.value, str) and _CALL.match(entry.value) is not None


def read_distribution(
    entry: Entry,
    between: tuple[float, float],
    *,
    is_date: bool = False,
    read_number: Callable[[Entry], float] = Entry.number,
) -> Distribution:
    """It is cut at the ends of `between`. That of a date has dates, and its `sd` in days."""
    family, written = _parsed(entry)
    if is_date and family not in _UNBOUNDED:
        raise entry.error(f"A date cannot be {family}.", "Use 'normal' or 'uniform'.")

    def value(name: str) -> float:
        argument = written[name]
        if is_date and name not in _SPREADS:
            return day_number(argument.date())
        return argument.number() if name == "sdlog" else read_number(argument)

    with reported_at(entry):
        whole = distribution_of(family, {name: value(name) for name in written})
    found = replace(whole, text=entry.text().strip()).cut(*between)
    if not found.holds_enough:
        raise entry.error(
            f"Nearly all of {found.text} lies outside the range that is allowed here.",
            "Check its units, or widen 'between'.",
        )
    return found


def argument_names(family: str, given: Sequence[str], written: str = "") -> tuple[str, ...]:
    """The names that were `given`, in the family's own order. One without a name is empty."""
    if family not in FAMILIES:
        raise ExpressionError(f"There is no distribution '{family}'.", suggest(family, FAMILIES))
    for names in FAMILIES[family]:
        if sorted(names) == sorted(given):
            return names
    forms = (", ".join(f"{name}=..." for name in names) for names in FAMILIES[family])
    cause = f"The arguments of '{family}' need names."
    if written or (given and all(given)):
        cause = f"'{family}' cannot be given by '{written or ', '.join(given)}'."
    raise ExpressionError(cause, f"Write {' or '.join(f'{family}({form})' for form in forms)}.")


def distribution_of(family: str, values: Mapping[str, float]) -> Distribution:
    """`values` are in the order of `argument_names`."""
    _check_arguments(family, values)
    try:
        return FAMILIES[family][tuple(values)](*values.values())
    except (ValueError, ArithmeticError):
        cause = f"No {family} distribution can be found with these numbers."
        raise ExpressionError(cause, "Check their sizes, or use another family.") from None


def _parsed(entry: Entry) -> tuple[str, dict[str, Entry]]:
    if not isinstance(entry.value, str) or not (call := _CALL.fullmatch(entry.value)):
        raise entry.error(f"'{entry.name}' should be a distribution.", _EXAMPLE)
    if not call[3]:
        cure = "Close it. Inside {...}, put quotes around the whole distribution."
        raise entry.error(f"The bracket after '{call[1]}' is not closed.", cure)
    pairs = [[word.strip() for word in part.partition("=")[::2]] for part in call[2].split(",")]
    with reported_at(entry):
        names = argument_names(call[1], [name for name, _ in pairs], call[2].strip())
    values = {name: replace(entry, value=value, name=name) for name, value in pairs}
    return call[1], {name: values[name] for name in names}


def _check_arguments(family: str, values: Mapping[str, float]) -> None:
    for name, value in values.items():
        is_free = family in _UNBOUNDED and name not in _SPREADS
        if not is_free and not 0 < value < (1 if family == "beta" else math.inf):
            cure = f"Give a value above 0{' and below 1' * (family == 'beta')}."
            raise ExpressionError(f"The '{name}' of this {family} distribution is {value:g}.", cure)
    (first, low), *_, (last, high) = *values.items(), *values.items()
    if first in ("lower", "min") and low >= high:
        raise ExpressionError(f"'{first}' is not below '{last}'.", "Swap or mend them.")
    if family == "beta" and last == "sd" and high >= (most := math.sqrt(low * (1 - low))):
        cause = f"No beta distribution with a mean of {low:g} is as wide as that."
        raise ExpressionError(cause, f"Give an 'sd' below {most:.3g}.")
