"""The keys of a study that each stand by themselves, with a folder for each."""

from seawall.study.analysis import Analysis

ANALYSES = (
    Analysis("seawall.analyses.briefing", leads=True),
    Analysis("seawall.analyses.thresholds", leads=True),
    Analysis("seawall.analyses.allocation", leads=True),
    Analysis("seawall.analyses.forecast", leads=True, stands_alone=True),
    Analysis("seawall.analyses.charts", leads=True, is_step=False),
    Analysis("seawall.analyses.matrices", leads=True, stands_alone=True, provides="matrix"),
    Analysis("seawall.analyses.uncertainty"),
    Analysis("seawall.analyses.sweeps", runs_last=True),
    Analysis("seawall.analyses.sensitivity"),
    Analysis("seawall.analyses.equilibrium", starts=True),
    Analysis("seawall.analyses.published", quotes=True),
)
"""In the order of the report's sections."""
