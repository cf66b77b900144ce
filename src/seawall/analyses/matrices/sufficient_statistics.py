"""Cases to the sums by day and age that the likelihood needs."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import cast

import numpy as np

from seawall.analyses.matrices import banding, right_truncation
from seawall.analyses.matrices.doses import Doses
from seawall.analyses.matrices.plan import MatrixPlan
from seawall.config import Diagnostic, listed
from seawall.data import Dataset, LineList, Matrix, Series, Table, regroup
from seawall.data.wording import counted, some
from seawall.engine import Days
from seawall.model import Array, Period, date_of, day_number

LEAST_COMPLETE = 0.95

_MANY_IMPORTS = 0.2


@dataclass(frozen=True, eq=False, kw_only=True)
class SufficientStatistics:
    """A row for each day on which someone could have been infected, and a column for each band."""

    labels: tuple[str, ...]
    people: Array
    period: Period
    days: Days
    infections: Array
    """Local ones."""
    escaped: Array
    """Those who were at risk and were not infected; the partly protected count in part."""
    infectious: Array
    """Those from whom the day's hazard comes."""
    infectious_profile: Array
    """By days since infection, the share of the period's local cases that are infectious."""
    day_before: bool
    contacts: Array | None = None
    notes: tuple[str, ...] = ()
    warnings: tuple[Diagnostic, ...] = ()

    @property
    def prevalence(self) -> Array:
        """The infectious, over the whole population."""
        return np.asarray(self.infectious / self.people.sum())

    @property
    def at_risk(self) -> Array:
        return self.escaped + self.infections


def sum_by_day(plan: MatrixPlan, data: Mapping[str, Dataset]) -> SufficientStatistics:
    """Raises every mistake that the plan and its data can hold."""
    population = cast(Table, data[plan.population])
    cases = cast(LineList | Series, data[plan.cases])
    gaps: Days = np.zeros(0, dtype=np.int64)
    if isinstance(cases, Series):
        cases, gaps = banding.as_line_list(cases)
    if not cases.count.any():
        raise cases.place.error("These data have no cases.", "Check the column of counts.")
    labels = plan.bands or banding.default_bands(cases.labels, population, cases.place)
    people = banding.people_by_band(population, labels, plan.place)
    regrouped = regroup(cases, labels, population)
    counter = _Counter(plan, regrouped, list(regrouped.notes[len(cases.notes) :]))
    period = counter.period()
    infections, infectious = counter.infections(), counter.infectious()
    escaped = people - np.cumsum(infections, axis=0)
    if plan.vaccination:
        doses = cast(Series, data[plan.vaccination.doses])
        given = Doses(plan.vaccination, doses, labels, population)
        escaped -= given.protected(counter.days)
        counter.notes.append(given.note)
        counter.warnings += given.warnings(period, plan.place)
    rows = counter.usable(period, gaps, infections, infectious)
    if exhausted := [x for x, left in zip(labels, escaped[rows].T, strict=True) if min(left) <= 0]:
        raise plan.place.error(
            f"Nobody aged {listed(exhausted)} is left to infect: cases and the vaccinated add up "
            "to the whole population.",
            "Check that the population counts people, not thousands, and that the doses count "
            "each person once.",
        )
    counter.check_imports(period)
    contacts = [cast(Matrix, data[name]) for name in plan.contacts or plan.toward]
    return SufficientStatistics(
        labels=labels,
        people=people,
        period=period,
        days=counter.days[rows],
        infections=infections[rows],
        escaped=escaped[rows],
        infectious=infectious[rows],
        infectious_profile=counter.infectious_profile(period),
        day_before=plan.day_before,
        contacts=banding.contacts_by_band(contacts, labels, population) if contacts else None,
        notes=tuple(counter.notes),
        warnings=tuple(counter.warnings),
    )


class _Counter:
    """Dates the infections, and adds cases up over `days`: from the first infection to the end."""

    def __init__(self, plan: MatrixPlan, cases: LineList, notes: list[str]) -> None:
        self._plan, self._labels = plan, cases.labels
        self.notes, self.warnings = notes, list[Diagnostic]()
        kept = self._within_span(cases)
        self._age, self._count = cases.age[kept], cases.count[kept]
        self._imported, self._report = cases.imported[kept], cases.report[kept].astype(np.int64)
        self._infected = self._infection_days(cases.onset[kept])
        self.days = np.arange(min(self._infected.min(), self._first) - 1, self._last + 1)
        waited, delay = self._last - self._infected, self._report - self._infected
        is_whole, longest = self._infected >= self._first, int(delay.max())
        by_wait = right_truncation.completeness(
            waited[is_whole], delay[is_whole], self._count[is_whole], longest
        )
        self._complete = by_wait[np.minimum(self._last - self.days, longest)]
        self._is_finished = self._complete >= LEAST_COMPLETE

    def _warn(self, code: str, text: str, cure: str = "") -> None:
        self.warnings.append(Diagnostic(code, self._plan.place, text, cure))

    def _within_span(self, cases: LineList) -> Days:
        report, plan = cases.report.astype(np.int64), self._plan
        self._first, self._last = right_truncation.main_span(report, cases.count)
        if plan.reported_until:
            furthest = self._last + right_truncation.STRAY_GAP
            self._last = min(day_number(plan.reported_until), furthest)
        is_within = (self._first <= report) & (report <= self._last)
        if not cases.count[is_within].any():
            raise plan.place.error(
                f"No case was reported by {plan.reported_until}.", "Give a later 'reported_until'."
            )
        if right_truncation.stops_short(report, cases.count, self._last):
            self._warn(
                "reports_stop",
                f"The reports stop abruptly on {date_of(report.max())}, and the days from then to "
                f"{date_of(self._last)} are taken to have had no cases.",
                "Check 'reported_until'.",
            )
        if outside := cases.count[~is_within].sum():
            text = f"Left out {_cases(outside)} reported outside {_period(self._first, self._last)}"
            if plan.reported_until:
                self.notes.append(f"{text}.")
            else:
                self._warn("reports_far_off", f"{text}, since their dates are far from all others.")
        return np.flatnonzero(is_within)

    def _infection_days(self, onset: np.ndarray) -> Days:
        timing, is_known = self._plan.timing, ~np.isnat(onset)
        by_onset = np.where(is_known, onset.astype(np.int64), 0) - timing.days_to_onset
        delay = self._report - by_onset
        for is_faulty, when in (
            (delay < 0, "after the report"),
            (delay > timing.longest_delay, f"over {timing.longest_delay} days before the report"),
        ):
            if cases := self._count[is_known & is_faulty].sum():
                self.notes.append(
                    f"For {_cases(cases)} the onset would put the infection {when}, "
                    "and is taken as not known."
                )
            is_known &= ~is_faulty
        return np.where(is_known, by_onset, self._report - timing.days_to_report)

    def period(self) -> Period:
        """Before the first report, a list lacks those who were reported earlier."""
        plan, finished = self._plan, int(self.days[self._is_finished].max(initial=self.days[0]))
        since = day_number(plan.since) if plan.since else self._first
        until = day_number(plan.until) if plan.until else self._last
        start, end = max(since, self._first), min(until, finished)
        if start > end:
            has = "are too few to hold any day's infections in full"
            if self._first <= finished:
                has = f"hold the infections of {_period(self._first, finished)}"
            raise plan.place.error(
                f"There are no days to estimate from: the reports of "
                f"{_period(self._first, self._last)} {has}.",
                "Choose dates within those, or give more days of cases.",
            )
        if since < start:
            text = f"The estimate starts on {date_of(start)}, with the first report."
            self._warn("period_shortened", text)
        if end < until:
            text = (
                f"The estimate ends on {date_of(end)}: under {LEAST_COMPLETE:.0%} of later "
                f"infections can have been reported by {date_of(self._last)}."
            )
            if plan.until:
                self._warn("period_shortened", text)
            else:
                self.notes.append(text)
        if (share := self._complete[end - self.days[0]]) < 1:
            self.notes.append(
                f"The last days are scaled up for cases yet to be reported, by {1 / share - 1:.1%} "
                "at most."
            )
        is_near_end = end + plan.timing.days_to_report > self._last - 7
        if is_near_end and right_truncation.falls_at_end(self._report, self._count, self._last):
            self._warn(
                "reports_unfinished",
                f"The reports up to {date_of(self._last)} are under half those of a week before.",
                "If those days are unfinished, end the estimate earlier or give 'reported_until'.",
            )
        return _period(start, end)

    def _by_day(self, days: Days, weights: Array) -> Array:
        shape = (len(self.days), len(self._labels))
        cells = (days - self.days[0]) * shape[1] + self._age
        return np.bincount(cells, weights, shape[0] * shape[1]).reshape(shape).astype(np.float64)

    def _unreported(self, reported: Array) -> Array:
        """By day of infection. Unfinished days are never used."""
        return reported * (1 / np.where(self._is_finished, self._complete, 1) - 1)[:, None]

    def infections(self) -> Array:
        reported = self._by_day(self._infected, self._count * ~self._imported)
        return reported + self._unreported(reported)

    def infectious(self) -> Array:
        """Those who are past the latent days and not yet reported, on average over each day.

        To count them as the day begins would add half a day to every generation.
        """
        latent = self._plan.timing.latent_days
        weights = self._count * np.where(self._imported, self._plan.imported_infectiousness, 1)
        starts = np.minimum(self._infected + latent, self._report)
        change = self._by_day(starts, weights) - self._by_day(self._report, weights)
        change += _delayed(self._unreported(self._by_day(self._infected, weights)), latent)
        infectious = np.cumsum(change, axis=0) - change * (1 if self._plan.day_before else 0.5)
        # Shares of cases that come and go leave rounding errors, which are not infectious people.
        return np.where(infectious > 1e-12 * weights.sum(), infectious, 0)

    def infectious_profile(self, period: Period) -> Array:
        """Those yet to be reported are the ones with the longest delays."""
        weights = self._count * (_within(self._infected, period) & ~self._imported)
        size = len(self.days)
        seen = np.bincount(self._report - self._infected, weights, size + 1)
        by_day = self._by_day(self._infected, weights).sum(axis=1)
        whole, waiting = (
            x[::-1] for x in (by_day / np.where(by_day > 0, self._complete, 1), 1 - self._complete)
        )
        unseen = whole * waiting  # all by the days that have passed since the infection
        still = waiting * np.cumsum(whole) + np.cumsum(unseen[::-1])[::-1] - unseen
        profile = (np.cumsum(seen[::-1])[::-1][1:] + still) / whole.sum()
        profile[: self._plan.timing.latent_days] = 0
        return np.asarray(np.trim_zeros(profile, "b"))

    def check_imports(self, period: Period) -> None:
        weights = self._count * _within(self._infected, period)
        share = np.average(self._imported, weights=weights)
        if share > _MANY_IMPORTS and self._plan.imported_infectiousness == 1:
            self._warn(
                "many_imports",
                f"{share:.0%} of the cases are imported, and are taken to infect as much as local "
                "ones. If they were in quarantine, the entries for their ages are too low.",
                "See 'imported_infectiousness'.",
            )

    def usable(self, period: Period, gaps: Days, infections: Array, infectious: Array) -> Days:
        """The positions of the days that enter the likelihood."""
        is_used = _within(self.days, period)
        spoilt = gaps[:, None] - np.arange(self._plan.timing.days_to_report + 1)
        if (is_spoilt := is_used & np.isin(self.days, spoilt)).any():
            dates = [date_of(gap) for gap in gaps[_within(spoilt, period).any(axis=1)]]
            self._warn(
                "days_left_out",
                f"Left out {counted(is_spoilt.sum(), 'day')} of infection, since a count is "
                f"absent, blank or negative on {some(dates)}.",
            )
        is_used &= ~is_spoilt
        has_source = infectious.any(axis=1)
        if sourceless := infections[is_used & ~has_source].sum():
            self.notes.append(
                f"{_cases(sourceless)} arose on days when nobody in the data was infectious, "
                "and count as imported."
            )
        is_used &= has_source
        if not infections[is_used].any():
            raise self._plan.place.error(
                f"No local case was infected from {period} while another was infectious.",
                "Choose other dates, or give more cases.",
            )
        return np.flatnonzero(is_used)


def _delayed(values: Array, days: int) -> Array:
    return np.pad(values, ((days, 0), (0, 0)))[: len(values)]


def _within(days: Days, period: Period) -> np.ndarray:
    return (day_number(period.start) <= days) & (days <= day_number(period.end))


def _period(first: int, last: int) -> Period:
    return Period(date_of(first), date_of(last))


def _cases(count: float) -> str:
    return counted(round(count), "case")
