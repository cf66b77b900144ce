"""Synthetic files of many layouts, read with few options or none."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support.agencies import AGENCIES, DAYS, VALUES, table

from seawall.config import InputError
from seawall.data import FileRequest, Files, find_series, list_file

STYLES = AGENCIES | {
    "Thailand, Buddhist years": (table("วันที่,ราย", "{d:%d/%m}/2564,{n}"), {}, "ราย", DAYS),
    "year, month and day": (
        table("Year,Month,Day,Cases", "2021,Mar,{d.day},{n}"),
        {},
        "Cases",
        DAYS,
    ),
    "a map server's milliseconds": (
        "FID,Date,Cases\n1,1615507200000,1200\n2,1615593600000,980\n3,1615680000000,1345\n",
        {},
        "Cases",
        DAYS,
    ),
    "serials under an unknown heading": (
        "päivä,tapaukset\n44267,1200\n44268,980\n44269,1345\n",
        {},
        "tapaukset",
        DAYS,
    ),
    "a sheet turned on its side": (
        "Daily report,,,\n,12-Mar-21,13-Mar-21,14-Mar-21\ncases,1200,980,1345\ndeaths,1,-,2\n",
        {},
        "cases",
        DAYS,
    ),
    "serials across": (
        "measure,44267,44268,44269,Total\ncases,1200,980,1345,3525\ndeaths,1,0,2,3\n",
        {},
        "cases",
        DAYS,
    ),
}


@pytest.fixture(params=STYLES)
def style(request, folder):
    content, options, name, days = STYLES[request.param]
    (path := folder / "agency.csv").write_bytes(
        content.encode() if isinstance(content, str) else content
    )
    return FileRequest(path, **options), name, days


def test_listed(style):
    request, name, days = style
    rows = list_file(Files(), request.source(request.entry())).rows
    assert [(day, n) for day, series, n in rows if series == name] == list(
        zip(days, VALUES, strict=True)
    )


def test_listed_with_no_options(style):
    request, _, days = style
    request = FileRequest(request.path)
    rows = list_file(Files(), request.source(request.entry())).rows
    assert {day for day, _, _ in rows} == set(days)
    assert len({row[:2] for row in rows}) == len(rows)


def test_cases_are_found_by_their_heading(style):
    request, name, days = style
    found = find_series(request, "cases", Files())
    assert (found.entry["column"], found.series.last.tolist()) == (name, days)
    assert found.series.values[:, 0].tolist() == VALUES
    assert found.series.lengths.tolist() == [(days[1] - days[0]).days] * 3


@settings(max_examples=200)
@given(
    st.sampled_from([content for content, *_ in STYLES.values() if isinstance(content, str)]),
    st.integers(0, 200),
    st.integers(0, 30),
    st.text('019-,;\t\n".W< %', max_size=6),
    st.sampled_from(["dash=zero", "repeated=sum", "from=2030-01-01", "label_column=#1"]),
)
def test_a_damaged_file_is_listed_or_refused(tmp_path_factory, text, at, lost, gained, setting):
    path = tmp_path_factory.getbasetemp() / "damaged.csv"
    path.write_text(text[:at] + gained + text[at + lost :], encoding="utf-8")
    request = FileRequest(path, settings=(setting,))
    try:
        outcome = list_file(Files(), request.source(request.entry())).rows
    except InputError as error:
        outcome = error.problems
    assert outcome
