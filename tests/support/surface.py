"""Describes what seawall offers its users today, through the public names and the command alone.

To pin a release, add whatever it documents anew to `ATTRIBUTES`, `ROUTES` and the studies, and run:

    python tests/support/surface.py > tests/released/surface_2.yaml
"""

import contextlib
import csv
import functools
import http.client
import inspect
import io
import json
import os
import re
import subprocess
import sys
import tempfile
import textwrap
from collections.abc import Mapping
from pathlib import Path
from urllib.parse import urlsplit

import pandas as pd
import typer.main
import xarray as xr
from ruamel.yaml import YAML

import seawall
from seawall.cli.app import app

if __name__ == "__main__":
    sys.path[0] = str(Path(__file__).parents[1])

from support.command import command

STUDIES = Path(__file__).parents[1] / "released" / "surface_studies"
FITTED, PLAIN = STUDIES / "fitted.yaml", STUDIES / "plain.yaml"
CASES, PEOPLE = STUDIES / "cases.csv", STUDIES / "people.csv"

_SAVED = "trajectories estimates matches measures thresholds published sweeps tables verdicts"
ATTRIBUTES = {
    "Backtest": "scores pooled forecasts warnings",
    "InputError": "problems",
    "MatrixEstimate": "matrix entries comparison infections period log_likelihood "
    "reproduction_number infectious_days notes warnings",
    "Model": "",
    "Results": f"{_SAVED} warnings study parameters",
    "SavedResults": f"{_SAVED} warnings",
    "Study": "model",
}
"""Those that the manual documents."""

ROUTES = ("/", "/study", "/answer", "/charts", "/refined", "/explored.csv", "/explored.yaml")
"""Without the scripts and styles, which only the page asks for."""

_UNNAMED = ("*", "[]")


def describe(scratch):
    """The whole surface. Results are written in the folder `scratch`."""
    with _explorer(scratch) as routes:  # it starts up while the studies run
        instances, keys = _instances(scratch), study_keys()
        return {
            "names": sorted(seawall.__all__),
            "functions": _functions(),
            "classes": {name: _attributes(name, instances[name]) for name in ATTRIBUTES},
            "commands": _commands(),
            "statuses": _statuses(scratch),
            "steps": _steps([key for key in keys if key.isidentifier()]),
            "built_in": _built_in(),
            "files": _files(scratch),
            "run.json": _record_keys(scratch),
            "routes": routes(),
            "keys": keys,
        }


def _instances(scratch):
    """One of each class, with something to warn of."""
    results = seawall.run(FITTED, scratch / "fitted")
    try:
        seawall.define_study(start="never")
    except seawall.InputError as error:
        wrong = error
    return {
        "Backtest": seawall.backtest(FITTED, "2030-02-23", "2030-03-02", scratch / "backtest"),
        "InputError": wrong,
        "MatrixEstimate": seawall.estimate_matrix(CASES, PEOPLE),
        "Model": seawall.load_model(STUDIES / "model.yaml"),
        "Results": results,
        "SavedResults": seawall.load_results(scratch / "fitted"),
        "Study": seawall.load_study(FITTED),
    }


def _functions():
    public = {name: getattr(seawall, name) for name in sorted(seawall.__all__)}
    return {
        name: {
            each.name: _parameter(each, position)
            for position, each in enumerate(inspect.signature(function).parameters.values())
        }
        for name, function in public.items()
        if not inspect.isclass(function)
    }


def _parameter(each, position):
    described = {"kind": each.kind.name.lower()}
    if each.kind <= each.POSITIONAL_OR_KEYWORD:
        described["position"] = position
    if each.default is not each.empty:
        described["default"] = repr(each.default)
    elif each.kind not in (each.VAR_POSITIONAL, each.VAR_KEYWORD):
        described["required"] = True
    return described


def _attributes(name, instance):
    assert isinstance(instance, getattr(seawall, name)), name
    return _kinds(instance, ATTRIBUTES[name].split())


def _kinds(instance, names):
    return {name: _kind(getattr(instance, name)) for name in names if hasattr(instance, name)}


def _kind(value):
    if isinstance(value, pd.DataFrame):
        return {"columns": list(map(str, value.columns))}
    if isinstance(value, xr.Dataset):
        return {"dimensions": sorted(value.dims)}
    if isinstance(value, tuple | Mapping) and value:
        is_tuple = isinstance(value, tuple)
        first, *others = map(_brief, value if is_tuple else value.values())
        item = first if all(each == first for each in others) else "mixed"
        return {"tuple of" if is_tuple else "mapping to": item}
    return _brief(value)


def _brief(value):
    if hasattr(value, "cause"):
        return _kinds(value, ["place", "cause", "cure"])
    known = (str, float, pd.DataFrame, seawall.Study, seawall.Model, type(None))
    return next((kind.__name__ for kind in known if isinstance(value, kind)), "object")


def _commands():
    group = typer.main.get_command(app)
    return {
        name: dict(_options(each.params))
        for name, each in {"seawall": group, **group.commands}.items()
    }


def _options(parameters):
    arguments = [each for each in parameters if each.param_type_name == "argument"]
    for each in parameters:
        default = each.default.as_posix() if isinstance(each.default, Path) else each.default
        described = {"multiple": each.multiple or each.nargs != 1}
        described |= {"required": True} if each.required else {"default": default}
        if each in arguments:
            yield f"argument {arguments.index(each) + 1}", {"name": each.metavar, **described}
        else:
            for name in (*each.opts, *each.secondary_opts):
                yield name, {"flag": each.is_flag, **described}


def _statuses(scratch):
    """Each of these commands writes in the folder of its name."""
    commands = {
        "plain": ["run", PLAIN, "--only", "measures,thresholds,scenarios,sensitivity,equilibrium"],
        "along": ["run", STUDIES / "along.yaml", "--only", "thresholds"],
        "built_in": ["run", "demo", "--only", "data"],
        "matrix": ["matrix", CASES, "--population", PEOPLE],
        "no_such_study": ["run", scratch / "absent.yaml"],
        "no_such_step": ["run", PLAIN, "--only", "absent"],
        "no_such_option": ["run", PLAIN, "--absent"],
    }
    return {
        name: command(*arguments, "--out", scratch / name).status
        for name, arguments in commands.items()
    }


def _steps(keys):
    """A step is `report` or a key of the study."""
    study, steps = seawall.load_study(PLAIN, sensitivity=None, equilibrium=None), []
    for step in sorted({*keys, "report"}):
        with contextlib.suppress(seawall.InputError):
            seawall.run(study, only=[step])
            steps.append(step)
    return steps


def _built_in():
    lists = re.findall(r"^(\w+):\n((?: .*\n)+)", command("list").out, re.MULTILINE)
    return {kind.lower(): sorted(re.findall(r"(?m)^ +(\S+)", lines)) for kind, lines in lists}


def _files(scratch):
    return {
        folder: {
            path.relative_to(scratch / folder).as_posix(): _columns(path)
            for path in sorted((scratch / folder).rglob("*"))
            if path.is_file()
        }
        for folder in ("fitted", "plain", "along", "backtest", "matrix")
    }


def _columns(path):
    with path.open(encoding="utf-8", newline="") as file:
        return next(csv.reader(file)) if path.suffix == ".csv" else []


def _record_keys(scratch):
    def paths(value, path):
        for key, item in value.items() if isinstance(value, dict) else ():
            is_named = path in (["checksums"], ["fits"], ["files"], ["files", "*", "columns"])
            below = [*path, "*" if is_named else key]
            yield ".".join(below)
            yield from paths(item, below)

    records = (json.loads(path.read_text("utf-8")) for path in scratch.glob("*/run.json"))
    return sorted({path for record in records for path in paths(record, [])})


@contextlib.contextmanager
def _explorer(scratch):
    """Starts `seawall explore` on loopback, and gives a function that finds its routes' methods."""

    def takes(address, method, route):
        with contextlib.closing(http.client.HTTPConnection(address, timeout=60)) as connection:
            connection.request(method, route)
            response = connection.getresponse()
            response.read()
            return response.status in (200, 400)  # the latter for a POST with no body

    def routes():
        said = process.stdout.readline()
        assert "http://127.0.0.1:" in said, f"The explorer did not start on loopback: {said}"
        address = urlsplit(said.split()[-1]).netloc
        return {at: [way for way in ("GET", "POST") if takes(address, way, at)] for at in ROUTES}

    arguments = [sys.executable, "-m", "seawall", "explore", PLAIN, "--port=0", "--no-browser"]
    with subprocess.Popen(arguments, cwd=scratch, stdout=subprocess.PIPE, text=True) as process:
        try:
            yield routes
        finally:
            process.kill()


def study_keys():
    """Each key of a study or a model by its path, with the words that it takes.

    In a path, `*` is a name of the user's, `[]` an item of a list, and `(table)` a `kind` of data.
    A form that holds itself is followed once.
    """

    def walk(node, path, above):
        for form in (form for form in _forms(node) if id(form) not in above):
            kind = [f"({kind})" for kind in _data_kinds(form)]
            for step, part in _parts(form).items():
                below = [*path, *kind, step]
                if step not in _UNNAMED or _words(_forms(part)):
                    yield ".".join(below)
                yield from walk(part, below, above | {id(form)})

    # `with` holds settings again, and the schema offers `tiers` at each depth of any values.
    paths = {path for path in walk(_schema(), [], set()) if ".with." not in path}
    ranked = [path.removesuffix(".tiers") for path in paths if path.endswith(".tiers")]
    paths -= {f"{path}.{step}.tiers" for path in ranked for step in _UNNAMED}
    paths -= {f"{path}.tiers" for path in ranked if not path.endswith(("*", ".value"))}
    return {path: words_at(path) for path in sorted(paths)}


def words_at(path):
    """None if there is no such key. It does not depend on where `study_keys` cuts a recursion."""
    forms = functools.reduce(_below, path.split("."), _forms(_schema()))
    return _words(forms) if forms else None


@functools.cache
def _schema():
    return json.loads(command("schema").out)


def _forms(node):
    """The node, and all the others that can describe the same value."""
    found, pending = {}, [node]
    while pending:
        form = pending.pop()
        if isinstance(form, dict) and id(form) not in found:
            found[id(form)] = form
            pending += [form.get("then"), form.get("else")]
            pending += [each for key in ("allOf", "anyOf", "oneOf") for each in form.get(key, ())]
            if "$ref" in form:
                pending.append(functools.reduce(dict.get, form["$ref"].split("/")[1:], _schema()))
    return list(found.values())


def _parts(form):
    parts = {"*": form.get("additionalProperties"), "[]": form.get("items")}
    parts |= form.get("properties", {})
    return {step: part for step, part in parts.items() if isinstance(part, dict)}


def _below(forms, step):
    if step.startswith("("):
        return [form for form in forms if step[1:-1] in (_data_kinds(form) or [step[1:-1]])]
    return [each for form in forms for each in _forms(_parts(form).get(step))]


def _data_kinds(form):
    return _words(_forms(_parts(form).get("kind")))


def _words(forms):
    constants = {form["const"] for form in forms if "const" in form}
    return sorted(constants.union(*(form.get("enum", ()) for form in forms)))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.environ["SEAWALL_CACHE"] = str(Path(folder, "cache"))
        surface = describe(Path(folder))
    yaml = YAML(typ="safe", pure=True)
    yaml.default_flow_style, yaml.width, yaml.sort_base_mapping_type_on_output = None, 9999, False
    yaml.dump(surface, text := io.StringIO())
    print("# What a release offered, as tests/support/surface.py printed it. Never edit this file.")
    for line in text.getvalue().splitlines():
        print(textwrap.fill(line, 100, subsequent_indent=" " * 8, break_on_hyphens=False))
