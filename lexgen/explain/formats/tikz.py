"""A document's graphs as a LaTeX file, with one TikZ picture for each.

Points are complex numbers, in centimetres, with y upwards as in TikZ.
"""

from __future__ import annotations

import cmath
from math import radians

from lexgen.diagnostics import fail
from lexgen.explain.dot import shortened
from lexgen.explain.formats.latex_text import latex, width
from lexgen.explain.graph_layout import place
from lexgen.explain.sections import Arrow, Document, Graph, Vertex

_MOST_ARROWS = 250
_LARGEST_SIDE = 400  # TeX has no length above 575 cm.
_LONGEST_BEND = 15  # The arithmetic of `bend left` overflows for long edges.
_BENDS = [0, 15, -15, 25, -25, 35, -35, 50, -50, 65, -65, 80, -80]
_LOOPS = {"above": 1j, "below": -1j, "right": 1}
_PREAMBLE = r"""\documentclass{article}
\usepackage[margin=2cm]{geometry}
\usepackage{tikz}
\usetikzlibrary{automata}
% Shrinks a picture that is larger than the page.
\newsavebox{\drawing}
\newenvironment{fitted}{\begin{lrbox}{\drawing}}{\end{lrbox}%
  \ifdim\wd\drawing>\linewidth\sbox{\drawing}{\resizebox{\linewidth}{!}{\usebox{\drawing}}}\fi
  \ifdim\ht\drawing>20cm\sbox{\drawing}{\resizebox{!}{20cm}{\usebox{\drawing}}}\fi
  \noindent\usebox{\drawing}\par}
\begin{document}"""


def as_tikz(document: Document) -> str:
    lines = [_PREAMBLE, rf"\section*{{\ttfamily {latex(shortened(document.subject))}}}"]
    is_empty = True
    for number, title, graph in document.graphs():
        lines += ["", rf"\subsection*{{\ttfamily {number}. {latex(shortened(title))}}}"]
        if picture := _picture(graph):
            lines += [r"\begin{fitted}", *picture, r"\end{fitted}"]
            is_empty = False
        else:
            lines.append("This diagram is too large for a page.")
    if is_empty:
        raise fail("cannot-express/no-picture", "lexgen", limit=_MOST_ARROWS)
    return "\n".join([*lines, r"\end{document}", ""])


def _picture(graph: Graph) -> list[str]:
    """The lines of one TikZ picture. Empty if the graph is too large."""
    if len(graph.arrows) + len(graph.vertices) > 2 * _MOST_ARROWS:
        return []
    graph = Graph(
        [v._replace(label=shortened(v.label), note=shortened(v.note)) for v in graph.vertices],
        [arrow._replace(label=shortened(arrow.label)) for arrow in graph.arrows],
        graph.is_tree,
    )
    points = _points(graph)
    if len(graph.arrows) > _MOST_ARROWS or any(abs(p) > _LARGEST_SIDE for p in points.values()):
        return []
    lines = [_node(vertex, points[vertex.key], graph) for vertex in graph.vertices]
    if graph.is_tree:
        lines += (rf"\draw (s{arrow.source}) -- (s{arrow.target});" for arrow in graph.arrows)
    else:
        lines += _Edges(graph, points).lines()
    options = r"font=\ttfamily, align=center, auto, >=stealth, shorten >=1pt, initial text={}"
    return [
        rf"\begin{{tikzpicture}}[{options}]",
        *(f"  {line}" for line in lines),
        r"\end{tikzpicture}",
    ]


def _half_width(vertex: Vertex) -> float:
    return max(0.45, width(vertex.label) / 2 + 0.15, 0.4 * width(vertex.note) + 0.15)


def _points(graph: Graph) -> dict[int, complex]:
    places = place(graph)
    if graph.is_tree:
        step = 2 * max(map(_half_width, graph.vertices)) + 0.1
        return {key: complex(step * x, -1.4 * y) for key, (x, y) in places.items()}
    # Each column is as wide as its states, and each gap as the labels that cross only that gap.
    halves: dict[float, float] = {}
    gaps: dict[float, float] = {}
    for vertex in graph.vertices:
        column = places[vertex.key][0]
        halves[column] = max(halves.get(column, 0), _half_width(vertex))
    for source, target, label, _ in graph.arrows:
        if source is not None and abs(places[source][0] - places[target][0]) <= 1:
            right = max(places[source][0], places[target][0])
            for column in {right, min(places[source][0], places[target][0]) + 1}:
                room = width(label) / (2 if source == target else 1)
                gaps[column] = max(gaps.get(column, 0), room + 0.6)
    middles: dict[float, float] = {}
    edge = 0.0
    for column, half in sorted(halves.items()):
        middles[column] = edge + max(1.2, gaps.get(column, 0)) + half if middles else 0.0
        edge = middles[column] + half
    return {key: complex(middles[x], -2.4 * y) for key, (x, y) in places.items()}


def _coordinate(point: complex) -> str:
    return f"({point.real:.2f}, {point.imag + 0:.2f})"  # Adding 0 takes the sign off a zero.


def _node(vertex: Vertex, point: complex, graph: Graph) -> str:
    options = [] if graph.is_tree else ["state"]
    if options and (vertex.note or width(vertex.label) > 1):
        options.append("rectangle, rounded corners=4mm")
    for arrow in graph.arrows:
        if arrow.source is None and arrow.target == vertex.key:
            text = f", initial text={{{latex(arrow.label)}}}" if arrow.label else ""
            options.append(f"initial{text}")
    if vertex.accepting:
        options.append("accepting, double distance=1.5pt")
    text = f"{{{latex(vertex.label)}}}"
    if vertex.note:
        text += rf"\\{{\footnotesize {latex(vertex.note)}}}"
    return rf"\node[{', '.join(options)}] (s{vertex.key}) at {_coordinate(point)} {{{text}}};"


class _Edges:
    """Bends each edge as little as keeps it off the states, and its label off other labels."""

    def __init__(self, graph: Graph, points: dict[int, complex]) -> None:
        self._points = points
        self._half_widths = {vertex.key: _half_width(vertex) for vertex in graph.vertices}
        self._labels: dict[tuple[int, int], list[str]] = {}
        for arrow in graph.arrows:
            self._add(arrow)
        self._label_points: list[complex] = []
        self._curve_points: list[complex] = []

    def _add(self, arrow: Arrow) -> None:
        if arrow.source is not None:
            self._labels.setdefault((arrow.source, arrow.target), []).append(arrow.label)

    def lines(self) -> list[str]:
        def length(ends: tuple[int, int]) -> float:
            return abs(self._points[ends[0]] - self._points[ends[1]]) or _LARGEST_SIDE

        lines = {}
        for source, target in sorted(self._labels, key=length):  # Loops take the room that is left.
            edge, label = (
                (self._loop(source), "") if source == target else self._bend(source, target)
            )
            text = latex(",".join(self._labels[source, target]))
            lines[source, target] = (
                rf"\path[->] (s{source}) edge{edge} node{label} {{{text}}} (s{target});"
            )
        return [lines[ends] for ends in self._labels]

    def _loop(self, key: int) -> str:
        def crowding(side: str) -> int:
            middle = self._points[key] + _LOOPS[side] * 1.1
            others = self._curve_points + 3 * self._label_points
            return sum(abs(point - middle) < 0.6 for point in others)

        side = min(_LOOPS, key=crowding)
        self._label_points.append(self._points[key] + _LOOPS[side] * 1.3)
        return f"[loop {side}]"

    def _bend(self, source: int, target: int) -> tuple[str, str]:
        """The options of the edge, and those of its label."""
        start, end = self._points[source], self._points[target]
        near = [
            (point, self._half_widths[key] + 0.25)
            for key, point in self._points.items()
            if key not in (source, target) and abs(point - (start + end) / 2) < abs(end - start)
        ]

        def controls(bend: int) -> tuple[complex, complex]:
            """The curve's control points. TikZ puts them at 0.3915 of the distance between ends."""
            turn, arm = cmath.rect(1, radians(bend)), 0.3915 * (end - start)
            return start + arm * turn, end - arm / turn

        def along(bend: int, share: float) -> complex:
            (first, second), rest = controls(bend), 1 - share
            inner = 3 * rest * share * (rest * first + share * second)
            return rest**3 * start + inner + share**3 * end

        def curve(bend: int) -> list[complex]:
            count = min(40, int(4 * abs(end - start)))
            return [along(bend, step / count) for step in range(1, count)]

        def hits(bend: int) -> int:
            return sum(
                abs((at - point).real) < reach and abs((at - point).imag) < 0.75
                for at in curve(bend)
                for point, reach in near
            )

        def label_point(bend: int, share: float) -> complex:
            side = -1j if bend < 0 else 1j
            return along(bend, share) + 0.25 * side * (end - start) / abs(end - start)

        # Two edges between the same states both bend left, and so away from each other.
        bends = [each for each in _BENDS if each > 0 or (target, source) not in self._labels]
        bend = next((each for each in bends if not hits(each)), None)
        if bend is None:
            bend = min(bends, key=hits)

        def crowding(share: float) -> int:
            at = label_point(bend, share)
            return 4 * sum(abs(at - other) < 0.6 for other in self._label_points) + sum(
                abs(at - other) < 0.25 for other in self._curve_points
            )

        share = min([0.5, 0.35, 0.65, 0.25, 0.75], key=crowding)
        self._label_points.append(label_point(bend, share))
        self._curve_points += curve(bend)
        label = ["swap"] if bend < 0 else []
        if share != 0.5:
            label.append(f"pos={share}")
        edge = f"[bend {'left' if bend > 0 else 'right'}={abs(bend)}]" if bend else ""
        if bend and abs(end - start) > _LONGEST_BEND:
            edge = "[controls={{{} and {}}}]".format(*map(_coordinate, controls(bend)))
        return edge, f"[{', '.join(label)}]" if label else ""
