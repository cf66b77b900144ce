"""Reproduction numbers against dense matrices that NumPy makes without the engine."""

import numpy as np
import pytest
from hypothesis import Phase, given, settings
from scipy.optimize import brentq
from support.random_models import WORDS, closed_models
from support.simulating import generation, inputs_of, named, period, run_batch, simulate

from seawall.engine import reproduction
from seawall.engine.dense_radii import spectral_radii
from seawall.engine.sparse_radii import sparse_radii
from seawall.engine.states import States
from seawall.model import define_model

GROUPS = ["age", "region"]


def radius(matrix):
    return np.abs(np.linalg.eigvals(matrix)).max()


class Landscape:
    """Ages in regions, with stages, ageing, travel, births, water and midges, all at random."""

    def __init__(self, seed):
        random = np.random.default_rng(seed)
        self.ages, self.regions, self.stages = map(int, random.integers([2, 2, 1], [5, 8, 4]))
        a, r = self.ages, self.regions

        def some(scale, *sizes):
            return scale * random.random(sizes) * (random.random() < 0.7)

        self.values = {
            "people": random.uniform(50, 500, (a, r)),
            "contacts": random.random((a, a)) / a,
            "mixing": 0.3 * np.eye(r) + some(0.1, r, r) * (random.random((r, r)) < 0.5),
            "trips": some(0.3, r, r) * (random.random((r, r)) < 0.5),
            "older": some(0.05, a),
            "cure": random.uniform(0.1, 0.4, a),
            "born": some(0.03),
            "shed": some(0.01, r),
            "meals": some(0.02, r),
        }

    def model(self):
        by = dict.fromkeys(("older", "cure"), "age") | dict.fromkeys(("shed", "meals"), "region")
        by |= {"people": GROUPS, "contacts": ["age"] * 2, "born": []}
        by |= dict.fromkeys(("mixing", "trips"), ["region"] * 2)
        force = "mixing @ (contacts @ (I / people)) + (W + M) / 1000"
        return define_model(
            dimensions={
                "age": [f"a{i}" for i in range(self.ages)],
                "region": [f"r{i}" for i in range(self.regions)],
            },
            parameters={x: {"by": by[x], "value": y.tolist()} for x, y in self.values.items()},
            compartments={
                "S": {"by": GROUPS, "initial": "people"},
                "E": {"by": GROUPS[::-1]},
                "I": {"by": GROUPS},
                "W": {"by": "region", "change": "shed * sum(I, age) - W / 4"},
                "U": {"by": "region", "initial": 100, "of": "midges"},
                "M": {"by": "region", "of": "midges"},
            },
            flows={
                "infection": {"from": "S", "to": "E", "rate": force, "infection": True},
                "births": {"to": "E.a0", "count": "born * sum(I, age)", "infection": True},
                "meal": {"from": "U", "to": "M", "rate": "meals * I.a1 / 100", "infection": True},
                "death": {"from": "M", "rate": 0.1},
                "onset": {"from": "E", "to": "I", "rate": 0.5},
                "recovery": {"from": "I", "rate": "cure", "stages": self.stages},
                "ageing": {"from": ["E", "I"], "along": "age", "rate": "older"},
                "travel": {"from": ["E", "I"], "along": "region", "rate": "trips"},
            },
            outputs={"all": "reproduction_number()", "typed": "reproduction_number(S)"},
        )

    def changes(self, x):
        """With nobody infected yet: infections of the susceptible, other infections, and moves."""
        v, a, r, k = self.values, self.ages, self.regions, self.stages
        e, i, w, m = np.split(x, np.cumsum([a * r, k * a * r, r]))
        e, i = e.reshape(a, r), i.reshape(k, a, r)
        ill = i.sum(axis=0)

        def moving(people):
            ageing = v["older"][:, None] * people
            change = people @ v["trips"].T - people * v["trips"].sum(axis=0) - ageing
            change[..., 1:, :] += ageing[..., :-1, :]
            return change

        force = v["contacts"] @ (ill / v["people"]) @ v["mixing"].T + (w + m) / 1000
        births = np.outer(np.arange(a) == 0, v["born"] * ill.sum(axis=0))
        passing = k * v["cure"][:, None] * i
        progress = np.concatenate([0.5 * e[None], passing[:-1]]) - passing
        parts = (
            (v["people"] * force, 0 * i, 0 * w, 0 * m),
            (births, 0 * i, 0 * w, v["meals"] * ill[1]),
            (moving(e) - 0.5 * e, moving(i) + progress, v["shed"] * ill.sum(0) - w / 4, -0.1 * m),
        )
        return [np.concatenate(part, axis=None) for part in parts]

    def jacobians(self):
        size = self.regions * (self.ages * (1 + self.stages) + 2)
        return np.transpose([self.changes(x) for x in np.eye(size)], (1, 2, 0))


@pytest.mark.parametrize("most_for_dense", [0, 1000])
@pytest.mark.parametrize("seed", range(10))
def test_random_models(seed, most_for_dense, monkeypatch):
    monkeypatch.setattr(reproduction, "_MOST_FOR_DENSE", most_for_dense)
    landscape = Landscape(seed)
    model, (own, other, moves) = landscape.model(), landscape.jacobians()
    found = generation(model)
    stays = np.linalg.inv(-moves)
    values, vectors = np.linalg.eig((own + other) @ stays)
    top = values.real.argmax()
    days = (np.linalg.solve(vectors, (own + other) @ stays @ stays @ vectors) / values[top])[
        top, top
    ]
    assert found.number == pytest.approx(values[top].real, rel=1e-6)
    assert found.days == pytest.approx(days.real, rel=1e-3)
    typed = radius(own @ np.linalg.inv(-moves - other))
    assert found.of_people.number == pytest.approx(typed, rel=1e-6)
    is_unstable = np.linalg.eigvals(own + other + moves).real.max() > 0
    assert (found.number > 1) == (found.of_people.number > 1) == is_unstable


@settings(max_examples=8, phases=[Phase.generate])
@given(closed_models(words=WORDS))
def test_products_and_entries_are_of_one_matrix_in_models_with_every_word(written):
    model = define_model(**written)
    factors = reproduction.factors(model, ())
    start = States.at_start(model, period(1), inputs_of(model, 1, {}))
    entered = np.flatnonzero(factors.groups(()) >= 0)
    iterated = sparse_radii(factors, [entered], start, None)
    assert iterated == pytest.approx(reproduction.Radius(factors).of(start), rel=1e-6)


AGES, REGIONS, DAYS = 4, 30, 12
CONTACTS = np.exp(-np.abs(np.subtract.outer(range(AGES), range(AGES))))
WITHIN = radius(CONTACTS)
RING = np.roll(np.eye(REGIONS), 1, axis=0)


@pytest.fixture(scope="module")
def country():
    """Nobody is infected, so only the parameters change the number."""
    square = {"by": ["region", "region"], "value": 0}
    return define_model(
        dimensions={"age": list("abcd"), "region": [f"r{i}" for i in range(REGIONS)]},
        parameters={
            "contacts": {"by": ["age", "age"], "value": CONTACTS.tolist()},
            "beta": {"by": "region", "value": 0.2},
            "cure": 0.25,
            "mixing": square,
            "trips": square,
        },
        compartments={"S": {"by": GROUPS, "initial": 1}, "I": {"by": GROUPS}},
        flows={
            "infection": {
                "from": "S",
                "to": "I",
                "rate": "beta * (mixing @ (contacts @ I))",
                "infection": True,
            },
            "recovery": {"from": "I", "rate": "cure"},
            "travel": {"from": "I", "along": "region", "rate": "trips"},
        },
        outputs={"rt": "reproduction_number()", "local": "reproduction_number(region)"},
    )


def passing_lead(day):
    """Nearly equal, and highest in another region each day."""
    return 0.2 + 1e-4 * np.roll(np.linspace(0, 1, REGIONS), 7 * day)


HARD = {
    "unlinked": {"beta": passing_lead},
    "weakly mixed": {"beta": passing_lead, "mixing": np.eye(REGIONS) + 1e-5 * (RING + RING.T)},
    "little travel": {"beta": passing_lead, "trips": 1e-6 * (RING + RING.T)},
    "fast daily travel": {"beta": passing_lead, "trips": lambda day: day * RING},
    "periodic": {"beta": passing_lead, "mixing": RING},
    "one way": {"trips": 0.1 * np.tril(RING)},
    "no cycle": {"mixing": np.tril(RING)},
    "closed on some days": {"beta": lambda day: 0.2 * (day % 2), "cure": lambda day: 1 + day},
    "links cut on some days": {"beta": passing_lead, "trips": lambda day: day % 2 * RING},
    "a region with no infection": {"beta": 0.2 * (np.arange(REGIONS) > 0), "trips": 0.1 * RING},
    "daily mixing": {"beta": passing_lead, "mixing": lambda day: np.eye(REGIONS) + day * RING.T},
}


LIMITS = {
    "as they are": {},
    "too large to split": {"reproduction._MOST_ENTRIES": 0, "sparse_radii._FEW_GROUPS": 0},
    "little at once": {"sparse_radii._MOST_INVERTED": 20_000, "dense_radii.MOST_NUMBERS": 50_000},
}


@pytest.mark.parametrize("limits", LIMITS)
@pytest.mark.parametrize("name", HARD)
def test_large_models_that_mislead_plain_iteration(country, name, limits, monkeypatch):
    for limit, value in LIMITS[limits].items():
        monkeypatch.setattr(f"seawall.engine.{limit}", value)
    values = {"beta": 0.2, "cure": 0.25, "mixing": np.eye(REGIONS), "trips": 0 * RING} | HARD[name]

    def between_regions(day):
        beta, cure, mixing, trips = (x(day) if callable(x) else x for x in values.values())
        leaving = np.diag(cure + trips.sum(axis=0)) - trips
        return WITHIN * np.reshape(beta, (-1, 1)) * mixing @ np.linalg.inv(leaving)

    run, matrices = simulate(country, DAYS, **values), list(map(between_regions, range(DAYS)))
    assert run["rt"] == pytest.approx(list(map(radius, matrices)), rel=1e-6)
    assert run["local"] == pytest.approx(np.array(list(map(np.diag, matrices))), rel=1e-6)


def wave(day):
    """Equal, but for the regions that an epidemic has been through."""
    return np.where(np.arange(REGIONS) < 2 * day, 0.05, 0.2)


@pytest.fixture
def no_arnoldi(monkeypatch):
    """For these matrices, Arnoldi's iteration and the last resort after it are very slow."""
    monkeypatch.delattr("seawall.engine.sparse_radii.iterate")


@pytest.mark.usefixtures("no_arnoldi")
@pytest.mark.parametrize("link", [1e-4, 0.02, 1])
@pytest.mark.parametrize("way", ["mixing", "trips"])
def test_a_one_way_ring_solves_its_characteristic_equation(country, way, link):
    def expected(beta):
        """Once round the ring, the ratios of the infected in neighbours multiply to 1."""
        if way == "mixing":
            own, passed = beta / 0.25, lambda x: link * beta / 0.25
        else:
            own, passed = beta / (0.25 + link), lambda x: x * link / (0.25 + link)
        return brentq(lambda x: np.prod((x - own) / passed(x)) - 1, own.max(), 10, maxiter=500)

    values = {"mixing": np.eye(REGIONS), "trips": 0 * RING}
    values[way] += link * RING
    found = simulate(country, DAYS, beta=wave, **values)["rt"] / WITHIN
    roots = [expected(wave(day)) for day in range(DAYS)]
    assert found == pytest.approx(roots, rel=1e-6)
    leaving = np.diag(0.25 + values["trips"].sum(axis=0)) - values["trips"]
    whole = [wave(day)[:, None] * values["mixing"] @ np.linalg.inv(leaving) for day in range(DAYS)]
    assert spectral_radii(np.array(whole)) == pytest.approx(roots, rel=1e-9)


@pytest.mark.usefixtures("no_arnoldi")
@pytest.mark.parametrize("back", [0, 1e-6, 0.002, 0.02])
def test_a_chain_of_equal_regions_has_the_radius_of_a_tridiagonal_matrix(country, back):
    mixing = np.eye(REGIONS) + 0.02 * np.eye(REGIONS, k=-1) + back * np.eye(REGIONS, k=1)
    between = 1 + 2 * np.sqrt(0.02 * back) * np.cos(np.pi / (REGIONS + 1))
    expected = WITHIN * 0.2 / 0.25 * between
    assert simulate(country, 1, mixing=mixing)["rt"] == pytest.approx(expected, rel=1e-6)


@pytest.mark.usefixtures("no_arnoldi")
def test_the_weakly_linked_dimension_need_not_be_the_largest(country):
    contacts = np.eye(AGES) + 1e-3 * np.roll(np.diag([1, 2, 3, 4]), 1, axis=0)
    run = simulate(country, 1, contacts=contacts, mixing=np.full((REGIONS, REGIONS), 1 / REGIONS))
    assert run["rt"] == pytest.approx(0.8 * (1 + 1e-3 * 24**0.25), rel=1e-6)


def test_a_large_models_number_is_infinite_with_no_recovery(country):
    assert simulate(country, 1, cure=0, mixing=np.eye(REGIONS))["rt"][0] == np.inf


def test_a_large_models_number_does_not_depend_on_the_batch(country):
    one = {"beta": passing_lead, "mixing": np.eye(REGIONS) + 0.01 * RING}
    batch = run_batch(country, DAYS, [{"mixing": lambda day: day * RING}, one])
    assert (named(country, batch, 1)["rt"] == simulate(country, DAYS, **one)["rt"]).all()
