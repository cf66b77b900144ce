from pathlib import Path

import numpy as np
import pytest
from ruamel.yaml import YAML

import seawall
from seawall.engine import Timeline, compile_model
from seawall.scenarios.settings import default_inputs


class Town:
    """The study in this folder. Its model is made once, so that tests share compiled code."""

    def __init__(self):
        self.keys = YAML(typ="base").load(Path(__file__).with_name("study.yaml"))
        self.model = seawall.define_model(**self.keys["model"])

    def study(self, study=None, **question):
        question = {"minimise": "total_deaths"} | question
        keys = self.keys | {"model": self.model, "allocation": {"a": question}}
        return seawall.define_study(**keys | (study or {}))

    def run(self, study=None, **question):
        return seawall.run(self.study(study, **question), only="allocation")

    def advice(self, study=None, **question):
        return self.run(study, **question).outcomes["allocation"].advice["a"]

    def brute(self, orders, shares=None, first_days=(0,), **values):
        """Deaths, cases and beds by run, from the engine alone. `shares` are by period first."""
        study = self.study()
        inputs = {
            **default_inputs(self.model),
            **{n: Timeline.constant(x) for n, x in values.items()},
        }
        inputs["order"] = Timeline.of([0], np.array(orders, float)[None])
        if shares is not None:
            inputs["plan"] = Timeline.of(first_days, np.asarray(shares, float))
        nodes = [study.measures[n].node for n in ("total_deaths", "total_cases", "peak_beds")]
        return compile_model(self.model, final=nodes).run(study.period, inputs).final


@pytest.fixture(scope="session")
def town():
    return Town()
