import copy
import random

import pytest
from ruamel.yaml import YAML
from support.problems import only_problem, problems_of
from support.studies import tank

import seawall
from seawall.data import Files
from seawall.study.checks import check_inputs
from seawall.study.runner import Runner
from seawall.study.steps import check_study

pytestmark = pytest.mark.xdist_group("tank")

KEEP = {"keep": "admissions < 9"}
MILLIONS = {"range": [0, 1], "count": 10_000_000}


def sweep(**keys):
    return {"sweeps": {"it": keys}}


def threshold(**keys):
    return {"thresholds": {"it": keys}}


def check(keys):
    check_study(tank(**keys))


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"senarios": {}}, "Did you mean 'scenarios'?"),
        ({"set": {"arivals": 1}}, "Did you mean 'arrivals'?"),
        ({"set": {"arrivals": 101}}, "between -100 and 100"),
        ({"set": {"arrivals": [1, 2, 3]}}, "3 values"),
        ({"set": {"opening": {"times": 2}}}, "no multiples"),
        ({"set": {"leaving": {"steps": {"2021-01-02": 1, "2021-1-2": 2}}}}, "given twice"),
        ({"measures": {"x": "admitted"}}, "like total(admitted)"),
        ({"measures": {"x": "total(admitted, 2021-01-01, 2022-01-01)"}}, "not one of the study's"),
        ({"measures": {"x": "under(total(admitted), basline)"}}, "Did you mean 'baseline'?"),
        ({"scenarios": {"x": {"leaving": 0}}}, "Put it under 'set'"),
        ({"scenarios": {"baseline": {}}}, "already a scenario"),
        ({"scenarios": {"x": {"starting": "2020-01-01"}}}, "not one of the study's days"),
        ({"scenarios": {"x": {"set": {"arrivals": {"times": 99}}}}}, "This makes 'arrivals'"),
        ({"sweeps": {"a/b": {"vary": {"leaving": [1]}}}}, "name of a file"),
        (sweep(vary={"leaving": []}), "no values"),
        (sweep(vary={"leaving": {"range": [0, 1], "step": 0.3}}), "do not land on the end"),
        (sweep(vary={"leaving": {"range": [1, 0], "count": 3}}), "a lower and then a higher"),
        (sweep(vary={"starting": ["2021-01-02"]}), "Nothing changes"),
        (sweep(vary={"starting": ["2021-01-02"]}, starting="2021-01-03"), "fixed and varied"),
        (threshold(lowest="arrivals", along={"leaving": {"choices": {"a": 1}}}, **KEEP), "along"),
        (threshold(lowest="opening", **KEEP), "Use 'earliest'"),
        (threshold(lowest="leaving", **KEEP), "no range to search"),
        (threshold(lowest="arrivals", keep="admissions"), "should be a comparison"),
    ],
)
def test_one_mistake_gives_one_message(keys, words):
    assert words in only_problem(check, keys)[1]


@pytest.mark.parametrize(
    "keys",
    [
        sweep(vary=dict.fromkeys(["leaving", "arrivals.old", "arrivals.young"], MILLIONS)),
        {"scenarios": {"x": {"cross": {f"group{i}": {"a": {}, "b": {}} for i in range(40)}}}},
        threshold(lowest="arrivals", along={"leaving": MILLIONS}, **KEEP),
        threshold(
            earliest="opening",
            between=["2000-01-01", "2030-01-01"],
            along={"leaving": {"range": [0, 1], "count": 1000}},
            **KEEP,
        ),
    ],
)
def test_limits_are_refused_in_reading(keys):
    assert "the limit of" in only_problem(tank, **keys)[1]


def test_too_many_days_or_daily_values_are_refused_before_any_run():
    def check_until(end):
        model = {
            "dimensions": {"place": list(range(2000))},
            "compartments": {"S": {"by": "place"}},
            "flows": {},
        }
        keys = {"model": model, "scenarios": {"other": {}}}
        check_study(seawall.define_study(start="2021-01-01", end=end, **keys))

    assert "days, more than the limit" in only_problem(check_until, "3221-01-01")[1]
    assert "daily values, more than the limit" in only_problem(check_until, "2121-01-01")[1]


@pytest.mark.parametrize(
    ("key", "change"),
    [
        ("scenarios", {"set": {"seeded": 5}}),
        ("sweeps", {"vary": {"seeded": [1, 5]}}),
        ("thresholds", {"lowest": "seeded", "between": [0, 5], "keep": "most > 2"}),
        ("sensitivity", {"method": "local", "vary": ["seeded"]}),
        ("equilibrium", {"set": {"seeded": 5}}),
    ],
)
def test_a_late_change_to_an_initial_value_is_not_ignored(key, change):
    def check_from(day):
        model = {"parameters": {"seeded": 1}, "compartments": {"I": "seeded"}, "flows": {}}
        when = {"as_of" if key == "equilibrium" else "starting": day}
        keys = {"measures": {"most": "peak(I)"}, key: {"it": change | when}}
        study = seawall.define_study(start="2021-01-01", end="2021-01-09", model=model, **keys)
        check_inputs(Runner(study, Files()))

    check_from("2021-01-01")
    assert "only gives initial values" in only_problem(check_from, "2021-01-02")[1]


def test_late_steps_of_an_initial_value_are_not_ignored():
    model = {"parameters": {"seeded": 1}, "compartments": {"I": "seeded"}, "flows": {}}
    late = {"it": {"set": {"seeded": {"steps": {"2021-01-02": 5}}}}}
    study = seawall.define_study(start="2021-01-01", end="2021-01-09", model=model, scenarios=late)
    assert "only gives initial values" in only_problem(check_inputs, Runner(study, Files()))[1]


@pytest.mark.parametrize(
    "keys",
    [
        sweep(vary={"arrivals.old": [1, 2], "arrivals": [3, 4]}),
        threshold(lowest="arrivals", keep="admissions > 3", along={"arrivals.old": [1, 2]}),
    ],
)
def test_a_lever_that_undoes_another(keys):
    assert "varies what 'arrivals.old' already does" in only_problem(tank, **keys)[1]


def test_one_mistake_does_not_hide_another():
    problems = problems_of(
        tank,
        title=["a list"],
        seed="soon",
        **sweep(builds_on="nothing", vary={"arivals": [1]}, measures=["admisions"]),
        **threshold(lowest="leving", keep="admisions < 3"),
        published={"figure": {"published": "many", "ours": "admissions"}},
    )
    assert len(problems) == 8


WHOLE = YAML(typ="base").load("""
title: Everything
seed: 1
start: 2021-01-01
end: 2021-01-20
model:
  dimensions: {age: [young, old]}
  parameters: {beta: {by: age, value: 0.5, between: [0, 2]}, gamma: 0.2, opening: 2021-01-05}
  compartments: {S: {by: age, initial: 99}, I: {by: age, initial: 1}}
  flows:
    infection: {from: S, to: I, rate: beta * since(opening) * sum(I) / 200}
    recovery: {from: I, rate: gamma}
  outputs: {cases: infection}
data:
  seen: {values: {2021-01-07: 7, 2021-01-14: 14}, covers: 7}
set:
  gamma: {data: seen, delay: 1, otherwise: 0.1}
  beta: {steps: {2021-01-02: {old: 0.4}}}
fit:
  estimate: {beta: {between: [0, 1], every: 7}}
  match: {cases: {data: seen, error: poisson}}
measures:
  all: total(cases, 2021-01-02, 2021-01-09)
  each: {value: 'reduction(total(cases), low)', by: age, about: Spared}
scenarios:
  low: {starting: 2021-01-03, set: {beta.old: {times: 0.5}}}
  plan: {builds_on: low, cross: {speed: {slow: {gamma: 0.1}, fast: {gamma: 0.3}}}}
sweeps:
  grid:
    measures: [all, each]
    vary:
      gamma: {range: [0.1, 0.3], step: 0.1}
      beta: {times: {range: [0.5, 1], count: 2}}
      starting: [2021-01-04, 2021-01-05]
thresholds:
  most: {highest: beta, between: [0, 1], keep: all < 5}
  when: {earliest: opening, between: [2021-01-01, 2021-01-09], keep: all < 5, along: {gamma: [1]}}
published:
  Figure: {published: 0.3, ours: threshold(most), tolerance: 5%, note: Text}
findings: ['There were {all} cases.']
charts:
  time: {show: cases, scenarios: [plan], data: seen, limits: {Beds: 5}, from: 2021-01-02}
  grid: {sweep: grid, show: all}
""")
WRONG = [
    *(None, [], {}, [[]], [None], {"x": None}, {"x": {"y": [1]}}, ["1", "1"], "", "true", "글자"),
    *("0", "-1", "1e308", "1e-320", "0001-01-01", "9999-12-31", "2021-01-10", "(", "a.b", "1/0"),
    *("beta", "gamma", "opening", "starting", "cases", "all", "low", "plan", "baseline", "age"),
    *("threshold(when)", "threshold(1)", "under(all, 1)", "total(all)", "times", "value"),
]


def slots(value):
    keys = value if isinstance(value, dict) else range(len(value) * isinstance(value, list))
    for key in keys:
        yield value, key
        if value[key] is not None:
            yield from slots(value[key])


def mutated(seed):
    """With a key dropped, a value of the wrong kind, or a wrong name."""
    chance, keys = random.Random(seed), copy.deepcopy(WHOLE)
    holder, key = chance.choice(list(slots(keys)))
    kind = chance.choice(["drop", "value", "value", "name"])
    if kind == "value":
        holder[key] = chance.choice(WRONG)
    elif kind == "name" and isinstance(holder, dict):
        holder[chance.choice([x for x in WRONG if isinstance(x, str)])] = holder.pop(key)
    else:
        del holder[key]
    return keys


def messages(keys):
    try:
        check_inputs(Runner(seawall.define_study(**keys), Files(offline=True)))
    except seawall.InputError as error:
        assert error.problems, "The study was refused with no reason."  # noqa: PT017
        return error.problems
    return ()


def test_no_slip_gives_a_traceback():
    assert messages(WHOLE) == ()
    refused = [messages(mutated(seed)) for seed in range(250)]
    assert sum(map(bool, refused)) > 150
    assert all(problem.cause and problem.cure for each in refused for problem in each)


@pytest.mark.parametrize("key", ["forecast", "uncertainty"])
def test_another_mistake_does_not_hide_the_lack_of_a_fit(key):
    faulty = {"charts": {"it": {"show": "nothing"}}, "allocation": {"it": {}}}
    causes = [problem.cause for problem in problems_of(tank, **faulty, **{key: {}})]
    assert f"'{key}' rests on a fit to data, and this study has none." in causes


def test_factors_out_of_range_in_a_sweep_and_in_a_scenario_are_listed_together():
    study = tank(
        scenarios={"busy": {"set": {"arrivals": {"times": 60}}}},
        **sweep(vary={"arrivals": {"times": [1, 70]}}),
    )
    causes = {problem.cause for problem in problems_of(check_study, study)}
    assert causes == {"This makes 'arrivals' 120.", "This makes 'arrivals' 140."}
