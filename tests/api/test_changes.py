"""Changes to a study's file, given to `load_study`."""

import pytest
from ruamel.yaml import YAML
from support.problems import only_problem
from support.studies import EXAMPLES

import seawall

SCHOOL = EXAMPLES / "school.yaml"
BETA, GAMMA = {"between": [1, 3]}, {"between": [0.1, 1]}

pytestmark = pytest.mark.filterwarnings("error::UserWarning")


def bounds(study, fit="baseline"):
    return {each.target.name: each.between for each in study.fits[fit].free_parameters}


@pytest.fixture
def named(tmp_path):
    """The school with two fits, two series to match, and its sweeps in a file of their own."""
    keys = YAML(typ="base").load(SCHOOL)
    keys["model"]["outputs"]["ill"] = "I"
    keys["fit"]["match"]["ill"] = keys["fit"]["match"]["in_bed"]
    keys |= {"fit": {"first": keys["fit"], "v1.5": keys["fit"]}, "sweeps": "sweeps.yaml"}
    keys["data"]["counted"]["file"] = str(EXAMPLES / "school.csv")
    keys["measures"] = {"most": "peak(in_bed)"}
    (tmp_path / "sweeps.yaml").write_text("a: {vary: {beta: [1, 2]}}\nb: {vary: {beta: [3]}}")
    YAML().dump(keys, tmp_path / "study.yaml")
    return tmp_path


def test_estimates_that_are_dropped_are_named_at_the_callers_line():
    with pytest.warns(UserWarning, match=r"drops 'gamma'.*'fit\.estimate\.NAME'") as caught:
        study = seawall.load_study(SCHOOL, fit={"estimate": {"beta": BETA}})
    assert bounds(study) == {"beta": (1, 3)}
    assert [each.filename for each in caught] == [__file__]


def test_so_are_the_matches_of_a_named_fit(named):
    match = {"in_bed": {"data": "counted", "likelihood": "poisson"}}
    fit = {"estimate": {"beta": BETA, "gamma": GAMMA}, "match": match}
    with pytest.warns(UserWarning, match=r"'fit\.first\.match', and so drops 'ill'") as caught:
        seawall.load_study(named, fit={"first": fit})
    assert len(caught) == 1


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"fit": {"estimate": {"beta": BETA, "gamma": GAMMA}}}, [(1, 3), (0.1, 1)]),
        ({"fit": {"until": "1978-02-01"}}, [(0.1, 5), (0.05, 2)]),
        ({"fit.estimate.beta": BETA}, [(1, 3), (0.05, 2)]),
        ({"fit.estimate.gamma.between": [0.1, 1]}, [(0.1, 5), (0.1, 1)]),
        ({"fit.estimate.gamma": None}, [(0.1, 5)]),
        ({"fit.estimate": {"beta": BETA}}, [(1, 3)]),
    ],
)
def test_what_drops_nothing_unasked_is_quiet(changes, expected):
    assert list(bounds(seawall.load_study(SCHOOL, **changes)).values()) == expected


def test_a_name_can_have_dots(named):
    study = seawall.load_study(named, **{"fit.v1.5.estimate.beta": BETA}, scenarios={"first.b": {}})
    assert (bounds(study)["beta"], bounds(study, "v1.5")["beta"]) == ((0.1, 5), (1, 3))
    assert "first.b" in study.scenarios
    model = {"dimensions": {"dose": ["0.5"]}, "parameters": {"x": {"by": "dose", "value": 1}}}
    model |= {"compartments": {"S": 1}, "flows": {}, "outputs": None}
    changes = {"model": model, "fit": None, "set": {"x": 2}, 'set.x["0.5"]': 3}
    assert len(seawall.load_study(SCHOOL, **changes).settings) == 2


def test_a_section_in_a_file_of_its_own_is_replaced_with_a_warning_or_changed_by_path(named):
    sweep = {"vary": {"beta": [1]}}
    with pytest.warns(UserWarning, match=r"drops what is in sweeps\.yaml.*'sweeps\.NAME'"):
        assert list(seawall.load_study(named, sweeps={"c": sweep}).sweeps) == ["c"]
    study = seawall.load_study(named, **{"sweeps.a": None, "sweeps.c": sweep})
    assert list(study.sweeps) == ["b", "c"]
    assert seawall.load_study(named, **{"sweeps.a.vary.beta": [1, 2, 3]}).sweeps["a"].runs == 3


@pytest.mark.parametrize(
    ("path", "value", "words"),
    [
        ("fit.estimate.bta.between", [1, 2], "Did you mean 'beta'"),
        ("fit.estimate.beta.betwen", None, "Did you mean 'between'"),
        ("fit.estimate.beta.between.0", 1, "End the path at 'between'"),
        ("fit.estimate.beta.between", [2, 1], "a lower and then a higher"),
    ],
)
def test_a_wrong_path_is_refused(path, value, words):
    problem = " ".join(map(str, only_problem(seawall.load_study, SCHOOL, **{path: value})))
    assert words in problem
