"""This machine: how many runs fit in a vector, how many threads it has, and its machine code."""

from __future__ import annotations

import ctypes
import functools
import os
import sys
import threading
from collections.abc import Callable
from dataclasses import dataclass

import llvmlite.binding as llvm

_RUN = ctypes.CFUNCTYPE(None, *[ctypes.c_void_p] * 8, *[ctypes.c_int64] * 5)
_MOST_CELLS_FOR_WIDE_VECTORS = 64
"""With more, the solver's arrays outgrow the first-level cache, and narrower vectors are faster."""
_llvm_lock = threading.Lock()

WINDOWS_SYMBOLS = {
    "ucrtbase": ("ceil", "cos", "exp", "floor", "log", "pow", "sin"),
    "ntdll": ("__chkstk",),
}
"""All that compiled code calls there, by library. Left to itself, LLVM takes each name from any DLL
in the process that has it, and old C runtimes give other answers than Python's own."""


@dataclass(frozen=True)
class MachineCode:
    run: Callable[..., None]
    """Releases the interpreter's lock while it runs."""
    owner: object
    """The code is freed with this."""


def native_lanes(cells: int) -> int:
    """For a model with so many cells in its state."""
    return 8 if "+avx512f" in _features() and cells <= _MOST_CELLS_FOR_WIDE_VECTORS else 4


def native_threads() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def machine_code(text: str) -> MachineCode:
    """Of threads that all want the same, only the first compiles it."""
    with _llvm_lock:
        return compiled_text(text)


@functools.lru_cache(maxsize=64)
def compiled_text(text: str) -> MachineCode:
    """The text is already as an optimiser would leave it, so only the back end runs."""
    _prepare_llvm()
    target = llvm.Target.from_triple(llvm.get_process_triple()).create_target_machine(
        cpu=llvm.get_host_cpu_name(), features=_features(), opt=2, jit=True
    )
    engine = llvm.create_mcjit_compiler(llvm.parse_assembly(text), target)
    engine.finalize_object()
    return MachineCode(_RUN(engine.get_function_address("run")), engine)


@functools.cache
def _prepare_llvm() -> None:
    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    if sys.platform == "win32":
        for library, names in WINDOWS_SYMBOLS.items():
            for name in names:
                address = ctypes.cast(ctypes.CDLL(library)[name], ctypes.c_void_p).value
                llvm.add_symbol(name, address)


@functools.cache
def _features() -> str:
    try:
        return str(llvm.get_host_cpu_features().flatten())
    except RuntimeError:  # some systems do not tell
        return ""
