"""The flow diagram as SVG."""

from __future__ import annotations

import itertools
from collections import defaultdict
from collections.abc import Iterator, Sequence

from markupsafe import Markup

from seawall.model import Model
from seawall.report import wording
from seawall.report.blocks import Diagram
from seawall.report.diagram.arrows import KINDS, LETTER_WIDTH, Arrow, Box, boxes_and_arrows
from seawall.report.diagram.layout import DiagramLayout, lay_out
from seawall.report.drawing.theme import COLOURS, FONT, INK, MUTED

MAX_ARROWS = 150

_LEAST_SCALE = 0.6
"""On a narrower screen the diagram scrolls, since its text would be too small."""
_NAMED_ARROWS = 14
_DESCRIBED_BOXES = 16
_MARGIN, _ROW_GAP, _LABEL_HEIGHT = 16, 22, 16
_LOOKS = {
    "infection": (COLOURS[1], "none"),
    "rate": (MUTED, "none"),
    "count": (COLOURS[0], "6 3"),
    "fraction": (COLOURS[2], "9 3 2 3"),
    "overflow": (COLOURS[3], "3 3"),
    "change": (MUTED, "1.5 3"),
}
_MEANINGS = {
    "infection": "infection",
    "rate": "a rate per person",
    "count": "a number a day",
    "fraction": "a share at once",
    "overflow": "if it is full",
    "change": "affects; nobody moves",
}


def flow_diagram(model: Model) -> Diagram | None:
    """None if there are too many arrows to follow. Beyond a few, they carry numbers, not names."""
    boxes, every = boxes_and_arrows(model, described=len(model.compartments) <= _DESCRIBED_BOXES)
    if len(every) > MAX_ARROWS or len(boxes) > MAX_ARROWS:
        return None
    arrows = [arrow for arrow in every if arrow.tail != arrow.head]
    is_named = len(arrows) <= _NAMED_ARROWS
    keys = {n: wording.plain(n) if is_named else str(k) for k, n in enumerate(model.flows, start=1)}
    labels = [", ".join(keys[name] for name in arrow.flows) for arrow in arrows]
    layout = lay_out(
        [box.width for box in boxes],
        [(arrow.tail, arrow.head) for arrow in arrows],
        [_label_width(label) - 6 for label in labels],
    )
    canvas = _Canvas(boxes, layout)
    kinds = [kind for kind in KINDS if any(arrow.kind == kind for arrow in arrows)]
    parts = [
        *(canvas.arrow(arrow, path) for arrow, path in zip(arrows, layout.paths, strict=True)),
        *map(canvas.label, arrows, labels, layout.labels),
        *map(canvas.box, range(len(boxes))),
        *_key(kinds, canvas.height + 8),
    ]
    width, height = max(layout.width, 170), canvas.height + 18 * len(kinds) + 8
    loops = (arrow for arrow in every if arrow.tail == arrow.head)
    within = list(dict.fromkeys(name for arrow in loops for name in arrow.flows))
    caption = wording.prose(
        "" if is_named else "The numbers on the arrows are those in the table of flows",
        f"Moves within one compartment are not drawn: {wording.joined(within)}" if within else "",
    )
    return Diagram("flow-diagram", _document(parts, width, height), caption)


class _Canvas:
    def __init__(self, boxes: Sequence[Box], layout: DiagramLayout) -> None:
        self.boxes, self.layout = boxes, layout
        self.heights = [float(_LABEL_HEIGHT)] * (max(layout.rows) + 1)
        for box, row in zip(boxes, layout.rows, strict=False):
            self.heights[row] = max(self.heights[row], box.height)
        self.tops = [0.0, *itertools.accumulate(height + _ROW_GAP for height in self.heights)]
        self.height = self.tops[-1] - _ROW_GAP + 12
        self.ports = self._ports()

    def _ports(self) -> dict[tuple[int, int], float]:
        """Where an arrow meets a box, by the box and the arrow's next spot: spread along a side."""
        x, rows = self.layout.centres, self.layout.rows
        sides: defaultdict[tuple[int, int], list[int]] = defaultdict(list)
        for path in self.layout.paths:
            for box, spot in (path[:2], path[:-3:-1]):
                sides[box, rows[spot]].append(spot)
        ports = {}
        for (box, _), spots in sides.items():
            step = min(22, (self.boxes[box].width - 8) / len(spots))
            for index, spot in enumerate(sorted(spots, key=x.__getitem__)):
                ports[box, spot] = x[box] + step * (index - (len(spots) - 1) / 2)
        return ports

    def middle(self, spot: int) -> float:
        row = self.layout.rows[spot]
        return self.tops[row] + self.heights[row] / 2

    def arrow(self, arrow: Arrow, path: Sequence[int]) -> Markup:
        """Upright through each row, so that it passes no box, and curved between rows."""
        sign = 1 if self.layout.rows[path[0]] < self.layout.rows[path[-1]] else -1
        xs = [self.layout.centres[spot] for spot in path]
        xs[0], xs[-1] = self.ports[path[0], path[1]], self.ports[path[-1], path[-2]]
        halves = [sign * self.heights[self.layout.rows[spot]] / 2 for spot in path]
        ys = [self.middle(spot) for spot in path]
        steps = [f"M{xs[0]:.1f} {ys[0] + sign * self.boxes[path[0]].height / 2:.1f}"]
        for a, b in itertools.pairwise(range(len(path))):
            start, end = ys[a] + halves[a], ys[b] - halves[b]
            start -= sign * 5 * (a > 0)
            end += sign * 5 if b < len(path) - 1 else -sign * 7
            bend = (start + end) / 2
            steps.append(
                f"V{start:.1f}C{xs[a]:.1f} {bend:.1f} {xs[b]:.1f} {bend:.1f} {xs[b]:.1f} {end:.1f}"
            )
        steps.append(f"V{ys[-1] - sign * (self.boxes[path[-1]].height / 2 + 6):.1f}")
        return _stroke("".join(steps), arrow.kind, ", ".join(arrow.flows) or arrow.kind)

    def label(self, arrow: Arrow, text: str, spot: int) -> Markup:
        if not text:
            return Markup()
        x, y, width = self.layout.centres[spot], self.middle(spot), _label_width(text)
        plate = Markup('<rect x="{:.1f}" y="{:.1f}" width="{:.1f}" height="13" fill="white"/>')
        colour = INK if arrow.kind == "rate" else _LOOKS[arrow.kind][0]
        return plate.format(x - width / 2, y - 7, width) + _text(text, x, y + 4, 12, colour)

    def box(self, spot: int) -> Markup:
        box, x = self.boxes[spot], self.layout.centres[spot]
        top = self.middle(spot) - box.height / 2
        if box.is_outside:
            return _text(box.name, x, top + 13, 12, MUTED)
        frame = Markup(
            '<rect x="{:.1f}" y="{:.1f}" width="{:.1f}" height="{}" rx="6" '
            'fill="#eef3f8" stroke="#8795a8"/>'
        ).format(x - box.width / 2, top, box.width, box.height)
        lines = (_text(line, x, top + 36 + 13 * n, 11, MUTED) for n, line in enumerate(box.lines))
        return frame + _text(box.name, x, top + 21, 15, INK, "bold") + Markup().join(lines)


def _label_width(text: str) -> float:
    return len(text) * LETTER_WIDTH + 6


def _text(text: str, x: float, y: float, size: int, colour: str, weight: str = "normal") -> Markup:
    return Markup(
        '<text x="{:.1f}" y="{:.1f}" font-size="{}" fill="{}" font-weight="{}" '
        'text-anchor="middle">{}</text>'
    ).format(x, y, size, colour, weight, text)


def _stroke(path: str, kind: str, title: str) -> Markup:
    return Markup(
        '<path d="{}" fill="none" stroke="{}" stroke-dasharray="{}" stroke-width="1.4" '
        'marker-end="url(#head-{})"><title>{}</title></path>'
    ).format(path, *_LOOKS[kind], kind, title)


def _key(kinds: Sequence[str], top: float) -> Iterator[Markup]:
    for index, kind in enumerate(kinds):
        y = top + 18 * index + 8
        yield _stroke(f"M0 {y:.1f}h26", kind, _MEANINGS[kind])
        label = Markup('<text x="40" y="{:.1f}" font-size="12" fill="{}">{}</text>')
        yield label.format(y + 4, INK, _MEANINGS[kind])


def _document(parts: Sequence[Markup], width: float, height: float) -> Markup:
    heads = (
        Markup(
            '<marker id="head-{}" markerUnits="userSpaceOnUse" markerWidth="8" markerHeight="8" '
            'refX="2" refY="4" orient="auto"><path d="M0 0L8 4L0 8z" fill="{}"/></marker>'
        ).format(kind, colour)
        for kind, (colour, _) in _LOOKS.items()
    )
    return Markup(
        '<svg xmlns="http://www.w3.org/2000/svg" width="{w}" height="{h}" viewBox="0 0 {w} {h}" '
        'font-family="{font}" style="min-width: {least}px" '
        'role="img" aria-label="Flow diagram"><defs>{heads}</defs>'
        '<rect width="{w}" height="{h}" fill="white"/>'
        '<g transform="translate({margin} {margin})">{parts}</g></svg>'
    ).format(
        w=round(width) + 2 * _MARGIN,
        h=round(height) + 2 * _MARGIN,
        least=round(width * _LEAST_SCALE),
        font=FONT,
        heads=Markup().join(heads),
        margin=_MARGIN,
        parts=Markup().join(parts),
    )
