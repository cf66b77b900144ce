"""Reading `scenarios`."""

from __future__ import annotations

import itertools
import math
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from seawall.config import Entry, InputError
from seawall.config.fields import Fields, Section, optional, text
from seawall.model.config import in_order_of_use
from seawall.scenarios.config.context import Context
from seawall.scenarios.config.settings import read_settings
from seawall.scenarios.scenario import BASELINE, Scenario

MAX_SCENARIOS = 1_000

CHANGE_KEYS = ("set", "starting", "builds_on", "about")


def read_change(
    entry: Entry, fields: Fields, context: Context, scenarios: Section[Scenario]
) -> Scenario:
    """The keys that all changes to the baseline have in common."""
    settings = read_settings(fields.get("set"), context)
    starting = optional(fields, "starting", context.day, None)
    parent = optional(fields, "builds_on", scenarios.name, BASELINE)
    return Scenario(
        name=entry.name,
        place=entry.place,
        about=text(fields, "about"),
        settings=settings,
        starting=starting,
        builds_on=parent,
        fit=scenarios[parent].fit,
        starts_from=scenarios[parent].starts_from,
    )


def built_on(entry: Entry) -> str:
    """What an item names under `builds_on`, before that is checked."""
    return str(entry.mapping()["builds_on"].value) if entry.has("builds_on") else ""


def read_scenarios(
    entry: Entry | None, context: Context, scenarios: Section[Scenario], starts: Mapping[str, Entry]
) -> dict[str, list[str]]:
    """Add to `scenarios`, in the order written. Gives the names that each entry makes.

    Each of `starts` is an equilibrium, and becomes a scenario unless one has its name already.
    """
    entries = entry.mapping() if entry else {}
    made: dict[str, list[str]] = {}
    for name, item in entries.items():
        with item.problems.gathering():
            made[name] = _declared(item, scenarios)
    starts = {n: x for n, x in starts.items() if n not in {*scenarios.names, *entries}}
    scenarios.declared.update(starts)
    makers = {name: name for name in starts} | {each: name for name in made for each in made[name]}
    items = starts | {name: entries[name] for name in made}
    uses = {name: [makers.get(built_on(item), "")] for name, item in items.items()}
    for name in in_order_of_use(items, uses):
        with (item := items[name]).problems.gathering():
            if name in starts:
                scenarios[name] = _read_start(item, scenarios)
            else:
                scenarios.update(zip(made[name], _read(item, context, scenarios), strict=True))
    for name in (name for name in makers if name in scenarios):
        scenarios[name] = scenarios.pop(name)
    return made


def scenarios_named(
    entry: Entry, scenarios: Section[Scenario], crosses: Mapping[str, Sequence[str]]
) -> list[str]:
    """Those that the entry lists, each once. A `cross` stands for all that it makes."""
    named = (_named(item, scenarios, crosses) for item in entry.items())
    return list(dict.fromkeys(itertools.chain.from_iterable(named)))


def _named(
    entry: Entry, scenarios: Section[Scenario], crosses: Mapping[str, Sequence[str]]
) -> Sequence[str]:
    if (made := crosses.get(name := entry.text())) is None:
        return [scenarios.name(entry)]
    if name in scenarios.declared and name not in made:
        raise entry.error(
            f"'{name}' is the name of a scenario or fit, and of a cross too.", "Rename one of them."
        )
    if not scenarios.keys() >= set(made):
        raise InputError([])
    return made


def _declared(entry: Entry, scenarios: Section[Scenario]) -> list[str]:
    names = [_name(entry, choices) for choices in _combinations(entry)]
    for name in names:
        if name in scenarios.declared:
            raise entry.error(f"There is already a scenario '{name}'.", "Choose another name.")
        scenarios.declared.add(name)
    if len(scenarios.declared) > MAX_SCENARIOS:
        raise _too_many(entry)
    return names


def _read(entry: Entry, context: Context, scenarios: Section[Scenario]) -> Iterator[Scenario]:
    keys = (*CHANGE_KEYS, "cross")
    for name, item in entry.mapping().items():
        if name in context.model.parameters and name not in keys:
            raise item.error(
                f"'{name}' is a parameter, not a key of a scenario.",
                f"Put it under 'set', like set: {{{name}: ...}}.",
            )
    fields = entry.fields(optional=keys)
    common = read_change(entry, fields, context, scenarios)
    groups = list(fields["cross"].mapping()) if "cross" in fields else []
    for choices in _combinations(entry):
        chosen = (setting for choice in choices for setting in read_settings(choice, context))
        described = ", ".join(map(_described, groups, choices))
        yield replace(
            common,
            name=_name(entry, choices),
            about=": ".join(filter(None, [common.about, described])),
            settings=(*common.settings, *chosen),
        )


def _read_start(entry: Entry, scenarios: Section[Scenario]) -> Scenario:
    """Its other keys are its analysis's to read."""
    fields, name = entry.mapping(), entry.name
    fit = scenarios[optional(fields, "builds_on", scenarios.name, BASELINE)].fit
    about = text(fields, "about")
    return Scenario(name=name, place=entry.place, about=about, fit=fit, starts_from=name)


def _described(group: str, choice: Entry) -> str:
    """A bare number takes its group's name for a unit. One that could be a year gets no comma."""
    name = choice.name
    number = f"{int(name):,}" if re.fullmatch("[1-9][0-9]{4,15}", name) else name
    said = f"{number} {group}" if name.isdecimal() else name
    return said.replace("_", " ")


def _combinations(entry: Entry) -> Iterator[tuple[Entry, ...]]:
    """One choice from each group under `cross`; with no `cross`, one combination of none."""
    groups = entry.mapping()["cross"].mapping().values() if entry.has("cross") else []
    for group in (group for group in groups if not group.mapping()):
        raise group.error(f"'{group.name}' has no choices.", "List them, like {low: {npi: 0.2}}.")
    if math.prod(len(group.mapping()) for group in groups) > MAX_SCENARIOS:
        raise _too_many(entry)
    return itertools.product(*(group.mapping().values() for group in groups))


def _name(entry: Entry, choices: tuple[Entry, ...]) -> str:
    return "_".join([entry.name, *(choice.name for choice in choices)])


def _too_many(entry: Entry) -> Exception:
    return entry.error(
        f"This makes more scenarios than the limit of {MAX_SCENARIOS:,}.",
        "Use a sweep, which keeps measures and not whole trajectories.",
    )
