"""The JSON Schema of study and model files, with which editors complete and check them.

Its definitions are in a `schema.yaml` beside each reader. Where several files have one of the same
name, their keys are joined. Each is a type, or JSON Schema with these words added:

- `keys` is an object that has those keys and no others. Each is written `name: TYPE | description`,
  or `name*` if it is required.
- `also` names a definition whose keys it has too. One that serves only for that starts with `_`.
- `aliases` gives other words for some keys.
- `otherwise` is the type of the short form, for a value that is not a mapping.
- `when` lists keys. A mapping that has none of them is of the short form too.

| Type | Is |
|---|---|
| `date` | the definition of that name |
| `some date` | one, or a list of them |
| `named date` | a mapping of them, under names of the user's choosing |
| `one of a b c` | one of those words |
| `date or number` | either |
"""

from __future__ import annotations

import json
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from ruamel.yaml import YAML

FILE_NAME = "seawall.schema.json"
MODELINE = f"# yaml-language-server: $schema={FILE_NAME}"
"""The first line of a YAML file that has the schema beside it."""

Schema = dict[str, Any]
_ADDED_WORDS = ("keys", "also", "aliases", "otherwise", "when")


def load_definitions(paths: Iterable[Path]) -> dict[str, Any]:
    """As they are written."""
    found: dict[str, Any] = {}
    for path in paths:
        for name, written in YAML(typ="safe").load(path).items():
            if found.setdefault(name, written) is not written:
                found[name]["keys"] |= written["keys"]
    for written in (each for each in found.values() if isinstance(each, dict) and "also" in each):
        written["keys"] |= found[written["also"]]["keys"]
    return {name: written for name, written in found.items() if not name.startswith("_")}


def as_json(written: Mapping[str, Schema | str]) -> str:
    only_in_models = _keys(written["model"]) - _keys(written["study"])
    schema = {
        "$schema": "http://json-schema.org/draft-07/schema#",
        "if": {"type": "object", "not": _has(["model"]), **_has(sorted(only_in_models))},
        "then": _type("model"),
        "else": _type("study"),
        "definitions": {name: _definition(each) for name, each in written.items()},
    }
    return json.dumps(schema, indent=1) + "\n"


def _keys(written: Schema | str) -> set[str]:
    return set(_definition(written)["properties"])


def _definition(written: Schema | str) -> Schema:
    if isinstance(written, str):
        return _type(written)
    if "keys" not in written:
        return written
    keys = written["keys"]
    required = [key.removesuffix("*") for key in keys if key.endswith("*")]
    properties = {key.removesuffix("*"): _key(line) for key, line in keys.items()}
    either = []
    for alias, key in written.get("aliases", {}).items():
        properties[alias] = properties[key] | {"description": f"Another word for {key}."}
        if key in required:
            required.remove(key)
            either.append(_has([key, alias]))
    record = {
        "type": "object" if required else ["object", "null"],
        "properties": properties,
        "required": required,
        "additionalProperties": False,
        **({"allOf": either} if either else {}),
        **{word: value for word, value in written.items() if word not in _ADDED_WORDS},
    }
    if "otherwise" not in written:
        return record
    is_long: Schema = {"type": ["object", "null"]}
    short = _type(written["otherwise"])
    if when := written.get("when"):
        is_long |= _has(when)
        # A mapping whose first key is half typed counts as short, and is still to be offered these.
        short = {"allOf": [short], "properties": {key: properties[key] for key in when}}
    return {"if": is_long, "then": record, "else": short}


def _has(keys: Iterable[str]) -> Schema:
    return {"anyOf": [{"required": [key]} for key in keys]}


def _key(line: str) -> Schema:
    kind, description = line.split(" | ")
    schema = _type(kind)
    # In this draft, whatever stands beside a reference is ignored.
    return {"description": description, **({"allOf": [schema]} if "$ref" in schema else schema)}


def _type(words: str) -> Schema:
    if " or " in words:
        return {"anyOf": [_type(each) for each in words.split(" or ")]}
    match words.split():
        case ["one", "of", *options]:
            return {"enum": options}
        case ["some", *rest]:
            item = _type(" ".join(rest))
            return {"anyOf": [item, {"type": ["array", "null"], "items": item}]}
        case ["named", *rest]:
            return {"type": ["object", "null"], "additionalProperties": _type(" ".join(rest))}
        case _:
            return {"$ref": f"#/definitions/{words}"}
