"""vl-convert, in a process of its own.

It holds the interpreter's lock while it works, and aborts where it cannot have its memory. To draw
a chart it reserves 64 GB of address space, which is more than most caps allow.
"""

from __future__ import annotations

import json
import os
import pickle
import subprocess
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from tempfile import TemporaryFile
from typing import TypeVar

from seawall.config.memory import process_caps

_PNG_SCALE = 2
_FRUGAL = dict.fromkeys(("MALLOC_ARENA_MAX", "RAYON_NUM_THREADS", "TOKIO_WORKER_THREADS"), "1")
"""Or else it reserves memory for each of the machine's cores."""

_Result = TypeVar("_Result")


class ConversionError(Exception):
    """Its arguments are the cause, which has no full stop, and the cure."""


def script() -> bytes:
    """Vega, Vega-Lite and Vega-Embed as one."""
    import vl_convert

    return vl_convert.javascript_bundle("window.vegaEmbed = vegaEmbed;").encode()


def images(pictures: Sequence[object], formats: Sequence[str]) -> list[bytes]:
    """Each picture in each format. A picture is a Vega-Lite specification, or SVG."""
    import vl_convert

    svgs = (
        x if isinstance(x, str) else vl_convert.vegalite_to_svg(json.dumps(x), allowed_base_urls=[])
        for x in pictures
    )
    return [
        svg.encode() if suffix == "svg" else vl_convert.svg_to_png(svg, _PNG_SCALE)
        for svg in svgs
        for suffix in formats
    ]


@contextmanager
def started(task: Callable[[], _Result]) -> Iterator[Callable[[], _Result]]:
    """Gives the means to wait for the task's result. The process does not outlast the block."""
    with ExitStack() as stack:
        try:
            asked, answer, said = (stack.enter_context(TemporaryFile()) for _ in range(3))
            pickle.dump(task, asked)
            asked.seek(0)
            child = subprocess.Popen(
                [sys.executable, "-P", "-c", f"import {__name__} as m; m._serve()"],
                stdin=asked,
                stdout=answer,
                stderr=said,
                env=os.environ | _FRUGAL | {"PYTHONPATH": os.pathsep.join(map(str, sys.path))},
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )
        except OSError as error:
            raise _failure(f"could not be started ({error.strerror})") from None
        stack.enter_context(child)
        stack.callback(child.kill)

        def result() -> _Result:
            while child.poll() is None:
                with suppress(subprocess.TimeoutExpired):
                    child.wait(0.2)  # on Windows, Ctrl-C cannot break into an endless wait
            if child.returncode:
                said.seek(0)
                lines = (x.strip("#. ") for x in said.read().decode(errors="replace").splitlines())
                why = next(filter(None, lines), f"status {child.returncode}")
                raise _failure(f"failed ({why})")
            answer.seek(0)
            made: _Result = pickle.load(answer)
            return made

        yield result


def _failure(what: str) -> ConversionError:
    for _, bound, _ in process_caps().values():
        cure = "Run it where 'ulimit -v' and 'ulimit -d' are unlimited."
        return ConversionError(f"vl-convert cannot work under {bound}", cure)
    cure = "Free some memory and try again, or reinstall the package vl-convert-python."
    return ConversionError(f"vl-convert {what}", cure)


def _serve() -> None:
    """A soft cap on address space is lifted, since little of what is reserved is ever used."""
    if sys.platform == "linux":
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (resource.getrlimit(resource.RLIMIT_AS)[1],) * 2)
    sys.tracebacklimit = 0
    pickle.dump(pickle.load(sys.stdin.buffer)(), sys.stdout.buffer)
