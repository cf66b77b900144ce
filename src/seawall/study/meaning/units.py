"""Results and data whose units clash."""

from __future__ import annotations

from collections.abc import Iterator

from seawall.config import Diagnostic
from seawall.study.study import Study


def unit_warnings(study: Study) -> Iterator[Diagnostic]:
    yield from ()
