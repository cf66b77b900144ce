"""What `help()` shows of the public names, and the version."""

import inspect
import re
import subprocess
import sys
import tomllib

import pytest
from support.command import command
from support.manual import ROOT

import seawall

PUBLIC = [getattr(seawall, name) for name in seawall.__all__]
FUNCTIONS, CLASSES = ([*filter(is_a, PUBLIC)] for is_a in (inspect.isfunction, inspect.isclass))


@pytest.mark.parametrize("function", FUNCTIONS, ids=lambda x: x.__name__)
def test_every_argument_is_explained(function):
    explained = re.search(r"^Args:\n((?:    .*\n?)+)", inspect.getdoc(function), re.MULTILINE)[1]
    names = re.findall(r"^    (\w+): ", explained, re.MULTILINE)
    assert names == list(inspect.signature(function).parameters)


@pytest.mark.parametrize("kind", CLASSES, ids=lambda x: x.__name__)
def test_every_class_and_method_is_explained(kind):
    assert not kind.__doc__.startswith(f"{kind.__name__}(")
    for name, member in vars(kind).items():
        if not name.startswith("_") and (callable(member) or isinstance(member, property)):
            assert inspect.getdoc(member), name


def test_the_version_is_the_projects_and_heads_the_changelog():
    version = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["version"]
    assert seawall.__version__ == version
    assert command("--version").out == f"seawall {version}\n"
    assert re.findall("^## (.*)", (ROOT / "CHANGELOG.md").read_text("utf-8"), re.M)[0] == version


def test_a_study_loads_without_the_heavy_libraries_or_the_analyses_that_it_lacks():
    script = "import sys; from seawall import load_study, run; load_study('examples/town.yaml'); "
    script += "print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], cwd=ROOT, text=True).split()
    assert not {"pandas", "xarray", "altair", "seawall.analyses.forecast"} & set(loaded)
