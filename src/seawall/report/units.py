"""What a quantity counts, as far as its expression shows. A model does not state its units."""

from __future__ import annotations

from seawall.model import Model, Node, graph

PEOPLE, PEOPLE_A_DAY, SHARE = "People", "People a day", "Share"
REPRODUCTION_NUMBER = "New infections caused by each one"

WHOLE = 1 + 1e-6
"""What passes this is no share, but some other ratio."""

_SOURCES = {
    "stock": PEOPLE,
    "flow": PEOPLE_A_DAY,
    "share": SHARE,
    "reproduction_number": REPRODUCTION_NUMBER,
}
_REARRANGING = ("sum", "select", "embed", "rename", "spread")
_WRITTEN_OUT = "rt"
"""An output of this name is a reproduction number, even if the model gives its own formula."""


def unit_of(model: Model, root: Node) -> str:
    """Empty where it is not certain: a factor of unknown meaning could be a rate or a scale."""
    if _WRITTEN_OUT in model.outputs and model.outputs[_WRITTEN_OUT].node is root:
        return REPRODUCTION_NUMBER
    shares = {p.node for p in model.parameters.values() if (p.lowest, p.highest) == (0, 1)}
    units: dict[Node, str] = {}
    for node in graph.walk([root]):
        given = {units[arg] for arg in node.args}
        others = [arg for arg in node.args if arg not in shares]
        if node.op in _SOURCES:
            units[node] = _SOURCES[node.op]
        elif node.op == "total_before":
            units[node] = PEOPLE if given == {PEOPLE_A_DAY} else ""
        elif node.op == "add" and node.args[0].op == "total_before":
            units[node] = units[node.args[0]]
        elif node.op in (*_REARRANGING, "add", "subtract", "min", "max") and len(given) == 1:
            units[node] = given.pop()
        elif node.op == "multiply" and len(others) == 1:
            units[node] = units[others[0]] if units[others[0]] in (PEOPLE, PEOPLE_A_DAY) else ""
        else:
            units[node] = ""
    return units[root]


def can_be_added(root: Node) -> bool:
    """Whether a total over labels means anything. For shares and rates it does not."""
    counts: dict[Node, bool] = {}
    for node in graph.walk([root]):
        if node.op in ("stock", "flow"):
            counts[node] = True
        elif node.op == "multiply":
            counts[node] = any(counts[arg] for arg in node.args)
        elif node.op == "divide":
            part, whole = node.args
            counts[node] = counts[part] and not whole.dims
        else:
            is_linear = node.op in (*_REARRANGING, "add", "subtract", "total_before")
            counts[node] = is_linear and all(counts[arg] for arg in node.args)
    return counts[root]


def is_flow(root: Node) -> bool:
    """Whether a quantity is so many a day, and can be totalled over days."""
    return can_be_added(root) and "flow" in root.sources and "total_before" not in root.sources
