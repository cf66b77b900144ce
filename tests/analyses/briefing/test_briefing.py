"""What a briefing says of a synthetic epidemic, and where it must not say it."""

import functools

import pytest
from support import ward
from support.problems import only_problem

import seawall

pytestmark = pytest.mark.xdist_group("ward")

BRIEFING = {"measures": ["most", "ahead"], "capacity": "beds"}


@functools.cache
def run(beds, growth=0.03):
    asked = {"thresholds": ward.thresholds(beds), "briefing": BRIEFING, "forecast": {"weeks": 8}}
    return seawall.run(ward.study(ward.table(growth), **asked))


def said(*arguments):
    return " ".join(seawall.findings(run(*arguments)))


def test_its_numbers_are_those_of_the_other_tables():
    results = run(25_000)
    told = results.tables["briefing"].set_index(["course", "measure"])
    drawn = results.tables["uncertainty/measures"].set_index(["scenario", "measure"])
    chances = results.tables["uncertainty/chances"].set_index("scenario")["chance"]
    ends = ["value", "lower", "upper"]
    for key in drawn.index:
        assert told.loc[key, ends].tolist() == pytest.approx(drawn.loc[key, ends].tolist())
        assert told.loc[(key[0], "most"), "chance"] == chances[key[0]]
    assert told.loc[("cut", "most"), "cut"] == results.thresholds["value"][0]
    assert told.loc[("cut", "most"), "chance"] == pytest.approx(0.1, abs=0.006)
    assert told.loc[("cut_later", "most"), "chance"] > 0.15


def test_it_tells_each_answer_once():
    peak, held, cut, waiting, cases, fit = seawall.findings(run(25_000))
    seen = ward.table()["severe"].iloc[-1]
    assert "from 26 February 2030 to 22 April 2030, the expected peak is" in peak
    assert f"On 25 February 2030 the count was {seen:,.0f}." in peak
    assert "The chance of needing over 25,000 beds is" in peak
    assert "Infections grow by 23% a week" in held  # exp(7 * 0.03) is 1.234
    assert "with a chance of 90%, transmission must be cut by a further" in cut
    assert "lower than at any time since 1 January 2030, with beta at" in cut
    assert "is not on top of it" in cut
    assert waiting.startswith("The cost of waiting until 12 March 2030")
    assert "if nobody reacts" in cases
    assert fit.startswith("The fit converged")


def test_room_to_ease_holds_only_to_the_last_day_and_has_no_cost_of_waiting():
    assert run(25_000, -0.01).thresholds["value"][0] < 0
    assert "There is room to ease" in said(25_000, -0.01)
    assert "This holds only to 22 April 2030" in said(25_000, -0.01)
    assert "waiting" not in said(25_000, -0.01)
    assert "room to ease" not in said(25_000)


def test_a_cut_that_turns_the_wave_holds_beyond_the_last_day():
    assert "must be cut" in said(15_000)
    assert "holds only" not in said(15_000)


def test_it_says_when_the_beds_are_already_full():
    assert "The 9,000 beds are already full; no return to that level is expected" in said(9_000)
    assert "before any cut can act, no cut in transmission stays within 9,000 beds" in said(9_000)
    assert "chance of needing" not in said(9_000)
    assert "already" not in said(15_000)


def test_the_cut_is_set_beside_the_last_time_that_transmission_was_as_low():
    data = ward.table()
    fall = ward.table(-0.08, 14)
    data.iloc[:14, :2] = (fall * data.iloc[13] / fall.iloc[13]).iloc[:, :2].round()
    keys = ward.keys(data, thresholds=ward.thresholds(25_000), briefing=BRIEFING)
    keys["fit"]["estimate"]["beta"]["smooth"] = "30%"
    found = seawall.findings(seawall.run(seawall.define_study(**keys), only="briefing"))
    assert "as low as in mid-January 2030" in found[2]


def briefed(data=None, beds=25_000, change=(), **keys):
    asked = {"cut": ward.thresholds(beds)["cut"] | dict(change)}
    study = ward.study(data, thresholds=asked, briefing=BRIEFING, **keys)
    results = seawall.run(study, only=["measures", "briefing"])
    return " ".join(seawall.findings(results)), [each.code for each in results.warnings]


def test_an_old_count_does_not_show_that_the_beds_are_full():
    data = ward.table()
    data.loc["2030-02-05":, "severe"] = None
    told, _ = briefed(data, beds=5_000)
    assert "On 4 February 2030 the count was 5,495" in told
    assert "already" not in told


@pytest.mark.parametrize(
    ("between", "words"),
    [
        ([0, 0.01], "No cut in transmission of up to 1% stays"),
        ([0.6, 1], "it is enough to cut by 60%, the least that was tried"),
    ],
)
def test_it_claims_nothing_beyond_the_range_searched(between, words):
    assert words in briefed(change={"between": between})[0]


def test_a_fit_that_misses_the_last_week_is_a_caution_and_a_warning():
    data = ward.table()
    data.loc["2030-02-19":, "severe"] *= 3
    told, codes = briefed(data, scenarios={"lock": {"set": {"further_cut": 0.5}}})
    assert "last_week_missed" in codes
    assert "Treat this with caution" in told
    assert "under “Lock”" in told
    assert "last_week_missed" not in [each.code for each in run(25_000).warnings]


def test_it_needs_days_ahead():
    study = ward.study(
        end=ward.TODAY, measures={"most": "peak(severe)"}, briefing={"measures": "most"}
    )
    assert "nothing ahead to tell" in only_problem(seawall.run, study)[1]


def test_it_says_when_the_model_foresees_growth_that_is_not_yet_there():
    model = ward.model("beta * (1 + 0.2 * (today > 2030-03-20)) * I / 1e11")
    assert "foresees further growth" in briefed(model=model)[0]
    assert "foresees" not in said(25_000) + said(25_000, -0.01)


def test_a_steep_fall_that_slows_is_not_called_growth():
    study = ward.study(ward.table(-0.095), briefing={"measures": "ahead"})
    headline = seawall.findings(seawall.run(study, only="briefing"))[0]
    assert "Infections fall by 49% a week" in headline  # exp(7 * -0.095) is 0.514
    assert "foresees" not in headline


def test_with_no_limit_the_headline_has_its_interval():
    results = seawall.run(ward.study(briefing={"measures": "ahead"}), only="briefing")
    assert "(95% interval" in seawall.findings(results)[0]
    assert results.tables["briefing"]["chance"].isna().all()


def test_the_report_opens_in_a_browser(open_report):
    headings = open_report(run(25_000)).locator("h2").all_text_contents()
    assert headings[1].startswith("The coming weeks")


@pytest.mark.parametrize(
    ("briefing", "words"),
    [
        ({"measures": "mots"}, "Did you mean 'most'"),
        ({"measures": []}, "the headline first"),
        (BRIEFING, "No threshold keeps 'most' within a number"),
    ],
)
def test_a_mistake_is_explained(briefing, words):
    assert words in only_problem(ward.study, briefing=briefing)[1]


def test_it_needs_a_projection():
    keys = {key: x for key, x in ward.keys(briefing=BRIEFING).items() if key != "projection"}
    assert "Add 'projection: {}'" in only_problem(seawall.define_study, **keys)[1]
