import json

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support.problems import only_problem, problems_of

from seawall.config import InputError, Problems, is_file, load_yaml, parse_yaml
from seawall.config.yaml_files import MAX_BYTES


def plain(entry):
    if entry.is_mapping:
        return {key: plain(part) for key, part in entry.mapping().items()}
    return [plain(item) for item in entry.items()] if entry.is_list else entry.value


def parsed(text):
    problems = Problems()
    entry = parse_yaml(text, "study.yaml", problems)
    problems.raise_any()
    return entry


def test_scalars_stay_as_they_were_written():
    labels = ["01", "no", "1e5", "1.10", "65+", "0-19", "1:30", "서울"]
    assert plain(parsed(f"[{', '.join(labels)}]")) == labels
    assert plain(parsed("{a: , b: ~, c: 'null'}")) == {"a": None, "b": None, "c": "null"}
    assert plain(parsed("{a: x, b c: }")) == {"a": "x", "b c": None}


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_a_value_is_placed_at_its_key(newline):
    entry = parsed(newline.join(["# note", "a:", "  b:", "    - 1", "    - 2"]))
    inner = entry.mapping()["a"].mapping()["b"]
    assert (str(inner.place), inner.place.excerpt) == ("study.yaml:3", "  b:")
    assert [item.place.line for item in inner.items()] == [4, 5]


def test_no_break_spaces_lay_out_a_file_and_stay_within_its_text():
    assert plain(parsed("a:\n\xa0\xa0b:\xa0x\xa0y\nc: 1")) == {"a": {"b": "x\xa0y"}, "c": "1"}


def test_an_alias_repeats_its_anchor():
    assert plain(parsed("a: &x [1, 2]\nb: *x")) == {"a": ["1", "2"], "b": ["1", "2"]}


def test_json_is_read_with_its_escaped_pairs():
    assert plain(parsed(json.dumps({"title": "🦠"}))) == {"title": "🦠"}


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        ("", None, "The file is empty"),
        ("# only a note", None, "The file is empty"),
        ("a: \x00", None, "not text"),
        ("a: 1\n---\nb: 2", 3, "A second document"),
        ("a: 1\nb: 2\na: 3", 3, "'a' is given twice; the first is on line 1"),
        ("a:\n\tb: 1", 2, "spaces, not tabs"),
        ("a:\n  b: 1\n c: 2", 3, "Check the indentation"),
        ("a: 1\nb: {c: 1\nd: 2", 2, "Close the bracket"),
        ("a: 1\nb: 'open\nd: 2", 2, "Close the bracket or quote"),
        ("a: 1\nb: {rate: max(x, y), to: I}", 2, "in quotes"),
        ('a: 1\nb: {from: S["old"]}', 2, "in quotes"),
        ("a: 1\nb: {S: 1,000,000}", 2, "no thousands marks"),
        ("a: 1\nb: {keep: x <= 1,000}", 2, "no thousands marks"),
        ("a: 1\nb: {about: Beds, at most}", 2, "Put the text in quotes"),
        ("a: 1\nb: {npi:0.2}", 2, "a space after the colon"),
        ("a: 1\nb = 2\nc: 3", 2, "Write 'name: value'"),
        ("a: 1\nb: {from: E to: I}", 2, "Put a comma"),
        ("a: 1\n[b]: 2", 2, "A key should be a name"),
        ("a: 1\nb: *x", 2, "names no finished anchor"),
        ("a: &x [*x]", 1, "names no finished anchor"),
        ("%YAML 1.3\n---\na: 1", 1, "unknown version"),
        ('a: 1\nb: "C:\\Users"', 2, "Use single quotes"),
        ('a: 1\nb: "\\U99999999"', 2, "Use single quotes"),
        ('a: 1\nb: "\\ud800"', 2, "Use single quotes"),
        ("a: 1\nb: " + "[" * 40 + "]" * 40, 2, "limit of 32 deep"),
    ],
)
def test_a_mistake_is_shown_at_its_line(text, line, words):
    found_line, message = only_problem(parsed, text)
    assert words in message
    assert found_line == line


def test_a_tag_runs_nothing(tmp_path):
    made = tmp_path / "made"
    _, message = only_problem(parsed, f"a: !!python/object/apply:os.mkdir ['{made}']")
    assert "tags" in message
    assert not made.exists()


def test_aliases_cannot_multiply_a_small_file():
    lines = ["a0: &a0 x", *(f"a{i + 1}: &a{i + 1} [{f'*a{i}, ' * 10}]" for i in range(12))]
    line, message = only_problem(parsed, "\n".join(lines))
    assert line == 6
    assert "limit of 100,000" in message


@given(st.text("ab1 :,-[]{}&*!|>'\"#%?\\\n\t", max_size=30))
def test_any_text_is_read_or_refused_with_a_reason(text):
    try:
        answer = parsed(text)
    except InputError as error:
        answer = error.problems[0]
    assert answer.place.source == "study.yaml"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_unicode_files_are_read(tmp_path, encoding):
    path = tmp_path / "내 연구.yaml"
    path.write_text("title: 서울", encoding=encoding)
    assert plain(load_yaml(path, Problems())) == {"title": "서울"}


@pytest.mark.parametrize(
    ("content", "line", "words"),
    [
        ("a: 1\ntitle: 서울".encode("cp949"), 2, "not in UTF-8"),
        (b"[" * (MAX_BYTES + 1), None, "limit of 1,000,000 bytes"),
    ],
    ids=["encoding", "size"],
)
def test_a_file_is_refused_before_it_is_parsed(tmp_path, content, line, words):
    (path := tmp_path / "study.yaml").write_bytes(content)
    found_line, message = only_problem(load_yaml, path, Problems())
    assert words in message
    assert found_line == line


def test_a_missing_file_is_named(tmp_path):
    (problem,) = problems_of(load_yaml, tmp_path / "absent.yaml", Problems())
    assert "absent.yaml: The file cannot be read" in str(problem)
    assert not is_file(tmp_path / ("long" * 200))
