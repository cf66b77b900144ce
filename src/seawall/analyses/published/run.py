"""Our own value for each that was published, and whether the two agree."""

from __future__ import annotations

from dataclasses import dataclass

from seawall.analyses.published.intervals import intervals
from seawall.model import Array, Node
from seawall.scenarios.measures import defined
from seawall.scenarios.scenario import BASELINE
from seawall.study import Outcome, Plan, RunContext
from seawall.study.frames import shown, table
from seawall.study.results import COLUMNS
from seawall.study.tables import measured

KEY = "published"


@dataclass(frozen=True)
class PublishedValue:
    name: str
    published: float
    ours: Node
    is_date: bool
    tolerance: str
    """As written."""
    agreeing: tuple[float, float] | None
    """The range in which ours agrees."""
    note: str
    kind: str
    """Empty if it is not marked."""
    is_main: bool
    source: str = ""
    """The name of its group."""
    table: str = ""
    """The name of the table that this is one cell of."""
    position: tuple[tuple[str, str], ...] = ()
    """In that table: each key of `across`, and its label."""

    def agrees(self, ours: float) -> bool | None:
        return None if self.agreeing is None else self.agreeing[0] <= ours <= self.agreeing[1]

    def row(self, ours: float, ends: Array) -> tuple[object, ...]:
        both = (shown(value, self.is_date) for value in (self.published, ours))
        judged = self.tolerance, self.agrees(ours), self.note, self.kind, self.source, self.is_main
        return self.name, *both, *judged, *(shown(end, self.is_date) for end in defined(ends))


@dataclass(frozen=True, eq=False, kw_only=True)
class PublishedOutcome(Outcome):
    values: tuple[PublishedValue, ...]
    intervals: Array
    """By value and end. Unlike the table, it tells an open end from none."""


@dataclass(frozen=True, eq=False, kw_only=True)
class PublishedPlan(Plan[None]):
    values: tuple[PublishedValue, ...]

    def run(self, context: RunContext) -> PublishedOutcome:
        nodes = [(f"“{each.name}”", each.ours) for each in self.values]
        (ours,), found = measured(context, nodes, [BASELINE])
        ends = intervals(context, [each.ours for each in self.values])
        rows = map(PublishedValue.row, self.values, ours.tolist(), ends)
        tables = {KEY: table(rows, COLUMNS[KEY])}
        return PublishedOutcome(
            tables=tables, diagnostics=found, values=self.values, intervals=ends
        )
