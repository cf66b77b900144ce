"""The rules of the tree that import-linter cannot hold."""

import re
import sys
import tomllib
from collections import Counter
from itertools import chain
from pathlib import Path

from packaging.requirements import Requirement
from support.manual import ROOT

import seawall

SOURCE = Path(seawall.__file__).parent


def test_no_two_classes_have_one_name():
    texts = (path.read_text("utf-8") for path in SOURCE.rglob("*.py"))
    counts = Counter(name for text in texts for name in re.findall(r"^class (\w+)", text, re.M))
    assert [name for name, count in counts.items() if count > 1] == []


def test_the_tests_mirror_the_source():
    folders = {path.parent.relative_to(ROOT / "tests") for path in ROOT.glob("tests/**/test_*.py")}
    others = {folder.as_posix() for folder in folders if not (SOURCE / folder).is_dir()}
    assert others == {"released", "scripts"}


def test_each_package_that_the_source_imports_is_declared_with_a_lower_bound():
    def plain(name):
        return re.sub(r"[-_.]+", "-", name).lower()

    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    extras = (project["optional-dependencies"][name] for name in ("cluster", "explore", "sobol"))
    requirements = [Requirement(line) for line in chain(project["dependencies"], *extras)]
    declared = {plain(each.name) for each in requirements if ">=" in str(each.specifier)}
    texts = "\n".join(path.read_text("utf-8") for path in SOURCE.rglob("*.py"))
    found = re.findall(
        r"^ *(?:from (\w+)[\w.]* import |import (\w+)[\w.]*(?: as \w+)?$)", texts, re.M
    )
    modules = set(map("".join, found)) - sys.stdlib_module_names - {"seawall"}
    packages = {"ruamel": "ruamel.yaml", "vl_convert": "vl-convert-python"}
    assert {plain(packages.get(module, module)) for module in modules} <= declared


def test_only_intel_macs_are_held_to_the_last_llvmlite_with_a_wheel_for_them():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    own = [x for x in map(Requirement, project["dependencies"]) if x.name == "llvmlite"]
    for machine, allowed in {"x86_64": ["0.45.1"], "arm64": ["0.45.1", "0.50.0"]}.items():
        mac = {"sys_platform": "darwin", "platform_machine": machine, "python_version": "3.12"}
        bounds = [x.specifier for x in own if not x.marker or x.marker.evaluate(mac)]
        assert [v for v in ("0.45.1", "0.50.0") if all(v in x for x in bounds)] == allowed
