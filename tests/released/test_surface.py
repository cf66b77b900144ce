"""A later release may add to what an earlier one offered, but neither remove nor change any of it.

There is a `surface_N.yaml` for each release. A list in it may gain items anywhere, and keeps its
order.
"""

from pathlib import Path

import pytest
from ruamel.yaml import YAML
from support import surface

PINS = {
    path.stem: YAML(typ="safe").load(path)
    for path in sorted(Path(__file__).parent.glob("surface_*.yaml"))
}
PARTS = [(pin, part) for pin in PINS for part in PINS[pin] if part != "keys"]

pytestmark = pytest.mark.xdist_group("surface")


@pytest.fixture(scope="module")
def today(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:  # the folder of `warm_cache`, to share its script
        patch.setenv("SEAWALL_CACHE", str(tmp_path_factory.getbasetemp() / "warm"))
        return surface.describe(tmp_path_factory.mktemp("surface"))


def losses(pinned, now, path=""):
    if isinstance(pinned, dict) and isinstance(now, dict):
        for key, item in pinned.items():
            below = f"{path} {key}".strip()
            yield from losses(item, now[key], below) if key in now else [f"{below} is gone"]
    elif isinstance(pinned, list) and isinstance(now, list):
        if gone := [item for item in pinned if item not in now]:
            yield f"{path} lost {gone}"
        elif [item for item in now if item in pinned] != pinned:
            yield f"{path} was in the order {pinned}, and is {now}"
    elif pinned != now:
        yield f"{path} was {pinned!r}, and is {now!r}"


def assert_kept(pinned, now):
    lost = list(losses(pinned, now))
    assert not lost, "\n".join(lost)


@pytest.mark.parametrize(("pin", "part"), PARTS)
def test_what_was_released_is_kept(today, pin, part):
    assert_kept({part: PINS[pin][part]}, today)


@pytest.mark.parametrize("pin", PINS)
def test_keys_and_their_words_are_kept(pin):
    found = {path: surface.words_at(path) for path in PINS[pin]["keys"]}
    assert_kept(PINS[pin]["keys"], {path: x for path, x in found.items() if x is not None})


@pytest.mark.parametrize("pin", PINS)
@pytest.mark.parametrize("part", ["functions", "commands"])
def test_new_parameters_are_optional(today, pin, part):
    assert not [
        (name, parameter)
        for name, pinned in PINS[pin][part].items()
        for parameter, described in today[part].get(name, {}).items()
        if parameter not in pinned and described.get("required")
    ]


@pytest.mark.parametrize(
    ("now", "count"),
    [({"a": [1, 3, 2], "b": 0}, 0), ({"a": [2, 1]}, 1), ({"a": [1]}, 1), ({"a": 1}, 1), ({}, 1)],
)
def test_only_additions_pass(now, count):
    assert len(list(losses({"a": [1, 2]}, now))) == count
