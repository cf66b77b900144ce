"""Reading `projection`."""

from __future__ import annotations

import datetime as dt
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from seawall.config import Entry, InputError
from seawall.config.fields import optional
from seawall.config.problems import gathered
from seawall.inference.plan import FitPlan, matched_counts
from seawall.model import Model
from seawall.model.network import infection_flows
from seawall.projection.drift import ANTICIPATION
from seawall.projection.levers import DRIFT, with_corrections, with_levers
from seawall.scenarios.config.context import Context
from seawall.scenarios.scenario import BASELINE, Scenario
from seawall.scenarios.settings import FURTHER_CUT, Setting, Target

HELD = "held"


@dataclass(frozen=True)
class Projection:
    planned: frozenset[str] = frozenset()
    """The series whose values after the fit are known beforehand."""
    anticipation: float = 0


def prepare_model(entry: Entry, model: Model) -> Model:
    """With the levers, which the rest of the study can then name."""
    for name in model.scope.declared & {FURTHER_CUT, DRIFT}:
        raise entry.error(
            f"A projection adds the parameter '{name}', and the model has that name already.",
            "Rename the model's.",
        )
    if not infection_flows(model) and not len(entry.problems):
        raise entry.error(
            "A projection moves transmission, and the model has no flow of infections.",
            "Mark one with 'infection: true'. A 'forecast' alone needs none.",
        )
    return with_levers(model, entry.place)


def read_projection(
    entry: Entry, context: Context, fits: Mapping[str, FitPlan], *, has_fit: bool
) -> tuple[Projection, Context, Scenario]:
    """Also the context with the model's matched counts corrected, and the scenario `held`."""
    if BASELINE not in fits:
        missing = "A projection goes on from a fit to data, and this study has none."
        raise InputError([]) if has_fit else entry.error(missing, "Add a 'fit'.")
    fields = entry.fields(optional=("planned", "anticipation"))
    planned = gathered(context.series, fields["planned"].items()) if "planned" in fields else ()
    anticipation = optional(fields, "anticipation", Entry.share, ANTICIPATION)
    drift = context.model.parameters[DRIFT]
    model = with_corrections(context.model, matched_counts(*fits.values()), drift.node)
    no_drift = (dt.date.min, np.zeros(1))
    setting = Setting(Target(DRIFT, drift), entry.place, (no_drift,))
    held = Scenario(
        name=HELD,
        place=entry.place,
        about="Nobody reacts",
        settings=(setting,),
        builds_on=BASELINE,
        fit=BASELINE,
    )
    projection = Projection(frozenset(planned), anticipation)
    return projection, replace(context, model=model), held
