"""Fit an epidemic model to surveillance data, and answer policy questions with it.

    results = seawall.run("demo", "results/demo")
    seawall.findings(results)

The names here are the whole public interface. Each is imported when it is first used, so that the
command starts at once.
"""

import importlib
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from seawall.analyses.forecast.backtest import Backtest
    from seawall.analyses.matrices.estimate import MatrixEstimate
    from seawall.analyses.matrices.standalone import estimate_matrix
    from seawall.api.density import log_density
    from seawall.api.reports import charts, findings, save_charts
    from seawall.api.runs import backtest, run
    from seawall.api.simulator import simulator
    from seawall.api.studies import define_study, load_study
    from seawall.config import Diagnostic, InputError
    from seawall.model import Model, define_model, load_model
    from seawall.study import Results, Study
    from seawall.study.comparison import compare
    from seawall.study.folder.saved import SavedResults, load_results

__all__ = [
    "Backtest",
    "Diagnostic",
    "InputError",
    "MatrixEstimate",
    "Model",
    "Results",
    "SavedResults",
    "Study",
    "backtest",
    "charts",
    "compare",
    "define_model",
    "define_study",
    "estimate_matrix",
    "findings",
    "load_model",
    "load_results",
    "load_study",
    "log_density",
    "run",
    "save_charts",
    "simulator",
]
__version__: str

_HOMES = {
    "analyses.forecast.backtest": ("Backtest",),
    "analyses.matrices.estimate": ("MatrixEstimate",),
    "analyses.matrices.standalone": ("estimate_matrix",),
    "api.density": ("log_density",),
    "api.reports": ("charts", "findings", "save_charts"),
    "api.runs": ("backtest", "run"),
    "api.simulator": ("simulator",),
    "api.studies": ("define_study", "load_study"),
    "config": ("Diagnostic", "InputError"),
    "model": ("Model", "define_model", "load_model"),
    "study": ("Results", "Study"),
    "study.comparison": ("compare",),
    "study.folder.saved": ("SavedResults", "load_results"),
}


def __getattr__(name: str) -> object:
    if name == "__version__":
        return importlib.import_module("importlib.metadata").version(__name__)
    for home, names in _HOMES.items():
        if name in names:
            return getattr(importlib.import_module(f"seawall.{home}"), name)
    raise AttributeError(f"module 'seawall' has no attribute '{name}'")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
