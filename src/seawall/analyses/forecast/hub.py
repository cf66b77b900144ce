"""Forecasts in the hubverse's format: a hub's task columns, then quantiles and samples."""

from __future__ import annotations

import datetime as dt
import re
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np

from seawall.analyses.forecast.forecasts import SAMPLES, Forecast
from seawall.analyses.forecast.scores import LEVELS
from seawall.config import Entry
from seawall.config.fields import all_of

if TYPE_CHECKING:
    import pandas as pd

TASKS = ("reference_date", "target", "horizon", "target_end_date", "location")
_OUTPUT_COLUMNS = ("output_type", "output_type_id", "value")
_MODEL = re.compile(r"[A-Za-z0-9_+]+-[A-Za-z0-9_+]+")


@dataclass(frozen=True, kw_only=True)
class Hub:
    model: str = "seawall-forecast"
    location: str = "all"
    targets: Mapping[str, str] = field(default_factory=dict)
    """The hub's name for each output that it takes. If it is empty, all go by their own names."""
    columns: Mapping[str, str] = field(default_factory=lambda: {task: task for task in TASKS})
    """Each holds one of `TASKS`, or else that very text."""
    first_horizon: int = 1
    samples: int = 100

    def reference_date(self, origin: dt.date) -> dt.date:
        """The last day of the week whose horizon is 0."""
        return origin + dt.timedelta(weeks=1 - self.first_horizon)

    def file_name(self, origin: dt.date) -> str:
        return f"{self.reference_date(origin)}-{self.model}"

    def table(self, forecasts: Sequence[Forecast]) -> pd.DataFrame:
        """Those of one origin. A sample keeps its number from week to week, as one course."""
        import pandas as pd

        rows = []
        taken = (each for each in forecasts if not self.targets or each.output in self.targets)
        for position, each in enumerate(taken):
            ids = [*map(str, LEVELS), *(position * self.samples + 1 + np.arange(self.samples))]
            kinds = ["quantile"] * len(LEVELS) + ["sample"] * self.samples
            reference = self.reference_date(each.origin)
            target = self.targets.get(each.output, each.output)
            for week, end in enumerate(each.ends):
                known = reference, target, self.first_horizon + week, end, self.location
                tasks = dict(zip(TASKS, known, strict=True))
                cells = [tasks.get(content, content) for content in self.columns.values()]
                values = np.append(each.quantiles[week], each.samples[: self.samples, week])
                rows += [(*cells, *own) for own in zip(kinds, map(str, ids), values, strict=True)]
        table = pd.DataFrame(rows, columns=[*self.columns, *_OUTPUT_COLUMNS])
        is_whole = (table["value"] % 1 == 0).all()
        return table.astype({"value": "int64"}) if is_whole else table


def read_hub(entry: Entry, outputs: Collection[str]) -> Hub:
    def target(item: Entry) -> tuple[str, str]:
        return item.key().choice(outputs, "forecast output"), item.text()

    readers: dict[str, Callable[[Entry], Any]] = {
        "model": _read_model,
        "location": Entry.text,
        "targets": lambda item: dict(all_of(item, target)),
        "columns": _read_columns,
        "first_horizon": lambda item: item.integer(-4, 1),
        "samples": lambda item: item.integer(0, SAMPLES),
    }
    given = {}
    for key, item in entry.fields(optional=readers).items():
        with entry.problems.gathering():
            given[key] = readers[key](item)
    return Hub(**given)


def _read_model(entry: Entry) -> str:
    if not _MODEL.fullmatch(entry.text()):
        raise entry.error(
            f"A hub would not take '{entry.text()}' as a model's name.",
            "Write it as team-model, each of letters, digits and underscores.",
        )
    return entry.text()


def _read_columns(entry: Entry) -> dict[str, str]:
    def column(item: Entry) -> tuple[str, str]:
        if item.name in _OUTPUT_COLUMNS:
            raise item.error(f"'{item.name}' is not a task column.", "Remove it: it is added.")
        if item.is_mapping:
            return item.name, item.fields("text")["text"].text()
        return item.name, item.choice(TASKS, "task")

    columns = dict(all_of(entry, column))
    if not {"horizon", "target_end_date"} & set(columns.values()):
        raise entry.error(
            "No column tells the weeks apart.", "Add one that holds 'horizon' or 'target_end_date'."
        )
    return columns
