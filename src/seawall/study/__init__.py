"""From a study's file to its results, whichever analyses it is handed.

`config` reads a `study`, and `steps` works it out on a `runner`, which computes once whatever the
steps share. `folder` keeps the `results`. The names here are those that an analysis builds on.
"""

from seawall.study.analysis import Analysis, Outcome
from seawall.study.chart import Chart
from seawall.study.config import ReadContext
from seawall.study.results import Results
from seawall.study.study import Plan, RunContext, Study

__all__ = ["Analysis", "Chart", "Outcome", "Plan", "ReadContext", "Results", "RunContext", "Study"]
