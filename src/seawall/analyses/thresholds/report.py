"""The thresholds as sentences and as a table, and each curve of them as a chart."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Iterator, Mapping
from typing import Any

import pandas as pd

from seawall.report import wording
from seawall.report.blocks import Block, Cell, Figure, Finding, TableBlock
from seawall.report.conditions import in_words, safe
from seawall.report.drawing import MAX_LINES, ChartAxis, heat_map, line_chart
from seawall.report.naming import (
    axis_name,
    axis_title,
    built_on,
    drawn_axis,
    explained,
    lever_name,
    phrase,
    setting_of,
)
from seawall.report.verdicts import band_note, caution, interval_name
from seawall.scenarios.scenario import Axis
from seawall.scenarios.thresholds import Threshold
from seawall.study import Outcome, Results, Study
from seawall.study.findings import Blank

TITLE = "Thresholds"

INTERVAL = "kind of interval"

_MAX_ROWS = 200
_EXTREME = re.compile(
    r"^the (least|fewest|lowest|smallest|most|highest|largest|first|earliest|last|latest) ",
    re.IGNORECASE,
)
_ONWARD = {"lowest": "higher", "highest": "lower", "earliest": "later", "latest": "earlier"}
_EXCEPTIONS = {
    "always met": "the condition holds over the whole range searched",
    "never met": "nothing in the range searched is enough",
    "not monotone": "the condition holds at the value given but fails again further on",
    "failed": "a run that the search needed could not be solved",
}


def findings(results: Results, _: Outcome) -> list[Finding]:
    """But for those that the study's own findings quote."""
    written = results.study.findings if results.findings else ()
    quoted = {part.threshold for parts in written for part in parts if isinstance(part, Blank)}
    return [
        Finding(said, one_of="threshold", tells=frozenset([f"threshold {name}"]))
        for name, said in answers(results, quoted).items()
    ]


def blocks(results: Results, _: Outcome) -> Iterator[Block]:
    """The answers stand together, ahead of the charts."""
    study = results.study
    asked = [(each, rows_of(results, name)) for name, each in study.thresholds.items()]
    if not asked:
        return
    cells, previous = [], ""
    for threshold, rows in asked:
        sought = _starting(threshold) + question(study, threshold)
        subject = _asked(study, threshold, sought * (sought != previous))
        cells.append((subject, _found(threshold, rows)))
        previous = sought
    yield TableBlock(("What was sought", "Answer"), cells, numeric=(1,), has_notes=True)
    for threshold, rows in asked:
        if threshold.along:
            yield _curve(results, threshold, rows)
            yield _table(threshold, rows)


def _asked(study: Study, threshold: Threshold, sought: str) -> Cell:
    """Where a threshold does not describe itself, its circumstances tell it from the others."""
    setting = "" if threshold.about else setting_of(study, threshold)
    return Cell(wording.title_of(threshold.name, threshold.about), wording.prose(sought, setting))


def _found(threshold: Threshold, rows: pd.DataFrame) -> Cell:
    value, status = in_brief(threshold, rows), rows["status"].iloc[0]
    if threshold.along:
        return Cell(value, "see the chart", is_warning=set(rows["status"]) != {"found"})
    within = _within(threshold, rows.iloc[0]).strip(" ()")
    low, high = (wording.setting(end, is_date=threshold.lever.is_date) for end in threshold.between)
    text, remark = {
        "found": (value, ""),
        "always met": ("Any", f"from {low} to {high}"),
        "never met": ("None", f"from {low} to {high}"),
        "not monotone": (value, "but it fails again further on"),
        "failed": ("Unknown", "a run could not be solved"),
    }[status]
    detail = "; ".join(filter(None, [remark, within]))
    return Cell(text, detail, is_warning=status not in ("found", "always met"))


def _curve(results: Results, threshold: Threshold, rows: pd.DataFrame) -> Figure:
    x, *others = sorted(threshold.along, key=lambda axis: -len(axis.values))
    study, lever = results.study, threshold.lever
    title = wording.title_of(lever_name(lever), "" if lever.name == "starting" else lever.about)
    y = ChartAxis(title, is_date=lever.is_date, from_zero=False)
    series = [", ".join(_at(others, row, " ")) or "Threshold" for row in rows.to_dict("records")]
    curve = pd.DataFrame({"series": series, "x": rows[x.name], "y": rows["value"]})
    names, statuses = list(dict.fromkeys(series)), set(rows["status"])
    notes = [
        "a gap is a point with no answer" * bool(rows["value"].isna().any()),
        "where the condition is always met, the end of the range is drawn"
        * ("always met" in statuses),
    ]
    if len(names) > MAX_LINES and len(others) == 1:
        cells = curve.assign(value=curve["y"], y=rows[others[0].name])
        spec = heat_map(cells, drawn_axis(x), drawn_axis(others[0]), y)
    else:
        if "lower" in rows and rows[["lower", "upper"]].notna().all(axis=1).any():
            curve = curve.assign(lower=rows["lower"], upper=rows["upper"])
            notes.append(band_note(results))
        curve = curve[curve["series"].isin(names[:MAX_LINES])].sort_values("x", kind="stable")
        spec = line_chart(curve, drawn_axis(x), y, style="dotted")
        if len(names) > MAX_LINES:
            notes.append(f"only {MAX_LINES} of {len(names):,} curves are drawn")
    return Figure(
        f"threshold-{threshold.name}",
        wording.title_of(threshold.name, threshold.about),
        spec,
        wording.prose(in_full(study, threshold, rows), *notes),
        caution(results, [threshold.fit]),
    )


def _table(threshold: Threshold, rows: pd.DataFrame) -> TableBlock:
    cells: list[tuple[str | Cell, ...]] = [
        (
            *(wording.setting(row[axis.name], is_date=axis.is_date) for axis in threshold.along),
            Cell(safe(threshold, row["value"], 4), interval_of(threshold, row)),
            Cell(row["status"], is_warning=row["status"] != "found"),
        )
        for row in rows[:_MAX_ROWS].to_dict("records")
    ]
    folded = "The curve as a table"
    if len(rows) > _MAX_ROWS:
        folded = f"The first {_MAX_ROWS} of its {len(rows):,} points; thresholds.csv has all"
    headings = (*map(axis_title, threshold.along), "Threshold", "Status")
    return TableBlock(headings, cells, numeric=range(len(headings) - 1), folded=folded)


def rows_of(results: Results, name: str) -> pd.DataFrame:
    """With the words for their interval."""
    table = results.thresholds
    return table[table["threshold"] == name].assign(**{INTERVAL: interval_name(results)})


def answers(results: Results, leaving_out: Collection[str] = ()) -> dict[str, str]:
    """By threshold: the question, its answer and any caution. A lever is explained once."""
    found, met = {}, set()
    for name, threshold in results.study.thresholds.items():
        if name not in leaving_out and len(rows := rows_of(results, name)):
            said = _answer(results.study, threshold, rows, is_new=threshold.lever.name not in met)
            found[name] = wording.prose(said, caution(results, [threshold.fit]))
            met.add(threshold.lever.name)
    return found


def _answer(study: Study, threshold: Threshold, rows: pd.DataFrame, *, is_new: bool) -> str:
    """A description that asks for an extreme stands for the question, if that was found."""
    if not _EXTREME.search(threshold.about) or (rows["status"] != "found").any():
        scenario = built_on(study, threshold)
        circumstances = f"{scenario}, " * bool(scenario) + _starting(threshold)
        return _introduced(threshold, circumstances + in_full(study, threshold, rows))
    lever = threshold.lever
    within = "" if threshold.along else _within(threshold, rows.iloc[0])
    said = _introduced(threshold, in_brief(threshold, rows) + _how_surely(threshold) + within)
    if not is_new or lever_name(lever) in threshold.about or lever.name == "starting":
        return said
    meaning = phrase(study, lever.about) or lever_name(lever)
    return wording.prose(said, f"that is the {meaning.removeprefix('the ')}")


def in_brief(threshold: Threshold, rows: pd.DataFrame) -> str:
    """The value, or the ends of a curve."""
    ends = (safe(threshold, end) for end in (rows["value"].min(), rows["value"].max()))
    return " to ".join(dict.fromkeys(ends))


def in_full(study: Study, threshold: Threshold, rows: pd.DataFrame) -> str:
    if threshold.along:
        return _curve_in_words(study, threshold, rows)
    return point_in_words(study, threshold, rows.iloc[0])


def question(study: Study, threshold: Threshold) -> str:
    return f"the {threshold.direction} {_lever(study, threshold)} that {goal(study, threshold)}"


def _introduced(threshold: Threshold, said: str) -> str:
    if about := wording.in_sentence(threshold.about):
        return f"{about} {wording.capital(said)}" if about.endswith("?") else f"{about}: {said}"
    return said


def _lever(study: Study, threshold: Threshold) -> str:
    lever = threshold.lever
    return explained(study, lever_name(lever), "" if lever.name == "starting" else lever.about)


def goal(study: Study, threshold: Threshold) -> str:
    """The condition as what a value does: "keeps peak severe at or below 500"."""
    words = in_words(study, threshold.condition)
    aim = f"keeps {words}" if words else f"meets the condition {threshold.condition}"
    return aim + _how_surely(threshold)


def _how_surely(threshold: Threshold) -> str:
    return f" with a chance of {100 * threshold.chance:g}%" if threshold.chance else ""


def _starting(threshold: Threshold) -> str:
    """The opening of a sentence, if the change has a day and that is not what is sought."""
    start = threshold.starting
    return f"from {wording.day(start)}, " if start and threshold.lever.name != "starting" else ""


def point_in_words(study: Study, threshold: Threshold, row: pd.Series[Any]) -> str:
    lever, aim = _lever(study, threshold), goal(study, threshold)
    low, high = (wording.setting(end, is_date=threshold.lever.is_date) for end in threshold.between)
    sought = question(study, threshold)
    value, within = safe(threshold, row["value"]), _within(threshold, row)
    otherwise = within and f", though not in every draw{within}"
    match row["status"]:
        case "always met":
            return f"every {lever} from {low} to {high} {aim}{otherwise}"
        case "never met":
            return f"no {lever} from {low} to {high} {aim}{otherwise}"
        case "failed":
            return f"{sought} is unknown, because {_EXCEPTIONS['failed']}"
        case "not monotone":
            kind = "dates" if threshold.lever.is_date else "values"
            onward = f"{_ONWARD[threshold.direction]} {kind}"
            return f"{sought} is {value}{within}, but some {onward} fail again"
        case _:
            return f"{sought} is {value}{within}"


def interval_of(threshold: Threshold, row: Mapping[Any, Any] | pd.Series[Any]) -> str:
    """Empty where no draws were made, or they all give the same answer."""
    ends = [row.get(end) for end in ("lower", "upper")]
    low, high = ("beyond the range searched" if pd.isna(x) else safe(threshold, x) for x in ends)
    if low == high and ends[0] != ends[1] and not pd.isna(ends[0]):
        low, high = (safe(threshold, end, 5) for end in ends)
    return "" if low == high else f"{low} to {high}"


def _within(threshold: Threshold, row: pd.Series[Any]) -> str:
    """At a chance, the interval is not of the answer, but of what is needed in each draw."""
    name = row.get(INTERVAL, "95% interval") + " of what is needed:" * bool(threshold.chance)
    return f" ({name} {ends})" if (ends := interval_of(threshold, row)) else ""


def _at(axes: Iterable[Axis], row: Mapping[Any, Any] | pd.Series[Any], link: str) -> list[str]:
    """Each axis's name and its value in a row, with `link` between them."""
    return [axis_name(x) + link + wording.setting(row[x.name], is_date=x.is_date) for x in axes]


def _curve_in_words(study: Study, threshold: Threshold, rows: pd.DataFrame) -> str:
    sought = question(study, threshold)
    known = rows[rows["status"].isin(("found", "not monotone"))]

    def place(row: pd.Series[Any]) -> str:
        return " and ".join(_at(threshold.along, row, " is "))

    if known.empty:
        said = f"{sought} was looked for at {wording.counted(len(rows), 'point')}"
    else:
        values = known["value"].tolist()
        ends = sorted({values.index(min(values)), values.index(max(values))})
        said = f"{sought} is " + ", and ".join(
            f"{safe(threshold, row['value'])}{_within(threshold, row)} when {place(row)}"
            for _, row in known.iloc[ends].iterrows()
        )
        if len(known) > len(ends):
            said += "; the other answers lie between" if ends[1:] else "; the others are the same"
    exceptions = [
        f"when {place(these.iloc[0])}, {meaning}"
        if len(these) == 1
        else f"at {len(these):,} of the {len(rows):,} points, {meaning}"
        for status, meaning in _EXCEPTIONS.items()
        if len(these := rows[rows["status"] == status])
    ]
    return ". ".join([said, *map(wording.capital, exceptions)])
