"""What is done to data with the help of other data: `shared_by` and `regroup`."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import suppress

from seawall.config import Diagnostic, InputError, Problems, called, suggest
from seawall.data.disaggregate import share_out
from seawall.data.files import Dataset
from seawall.data.line_list import LineList
from seawall.data.reciprocity import check_reciprocity
from seawall.data.regrouping import regroup
from seawall.data.series import Series
from seawall.data.source import Name, Source
from seawall.data.tables import Matrix, Table


def check_links(
    sources: Mapping[str, Source], declared: Collection[str], problems: Problems
) -> None:
    """Note each name that does not lead to the right kind of data. No file is touched."""

    def linked(name: Name) -> Source:
        if name.text not in declared:
            raise name.place.error(f"There is no data '{name.text}'.", suggest(name.text, declared))
        if name.text not in sources:
            raise InputError([])
        return sources[name.text]

    for source in sources.values():
        with problems.gathering():
            if (name := source.population) and linked(name).kind != "table":
                raise name.place.error(
                    f"'{name.text}' is not a table.", "Name people by age, with 'kind: table'."
                )
        with problems.gathering():
            if (name := source.shared_by) and not _is_series_by_label(linked(name)):
                raise name.place.error(
                    f"'{name.text}' is not a series by label.",
                    "Name one that has 'by', and a column for each label.",
                )


def _is_series_by_label(source: Source) -> bool:
    return source.kind == "series" and bool(source.by or source.label_column)


def derive(
    sources: Mapping[str, Source],
    raw_data: Mapping[str, Dataset],
    dimensions: Mapping[str, Sequence[str]],
) -> dict[str, Dataset]:
    """`dimensions` are the model's. A population weighs by its own bands, even if regrouped."""
    problems, data = Problems(), dict(raw_data)
    for name in sorted(sources, key=lambda name: sources[name].shared_by is not None):
        source = sources[name]
        with problems.gathering():
            if source.shared_by:
                data[name] = _shared(data[name], data[source.shared_by.text], source.shared_by)
            if source.regroup:
                people = raw_data[source.population.text] if source.population else None
                data[name] = _regrouped(data[name], people, source, dimensions)
    problems.raise_any()
    return data


def matrix_warnings(
    sources: Mapping[str, Source], raw_data: Mapping[str, Dataset]
) -> Iterator[Diagnostic]:
    """About those that name a population, if it has all of their ages."""
    for name, source in sources.items():
        people = raw_data[source.population.text] if source.population else None
        if isinstance(matrix := raw_data[name], Matrix) and isinstance(people, Table):
            with suppress(InputError):
                balance = check_reciprocity(matrix, people)
                yield from balance.warnings(called(name, source.about), source.place)


def _shared(totals: Dataset, parts: Dataset, name: Name) -> Series:
    assert isinstance(totals, Series)
    assert isinstance(parts, Series)
    parts.check_coverage(name.place)
    return share_out(totals, parts, name.text)


def _regrouped(
    data: Dataset, people: Dataset | None, source: Source, dimensions: Mapping[str, Sequence[str]]
) -> Dataset:
    assert not isinstance(data, LineList)
    assert people is None or isinstance(people, Table)
    if (by := str(data.by)) not in dimensions:
        raise source.place.error(
            f"These data are by '{by}', which is not a dimension of the model.",
            f"Name the model's ages under 'by'. {suggest(by, dimensions)}",
        )
    bands, is_mean = dimensions[by], source.regroup == "rates"
    return regroup(data, bands, people, mean=is_mean, place=source.place)
