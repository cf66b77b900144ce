"""The influenza model against answers from elsewhere."""

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.optimize import brentq, fixed_point

import seawall

pytestmark = pytest.mark.xdist_group("influenza")

MODEL = seawall.load_model("influenza")
GIVEN = {name: parameter.value for name, parameter in MODEL.parameters.items()}
PEOPLE, CONTACTS, EFFICACY = GIVEN["population"], GIVEN["contacts"], GIVEN["efficacy"]


def radius(matrix):
    return max(abs(np.linalg.eigvals(matrix)))


def run(r0, settings, end="2030-12-31", **keys):
    risk = r0 / GIVEN["infectious_days"] / radius(CONTACTS)
    settings = {"risk": risk, "seeded": 1e-9} | settings
    study = seawall.define_study(start="2030-01-01", end=end, model=MODEL, set=settings, **keys)
    return seawall.run(study)


def infected(results):
    return results.trajectories["infections"].sel(scenario="baseline").sum("date").values / PEOPLE


def test_the_default_risk_gives_the_reproduction_number_in_its_source():
    assert GIVEN["risk"] * GIVEN["infectious_days"] * radius(CONTACTS) == pytest.approx(1.46, 1e-5)


def test_final_sizes_are_those_of_the_r_package_finalsize():
    printed = [0.4160682, 0.6888703, 0.5379381, 0.4639496, 0.3042623]
    assert infected(run(1.5, {})) == pytest.approx(printed, abs=2e-6)


@pytest.mark.parametrize("coverage", [[0, 0.5, 0, 0, 0], [0.1, 0.2, 0.3, 0.4, 1]])
def test_final_sizes_after_vaccination_solve_the_final_size_equation(coverage):
    unprotected, spread = 1 - EFFICACY * coverage, 1.8 * CONTACTS / radius(CONTACTS)
    expected = fixed_point(
        lambda z: unprotected * -np.expm1(-spread @ z), unprotected, method="iteration"
    )
    assert infected(run(1.8, {"coverage": coverage}, "2031-06-30")) == pytest.approx(
        expected, rel=1e-5
    )


@pytest.mark.parametrize(("r0", "efficacy"), [(1.46, 0.6), (4, 0.9)])
def test_herd_immunity_has_its_closed_form(r0, efficacy):
    herd = {"lowest": "coverage", "keep": "peak(rt) <= 1"}
    results = run(r0, {"efficacy": efficacy}, "2030-01-02", thresholds={"herd": herd})
    assert results.thresholds["value"].item() == pytest.approx((1 - 1 / r0) / efficacy, abs=1e-4)


def test_herd_immunity_with_a_weaker_vaccine_for_the_old(built_in):
    def rt(coverage):
        return 1.46 * radius((1 - coverage * EFFICACY)[:, None] * CONTACTS) / radius(CONTACTS)

    found = built_in("influenza").thresholds.set_index("threshold")["value"]["herd_immunity"]
    assert found == pytest.approx(brentq(lambda coverage: rt(coverage) - 1, 0, 1), abs=1e-4)


@pytest.mark.parametrize(
    ("scenario", "tiers"),
    [("children_first", [[1], [4], [0, 2, 3]]), ("old_first", [[4], [1], [0, 2, 3]])],
)
def test_a_campaign_agrees_with_scipy(built_in, scenario, tiers):
    """Here doses are blind to infection, so each tier's turn is known beforehand."""
    severe = GIVEN["ill_share"] * GIVEN["admitted_share"]
    opens, pace, day = np.zeros(5), np.zeros(5), 14
    for tier in tiers:
        opens[tier], pace[tier] = day, 150_000 / PEOPLE[tier].sum()
        day += 0.75 / pace[tier[0]]

    def change(t, state):
        escaped, E, I, H, _ = state.reshape(5, 5)
        S = escaped * PEOPLE * (1 - EFFICACY * np.clip(pace * (t - opens), 0, 0.75))
        force = 1.46 / 2 / radius(CONTACTS) * CONTACTS @ (I / PEOPLE)
        deaths = GIVEN["fatality"] * H / 6
        return np.r_[-force * escaped, force * S - E, E - I / 2, severe * I / 2 - H / 6, deaths]

    start = np.r_[np.full(5, 1 - 1e-6), np.zeros(5), 1e-6 * PEOPLE, np.zeros(10)]
    states = solve_ivp(change, (0, 365), start, t_eval=range(366), rtol=1e-7).y.reshape(5, 5, -1)
    ours = built_in("influenza").measures.set_index(["scenario", "measure"])["value"][scenario]
    assert ours["peak_severe"] == pytest.approx(states[3].sum(axis=0).max(), rel=2e-3)
    assert ours["deaths_in_all"] == pytest.approx(states[4, :, -1].sum(), rel=2e-3)


def test_the_report_opens_in_a_browser(open_report, built_in):
    sections = open_report(built_in("influenza")).locator("h2").all_text_contents()
    assert {"Thresholds"} <= set(sections)
