"""Who should be served first, what that saves, and when the answer changes."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np
import pandas as pd

from seawall.analyses.allocation import doubts, sentences
from seawall.analyses.allocation.advice import Advice
from seawall.analyses.allocation.answer import answer
from seawall.analyses.allocation.orders import tiers_of
from seawall.analyses.allocation.plan import BEST_ORDER, BEST_SHARES, FEW_TIERS
from seawall.analyses.allocation.run import AllocationOutcome
from seawall.model import Array
from seawall.report import wording
from seawall.report.blocks import Block, Cell, Figure, Heading, Paragraph, TableBlock
from seawall.report.drawing import ChartAxis
from seawall.report.drawing.fronts import MAX_MARKED, front_chart
from seawall.report.verdicts import caution
from seawall.study import Results

TITLE = "Who first"

_MEASURES = 4
"""That fit in a table. The result files have all."""
_ALONG = 5
"""Orders of the front that are described."""
_BEGUN = 0.01
"""A tier's turn is dated from when this share of its people have been served."""


def findings(results: Results, outcome: AllocationOutcome) -> list[str]:
    """Of the first allocation."""
    advice = next(iter(outcome.advice.values()), None)
    if not advice or not _serves_anybody(advice):
        return []
    about, warning = advice.question.about, caution(results, [advice.question.fit])
    said = answer(results, advice)
    said = f"{wording.in_sentence(about)}: {said[0].lower()}{said[1:]}" if about else said
    return [wording.prose(said, doubts.sureness(advice), doubts.flips(advice), warning)]


def blocks(results: Results, outcome: AllocationOutcome) -> Iterator[Block]:
    for name, advice in outcome.advice.items():
        yield Heading(wording.title_of(name, advice.question.about))
        if _serves_anybody(advice):
            yield from _advice(results, advice)
        else:
            yield Paragraph("Nobody is served, so no order is better than another.", True)


def _serves_anybody(advice: Advice) -> bool:
    return bool(advice.given_by_period(BEST_ORDER).any())


def _advice(results: Results, advice: Advice) -> Iterator[Block]:
    is_beaten = advice.beaten_by(advice.values[:, 0]) is not None
    yield Paragraph(answer(results, advice), is_beaten, _method(advice))
    yield _order(results, advice)
    if simpler := sentences.simpler(advice):
        yield Paragraph(simpler)
    yield _savings(advice)
    if advice.question.front and len(advice.front):
        yield _front(results, advice, *advice.question.front)
        yield _along_the_front(advice, advice.question.front)
    if advice.question.campaign.reserved:
        yield Paragraph(sentences.splitting(advice))
        if sentences.shares_gain(advice):
            yield _shares(advice)
    told = wording.prose(doubts.sureness(advice), doubts.flips(advice))
    losses = (each for each in doubts.losses(advice) if each not in told)
    yield Paragraph(told, detail=wording.prose(doubts.in_combinations(advice), *losses))
    if advice.robustness:
        yield _robustness(advice)


def _method(advice: Advice) -> str:
    groups = wording.counted(sum(advice.solution.eligible), "eligible group")
    if advice.solution.is_exhaustive:
        return f"Every order of the {groups} was tried."
    return f"The best found among {advice.runs:,} plans for the {groups}; a better one may exist."


def _order(results: Results, advice: Advice) -> TableBlock:
    first, rows = int(advice.question.periods[0]), []
    for number, groups in enumerate(tiers_of(advice.solution.order), start=1):
        so_far = advice.given[BEST_ORDER][first:, groups].sum(axis=1).cumsum()
        day = first + int(np.searchsorted(so_far, _BEGUN * so_far[-1]))
        when = wording.short_day(results.study.period.date(day)) if so_far[-1] else "Not reached"
        who = wording.capital(sentences.who(advice.question.campaign, groups))
        rows.append((f"{number}. {who}", when, _people(so_far[-1])))
    return TableBlock(("In turn", "From", "People served"), rows, [2])


def _people(count: float) -> str:
    return wording.number(round(count) if count >= 1 else count)


def _shown(advice: Advice) -> list[str]:
    """Without strategies that were found and add nothing."""
    found = [BEST_ORDER, *[FEW_TIERS] * bool(sentences.simpler(advice))]
    if advice.question.campaign.reserved and sentences.shares_gain(advice):
        found.append(BEST_SHARES)
    return [*found, *sentences.rivals(advice)]


def _savings(advice: Advice) -> TableBlock:
    positions = range(min(_MEASURES, len(advice.question.measures)))

    def cell(name: str, i: int) -> Cell:
        value, best = advice.values[[advice.strategies.index(name), 0], i]
        if name not in advice.question.rivals or math.isnan(value + best):
            return Cell(wording.number(value))
        size, (lower, upper) = sentences.difference(best, value), advice.saved_interval(name)[:, i]
        effect = "saves" if best < value else "adds"
        told = f"best order {effect} {size}" if size else "about the same"
        if size and not math.isnan(lower + upper):
            ends = (lower, upper) if best < value else (-upper, -lower)
            told += f"; 95% interval {' to '.join(map(wording.number, ends))}"
        return Cell(wording.number(value), told)

    headings = ["Strategy", *(wording.capital(sentences.goal(advice, i)) for i in positions)]
    rows: list[list[str | Cell]] = [
        [wording.title_of(name, ""), *(cell(name, i) for i in positions)] for name in _shown(advice)
    ]
    return TableBlock(headings, rows, [i + 1 for i in positions])


def _front(results: Results, advice: Advice, across: int, up: int) -> Figure:
    def points(names: list[str], values: Array) -> pd.DataFrame:
        return pd.DataFrame({"name": names, "x": values[:, across], "y": values[:, up]}).dropna()

    question, shown = advice.question, _shown(advice)
    if len(shown) > MAX_MARKED:
        shown = [BEST_ORDER, *sentences.rivals(advice)]
    names = [wording.title_of(name, "") for name in shown]
    marked = points(names, advice.values[list(map(advice.strategies.index, shown))])
    orders = [sentences.in_turn(question.campaign, order) for order in advice.solution.front]
    x, y = (wording.capital(sentences.goal(advice, i)) for i in (across, up))
    axes = ChartAxis(x, from_zero=False), ChartAxis(y)
    return Figure(
        f"allocation-{question.name}",
        f"“{y}” against “{x}”",
        front_chart(points(orders, advice.front), marked[:MAX_MARKED], *axes),
        wording.prose(
            "each grey dot is an order that no other order tried beats on both measures, so a "
            "strategy above the line can be bettered on one at no cost in the other",
            f"the first {MAX_MARKED} strategies are marked" * (len(marked) > MAX_MARKED),
        ),
        caution(results, [question.fit]),
    )


def _along_the_front(advice: Advice, pair: tuple[int, int]) -> TableBlock:
    """Its two ends, and the orders nearest to even steps between them."""
    across = advice.front[:, pair[0]]
    steps = np.linspace(across[0], across[-1], _ALONG)
    chosen = np.unique(np.abs(across - steps[:, None]).argmin(axis=1))
    told = sentences.openings(advice.question.campaign, [advice.solution.front[i] for i in chosen])
    rows = [
        (wording.capital(opening), *(wording.number(advice.front[i, measure]) for measure in pair))
        for i, opening in zip(chosen, told, strict=True)
    ]
    names = (wording.capital(sentences.goal(advice, measure)) for measure in pair)
    headings = ("An order that starts with", *names)
    return TableBlock(headings, rows, [1, 2], folded="Some of the orders on that line")


def _shares(advice: Advice) -> TableBlock:
    campaign, rows = advice.question.campaign, []
    plan, given = advice.solution.policies[BEST_SHARES].shares, advice.given_by_period(BEST_SHARES)

    def split(percents: Array) -> str:
        groups = (g for g in np.argsort(-percents, kind="stable").tolist() if percents[g] >= 0.5)
        return "; ".join(f"{sentences.who(campaign, [g])} {percents[g]:.0f}%" for g in groups)

    for days, reserved, people in zip(advice.periods, plan, given, strict=True):
        outcome = split(100 * people / people.sum()) if people.any() else "nobody"
        told = split(np.array(reserved, float)) or "nobody: follow the order"
        rows.append([wording.days(days.start, days.end), *map(wording.capital, (told, outcome))])
    headings = "Period", "Reserve for", "With the rest by the order, it goes to"
    return TableBlock(headings, rows, stacks=True)


def _robustness(advice: Advice) -> TableBlock:
    rows: list[list[str | Cell]] = []
    for each in advice.robustness:
        others = {n: each.values[advice.strategies.index(n)] for n in sentences.rivals(advice)}
        rival = min(others, key=lambda name: np.nan_to_num(others[name], nan=np.inf))
        if math.isnan(each.values[0]):
            verdict = Cell("Unknown", "The run gave no result.", is_warning=True)
        elif flip := doubts.flip(advice, each):
            told = f"{flip.instead}, which is {sentences.gap(flip.value, flip.advised)}"
            verdict = Cell("Changes", wording.sentence(told), is_warning=True)
        else:
            margin = sentences.percent(doubts.WORTH_A_CHANGE)
            verdict = Cell("Holds", f"No order was found that is over {margin} lower.")
        subject = doubts.condition(each.axis, [each.position])
        runner_up = Cell(wording.number(others[rival]), wording.plain(rival))
        rows.append([subject, wording.number(each.values[0]), runner_up, verdict])
    headings = "If, and all else is the same", "Best order", "Best other strategy", "The answer"
    folded = f"“{wording.capital(sentences.goal(advice))}” under each other assumption"
    return TableBlock(headings, rows, [1, 2], folded=folded)
