"""The study that a result folder keeps: all that was run, in one file that runs again."""

from __future__ import annotations

import hashlib
import itertools
import os
from collections.abc import Mapping
from pathlib import Path

from seawall import library
from seawall.config.written import Written, as_yaml
from seawall.config.yaml_files import GENERATED
from seawall.study.study import Study

NAME = "study.yaml"


def copy_of(study: Study, folder: Path) -> tuple[str, str]:
    """Its name, which is the first that no file of the user's has, and its text."""
    names = (f"study{'.run' * count}.yaml" for count in itertools.count())
    name = next(n for n in names if not os.path.lexists(folder / n) or is_copy(folder / n))
    text = as_yaml({key: _seen_from(folder, item) for key, item in study.written.items()})
    return name, _heading(text) + text


def is_copy(path: Path) -> bool:
    """Whether a run wrote this file, and nobody has edited it since."""
    try:
        with path.open(encoding="utf-8") as file:
            return not path.is_symlink() and file.readline() == _heading(file.read())
    except (OSError, ValueError):
        return False


def _heading(text: str) -> str:
    seal = hashlib.sha256(text.encode()).hexdigest()[:12]
    return f"{GENERATED} The next run here replaces it, unless it is edited ({seal}).\n"


def _seen_from(folder: Path, content: Written) -> Written:
    """Paths are relative, so that results can be moved along with their data, if those are near."""
    if isinstance(content, Mapping):
        return {key: _seen_from(folder, item) for key, item in content.items()}
    if not isinstance(content, Path):
        return content
    path, here = content.parent.resolve() / content.name, folder.resolve()
    is_built_in = path.is_relative_to(Path(library.__file__).resolve().parent)
    is_near = path.parts[:2] == here.parts[:2] and not is_built_in
    return Path(os.path.relpath(path, here)) if is_near else path
