"""Write the licence notices of the packages in the script that draws charts. It needs npm.

vl-convert ships none, and strips them from its bundle. But it holds each package's module as
jsDelivr served it, headed by its name and with its imports, so the packages can be traced.
"""

from __future__ import annotations

import json
import re
import subprocess
import tarfile
import tempfile
import textwrap
from collections import defaultdict
from collections.abc import Iterator
from importlib.metadata import files
from pathlib import Path

NOTICES = Path(__file__).parents[1] / "src/seawall/report/assets/notices.txt"

_PACKAGE = rb"/npm/((?:@[\w.-]+/)?[\w.-]+)@([\w.-]+)/"
_MODULE = re.compile(rb"Original file: " + _PACKAGE + rb"(.*?)//# sourceMappingURL", re.DOTALL)
_COMMENT = re.compile(r"/\*(.*?)\*/|//([^\n]*)", re.DOTALL)
_HOLDERS = re.compile(r".*?((?:^Copyright[^\n]*\n)+)(.*)", re.DOTALL | re.MULTILINE)
_NOT_ON_NPM = {"robust-predicates@3.0.0": "robust-predicates@3.0.1"}


def bundled() -> dict[str, str]:
    """The version of each package that Vega-Embed imports, however indirectly."""
    (library,) = (x for x in files("vl-convert-python") or () if x.suffix in (".so", ".pyd"))
    modules = defaultdict[bytes, dict[bytes, bytes]](dict)
    for name, version, code in _MODULE.findall(library.read_binary()):
        modules[name][version] = modules[name].get(version, b"") + code
    found, waiting = {}, [b"vega-embed"]
    while waiting:
        if (name := waiting.pop()).decode() not in found:
            newest = max(modules[name], key=lambda x: list(map(int, re.findall(rb"\d+", x))))
            found[name.decode()] = newest.decode()
            waiting += (imported for imported, _ in re.findall(_PACKAGE, modules[name][newest]))
    return found


def _unpacked(name: str, version: str, folder: Path) -> Path:
    wanted = _NOT_ON_NPM.get(f"{name}@{version}", f"{name}@{version}")
    command = ["npm", "pack", "--silent", "--ignore-scripts", wanted]
    with tarfile.open(
        folder / subprocess.check_output(command, cwd=folder, text=True).strip()
    ) as x:
        x.extractall(folder / name, filter="data")
    return folder / name / "package"


def _packages(folder: Path) -> dict[str, Path]:
    """With those whose code another's build has taken in, as its source map tells."""
    found = {name: _unpacked(name, version, folder) for name, version in bundled().items()}
    for package in list(found.values()):
        maps = (json.loads(path.read_bytes()) for path in package.glob("build/*.js.map"))
        paths = " ".join(source for each in maps for source in each["sources"])
        needs = json.loads((package / "package.json").read_bytes()).get("dependencies", {})
        for name in (x for x in needs if f"node_modules/{x}/" in paths and x not in found):
            found[name] = _unpacked(name, needs[name], folder)
    return found


def _notices(name: str, package: Path) -> Iterator[tuple[str, str, str]]:
    """What each covers, who holds the copyright, and the conditions. Some files have their own."""
    (path,) = package.glob("LICEN[CS]E*")
    parts = _HOLDERS.match(licence := path.read_text("utf-8"))
    yield (name, parts[1].strip(), parts[2]) if parts else (name, "", licence)
    for path in sorted(package.glob("src/**/*.[jt]s")):
        for comment in map("".join, _COMMENT.findall(path.read_text("utf-8"))):
            if "Copyright" in comment:
                yield f"{name}/{path.name}", "", re.sub(r"(?m)^ \*", "", comment)


def _filled(text: str) -> str:
    paragraphs = re.split(r"\n\s*\n", text.strip())
    return "\n\n".join(
        textwrap.fill(" ".join(each.split()), 100, break_on_hyphens=False) for each in paragraphs
    )


def main() -> None:
    covered = defaultdict[str, dict[str, list[str]]](lambda: defaultdict(list))
    with tempfile.TemporaryDirectory() as folder:
        for name, package in sorted(_packages(Path(folder)).items()):
            for part, holders, conditions in _notices(name, package):
                covered[_filled(conditions)][holders].append(part)
    sections = ["The script below is made of these packages, under these licences."]
    for conditions, by_holders in covered.items():
        heads = (f"{_filled(', '.join(x) + ':')}\n{who}".strip() for who, x in by_holders.items())
        sections.append("\n\n".join([*heads, conditions]))
    NOTICES.write_text(f"\n\n{'=' * 20}\n\n".join(sections) + "\n", "utf-8")


if __name__ == "__main__":
    main()
