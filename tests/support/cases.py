"""The small studies in `models/`, all synthetic.

Those named w are easily written wrongly, and those named m need a word of their own. `right/`
holds sound ones, and each in `slips/` is one of the three named 00 with one slip. Their answers
are from closed forms, or from SciPy's DOP853 at 1e-11 with events.
"""

import tempfile
from pathlib import Path

import seawall

FOLDER = Path(__file__).with_name("models")


def names(pattern):
    return sorted(p.relative_to(FOLDER).with_suffix("").as_posix() for p in FOLDER.glob(pattern))


def case(name, changes=None, **keys):
    """The study whose name starts so, with pieces of its text changed and with further keys."""
    (path,) = FOLDER.glob(f"{name}*.yaml")
    text = path.read_text("utf-8")
    for old, new in (changes or {}).items():
        assert old in text, old
        text = text.replace(old, new)
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder, path.name)
        copy.write_text(text.replace("file: ", f"file: {FOLDER.as_posix()}/"), "utf-8")
        return seawall.load_study(copy, **keys)


def measures(results, scenario="baseline"):
    table = results.measures[results.measures.scenario == scenario]
    return dict(zip(table.measure, table.value, strict=True))


def codes(results):
    return sorted(warning.code for warning in results.warnings)
