"""YAML text to entries, within limits that keep a small file from asking for endless work."""

from __future__ import annotations

import codecs
import hashlib
import re
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from ruamel.yaml import YAML, events
from ruamel.yaml.error import MarkedYAMLError, YAMLError

from seawall.config.entry import MAX_NESTING, Entry
from seawall.config.problems import InputError, Place, Problems

MAX_BYTES = 1_000_000
MAX_ALIASED_VALUES = 100_000
GENERATED = "# The study as seawall ran it."
"""How a result folder's study starts. It can hold long series from Python, so it may be larger."""
MAX_GENERATED_BYTES = 100_000_000

_QUOTE_IT = (
    "Inside {...} or [...], put an expression that has a comma or a bracket in quotes, "
    "like {rate: 'max(a, b)'}; or write the keys on lines of their own."
)
_NOTHING = ("", "~", "null")
_LAYOUT = re.compile(r"^[- \xa0]+|:\xa0+", re.MULTILINE)
"""Where YAML needs plain spaces, and text pasted from a web page has no-break ones."""
_HALF_A_CHARACTER = re.compile("[\ud800-\udfff]")


def is_file(path: Path) -> bool:
    """Like `Path.is_file`, which raises on a name that is too long or not allowed."""
    try:
        return path.is_file()
    except OSError:
        return False


def load_yaml(path: Path, problems: Problems, shown_as: str | None = None) -> Entry:
    """Read a YAML file. Messages call it `shown_as`, or by its path."""
    place = Place(shown_as or str(path))
    try:
        with path.open("rb") as file:
            limit = MAX_GENERATED_BYTES if file.peek().startswith(GENERATED.encode()) else MAX_BYTES
            raw = file.read(limit + 1)
    except OSError as error:
        raise place.error(
            f"The file cannot be read: {error.strerror}.", "Check the path."
        ) from None
    if len(raw) > limit:
        raise place.error(
            f"The file is larger than the limit of {limit:,} bytes.",
            "Move long tables to CSV files, and name those under 'data'.",
        )
    problems.files[place.source] = hashlib.sha256(raw).hexdigest()
    return parse_yaml(_decode(raw, place), place.source, problems)


def parse_yaml(text: str, source: str, problems: Problems) -> Entry:
    return _Builder(text, source, problems).document()


def _decode(raw: bytes, place: Place) -> str:
    is_utf16 = raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        return raw.decode("utf-16" if is_utf16 else "utf-8-sig")
    except UnicodeDecodeError as error:
        line = raw.count(b"\n", 0, error.start) + 1
        raise replace(place, line=line).error(
            "The file is not in UTF-8.", "Save it again with the encoding UTF-8."
        ) from None


class _Builder:
    """Builds entries from the parser's events, so nothing in a file is ever constructed or run."""

    def __init__(self, text: str, source: str, problems: Problems) -> None:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
        text = _LAYOUT.sub(lambda gap: gap[0].replace("\N{NO-BREAK SPACE}", " "), text)
        self._lines = text.split("\n")
        self._source = source
        self._problems = problems
        self._events = self._parsed(text)
        self._anchors: dict[str, tuple[Entry, int]] = {}
        self._written = 0
        self._aliased = 0

    def document(self) -> Entry:
        roots = [self._entry(e, "", 0) for e in self._events if isinstance(e, events.NodeEvent)]
        if len(roots) > 1:
            raise roots[1].error("A second document starts here.", "Remove the line '---'.")
        if not roots or roots[0].value is None:
            raise Place(self._source).error("The file is empty.", "Check that it was saved.")
        return roots[0]

    def _parsed(self, text: str) -> Iterator[events.Event]:
        line = 0
        try:
            for event in YAML(typ="safe", pure=True).parse(text):
                line = event.start_mark.line
                if _HALF_A_CHARACTER.search(value := getattr(event, "value", "")):
                    event.value = value.encode("utf-16", "surrogatepass").decode("utf-16")
                yield event
        except YAMLError as error:
            raise self._syntax_error(error) from None
        except AssertionError:  # how the parser refuses a version
            raise self._place(line).error(
                "The file asks for an unknown version of YAML.", "Remove the line '%YAML'."
            ) from None
        except (ValueError, OverflowError):
            raise self._place(line).error(
                "A backslash in double quotes starts the code of no character.",
                "Use single quotes, in which a backslash is a backslash.",
            ) from None

    def _place(self, index: int) -> Place:
        index = min(index, len(self._lines) - 1)
        return Place(self._source, index + 1, self._lines[index])

    def _entry(self, event: events.Event, name: str, depth: int) -> Entry:
        place = self._place(event.start_mark.line)
        if depth > MAX_NESTING:
            raise place.error(
                f"This is nested over the limit of {MAX_NESTING} deep.", "Flatten it."
            )
        if isinstance(event, events.AliasEvent):
            return replace(self._alias(event.anchor, place), name=name)
        if tag := getattr(event, "tag", None):
            self._problems.add(place, f"YAML tags such as '{tag}' are not read.", "Remove the tag.")
        before = self._written + self._aliased
        self._written += 1
        entry = Entry(self._content(event, name, depth), place, self._problems, name)
        if anchor := getattr(event, "anchor", None):
            self._anchors[anchor] = (entry, self._written + self._aliased - before)
        return entry

    def _content(
        self, event: events.Event, name: str, depth: int
    ) -> dict[str, Entry] | list[Entry] | str | None:
        if isinstance(event, events.ScalarEvent):
            return None if not event.style and event.value in _NOTHING else str(event.value).strip()
        inline = bool(getattr(event, "flow_style", False))
        if isinstance(event, events.SequenceStartEvent):
            return [self._entry(item, name, depth + 1) for item in self._children()]
        return self._mapping(depth, inline=inline)

    def _children(self) -> Iterator[events.Event]:
        while not isinstance(event := next(self._events), events.CollectionEndEvent):
            yield event

    def _mapping(self, depth: int, *, inline: bool) -> dict[str, Entry]:
        pairs: list[Entry] = []
        for event in self._children():
            key = self._entry(event, "", depth + 1)
            if not isinstance(key.value, str):
                raise key.error("A key should be a name or a date.", _QUOTE_IT)
            entry = replace(self._entry(next(self._events), key.value, depth + 1), place=key.place)
            is_bare = inline and entry.value is None and not self._has_colon_after(event)
            if is_bare and pairs and (whole := _rejoined(pairs[-1], key.value)):
                pairs[-1] = whole
            elif is_bare and ":" in key.value:
                name, _, value = key.value.partition(":")
                key.report(f"YAML reads '{key.value}' as one word.", "Put a space after the colon.")
                pairs.append(replace(entry, name=name, value=value))
            else:
                pairs.append(entry)
        mapping: dict[str, Entry] = {}
        for entry in pairs:
            if (first := mapping.setdefault(entry.name, entry)) is not entry:
                entry.report(
                    f"'{entry.name}' is given twice; the first is on line {first.place.line}.",
                    "Remove or rename one of them.",
                )
        return mapping

    def _has_colon_after(self, key: events.Event) -> bool:
        rest = self._place(key.end_mark.line).excerpt[key.end_mark.column :]
        return rest.lstrip().startswith(":")

    def _alias(self, anchor: str, place: Place) -> Entry:
        if anchor not in self._anchors:
            raise place.error(
                f"The alias '*{anchor}' names no finished anchor above it.",
                f"Mark an earlier value with '&{anchor}', or quote text that starts with *.",
            )
        entry, size = self._anchors[anchor]
        self._aliased += size
        if self._aliased > MAX_ALIASED_VALUES:
            raise place.error(
                f"Aliases repeat more values than the limit of {MAX_ALIASED_VALUES:,}.",
                "Use fewer aliases within aliases.",
            )
        return entry

    def _syntax_error(self, error: YAMLError) -> InputError:
        if not isinstance(error, MarkedYAMLError) or error.problem_mark is None:
            return Place(self._source).error(
                "The file holds characters that are not text.", "Save it as plain text in UTF-8."
            )
        line = error.problem_mark.line
        opening = line if error.context_mark is None else error.context_mark.line
        cure = (
            "Check the indentation here and on the line above, "
            "and put quotes round text that holds ': ' or ' #'."
        )
        if "escape" in str(error.problem):
            cure = "Use single quotes, in which a backslash is a backslash."
        elif "\t" in self._place(line).excerpt:
            cure = "Indent with spaces, not tabs."
        elif "flow" in str(error.context) and "'['" in str(error.problem):
            cure = _QUOTE_IT
        elif "simple key" in str(error.context):
            line, cure = opening, "Write 'name: value', with a space after the colon."
        elif "flow" in str(error.context) and "got ':'" in str(error.problem) and line == opening:
            cure = "Put a comma before each further key, and quotes round text that holds ': '."
        elif any(kind in str(error.context) for kind in ("flow", "quoted")):
            line = opening
            cure = f"Close the bracket or quote that opens here. {_QUOTE_IT}"
        return self._place(line).error(f"This is not valid YAML: {error.problem}.", cure)


def _rejoined(entry: Entry, rest: str) -> Entry | None:
    """If YAML cut the value at a comma before `rest`, report that, and give one to go on with."""
    if not isinstance(text := entry.value, str):
        return None
    if text.count("(") > text.count(")"):
        entry.report(f"YAML cut the value of '{entry.name}' at a comma.", _QUOTE_IT)
    elif text[-1:].isdigit() and rest.replace(".", "").isdigit():
        entry.report(
            f"YAML cut the number in '{entry.name}' at a comma.",
            "Write numbers with a decimal point and no thousands marks, like 1500.25.",
        )
        return entry
    elif " " in rest and not entry.is_number:
        entry.report(f"YAML cut the text of '{entry.name}' at a comma.", "Put the text in quotes.")
    else:
        return None
    return replace(entry, value=f"{text}, {rest}")
