"""The instructions for each cell-by-cell operation of the graph."""

from __future__ import annotations

from collections.abc import Callable

from seawall.engine.ir import ONE, ZERO, Code, literal


def _power(code: Code, base: str, exponent: str) -> str:
    if exponent == literal(2):
        return code.multiply(base, base)
    return base if exponent == ONE else code.intrinsic("pow", base, exponent)


def _share(code: Code, part: str, whole: str) -> str:
    return code.choose(code.compare("oeq", whole, ZERO), ZERO, code.divide(part, whole))


def _where(code: Code, condition: str, then: str, otherwise: str) -> str:
    return code.choose(code.compare("une", condition, ZERO), then, otherwise)


def _extreme(pick: Callable[[Code, str, str], str]) -> Callable[..., str]:
    """An undefined value on either side makes the result undefined, so that it is noticed."""
    return lambda code, a, b: code.choose(code.compare("uno", b, b), b, pick(code, a, b))


def _comparison(relation: str) -> Callable[..., str]:
    return lambda code, a, b: code.choose(code.compare(relation, a, b), ONE, ZERO)


def _intrinsic(name: str) -> Callable[..., str]:
    return lambda code, x: code.intrinsic(name, x)


OPERATIONS: dict[str, Callable[..., str]] = {
    "add": Code.add,
    "subtract": Code.subtract,
    "multiply": Code.multiply,
    "divide": Code.divide,
    "negate": Code.negate,
    "power": _power,
    "share": _share,
    "where": _where,
    "min": _extreme(Code.smaller),
    "max": _extreme(Code.larger),
    "below": _comparison("olt"),
    "at_most": _comparison("ole"),
    "abs": _intrinsic("fabs"),
    **{name: _intrinsic(name) for name in ("exp", "log", "sqrt", "sin", "cos", "floor")},
}
