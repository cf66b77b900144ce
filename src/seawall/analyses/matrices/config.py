"""Reading `matrices`."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import fields, replace

from seawall.analyses.matrices.plan import ByBand, InfectionTiming, MatrixPlan, Vaccination
from seawall.analyses.matrices.run import MatricesPlan
from seawall.config import Entry
from seawall.config.fields import Fields, Section, optional, text
from seawall.data import parse_bands
from seawall.study import ReadContext

EFFECTIVENESS = 0.8
DAYS_TO_PROTECTION = 14

MAX_DAYS = 366
_TIMING = tuple(field.name for field in fields(InfectionTiming))
_NEEDS = {
    **dict.fromkeys(("effectiveness", "days_to_protection", "early_protection"), "doses"),
    "strength": "toward",
}
ASSUMPTIONS = (
    *("reported_until", *_TIMING, "imported_infectiousness", "day_before"),
    *("contacts", "reciprocal", "toward", *_NEEDS),
)
_OPTIONAL = ("about", "from", "until", "bands", "doses", *ASSUMPTIONS)
_KINDS = {
    "cases": ("line_list", "series"),
    "population": ("table",),
    "doses": ("series",),
    "toward": ("matrix",),
    "contacts": ("matrix",),
}


def read(entry: Entry, reading: ReadContext) -> MatricesPlan:
    sources = reading.context.data

    def data_name(item: Entry) -> str:
        source, kinds = sources[name := sources.name(item)], _KINDS[item.name]
        is_labelled = source.kind != "series" or source.by or source.shared_by
        if source.kind not in kinds or not is_labelled:
            wanted = " or a ".join(kinds).replace("_", " ").replace("series", "series by age")
            raise item.error(f"'{name}' is not a {wanted}.", "Name one here, or check its 'kind'.")
        return name

    keys, plans = (*_KINDS, *_OPTIONAL), Section[MatrixPlan]("matrix")
    plans.read(entry, lambda item: read_plan(item, data_name), keys=keys, names_files=True)
    return MatricesPlan(plans)


def read_plan(entry: Entry, data_name: Callable[[Entry], str]) -> MatrixPlan:
    """The plan is sound only if the entry's problems stay empty."""
    written = entry.fields("cases", "population", optional=_OPTIONAL)
    given = {key: replace(item, name=key) for key, item in written.items()}  # as they were meant

    def by_band(key: str, highest: float, default: float) -> ByBand:
        usual = ByBand(default, entry.place)
        return optional(given, key, lambda item: _by_band(item, highest), usual)

    def survey(item: Entry) -> tuple[str, ...]:
        """One matrix, or one for each setting."""
        names = tuple(data_name(replace(each, name=item.name)) for each in item.items())
        if not 0 < len(set(names)) == len(names):
            raise item.error(f"'{item.name}' needs different names.", "Name each matrix once.")
        return names

    days = {key: optional(given, key, _days, x) for key, x in vars(InfectionTiming()).items()}
    vaccination = Vaccination(
        doses=optional(given, "doses", data_name, ""),
        effectiveness=by_band("effectiveness", 1, EFFECTIVENESS),
        days_to_protection=by_band("days_to_protection", MAX_DAYS, DAYS_TO_PROTECTION),
        early_protection=optional(given, "early_protection", _share, 0.0),
    )
    plan = MatrixPlan(
        place=entry.place,
        about=text(given, "about"),
        cases=optional(given, "cases", data_name, ""),
        population=optional(given, "population", data_name, ""),
        since=optional(given, "from", Entry.date, None),
        until=optional(given, "until", Entry.date, None),
        reported_until=optional(given, "reported_until", Entry.date, None),
        bands=optional(given, "bands", _bands, ()),
        timing=InfectionTiming(**days),
        imported_infectiousness=optional(given, "imported_infectiousness", _share, 1.0),
        day_before=optional(given, "day_before", Entry.flag, False),
        vaccination=vaccination if "doses" in given else None,
        reciprocal=optional(given, "reciprocal", Entry.flag, False),
        toward=optional(given, "toward", survey, ()),
        contacts=optional(given, "contacts", survey, ()),
        strength=optional(given, "strength", lambda item: item.number(1e-3, 1e9), None),
    )
    _check_together(plan, given, entry)
    return plan


def _check_together(plan: MatrixPlan, given: Fields, entry: Entry) -> None:
    for key, needed in _NEEDS.items():
        if key in given and needed not in given:
            given[key].report(f"'{key}' goes with '{needed}'.", f"Add '{needed}', or remove it.")
    if plan.contacts and (plan.reciprocal or plan.toward):
        other = "toward" if plan.toward else "reciprocal"
        given[other].report(
            f"'{other}' is for a matrix of free entries, but 'contacts' sets their pattern.",
            "Remove one of the two.",
        )
    if plan.since and plan.until and plan.until < plan.since:
        given["until"].report(
            f"There are no days from {plan.since} until {plan.until}.", "Swap the two dates."
        )
    if plan.timing.days_to_report <= plan.timing.latent_days:
        given.get("days_to_report", given.get("latent_days", entry)).report(
            "A case with no onset would be reported before it could infect anyone.",
            "Make 'days_to_report' longer than 'latent_days'.",
        )


def _days(entry: Entry) -> int:
    return entry.integer(0, MAX_DAYS)


def _share(entry: Entry) -> float:
    return entry.number(0, 1)


def _bands(entry: Entry) -> tuple[str, ...]:
    labels = tuple(item.text() for item in entry.items())
    parse_bands(labels, entry.place)
    return labels


def _by_band(entry: Entry, highest: float) -> ByBand:
    if entry.is_mapping:
        return ByBand({k: v.number(0, highest) for k, v in entry.mapping().items()}, entry.place)
    if entry.is_list:
        return ByBand(tuple(item.number(0, highest) for item in entry.items()), entry.place)
    return ByBand(entry.number(0, highest), entry.place)
