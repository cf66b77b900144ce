"""Each mistake under `allocation` is named, with its cure."""

import pytest
from support.problems import only_problem, problems_of

DATED = {"measures": {"total_deaths": "total(deaths)", "worst": "date_of_peak(deaths)"}}
VACCINATION = {"from": "S", "to": "R", "count": "doses", "priority": "order"}


@pytest.mark.parametrize(
    ("question", "words"),
    [
        ({"minimise": "total_death"}, "Did you mean 'total_deaths'?"),
        ({"minimise": "deaths"}, "like total(deaths)"),
        ({"minimise": "worst"}, "is a date"),
        ({"minimise": "total_deaths / 0"}, "has no value under any strategy"),
        ({"measures": "worst"}, "is a date"),
        ({"front": "total_deaths"}, "two different measures"),
        ({"front": ["total_deaths", "total_deaths"]}, "two different measures"),
        ({"flow": "vaccinatoin"}, "Did you mean 'vaccination'?"),
        ({"flow": "infection"}, "'priority: order'"),
        ({"eligible": [["old", "frail"]]}, "this has 1"),
        ({"eligible": ["olde"]}, "Did you mean 'old'?"),
        ({"eligible": ["old"], "strategies": {"all": 1}}, "'young, well', who are not eligible"),
        ({"strategies": {"current": 1}}, "Choose another name"),
        ({"strategies": {"some": {"old": 1}}}, "has no value for"),
        ({"every": 1}, "90 periods"),
        ({"every": 30, "changes": "2021-02-01"}, "exactly one of"),
        ({"changes": ["2021-01-15", "2021-01-15"]}, "is given twice"),
        ({"starting": "2021-02-01", "changes": "2021-01-15"}, "not a day that this covers"),
        ({"draws": 100}, "rests on neither"),
        ({"vary": {"order": [1, 2]}}, "go under 'strategies'"),
        ({"vary": {"starting": ["2021-02-01"]}}, "in another allocation"),
        ({"vary": {"beta": {"times": [50]}}}, "makes 'beta' 2"),
        ({"vary": {"beta": {"range": [0, 1], "count": 500}}}, "the limit of 100"),
    ],
)
def test_a_mistake(town, question, words):
    assert words in only_problem(town.run, DATED, **question)[1]


@pytest.mark.parametrize(
    ("flows", "question", "words"),
    [
        ({"vaccination": VACCINATION | {"priority": ["old"]}}, {}, "the model has none"),
        ({"booster": VACCINATION}, {}, "Say which, with 'flow'."),
        ({"vaccination": VACCINATION}, {"every": 30}, "'reserved: plan'"),
    ],
)
def test_a_model_that_does_not_suit(town, flows, question, words):
    model = town.keys["model"] | {"flows": town.keys["model"]["flows"] | flows}
    assert words in only_problem(town.study, {"model": model}, **question)[1]


def test_mistakes_are_listed_together(town):
    assert len(problems_of(town.study, minimise="x", front="y", eligible=["z"], every=0)) == 4
