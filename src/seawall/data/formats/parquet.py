"""The bytes of a Parquet file to columns of cells."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import numpy as np
from numpy.typing import NDArray

from seawall.config import Place
from seawall.config.memory import is_shortage
from seawall.data.cells.grid import Cell, cell_of
from seawall.data.limits import KEEP_LESS, MAX_ROWS, check_room

_BATCH_ROWS, _CODED_ROWS = 500, 250_000


def is_parquet(raw: bytes) -> bool:
    return raw.startswith(b"PAR1")


class Parquet:
    """Its headings count as line 1, as if it were saved as CSV."""

    separator = None
    notes = ()

    def __init__(self, raw: bytes, name: str) -> None:
        from pyarrow import BufferReader
        from pyarrow.parquet import ParquetFile

        self.name = name
        with self._reading():
            self._file = ParquetFile(BufferReader(raw), pre_buffer=False)
            self.headings: list[str] = self._file.schema_arrow.names
        self.height: int = self._file.metadata.num_rows
        if self.height > MAX_ROWS:
            raise Place(name).error(f"The file has over {MAX_ROWS:,} rows.", KEEP_LESS)

    @property
    def cell_count(self) -> int:
        return self.height * len(self.headings)

    def batches(self) -> Iterator[tuple[Sequence[Sequence[Cell]], Sequence[int]]]:
        rows: list[Sequence[Cell]] = [self.headings]
        line = 1
        with self._reading():
            for batch in self._file.iter_batches(_BATCH_ROWS, use_threads=False):
                rows += zip(*(map(cell_of, c.to_pylist()) for c in batch.columns), strict=True)
                yield rows, range(line, line := line + len(rows))
                rows = []
        if rows:
            yield rows, [line]

    def coded(self, column: int) -> tuple[list[Cell], NDArray[np.int32]]:
        """A column's distinct cells, and for each row the position of its own."""
        check_room(self.height * np.int32().nbytes, Place(self.name))
        known: dict[Cell, int] = {}
        codes, done = np.empty(self.height, np.int32), 0
        with self._reading():
            wanted = [self.headings[column]]
            for batch in self._file.iter_batches(_CODED_ROWS, columns=wanted, use_threads=False):
                values = batch.column(0)
                plain = values.cast(getattr(values.type, "value_type", values.type))
                coded = plain.dictionary_encode(null_encoding="encode")
                cells = map(cell_of, coded.dictionary.to_pylist())
                own = np.array([known.setdefault(cell, len(known)) for cell in cells])
                codes[done : (done := done + len(batch))] = own[coded.indices.to_numpy()]
        return list(known), codes

    @contextmanager
    def _reading(self) -> Iterator[None]:
        from pyarrow import ArrowException

        try:
            yield
        except (ArrowException, OSError, ValueError, OverflowError) as error:
            if is_shortage(error):
                raise
            raise Place(self.name).error(
                f"The Parquet file cannot be read ({error}).",
                "It may be cut short. Download it again, or save it as CSV.",
            ) from None
