import io

import openpyxl
import pytest
from support.command import command

from seawall.config import InputError, Problems, from_python, parse_yaml
from seawall.data import Files, parse_source


@pytest.fixture
def folder(tmp_path):
    path = tmp_path / "감시 자료 2021"
    path.mkdir()
    return path


@pytest.fixture
def source(folder):
    """Makes a source from the keys of an item under `data`, or from their YAML."""

    def make(yaml=None, **keys):
        problems = Problems()
        keys = {key.removesuffix("_"): value for key, value in keys.items()}
        if yaml is None:
            entry = from_python(keys, "cases", problems)
        else:
            entry = parse_yaml(yaml, "study.yaml", problems)
        with problems.gathering():
            made = parse_source(entry, folder)
        problems.raise_any()
        return made

    return make


@pytest.fixture
def read(folder, source):
    """Saves text or bytes, if any, as a file, and reads with the given keys."""

    def save_and_read(content=None, **keys):
        if content is not None:
            path = folder / keys.setdefault("file", "cases.csv")
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        made = source(**keys)
        return getattr(Files(), f"read_{made.kind}".removesuffix("_series"))(made)

    return save_and_read


@pytest.fixture
def listed(folder):
    """Saves text or bytes as a file, and runs `seawall read` on it."""

    def save_and_list(content, *options):
        (path := folder / "cases.csv").write_bytes(
            content.encode() if isinstance(content, str) else content
        )
        return command("read", path, *options)

    return save_and_list


@pytest.fixture
def refusal(read):
    """The problems for which `read` refuses its input."""

    def refused(content=None, **keys):
        with pytest.raises(InputError) as raised:
            read(content, **keys)
        return raised.value.problems

    return refused


@pytest.fixture
def workbook():
    """Makes the bytes of an xlsx file from the rows of each sheet."""

    def make(change=None, **sheets):
        book = openpyxl.Workbook()
        book.remove(book.active)
        for name, rows in sheets.items():
            sheet = book.create_sheet(name)
            for row in rows:
                sheet.append(row)
        if change is not None:
            change(book)
        book.save(saved := io.BytesIO())
        return saved.getvalue()

    return make
