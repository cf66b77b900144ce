"""The rules of the tree that import-linter cannot hold."""

import re
from collections import Counter
from pathlib import Path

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
