"""Where the model settles or why it does not, and the manageable daily cases."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np
import pandas as pd

from seawall.analyses.equilibrium.run import Answer, EquilibriumOutcome
from seawall.analyses.equilibrium.search import Status
from seawall.model import units
from seawall.report import wording
from seawall.report.blocks import Block, Figure, Heading, Paragraph, TableBlock
from seawall.report.drawing import ChartAxis, line_chart
from seawall.report.drawing.bars import MAX_BARS, bar_chart
from seawall.report.naming import built_on, scenario_name, short_names
from seawall.report.verdicts import caution
from seawall.study import Results

TITLE = "The long run"

_YEAR = 365.25
_SLOW = 25 * _YEAR
_FAR = 0.1
_NEVER = "never settles"


def findings(results: Results, outcome: EquilibriumOutcome) -> list[str]:
    """Of the first equilibrium."""
    if not outcome.answers:
        return []
    answer = next(iter(outcome.answers.values()))
    warnings = _slowness(answer), caution(results, [answer.question.fit])
    about = wording.in_sentence(answer.question.about)
    held = f"{about}: if that" if about else _conditions(results, answer)
    return [wording.prose(_verdict(results, answer, held), _manageable(answer), *warnings)]


def blocks(results: Results, outcome: EquilibriumOutcome) -> Iterator[Block]:
    for name, answer in outcome.answers.items():
        yield Heading(wording.title_of(name, answer.question.about))
        verdict = _verdict(results, answer, _conditions(results, answer))
        said = wording.prose(verdict, _manageable(answer))
        yield Paragraph(said, answer.found.status != Status.FOUND, _detail(answer))
        if slowness := _slowness(answer):
            yield Paragraph(slowness, is_warning=True)
        if start := _start(results, answer):
            yield Paragraph(start)
        if np.isfinite(list(answer.manageable.values())).any():
            yield _against_the_level(results, answer)
        if answer.found.status == Status.FOUND and np.isfinite([*answer.people.values()]).any():
            yield _people(results, answer)
        if answer.found.state is not None:
            yield _table(results, answer)


def _conditions(results: Results, answer: Answer) -> str:
    question = answer.question
    held = f"if the conditions of {wording.day(question.as_of)}"
    if scenario := built_on(results.study, question):
        held += f" {scenario}"
    if changed := list(dict.fromkeys(wording.plain(s.target.name) for s in question.settings)):
        held += f", with {wording.joined(changed)} changed,"
    return held


def _verdict(results: Results, answer: Answer, held: str) -> str:
    found = answer.found
    none, loss = "there would be no endemic equilibrium", wording.number(found.loss)
    is_all_people = all(each.is_people for each in results.study.model.compartments.values())
    growing = "the population" if is_all_people else "the population, or another quantity,"
    outcomes = {
        Status.FOUND: f"the model would settle {_level(results, answer)}",
        Status.DIES_OUT: f"{none}: the infection dies out",
        Status.OSCILLATES: "the model would not settle: it circles its equilibrium in waves",
        Status.DRAINS: f"{none}: the population shrinks, by about {loss} people a day",
        Status.GROWS: f"{none}: {growing} grows without limit",
        Status.NOT_FOUND: "the model might or might not settle: no equilibrium was found",
    }
    return f"{held} held for ever, {outcomes[found.status]}"


def _level(results: Results, answer: Answer) -> str:
    if answer.cases >= 0 and answer.patients >= 0:
        cases, patients = wording.number(answer.cases), wording.number(answer.patients)
        return f"at {cases} cases a day, with {patients} patients in beds"
    told = [
        f"{wording.plain(name)} at {wording.number(total)}"
        for name, output in results.study.model.outputs.items()
        if units.can_be_added(output.node) and math.isfinite(total := answer.values[name].sum())
    ]
    return f"with {wording.joined(told[:3])}" if told else "at an equilibrium"


def _manageable(answer: Answer) -> str:
    if (capacity := answer.question.capacity) is None:
        return ""
    if not np.isfinite(list(answer.manageable.values())).all():
        why = "so" if answer.found.status != Status.FOUND else "with no steady cases or patients,"
        return f"{why} there is no manageable level to give"
    levels = [
        f"{wording.number(cases)} cases a day with {wording.number(capacity.beds[name])} beds"
        for name, cases in answer.manageable.items()
    ]
    return f"the manageable level, which would keep the beds just full, is {wording.joined(levels)}"


def _detail(answer: Answer) -> str:
    found, cycle = answer.found, _duration(answer.found.cycle_days)
    if found.problem:
        return f"A run failed. {found.problem.cause} {found.problem.cure}"
    if found.status == Status.DRAINS:
        return "People die or leave, and too few replace them. Add births, or set deaths to 0."
    if found.status == Status.GROWS:
        return "More people enter than leave. Add deaths, or set the arrivals to 0."
    if found.status == Status.OSCILLATES:
        return f"Small waves come every {cycle}, and do not fade." if cycle else ""
    if found.status != Status.FOUND or not (halving := _duration(found.halving_days)):
        return ""
    waves = f", in waves of {cycle}" if cycle else ""
    return f"Near the equilibrium, the distance from it halves every {halving}{waves}."


def _start(results: Results, answer: Answer) -> str:
    study, name = results.study, answer.question.name
    if name not in study.scenarios or not study.scenarios[name].is_start:
        return ""
    anew = [wording.plain(each) for each, people in answer.people.items() if math.isnan(people)]
    return wording.prose(
        f"the scenario “{scenario_name(study, name)}”, and all that builds on it, starts from this "
        f"state on {wording.day(study.period.start)}, with every parameter as it is held here",
        f"those who collect in {wording.joined(anew)} are counted anew from then" if anew else "",
    )


def _slowness(answer: Answer) -> str:
    found = answer.found
    is_remote = found.halving_days > _SLOW and abs(found.meanwhile - 1) > _FAR
    if found.status != Status.FOUND or not is_remote:
        return ""
    return (
        f"That equilibrium is a long way off: the distance takes {_duration(found.halving_days)} "
        f"to halve. In the decades before, infections are about {_rough(found.meanwhile)} times "
        "those at the equilibrium."
    )


def _duration(days: float) -> str:
    if math.isnan(days):
        return ""
    return f"{_rough(days / _YEAR)} years" if days > 2 * _YEAR else f"{_rough(days)} days"


def _rough(value: float) -> str:
    return wording.number(float(f"{value:.2g}"))


def _against_the_level(results: Results, answer: Answer) -> Figure:
    period, capacity = results.study.period, answer.question.capacity
    beds = capacity.beds if capacity else {}
    scenario = scenario_name(results.study, str(answer.question.builds_on))
    dates = pd.date_range(period.start, period.end, unit="s")
    lines = pd.DataFrame({"series": "Cases", "x": dates, "y": answer.daily_cases})
    limits = {
        f"Manageable with {wording.number(beds[name])} beds": round(level, 0 if level >= 100 else 2)
        for name, level in answer.manageable.items()
    }
    return Figure(
        f"equilibrium-{answer.question.name}-manageable",
        f"{scenario}: daily cases against the manageable level",
        line_chart(lines, ChartAxis(is_date=True), ChartAxis("People a day"), limits=limits),
        "Cases that stayed at a level would keep its beds just full, if they were as severe as "
        "those at the equilibrium.",
        caution(results, [answer.question.fit]),
    )


def _people(results: Results, answer: Answer) -> Figure:
    people = pd.Series(answer.people).dropna()
    shown = people[people.index.isin(people.nlargest(MAX_BARS).index)]
    compartments = results.study.model.compartments
    names = short_names({name: compartments[name].about for name in shown.index})
    bars = pd.DataFrame({"name": shown.index.map(names), "series": "", "value": shown})
    growing = [wording.plain(name) for name in answer.people if name not in people]
    notes = (
        f"not drawn, since people collect there for ever: {wording.joined(growing)}"
        * bool(growing),
        f"the {MAX_BARS} largest compartments are drawn" * (len(people) > MAX_BARS),
    )
    return Figure(
        f"equilibrium-{answer.question.name}",
        "Where people are at the equilibrium",
        bar_chart(bars, ChartAxis("People")),
        wording.prose(*notes),
        caution(results, [answer.question.fit]),
    )


def _table(results: Results, answer: Answer) -> TableBlock:
    model, rows = results.study.model, []
    for name, values in answer.values.items():
        output = model.outputs.get(name)
        if units.can_be_added(output.node) if output else not model.compartments[name].has_change:
            values = np.asarray(values.sum())
        told = [_NEVER if math.isnan(x) else wording.number(x, 4) for x in values.flat]
        about = output.about if output else model.compartments[name].about
        rows.append((wording.plain(name), about, wording.joined(told)))
    return TableBlock(("Name", "Meaning", "Value"), rows, [2], "The values at the equilibrium")
