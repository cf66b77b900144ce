"""The script that draws charts in a browser.

vl-convert takes seconds to put it together. So it is kept in the user's cache, and the first time,
it is made while the study runs.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from contextvars import ContextVar
from dataclasses import dataclass
from pathlib import Path

from seawall.config import InputError, Place
from seawall.config.storage import cache_folder, sealed, unsealed, write_whole
from seawall.report.converter import ConversionError, script, started


def _made_now() -> bytes:
    with started(script) as result:
        return result()


@dataclass
class _Preparation:
    make: Callable[[], bytes] = _made_now
    failure: InputError | None = None


_preparation: ContextVar[_Preparation | None] = ContextVar("preparation", default=None)


def vega_bundle() -> str:
    """Vega, Vega-Lite and Vega-Embed as one script."""
    if kept := _kept():
        return kept.decode()
    preparation = _preparation.get()
    try:
        made = preparation.make() if preparation else _made_now()
    except ConversionError as error:
        cause, cure = error.args
        failure = Place(str(_cached())).error(
            f"The results are unharmed, but their page has no script to draw charts: {cause}.",
            f"{cure} Once is enough, as the script is then kept in this file.",
        )
        if preparation is None:
            raise failure from None
        preparation.failure = failure
        return ""
    with suppress(OSError):  # a cache that cannot be written only costs time
        write_whole(_cached(), sealed(made))
    return made.decode()


@contextmanager
def prepare_report() -> Iterator[None]:
    """Around a run and its report: hides the seconds that a machine's first report takes.

    If the script cannot be made, that is raised only after the block, so that no result is lost.
    """
    with ExitStack() as stack:
        stack.callback(_preparation.reset, _preparation.set(preparation := _Preparation()))
        if not _kept():
            with suppress(ConversionError):
                preparation.make = stack.enter_context(started(script))
        yield
    if preparation.failure:
        raise preparation.failure


def _kept() -> bytes | None:
    try:
        return unsealed(_cached().read_bytes())
    except OSError:
        return None


def _cached() -> Path:
    from importlib.metadata import version

    return cache_folder() / f"vega-{version('vl-convert-python')}.js"
