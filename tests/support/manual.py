"""Following a page of the manual as a reader would: block by block, in an empty folder.

| Block | What happens |
|---|---|
| A name on the fence, or `# NAME.yaml` as its first line | Saved. A model or study is loaded. |
| `# added to examples/NAME.yaml` as its first line | It becomes the page's study, and: |
| any other `yaml` | Added to the page's `study.yaml`, name by name, and the study is run. |
| `python` | Executed. The names that it makes last through the page. |
| `pycon` | Executed as a doctest, with the same names. |
| `console` | Each `$ seawall ...` is run, and must print what follows; `...` stands for any text. |
| `sh` | Not run, as it needs an installation or a cluster. Options of `seawall` must exist. |
| `text`, `math` | Nothing. |

The folder starts with a copy of `examples/`. `tests/test_manual.py` follows every page.
"""

import contextlib
import doctest
import json
import os
import re
import shlex
import shutil
from dataclasses import dataclass
from pathlib import Path

import typer
from ruamel.yaml import YAML

import seawall
from seawall.cli.app import app
from support.command import command

ROOT = Path(__file__).parents[2]
PAGES = sorted(path.relative_to(ROOT / "docs").as_posix() for path in ROOT.glob("docs/**/*.md"))

_FENCE = re.compile(r"^```(\w*) ?(\S*)\n(.*?)^```$", re.DOTALL | re.MULTILINE)
_NAMED = re.compile(r"# (\S+\.yaml)\n")
_ADDED = re.compile(r"# added to (examples/\S+\.yaml)\n")
_LOOSELY = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
_LEAST_STUDY = {
    "start": "2021-01-01",
    "end": "2021-12-31",
    "model": {"compartments": {"S": 1}, "flows": {}},
}


@dataclass(frozen=True)
class Block:
    language: str
    name: str
    text: str
    place: str


class Page:
    """`files` holds each model and study that was loaded, and `names` what Python made."""

    def __init__(self, name, folder):
        self.text = (ROOT / "docs" / name).read_text(encoding="utf-8")
        self.blocks = [_block(name, match) for match in _FENCE.finditer(self.text)]
        self.folder, self.files, self.names = folder, {}, {}
        self.results = None
        """Those of the study, with all the blocks that have been added to it."""
        self._study, self._home = _LEAST_STUDY, Path()

    def follow(self):
        shutil.copytree(ROOT / "examples", self.folder / "examples")
        actions = {
            "yaml": self._add_to_study,
            "python": self._execute,
            "pycon": self._doctest,
            "console": _run_commands,
            "sh": _check_options,
            **dict.fromkeys(["text", "math"], lambda _: None),
        }
        with contextlib.chdir(self.folder):
            for block in self.blocks:
                try:
                    (self._save if block.name else actions[block.language])(block)
                except Exception as error:
                    error.add_note(f"In the example at {block.place}")
                    raise
        return self

    def _save(self, block):
        Path(block.name).parent.mkdir(parents=True, exist_ok=True)
        Path(block.name).write_text(block.text, encoding="utf-8")
        keys = _parsed(block.text) if block.language == "yaml" else {}
        if "model" in keys:
            self.files[block.name] = seawall.load_study(block.name)
        elif keys.keys() & {"compartments", "extends"}:
            self.files[block.name] = seawall.load_model(block.name)
        if block.name == "study.yaml":
            self._study, self._home = keys, Path()

    def _add_to_study(self, block):
        if added := _ADDED.match(block.text):
            example = Path(added[1])
            self._study, self._home = _parsed(example.read_text("utf-8")), example.parent
        self._study = dict(self._study)
        for key, value in _parsed(block.text).items():
            earlier = self._study.get(key)
            are_named = isinstance(earlier, dict) and isinstance(value, dict)
            self._study[key] = earlier | value if are_named else value
        if "study.yaml" in self.files and self._home == Path():  # for the commands that follow
            Path("study.yaml").write_text(json.dumps(self._study), encoding="utf-8")
        with contextlib.chdir(self._home):
            self.results = seawall.run(seawall.define_study(**self._study), offline=True)

    def _execute(self, block):
        exec(compile(block.text, block.place, "exec"), self.names)

    def _doctest(self, block):
        test = doctest.DocTestParser().get_doctest(block.text, self.names, block.place, None, 0)
        runner, report = doctest.DocTestRunner(verbose=False, optionflags=_LOOSELY), []
        assert not runner.run(test, out=report.append, clear_globs=False).failed, "".join(report)
        self.names.update(test.globs)


def _block(page, match):
    language, name, text = match.groups()
    named = _NAMED.match(text)
    line = match.string.count("\n", 0, match.start()) + 1
    return Block(language, named[1] if named else name, text, f"docs/{page}:{line}")


def _parsed(text):
    """Scalars stay text, as they do when seawall reads them."""
    return YAML(typ="base").load(text)


def _run_commands(block):
    for example in re.split(r"^\$ ", block.text, flags=re.MULTILINE)[1:]:
        line, _, shown = example.partition("\n")
        program, *arguments = shlex.split(line)
        assert program == "seawall", "A console block runs seawall only."
        ended = command(*arguments)
        assert ended.status == 0 or shown, ended.err
        printed = (ended.err if ended.status else ended.out).replace(os.sep, "/")
        assert not shown or doctest.OutputChecker().check_output(shown, printed, _LOOSELY), printed


def _check_options(block):
    commands = typer.main.get_command(app).commands
    lines = block.text.replace("\\\n", " ")
    for name, rest in re.findall(r"^seawall (\w+)(.*)", lines, re.MULTILINE):
        known = {option for parameter in commands[name].params for option in parameter.opts}
        assert set(re.findall(r"--[\w-]+", rest)) <= known | {"--help"}
