"""Rerun the studies behind the manual, and rewrite the figures that seawall computed.

A snippet is an HTML comment that holds Jinja. What it prints replaces the text from there to the
next `<!--/-->`. The names that it sets last through the page.

    <!--{% set results = run("demo", only="fit") %}--><!--/-->

    The fit has <!--{{ results.estimates | length }}-->11<!--/--> estimates.

A snippet within a paragraph must not begin a line, and one within a table must hold no `|`, or
Markdown takes it for something else. Snippets can use:

    run(study, only, **changes)   the results of `seawall.load_study(study, **changes)`
    example()                     the names that the page's `python` blocks make
    seawall                       the package
    claim(holds, words)           nothing, but reports the words if they no longer hold
    counts(results.published)     a table of how many agree, by source and kind, main claims first
    agreeing(results.published, source, kind, main)
                                  like "3 of 9"; each of the three can be left out, or be none
    number | places(2)            1,234.57
    number | digits(3)            1,230; `digits(3, most_places=3)` cuts 0.09612 to 0.096
    numbers | cells(2)            0.50 | 0.75, for a row of a table

The exit status is 1 if a claim fails or --check finds a stale page, and 2 if a snippet is broken.
"""

from __future__ import annotations

import argparse
import contextlib
import re
import sys
import tempfile
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import jinja2

import seawall
from seawall.analyses.published.counts import Count, count_table

ROOT = Path(__file__).resolve().parents[1]
END = "<!--/-->"
# The text stops at the next comment, so that a snippet with no end cannot swallow its neighbour.
SNIPPET = re.compile(
    r"<!--(?P<source>(?:(?!-->).)*?\{[{%].*?)-->(?P<text>(?:(?!<!--).)*" + END + ")?", re.DOTALL
)
PYTHON = re.compile(r"^```python\n(.*?)^```$", re.DOTALL | re.MULTILINE)


class SnippetError(Exception):
    """A snippet cannot be filled in. The message starts with its file and line."""


def places(number: float, count: int = 0) -> str:
    return f"{number:z,.{count}f}"


def digits(number: float, count: int = 3, most_places: int = 9) -> str:
    rounded = f"{number:.{count - 1}e}"
    needed = count - 1 - int(rounded.partition("e")[2])
    return places(float(rounded)) if needed < 0 else places(number, min(needed, most_places))


def cells(numbers: Iterable[float], count: int = 0) -> str:
    return " | ".join(places(number, count) for number in numbers)


def counts(published: Any) -> str:
    headings, *rows = count_table(published.to_dict("records"))
    rule = ["---", *["--:"] * (len(headings) - 1)]
    return "\n".join(f"| {' | '.join(row)} |" for row in (headings, rule, *rows))


def agreeing(
    published: Any, source: str | None = None, kind: str | None = None, main: bool | None = None
) -> str:
    asked = {"source": source, "kind": kind, "main": main}
    rows = published.to_dict("records")
    count = Count.of(x for x in rows if all(y in (None, x[key]) for key, y in asked.items()))
    if not count.judged:
        raise ValueError(f"No judged figure has {asked}.")
    return str(count)


JINJA = jinja2.Environment(undefined=jinja2.StrictUndefined, trim_blocks=True, lstrip_blocks=True)
JINJA.filters.update(places=places, digits=digits, cells=cells)
JINJA.globals.update(counts=counts, agreeing=agreeing)


def updated(page: Path, data: Path | None) -> tuple[str, list[str]]:
    """The page with its snippets filled in, and the claims in it that no longer hold."""
    text = page.read_text(encoding="utf-8")
    failed: list[str] = []

    def run(study: str, only: str | list[str] | None = None, **changes: object) -> Any:
        with contextlib.chdir(ROOT):
            loaded = seawall.load_study(study, **changes)
            return seawall.run(loaded, only=only, data=data, offline=data is not None)

    def example() -> dict[str, Any]:
        made: dict[str, Any] = {}
        with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
            exec("\n".join(PYTHON.findall(text)), made)
        return made

    def claim(holds: object, words: str) -> str:
        if not holds:
            failed.append(words)
        return ""

    names: dict[str, Any] = {"run": run, "example": example, "claim": claim, "seawall": seawall}

    def filled(snippet: re.Match[str]) -> str:
        line = text.count("\n", 0, snippet.start()) + 1
        if snippet["text"] is None:
            raise SnippetError(f"{page}:{line}: This snippet's text does not end with {END}.")
        try:
            module = JINJA.from_string(snippet["source"]).make_module(names)
        except Exception as error:
            raise SnippetError(f"{page}:{line}: {type(error).__name__}: {error}") from error
        names.update(vars(module))
        printed = str(module).strip()
        if printed and "\n" in snippet["source"]:
            printed = f"\n\n{printed}\n\n"
        return f"<!--{snippet['source']}-->{printed}{END}"

    return SNIPPET.sub(filled, text), failed


def main(arguments: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("pages", nargs="*", type=Path, metavar="PAGE", help="by default, all")
    parser.add_argument("--data", type=Path, metavar="DIR", help="read data here; download none")
    parser.add_argument("--check", action="store_true", help="name stale pages; write nothing")
    options = parser.parse_args(arguments)
    status = 0
    for page in options.pages or sorted(ROOT.glob("docs/**/*.md")):
        try:
            text, failed = updated(page, options.data and options.data.resolve())
        except (SnippetError, OSError) as error:
            print(error, file=sys.stderr)
            status = 2
            continue
        is_stale = text != page.read_text(encoding="utf-8")
        if is_stale and options.check:
            print(f"{page} is stale.")
        elif is_stale:
            page.write_text(text, encoding="utf-8", newline="\n")
            print(f"Rewrote {page}")
        for words in failed:
            print(f"{page}: This no longer holds, so reword it: {words}", file=sys.stderr)
        if failed or (is_stale and options.check):
            status = max(status, 1)
    return status


if __name__ == "__main__":
    sys.exit(main())
