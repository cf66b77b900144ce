"""Expressions as MathML, which browsers set without a script."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from markupsafe import Markup

from seawall.model.syntax import PRECEDENCE, SIGN_PRECEDENCE, Tree

_SIGNS = {"-": "−", "*": "·", "@": "×", "<=": "≤", ">=": "≥"}
_SCRIPTED = re.compile(r"(1/)?([^_^(/]+)(?:_([^_^(]+))?(?:\^([^_^(]+))?(\(.*\))?")
_ATOM, _SUM_SIGN = 9, 4.5
AS_FACTOR = PRECEDENCE["*"] - 0.25
"""What binds no more tightly than this needs brackets before a multiplication sign."""


def element(tag: str, *children: str) -> Markup:
    """Children that are not `Markup` are escaped."""
    return Markup("<{0}>{1}</{0}>").format(tag, Markup().join(children))


def row(*children: Markup) -> Markup:
    return element("mrow", *children)


def operator(sign: str) -> Markup:
    return Markup('<mo form="infix">{}</mo>').format(_SIGNS.get(sign, sign))


def bracketed(inner: Markup) -> Markup:
    return row(element("mo", "("), inner, element("mo", ")"))


def subscript(base: Markup, labels: Iterable[str]) -> Markup:
    text = ", ".join(labels)
    return element("msub", base, element("mtext", text)) if text else base


def summed(inner: Markup, dimensions: Iterable[str]) -> Markup:
    sign = Markup('<mo largeop="false" lspace="0" rspace="0.1em">∑</mo>')
    return row(subscript(sign, dimensions), inner)


def symbol(text: str) -> Markup:
    """A symbol as modellers type it: `R_0`, `e_w^pre`, `1/k^s`, `Q^m(0)`."""
    if not (match := _SCRIPTED.fullmatch(text)):
        return element("mtext", text)
    reciprocal, base, below, above, argument = match.groups()
    whole = element("mi", base)
    if scripts := [element("mtext", s.strip("{}")) for s in (below, above) if s]:
        tag = "msubsup" if below and above else "msub" if below else "msup"
        whole = element(tag, whole, *scripts)
    before, after = (element("mtext", s) if s else Markup() for s in (reciprocal, argument))
    return row(before, whole, after)


def inline(pieces: Iterable[Markup]) -> Markup:
    """Browsers break no line within a formula, so each piece is a formula of its own."""
    formula = Markup('<math displaystyle="true">{}</math>')
    return Markup("<wbr>").join(formula.format(piece) for piece in pieces)


@dataclass(frozen=True)
class Notation:
    symbols: Mapping[str, str]
    """For the names that have one."""

    def name(self, name: str) -> Markup:
        return symbol(self.symbols[name]) if self.symbols.get(name) else element("mi", name)

    def pieces(self, tree: Tree, above: float = 0) -> list[Markup]:
        """`tree` cut before the signs of its outermost sum or product."""
        if self._binding(tree) <= above:
            first, *rest = self.pieces(tree)
            opening, closing = (Markup('<mo stretchy="false">{}</mo>').format(b) for b in "()")
            pieces = [opening + first, *rest]
            return [*pieces[:-1], pieces[-1] + closing]
        if tree.kind != "operator" or len(tree.children) != 2 or tree.text in "/^":
            return [self.whole(tree)]
        left, right = tree.children
        binding = PRECEDENCE[tree.text]
        if tree.text == "*" and _is_sum(left):
            before = [bracketed(self.whole(left))]
        else:
            before = self.pieces(left, binding - 0.25)
        is_closed = _is_sum(right) and tree.text == "*"
        is_signed = self._binding(right) == SIGN_PRECEDENCE
        binding = 0 if is_closed else SIGN_PRECEDENCE if is_signed else binding
        first, *rest = self.pieces(right, binding)
        is_word = tree.text.isalpha()
        sign = element("mtext", f"\u2002{tree.text}\u2002") if is_word else operator(tree.text)
        return [*before, sign + first, *rest]

    def whole(self, tree: Tree, above: float = 0) -> Markup:
        """In brackets, unless it binds more tightly than `above`."""
        if self._binding(tree) <= above:
            return bracketed(self.whole(tree))
        match tree.kind, tree.text, tree.children:
            case "number" | "date", text, _:
                return element("mn", text)
            case "quoted", text, _:
                return element("mtext", text)
            case "keyword", name, [value]:
                return row(element("mtext", name), operator("="), self.whole(value))
            case "name", name, _:
                return self.name(name)
            case "label", _, _:
                inner, labels = tree.selections()
                return subscript(self.whole(inner, _ATOM - 1), (each.text for each in labels))
            case "call", function, arguments:
                return self._call(function, arguments)
            case _, _, [operand]:
                return row(element("mo", "−"), self.whole(operand, PRECEDENCE["+"]))
            case _, "/", [top, bottom]:
                if rate := self._reciprocal(bottom):
                    if top == Tree("number", "1"):
                        return rate
                    return row(self.whole(top, AS_FACTOR), operator("*"), rate)
                return element("mfrac", self.whole(top), self.whole(bottom))
            case _, "^", [base, power]:
                return element("msup", self.whole(base, _ATOM - 1), self.whole(power))
            case _:
                return row(*self.pieces(tree))

    def _call(self, function: str, arguments: Sequence[Tree]) -> Markup:
        match function, arguments:
            case "sum", [inner, *over]:
                return summed(self.whole(inner, PRECEDENCE["+"]), (d.text for d in over))
            case "sqrt", [inner]:
                return element("msqrt", self.whole(inner))
            case "share", [part, total]:
                return element("mfrac", self.whole(part), self.whole(total))
            case _:
                inside = element("mo", ",").join(map(self.whole, arguments))
                return row(element("mi", function), bracketed(row(inside)))

    def _reciprocal(self, tree: Tree) -> Markup | None:
        """A duration's symbol is often one over a rate's, and dividing by it gives the rate."""
        written = self.symbols.get(tree.text, "") if tree.kind == "name" else ""
        is_reciprocal = written.startswith("1/") and _SCRIPTED.fullmatch(written)
        return symbol(written[2:]) if is_reciprocal else None

    def _binding(self, tree: Tree) -> float:
        """As it is set, which for a fraction is tighter than as it is typed."""
        if tree.kind == "name" and "/" in self.symbols.get(tree.text, ""):
            return PRECEDENCE["/"] - 0.5
        if _is_sum(tree):
            return _SUM_SIGN
        if tree.kind == "call" and tree.text == "share":
            return _ATOM - 1
        if tree.kind != "operator":
            return _ATOM
        if len(tree.children) == 1:
            return SIGN_PRECEDENCE
        is_fraction = tree.text == "/" and not self._reciprocal(tree.children[1])
        return _ATOM - 1 if is_fraction else PRECEDENCE[tree.text]


def _is_sum(tree: Tree) -> bool:
    return tree.kind == "call" and tree.text == "sum"
