"""What compiled code takes from the system: its mathematical functions, and nothing unforeseen."""

import itertools
import math
import struct

import llvmlite.binding as llvm
import numpy as np
import pytest
from support.simulating import results_of, run_batch

from seawall.engine import compile_model, machine
from seawall.engine.operations import OPERATIONS
from seawall.model import define_model, graph

SIZES = [5e-324, 1e-300, 1e-17, 0.5, 1, 1 + 2**-52, 2.5, 3, math.pi, 709.7, 745, 2000, 1e22, 1e308]
NUMBERS = [0.0, *SIZES, *(-size for size in SIZES)]
FUNCTIONS = {
    **{f"{name}(x)": getattr(math, name) for name in ("exp", "log", "sqrt", "sin", "cos")},
    "abs(x)": math.fabs,
    "x^y": math.pow,
    "min(x, y)": min,
    "max(x, y)": max,
    "sin(x) * cos(x)": lambda x: math.sin(x) * math.cos(x),  # one call, on some systems
}
LARGE_FRAME = """
define void @large_frame() {
%frame = alloca [9000 x i8]
store volatile i8 0, ptr %frame
ret void
}"""


def model_of(*expressions):
    return define_model(
        parameters={"x": 1, "y": 1},
        compartments={"I": 1},
        flows={"recovery": {"from": "I", "rate": 0.1}},
        outputs={f"z{n}": expression for n, expression in enumerate(expressions)},
    )


def by_python(function, arguments):
    try:
        return function(*arguments)
    except (OverflowError, ValueError):
        return math.nan


@pytest.mark.parametrize(("expression", "function"), FUNCTIONS.items(), ids=FUNCTIONS)
def test_a_function_agrees_with_python_at_extreme_arguments(expression, function):
    names = "xy" if "y" in expression else "x"
    cases = list(itertools.product(NUMBERS, repeat=len(names)))
    runs = run_batch(model_of(expression), 1, [dict(zip(names, x, strict=True)) for x in cases])
    found = np.where(np.isfinite(values := runs.daily[-1].ravel()), values, np.nan)
    expected = [by_python(function, case) for case in cases]
    np.testing.assert_allclose(found, expected, rtol=1e-15, atol=1e-323)


def undefined_symbols(elf):
    sections = {each.name(): each.data() for each in llvm.ObjectFileRef.from_data(elf).sections()}
    symbols = struct.iter_unpack("<I2xH16x", sections[b".symtab"])
    starts = (start for start, section in symbols if start and not section)
    return {sections[b".strtab"][start:].partition(b"\0")[0].decode() for start in starts}


@pytest.mark.parametrize("processor", ["x86-64", "x86-64-v4"])
def test_all_that_a_kernel_calls_on_windows_is_bound(processor):
    """The oldest processor has no instruction for rounding, so it makes the most calls."""
    llvm.initialize_all_targets()
    llvm.initialize_all_asmprinters()
    try:
        windows = llvm.Target.from_triple("x86_64-pc-windows-msvc-elf")
    except RuntimeError:
        pytest.skip("this LLVM cannot compile for x86-64")
    powers = ["2^x", "10^x", "x^3", "x^-1", "x^0.5", "x^0.25", "x^(1/3)"]  # C has other ways
    model = model_of(*FUNCTIONS, *powers, 'yearly("09-01")', "if(x < y, share(x, y), -x/y + 1)")
    nodes = results_of(model).values()
    assert {node.op for node in graph.walk(nodes)} >= OPERATIONS.keys()
    module = llvm.parse_assembly(compile_model(model, nodes).kernel.text + LARGE_FRAME)
    target = windows.create_target_machine(cpu=processor, opt=2, codemodel="large", jit=True)
    needed = undefined_symbols(target.emit_object(module))
    bound = {name for names in machine.WINDOWS_SYMBOLS.values() for name in names}
    assert needed == bound - (set() if processor == "x86-64" else {"ceil", "floor"})
