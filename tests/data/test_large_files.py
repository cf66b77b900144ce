"""Small files that would unpack to much are refused before they do."""

import gzip
import io
import struct
import zipfile

import pytest
from python_calamine import CalamineWorkbook

from seawall.config import Place, memory
from seawall.data.formats.spans import cut_down

TABLE = {(0, 0): "date", (0, 1): "cases", (1, 0): "2021-03-01", (1, 1): "5"}
CSV = b"date,cases\n2021-03-01,5\n"


def zipped(members):
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return packed.getvalue()


def ods(sheets):
    """Each sheet ends in a million empty rows, as LibreOffice saves it."""

    def gap(kind, count, inside=""):
        tag = "table:table-row" if kind == "rows" else "table:table-cell"
        return f'<{tag} table:number-{kind}-repeated="{count}">{inside}</{tag}>' * bool(count)

    tables = ""
    for name, cells in sheets.items():
        tables, done = f'{tables}<table:table table:name="{name}">', 0
        for row in sorted({row for row, _ in cells}):
            own = {column: text for (at, column), text in cells.items() if at == row}
            filled = (f'<table:table-cell office:string-value="{x}"/>' for x in own.values())
            tables += gap("rows", row - done)
            tables, done = (
                tables + gap("rows", 1, gap("columns", min(own)) + "".join(filled)),
                row + 1,
            )
        tables += gap("rows", 10**6, gap("columns", 1024)) + "</table:table>"
    kind = "application/vnd.oasis.opendocument.spreadsheet"
    return zipped({"mimetype": kind, "META-INF/manifest.xml": "<a/>", "content.xml": tables})


def xlsb(sheets):
    def wide(text):
        return struct.pack("<I", len(text)) + text.encode("utf-16-le")

    def record(kind, content=b""):
        return kind + bytes([len(content)]) + content

    members, book, links = {}, b"", ""
    for name, cells in sheets.items():
        sheet = record(b"\x94\x01", bytes(16)) + record(b"\x91\x01")
        for (row, column), text in cells.items():
            sheet += record(b"\0", struct.pack("<I", row))
            sheet += record(b"\6", struct.pack("<I4x", column) + wide(text))
        members[f"xl/worksheets/{name}.bin"] = sheet + record(b"\x92\x01") + record(b"\x82\x01")
        book += record(b"\x9c\x01", bytes(8) + 2 * wide(name))
        links += f'<Relationship Id="{name}" Type="a/worksheet" Target="worksheets/{name}.bin"/>'
    members["xl/workbook.bin"] = book + record(b"\x90\x01") + record(b"\x84\x01")
    return zipped(members | {"xl/_rels/workbook.bin.rels": f"<a>{links}</a>"})


def xls(sheets):
    """A compound file with a sector of links, one for its directory, and eight for the workbook."""

    def record(kind, content=b""):
        return struct.pack("<HH", kind, len(content)) + content

    def entry(name, kind, child, first, size):
        text = f"{name}\0".encode("utf-16-le")
        return struct.pack("<64sHBx3i36xiQ", text, len(text), kind, -1, -1, child, first, size)

    start, parts = record(0x809, struct.pack("<HH12x", 0x600, 5)), []
    book = start
    for number, (name, cells) in enumerate(sheets.items(), 1):
        book += record(0x85, struct.pack("<I2xBx", 1024 * number, len(name)) + name.encode())
        labels = (struct.pack("<HH2xHx", *at, len(x)) + x.encode() for at, x in cells.items())
        parts.append(start + b"".join(record(0x204, x) for x in labels) + record(0x0A))
    stream = b"".join(x.ljust(1024, b"\0") for x in (book + record(0x0A), *parts)).ljust(
        4096, b"\0"
    )
    header = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + struct.pack("<16x5H10x", 62, 3, 0xFFFE, 9, 6)
    header += struct.pack("<117i", 1, 1, 0, 4096, -2, 0, -2, 0, 0, *[-1] * 108)
    links = struct.pack("<128i", -3, -2, *range(3, 10), -2, *[-1] * 118)
    directory = entry("Root Entry", 5, 1, -2, 0) + entry("Workbook", 2, -1, 2, 4096) + bytes(256)
    return header + links + directory + stream


@pytest.mark.parametrize("saved", [ods, xlsb, xls])
def test_a_stray_cell_is_never_laid_out_and_spares_the_other_sheets(read, refusal, saved):
    raw = saved({"a": TABLE, "b": TABLE | {(59_999, 199): "note"}})
    book = CalamineWorkbook.from_filelike(io.BytesIO(cut_down(raw, Place("book"))))
    stray = book.get_sheet_by_name("b", load_merged_cells=False)
    assert stray.start == stray.end == (59_999, 199)
    [problem] = refusal(raw, file="book", sheet="b")
    assert str(problem).startswith("book[b]: The table spans 12,000,000 cells, over the limit")
    assert read(raw, sheet="a").values.tolist() == [[5]]


def test_cells_of_xlsx_that_do_not_say_where_they_are(refusal):
    sheet = f'<row r="999999"/><row>{"<c/>" * 9}<c><v>1</v></c></row>'
    raw = zipped({"xl/workbook.xml": "<a/>", "xl/worksheets/a.xml": sheet})
    assert "spans 10,000,000 cells" in refusal(raw)[0].cause


def test_json_is_counted_before_it_is_parsed(read, refusal, monkeypatch):
    monkeypatch.setattr("seawall.data.formats.records.MAX_JSON_VALUES", 10)
    assert read('[{"date": "2021-03-01", "cases": 5}]').values.tolist() == [[5]]
    assert "about 13 values, over the limit of 10" in refusal("[" + "[1,2]," * 4)[0].cause


def test_gzip_is_measured_before_it_is_kept(read, refusal, monkeypatch):
    monkeypatch.setattr("seawall.data.limits.MAX_FILE_BYTES", 100)
    assert read(gzip.compress(CSV)).values.tolist() == [[5]]
    monkeypatch.delattr("shutil.copyfileobj")
    assert "limit of 100 bytes" in refusal(gzip.compress(CSV * 10))[0].cause


@pytest.mark.parametrize(
    "make",
    [
        lambda: gzip.compress(CSV * 10**5),
        lambda: zipped({"a.csv": CSV * 10**5}),
        lambda: "[" + '{"a": 1},' * 20_000,
        lambda: ods({"a": TABLE | {(999, 99): "note"}}),
        lambda: xls({"a": TABLE | {(999, 99): "note"}}),
    ],
)
def test_a_file_within_the_limits_may_not_fit_in_memory(refusal, monkeypatch, make):
    monkeypatch.setattr(memory, "room", lambda: memory.Room(2e6, "the cap", "raise it"))
    assert "of memory, but the cap leaves 2 MB" in refusal(make())[0].cause
