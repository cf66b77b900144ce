"""Each mistake gives one message, at its line."""

import pytest
from support.problems import only_problem, problems_of

from seawall.model import define_model, load_model

TEMPLATE = """\
dimensions:
  age: [young, old]
  variant: [a, b]
  home: [a, away]
  {dimensions}
parameters:
  risk: {{by: age, value: [1, 2]}}
  fitness: {{by: variant, value: 1}}
  contacts: {{by: [age, age], value: 1}}
  {parameters}
compartments:
  S: {{by: age, initial: 10}}
  I: {{by: age}}
  E: {{by: [age, variant]}}
  Q: {{by: [variant, home]}}
  D: 0
  {compartments}
formulas:
  {formulas}
flows:
  {flows}
  onset: {{from: S, to: I, rate: 1}}
  doses: {{from: S, to: I, count: 1}}
switches:
  {switches}
outputs:
  {outputs}
"""
SECTIONS = ("dimensions", "parameters", "compartments", "formulas", "flows", "switches", "outputs")

MISTAKES = {
    "dimensions": [
        ("date: [x]", "result files use that heading"),
        ("upper: [x]", "result files use that heading"),
        ("from_age: [x]", "result files use that heading"),
        ("x: [p, p]", "'p' is given twice"),
        ("x: [p, '']", "is blank"),
        ("x: []", "has no labels"),
    ],
    "parameters": [
        ("latent days: 1", "cannot be used as a name"),
        ("or: 1", "cannot be used as a name"),
        ("age: 1", "already the name of one of the dimensions"),
        ("x: 1/5", "should be a number"),
        ("x: {steps: {2021-01-01: 1}}", "belongs to a study"),
        ("x: {value: 1, per: month}", "no unit of time 'month'"),
        ("x: {value: 2021-01-01, per: year}", "is a date"),
        ("x: {by: aeg, value: 1}", "Did you mean 'age'?"),
        ("x: {by: [age, age, age]}", "'age' is repeated"),
        ("x: {value: 2, between: [0, 1]}", "between 0 and 1"),
        ("x: {value: 1, between: [1, 0]}", "a lower and then a higher"),
        ("x: {value: 2020-01-01, between: [2021-01-01, 2021-02-01]}", "between 2021-01-01 and"),
        ("x: [1, 2]", "not divided by label"),
        ("x: {by: age, value: [[1, 2], 3]}", "by 'age' only"),
        ("x: {by: age, value: [1, 2, 3]}", "has 3 values here, but 'age' has 2 labels"),
        ("x: {by: [age, age], value: [[1, 2], [1, 2, 3]]}", "but 'age' has 2 labels"),
        ("x: {by: age, value: {tiers: []}}", "has no tiers"),
        ("x: {by: age, value: {tiers: [olde]}}", "not a label of this parameter. Did you mean"),
        ("x: {by: age, value: {tiers: [old], young: 1}}", "has no key 'young'"),
        ("x: {by: age, value: {young: 1}}", "no value for 'old'"),
        ("x: {by: age, value: {young: 1, olde: 2}}", "Did you mean 'old'?"),
    ],
    "compartments": [
        ("X: {by: [age, age]}", "only a parameter can be a square matrix"),
        ("X: [1, 2]", "a list of values, but no dimension"),
        ("X: risk", "is by 'age', but 'X' is not"),
        ("X: sum(onset)", "only once the model runs"),
        ("X: -1", "fewer than no people"),
        ("X: {by: age, initial: [1, -1]}", "0 or more"),
        ("X: X + 1", "defined by itself"),
        ("X: {at_most: 5}", "Say where those go"),
        ("X: {otherwise: D}", "needs 'at_most' and 'otherwise'"),
        ("X: {at_most: 5, otherwise: X}", "defined by itself"),
        ("X: {at_most: 5, otherwise: Z}", "no compartment 'Z'"),
        ("X: {at_most: 5, otherwise: S}", "does not say which 'age'"),
        ("X: {at_most: risk, otherwise: D}", "is by 'age', but 'X' is not"),
        ("X: {at_most: 5 - D, otherwise: D}", "two labels of one"),
        ("X: {at_most: 5, otherwise: D, of: cows}", "turns cows in 'X' into people in 'D'"),
        ("X: {change: risk}", "is by 'age', but 'X' is not"),
        ("X: {change: sum(doses)}", "'doses' is a count"),
        ("X: {change: cumulative(D)}", "in outputs only"),
    ],
    "formulas": [
        ("x: rsk", "Nothing is called 'rsk'. Did you mean 'risk'?"),
        ("x: x", "x uses x"),
        ("x: [1, 2]", "should be a number or an expression"),
        ("x: 1 +", "ends too early"),
        ("x: (1", "Close the bracket"),
        ("x: 2 risk", "unexpected 'risk'"),
        ("x: max(1 2)", "Separate arguments"),
        ("x: S <= 2,145", "without commas"),
        ("x: S = 500", "Compare with <= or >="),
        ("x: age.olde", "Did you mean 'old'?"),
        ("x: S[old]", 'E["20-64"]'),
        ("x: 1 < S < 2", "cannot be chained"),
        ("x: 1e999", "too large"),
        ("x: S * (1 / 0)", "divides by zero"),
        ("x: on(2021-02-30)", "There is no date"),
        ("x: on(2021-3-1)", "like 2021-03-01"),
        ("x: since(30)", "where a date is needed"),
        ("x: age", "a dimension, not a quantity"),
        ("x: S.olde", "Did you mean 'old'?"),
        ("x: D.old", "not divided by label"),
        ("x: Q.a", 'Say which, like [variant="a"]'),
        ("x: sqr(S)", "Did you mean 'sqrt'?"),
        ("x: exp(1, 2)", "Write exp(x)"),
        ("x: sum(S, risk)", "There is no dimension 'risk'"),
        ("x: sum(S, variant)", "It is by 'age'"),
        ("x: sum(D, age)", "remove sum()"),
        ("x: risk @ S", "is not a matrix"),
        ("x: contacts @ D", "is not by 'age'"),
        ("x: contacts @ contacts", "two matrices"),
        ("x: transpose(risk)", "needs a square matrix"),
        ("x: unused(onset)", "takes a 'count'"),
        ("x: " + "(" * 101 + "1" + ")" * 101, "limit of 100 deep"),
        ("x: " + "1+" * 2500 + "1", "limit of 5,000 characters"),
    ],
    "flows": [
        ("x: {from: S, to: I}", "needs a 'rate', a 'count' or a 'fraction'"),
        ("x: {from: S, to: I, rate: 1, count: 1}", "and only one"),
        ("x: {from: S, to: I, rat: 1}", "Did you mean 'rate'?"),
        ("x: {rate: 1}", "either 'from' and 'to', or 'moves'"),
        ("x: {from: S, moves: {S: I}, rate: 1}", "either 'from' and 'to', or 'moves'"),
        ("x: {from: S, to: [I, D], rate: 1}", "should be one compartment"),
        ("x: {from: S, to: , rate: 1}", "should be one compartment"),
        ("x: {from: s, rate: 1}", "Did you mean 'S'?"),
        ("x: {from: age, rate: 1}", "no compartment 'age'"),
        ("x: {from: S, to: {onset: 1}, rate: 1}", "no compartment 'onset'"),
        ("x: {from: S + I, rate: 1}", "no compartment 'S + I'"),
        ("x: {to: D, rate: 1}", "per person, but no 'from'"),
        ("x: {from: S, rate: -1}", "The rate of 'x' is negative"),
        ("x: {from: S, rate: contacts}", "This is a matrix"),
        ("x: {from: S, rate: cumulative(I)}", "in outputs only"),
        ("x: {from: S, rate: reproduction_number()}", "in outputs only"),
        ("x: {from: S, rate: doses}", "only outputs and other counts"),
        ("x: {from: S, to: E, rate: 1}", "does not say which 'variant'"),
        ("x: {to: S, count: 1}", "does not say which 'age'"),
        ("x: {from: S, to: {I: 0.5, D: 0.4}, rate: 1}", "add up to 0.9"),
        ("x: {from: S, to: {I: 1.5, D: -0.5}, rate: 1}", "The share of D is negative"),
        ("x: {from: S, to: {I: fitness}, rate: 1}", "but those who move are not"),
        ("x: {moves: {S: I, S.old: D}, count: 1}", "hold the same people"),
        ("x: {moves: {S: I, D: D}, count: risk}", "only some of its sources"),
        ("x: {moves: {S: E.a, I: E.b}, count: fitness}", "end in different labels"),
        ("x: {from: S, rate: 1, priority: [old]}", "Only a count"),
        ("x: {from: S, to: I, rate: risk * S * I / (S + I), infection: true}", "leave out"),
        ("x: {from: I, rate: (1 - risk) risk}", "a product needs its *"),
        ("x: {from: I, rate: 2 × risk}", "Write it as *"),
        ("x: {from: I, rate: reproduction_number}", "needs its brackets"),
        ("x: {to: D, count: 1, up_to: 5}", "Only a flow taken from"),
        ("x: {to: D, count: 1, reserved: risk}", "Only a count"),
        ("x: {from: [], rate: 1}", "needs either 'from'"),
        ("x: {from: [S, S], rate: 1}", "hold the same people"),
        ("x: {from: S, to: I, along: age, rate: 1}", "keep their compartment"),
        ("x: {from: D, along: age, rate: 1}", "'D' is not by age"),
        ("x: {from: S, along: ages, rate: 1}", "Did you mean 'age'?"),
        ("x: {from: S, along: age, rate: 1, stages: 2}", "use more labels"),
        ("x: {from: S, count: 1, stages: 2}", "Only a rate"),
        ("x: {from: S, rate: 1, stages: risk}", "cannot be a parameter"),
        ("x: {from: S, rate: 1, stages: 2.5}", "whole"),
        ("x: {from: S, fraction: 80}", "like 0.8 for 80%"),
        ("x: {to: D, fraction: 0.5}", "but no 'from'"),
        ("x: {from: S, fraction: 0.5, infection: true}", "cannot count as infections"),
        ("""x: {from: S, fraction: 'yearly("31-12")'}""", "month and then the day"),
        ("x: {from: S, fraction: yearly(2021-09-01)}", "month and then the day"),
        ("x: {from: S, count: 1, up_to: -5}", "'up_to' is negative"),
        ("x: {from: S, count: 1, up_to: [1, 2]}", "define a parameter"),
        ("x: {from: S, count: 1, up_to: cumulative(I)}", "in outputs only"),
        ("x: {from: S, count: 1, up_to: fitness}", "but the source S is not"),
        ("x: {from: S, count: 1, reserved: fitness}", "but the source S is not"),
        ("x: {from: S, count: 1, priority: fitness}", "but the source S is not"),
        ("x: {from: S, count: 1, priority: old}", "write [old]"),
        ("x: {from: S, count: 1, priority: []}", "has no tiers"),
        ("x: {from: S, count: 1, priority: [old, []]}", "is empty"),
        ("x: {from: S, count: 1, priority: [{age: }]}", "is empty"),
        ("x: {from: S, count: 1, priority: [olde]}", "Did you mean 'old'?"),
        ("x: {from: S, count: 1, priority: [{age: a}]}", "no age label 'a'"),
        ("x: {from: S, count: 1, priority: [{from: I}]}", "no source 'I'"),
        ("x: {from: Q, count: 1, priority: [a]}", "like {variant: a}"),
    ],
    "switches": [
        ("x: {stop: D > 1}", "lacks 'start'"),
        ("x: {start: I > 1}", "like sum(H) > 400"),
        ("x: {start: D}", "is not a condition"),
        ("x: {start: D > 1, delay: D}", "a number of days"),
        ("x: {start: D > 1, at_least: -1}", "is negative"),
        ("x: {start: reproduction_number() > 1}", "found after the run"),
        ("D: {start: D > 1}", "already the name"),
    ],
    "outputs": [
        ("x: today % 7", "yearly("),
        ("x: day_of_year(today)", "yearly("),
        ("x: t", "'today'"),
        ("x: delay(D, 3)", "delayed(x, 7)"),
        ("x: D == 2", "Compare with"),
        ("x: if(D = 2, 1, 0)", "Compare with"),
        ("x: not (D > 1)", "1 - (condition)"),
        ('x: exp("1")', "without quotes"),
        ("x: {about: Cases}", "lacks 'value'"),
        ("age: S", "already the name of one of the dimensions"),
    ],
}


@pytest.fixture
def load(tmp_path):
    def load(**lines):
        path = tmp_path / "model.yaml"
        path.write_text(TEMPLATE.format_map(dict.fromkeys(SECTIONS, "") | lines), "utf-8")
        return load_model(path)

    return load


def line_of(section):
    return TEMPLATE.splitlines().index(f"  {{{section}}}") + 1


@pytest.mark.parametrize(
    ("section", "text", "words"),
    [
        pytest.param(section, text, words, id=text[:60])
        for section, cases in MISTAKES.items()
        for text, words in cases
    ],
)
def test_a_mistake_is_shown_at_its_line(load, section, text, words):
    line, message = only_problem(load, **{section: text})
    assert words in message
    assert line == line_of(section)


def test_three_mistakes_are_listed_together(load):
    lines = {"parameters": "p: many", "flows": "f: {from: Z, rate: 1}", "outputs": "o: nothing"}
    assert [p.place.line for p in problems_of(load, **lines)] == list(map(line_of, lines))


def test_what_builds_on_a_mistake_is_not_blamed_too(load):
    line, _ = only_problem(
        load,
        dimensions="town: []",
        parameters="p: {by: town, value: 1}",
        compartments="X: {by: town}",
        formulas="y: p * X",
        flows="f: {from: X, rate: y}",
        outputs="o: f",
    )
    assert line == line_of("dimensions")


def test_a_circle_is_spelt_out(load):
    _, message = only_problem(load, formulas="p: sum(f)", flows="f: {from: S, rate: p}")
    assert "f uses p uses f" in message


@pytest.mark.parametrize(
    "text",
    [
        "__import__('os').mkdir('made')",
        "open('made', 'w')",
        "eval('1')",
        "S.__class__",
        "(lambda: 1)()",
        "[x for x in S]",
        "1; 2",
    ],
)
def test_an_expression_cannot_run_python(text, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (problem,) = problems_of(define_model, compartments={"S": 1}, flows={}, outputs={"x": text})
    assert str(problem.place) == "model.outputs.x"
    assert not list(tmp_path.iterdir())


WIDE = {name: range(200) for name in "xyz"}


@pytest.mark.parametrize(
    ("written", "words"),
    [
        ({"compartments": {}}, "no compartments"),
        ({"dimensions": WIDE, "compartments": {"S": {"by": [*WIDE]}}}, "8,000,000 states"),
        ({"dimensions": WIDE, "parameters": {"p": {"by": [*WIDE]}}}, "limit of 1,000,000"),
        (
            {
                "dimensions": WIDE,
                "parameters": {f"p{name}": {"by": name} for name in WIDE},
                "outputs": {"product": "px * py * pz"},
            },
            "more cells than the limit",
        ),
        ({"parameters": {f"p{i}": 1 for i in range(2000)}}, "limit of 2,000"),
        ({"dimensions": {f"d{i}": ["x"] for i in range(13)}}, "limit of 12"),
    ],
)
def test_a_model_past_a_limit_is_refused(written, words):
    _, message = only_problem(define_model, **{"compartments": {"S": 1}, "flows": {}} | written)
    assert words in message


@pytest.mark.parametrize(
    ("compartments", "flows", "words"),
    [
        ({"B": {"change": 1}}, {"x": {"from": "B", "rate": 1}}, "a term of its 'change'"),
        ({"S": 1, "M": {"of": "flies"}}, {"x": {"from": "S", "to": "M", "rate": 1}}, "same 'of'"),
        ({"E": 1}, {n: {"from": "E", "rate": 1, "stages": 2} for n in "xy"}, "both divide 'E'"),
        (
            {"S": 1},
            {"x": {"from": "S", "fraction": 0.1}, "y": {"from": "S", "count": "x"}},
            "'x' is a fraction, which only outputs can use",
        ),
    ],
)
def test_words_that_do_not_go_together(compartments, flows, words):
    assert words in only_problem(define_model, compartments=compartments, flows=flows)[1]
