"""Small valid models in which nobody enters or leaves, for property tests."""

import numpy as np
from hypothesis import strategies as st

MAX_CELLS = 60
"""Of one compartment, so that the oracle stays quick."""
WORDS = (
    "stages",
    "along",
    "fraction",
    "at_most",
    "up_to",
    "switches",
    "change",
    "vectors",
    "delayed",
)
"""They bring lists of sources, `yearly`, `per` and `of` with them."""


@st.composite
def closed_models(draw, *, counts=True, words=()):
    """The keywords of `define_model`. With `counts=False`, every flow has a rate.

    `words` are those of `WORDS` that it is to use.

    The outputs are `people`, which never changes, `cases`, `so_far` and `recovered`, and for each
    count `NAME_given` and `NAME_unused`. These add up to `NAME_supply`, which is there unless the
    count depends on the state.
    """
    builder = _Builder(draw, needs_host="along" in words)
    builder.add_infection()
    builder.add_progress()
    if counts:
        builder.add_vaccination()
        if draw(st.booleans()):
            builder.add_importation()
    for word in (word for word in WORDS if word in words):
        getattr(builder, f"add_{word}")()
    return builder.model


class _Builder:
    def __init__(self, draw, needs_host):
        self.draw = draw
        self.numbers = np.random.default_rng(draw(st.integers(0, 2**16)))
        self.labels = {}
        room = MAX_CELLS
        for name in ("age", "region", "variant")[: draw(st.integers(needs_host, 3))]:
            size = draw(st.integers(1, min(9, room)))
            self.labels[name] = [f"{name}{i}" for i in range(size)]
            room //= size
        self.all = list(self.labels)
        self.host = self.some(self.all) or self.all[:needs_host]
        self.strain = [name for name in self.all if name not in self.host]
        self.model = {
            "dimensions": self.labels,
            "parameters": {},
            "compartments": {
                "S": self.compartment(self.host, 100, 1000),
                "V": {"by": self.host},
                "E": {"by": self.all},
                "I": self.compartment(self.all, 1, 10),
                "H": {"by": self.some(self.all)},
                "R": self.compartment(self.host, 0, 100),
                "W": {"by": self.some(self.host)},
            },
            "formulas": {"everyone": " + ".join(f"sum({name})" for name in "SVEIHRW")},
            "flows": {},
            "outputs": {"people": "everyone"},
        }

    def maybe(self):
        return self.draw(st.booleans())

    def one(self, options):
        return self.draw(st.sampled_from(options))

    def some(self, names):
        """A part of `names`, in any order."""
        return [name for name in self.draw(st.permutations(names)) if not self.maybe()]

    def values(self, by, lowest, highest):
        sizes = [len(self.labels[name]) for name in by]
        return np.round(self.numbers.uniform(lowest, highest, sizes), 4).tolist()

    def compartment(self, by, lowest, highest):
        return {"by": by, "initial": self.values(by, lowest, highest)}

    def parameter(self, name, by, lowest, highest):
        self.model["parameters"][name] = {"by": by, "value": self.values(by, lowest, highest)}
        return name

    def selecting(self, compartment, by):
        return compartment + "".join(f'["{self.one(self.labels[name])}"]' for name in by)

    def add_infection(self):
        beta = self.parameter("beta", self.some(self.all), 0.1, 1.5)
        infectious = "I"
        if self.host and self.maybe():
            mixing = self.one(self.host)
            infectious = f"({self.parameter('contacts', [mixing, mixing], 0, 2)} @ I)"
        elif self.host and self.maybe():
            infectious = f"sum(I, {', '.join(self.host)})"
        self.model["formulas"]["force"] = f"{beta} * {infectious} / everyone"
        flows = self.model["flows"]
        flows["infection"] = {"from": "S", "to": "E", "rate": "force", "infection": True}
        if self.maybe():
            leak = self.parameter("leak", self.some(self.all), 0, 1)
            to = self.selecting("E", self.some(self.strain))
            flows["escape"] = {"from": "V", "to": to, "rate": f"{leak} * force", "infection": True}

    def add_progress(self):
        flows, hospital = self.model["flows"], self.model["compartments"]["H"]["by"]
        flows["onset"] = {"from": "E", "to": "I", "rate": f"1 / {self.parameter('days', [], 1, 5)}"}
        severe = self.parameter("severe", self.some(self.all), 0, 1)
        flows["outcome"] = {
            "from": "I",
            "to": {"H": severe, "R": f"1 - {severe}"} if self.maybe() else "R",
            "rate": self.parameter("gamma", self.some(self.all), 0.1, 0.8),
        }
        home = self.selecting("R", [name for name in self.host if name not in hospital])
        flows["discharge"] = {"from": "H", "to": home, "rate": 0.1}
        if self.maybe():
            flows["waning"] = {"moves": {"R": "S", "V": "S"}, "rate": "0.02 * (1 + sin(today))"}
        if self.host and self.maybe():
            by = [self.one(self.host)]
            ends = {"from": self.selecting("S", by), "to": self.selecting("S", by)}
            flows["moving"] = {**ends, "rate": 0.05}
        self.model["outputs"] |= {
            "cases": "onset",
            "so_far": "cumulative(sum(infection))",
            "recovered": "outcome.R",
        }

    def add_vaccination(self):
        most = self.one([5, 500, 1e6])
        doses = self.parameter("doses", self.some(self.host), 0, most)
        moves = {"S": {"V": 0.75, "S": 0.25} if self.maybe() else "V"}
        if self.maybe():
            moves["R"] = self.one(["W", "R"])
        if self.maybe():
            moves["E"] = "E"
        flow = {"moves": moves, "count": doses}
        if self.maybe():
            flow["count"] = f"{doses} * sum(I) / everyone"
        if self.maybe():
            names = [*moves, *(label for name in self.host for label in self.labels[name])]
            tier = st.lists(st.sampled_from(names), min_size=1, max_size=3, unique=True)
            flow["priority"] = self.draw(st.lists(tier, min_size=1, max_size=4))
        elif self.maybe():
            self.parameter("draws", self.some(self.host), 0, 1)
            flow["priority"] = "(draws > 0.2) + (draws > 0.5) + (draws > 0.7)"
        if self.maybe():
            flow["up_to"] = self.parameter("willing", self.some(self.host), 0, self.one([10, 900]))
        if self.maybe():
            plan = self.parameter("plan", self.some(self.host), 0.1, 1)
            flow["reserved"] = f"0.8 * {plan} / sum({plan})"
        self.add_count("vaccination", flow, doses if flow["count"] == doses else None)

    def add_importation(self):
        """A count that can have dimensions which its source lacks."""
        by = self.some(self.all)
        arrivals = self.parameter("arrivals", by, 0, self.one([2, 1e4]))
        unfixed = [name for name in self.strain if name not in by or self.maybe()]
        ends = {
            "from": self.selecting("S", self.some(self.host)),
            "to": self.selecting("E", unfixed),
        }
        self.add_count("importation", {**ends, "count": arrivals}, arrivals)

    def add_count(self, name, flow, supply):
        self.model["flows"][name] = flow
        self.model["outputs"] |= {f"{name}_given": name, f"{name}_unused": f"unused({name})"}
        if supply:
            self.model["outputs"][f"{name}_supply"] = supply

    def by(self, compartment):
        return self.model["compartments"][compartment]["by"]

    def add_stages(self):
        for name in self.draw(
            st.sets(st.sampled_from(["onset", "outcome", "discharge"]), min_size=1)
        ):
            self.model["flows"][name]["stages"] = self.one([2, 3, 7])

    def add_along(self):
        along = self.one(self.host)
        if self.maybe():
            size = self.parameter("trips", [along, along], 0, 20)
        else:
            size = self.parameter("trips", [along], 0, 100)
            self.model["parameters"]["trips"]["value"][-1] = 0  # so that nobody leaves
        self.model["parameters"]["trips"]["per"] = "year"
        sources = [name for name in "SVEIHRW" if along in self.by(name)]
        flow = {"from": sources, "along": along}
        flows = self.model["flows"]
        flows["travel"] = flow | {"rate": size}
        flows["term"] = flow | {"fraction": f'{size} * yearly("01-02", "01-03")'}
        flows["bus"] = flow | {"count": f"100 * {size}"}
        self.model["outputs"] |= {name: name for name in ("travel", "term", "bus")}

    def add_fraction(self):
        share = self.parameter("cover", self.some(self.host), 0, 0.25)
        flows = self.model["flows"]
        flows["campaign"] = {
            "from": ["S", "R"],
            "to": "V",
            "fraction": f'{share} * yearly("01-02")',
        }
        flows["sweep"] = {"from": "S", "to": "W", "fraction": "0.2 * sum(S) / everyone"}
        flows["tracing"] = {"from": "I", "to": {"H": 0.5, "R": 0.5}, "fraction": 0.1}
        if self.maybe():
            flows["sweep"]["up_to"] = self.parameter("places", self.some(self.host), 0, 200)
        self.model["outputs"] |= {"campaign": "campaign + sum(sweep)", "traced": "tracing.H"}

    def add_at_most(self):
        compartments, hospital = self.model["compartments"], self.by("H")
        self.model["flows"]["outcome"]["to"] = {"H": 0.5, "R": 0.5}
        limited = self.some(hospital)
        beds = self.parameter("beds", limited, 0, 3)
        home = self.selecting("R", [name for name in self.host if name not in hospital])
        compartments["H"] |= {"at_most": f"{beds} * (1 - on(2021-01-03) / 2)", "otherwise": home}
        if (
            self.maybe()
            and "R" not in self.model["flows"].get("vaccination", {"moves": ""})["moves"]
        ):
            compartments["R"] |= {"at_most": 100, "otherwise": "W"}
        summed = ", ".join(["H", *(name for name in hospital if name not in limited)])
        in_beds = f"sum({summed})" if set(limited) != set(hospital) else "H"
        self.model["outputs"] |= {
            "admitted": "outcome.H",
            "in_beds": in_beds,
            "beds": f"abs({beds})",
        }

    def add_up_to(self):
        courses = self.parameter("courses", self.some(self.all), 0, self.one([1, 30]))
        self.model["flows"]["treatment"] = {"from": "I", "to": "R", "rate": 0.3, "up_to": courses}
        self.model["outputs"]["treated"] = "cumulative(treatment)"

    def add_switches(self):
        by = self.some(self.host)
        level = self.parameter("level", by, 0, 0.05)
        self.model["switches"] = {
            "shut": {"by": by, "start": f"sum(I) / everyone > {level}", "stop": "alarm"}
            | {"delay": self.one([0, 1]), "at_least": self.one([0, 2])},
            "alarm": {"start": "sum(onset) > 0.1", "stop": "alarm"},
        }
        self.model["formulas"]["force"] += " * (1 - 0.7 * shut)"
        self.model["outputs"] |= {"shut": "shut", "alarm": "alarm"}

    def add_change(self):
        by = self.some(self.host)
        self.model["compartments"] |= {
            "B": {"by": by, "change": "sum(onset) / everyone - B / 2"},
            "Z": {"initial": 0.5, "change": "-0.4 - Z * sum(B)"},
        }
        self.model["formulas"]["force"] += " * exp(Z) + 0.1 * B"

    def add_vectors(self):
        self.model["compartments"] |= {"Sv": {"initial": 1e5, "of": "flies"}, "Iv": {"of": "flies"}}
        self.model["flows"]["meal"] = {"from": "Sv", "to": "Iv", "rate": "sum(I) / everyone"}
        self.model["formulas"]["force"] += " + 1e-5 * Iv"

    def add_delayed(self):
        wait = self.parameter("wait", self.some(self.all), 0.2, 3)
        self.model["outputs"] |= {
            "reported": f"delayed(onset, gamma(mean={wait}, sd=1))",
            "earlier": f"delayed(delayed(E, {wait}), 1)",
        }
