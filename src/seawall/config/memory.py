"""How much memory can still be had, so that what cannot fit is refused before the work.

Past a cgroup's cap, as under Slurm or in a container, a process is killed with no error at all.
Each figure errs on the generous side: caches count as free, and so does swap.
"""

from __future__ import annotations

import ctypes
import errno
import math
import os
import re
import shutil
import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from seawall.config.problems import Place

_PROC = Path("/proc")
_TRIFLE = 1_000_000
_SHORTAGE = re.compile(
    r"can't (start new thread|allocate)|failed to (map segment|launch worker thread)"
    r"|cannot (map zero-fill|allocate memory)|out of memory|bad_alloc|paging file is too small",
    re.IGNORECASE,
)


class Room(NamedTuple):
    size: float
    """In bytes."""
    bound: str
    """What sets it, as the subject of a sentence."""
    cure: str


def room() -> Room:
    """Under the tightest of the bounds."""
    machine = Room(_on_machine(), "this machine", "use a machine with more memory")
    cure = "ask for more memory, as with Slurm's --mem"
    jobs = (Room(size, "the cap on this job's memory", cure) for size in _in_cgroups())
    return min([machine, *jobs, *process_caps().values()])


def process_caps() -> dict[str, Room]:
    """By option of `ulimit`. They count what is reserved, used or not. Only Linux enforces them."""
    caps: dict[str, Room] = {}
    if sys.platform == "linux":
        import resource

        taken = _figures(_PROC / "self/status")
        for kind, key, name, option in (
            (resource.RLIMIT_AS, "VmSize", "address space", "-v"),
            (resource.RLIMIT_DATA, "VmData", "data", "-d"),
        ):
            if (cap := resource.getrlimit(kind)[0]) != resource.RLIM_INFINITY:
                bound, cure = f"the cap of {_in_words(cap)} on {name}", f"raise 'ulimit {option}'"
                caps[option] = Room(cap - taken.get(key, 0), bound, cure)
    return caps


class Need(NamedTuple):
    """The least memory that some work takes, so that none is refused which could be done."""

    size: float
    place: Place
    subject: str
    cure: str
    """With no full stop."""

    def check(self) -> None:
        if self.size > _TRIFLE and self.size > (left := room()).size:
            raise self.place.error(
                f"{self.subject} would take about {_in_words(self.size)} of memory, "
                f"but {left.bound} leaves {_in_words(left.size)}.",
                f"{self.cure}; or {left.cure}.",
            )


def is_shortage(error: BaseException | None) -> bool:
    """Whether it, or an error that led to it, comes from a lack of memory."""
    return error is not None and (
        isinstance(error, MemoryError)
        or (isinstance(error, OSError) and error.errno == errno.ENOMEM)
        or _SHORTAGE.search(str(error)) is not None
        or is_shortage(error.__cause__ or error.__context__)
    )


def _in_words(size: float) -> str:
    return f"{size / 1e9:,.1f} GB" if size >= 1e9 else f"{max(size, 0) / 1e6:.0f} MB"


def _on_machine() -> float:
    if memory := _figures(_PROC / "meminfo"):
        return memory["MemTotal"] - memory.get("AnonPages", 0) + memory.get("SwapFree", 0)
    with suppress(OSError, ValueError):  # elsewhere, swap grows until the system's disk is full
        swap = shutil.disk_usage(os.environ.get("SYSTEMROOT", "/")).free
        if sys.platform == "win32":
            status = (ctypes.c_uint64 * 8)(64)  # MEMORYSTATUSEX, which starts with its length
            ctypes.windll.kernel32.GlobalMemoryStatusEx(status)
            return int(status[4]) + swap  # ullAvailPageFile
        return os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") + swap
    return math.inf


def _in_cgroups() -> Iterator[float]:
    """A file that the cgroup's version does not have sets no bound."""
    swap = _figures(_PROC / "meminfo").get("SwapFree", 0)
    groups = list(_cgroups())
    swap_cap = min([swap, *(_cap(group / "memory.swap.max") for group in groups)])
    for group in groups:
        cap = min(_cap(group / "memory.max"), _cap(group / "memory.limit_in_bytes"))
        taken = _figures(group / "memory.stat")
        with_swap = min(cap + swap_cap, _cap(group / "memory.memsw.limit_in_bytes"))
        yield with_swap - taken.get("anon", taken.get("total_rss", 0))


def _cgroups() -> Iterator[Path]:
    """The folders of this process's cgroups and of those above them, where a cap may also be."""
    own = dict(re.findall(r"(?m)^\d+:(memory|):(.*)", _text(_PROC / "self/cgroup")))
    mounts = r"(?m)^(?:\S+ ){3}(\S+) (\S+) .* - cgroup(?:2 | .*\b(memory)\b)"
    for root, mount, controller in re.findall(mounts, _text(_PROC / "self/mountinfo")):
        with suppress(KeyError, ValueError):
            path = Path(own[controller]).relative_to(root)
            yield from (Path(mount, each) for each in (path, *path.parents))


def _cap(path: Path) -> float:
    return int(text) if (text := _text(path).strip()).isdigit() else math.inf


def _figures(path: Path) -> dict[str, int]:
    lines = re.findall(r"(?m)^(\w+):?\s+(\d+)( kB)?$", _text(path))
    return {name: int(number) * (1024 if unit else 1) for name, number, unit in lines}


def _text(path: Path) -> str:
    try:
        return path.read_text("utf-8", "replace")
    except OSError:
        return ""
