"""A document's graphs as one SVG image. Each is laid out alone, so a tree stands upright."""

from __future__ import annotations

import re

from lexgen.explain.dot import to_dot
from lexgen.explain.graphviz import draw
from lexgen.explain.sections import Document

_SIZE = re.compile(r'<svg width="([\d.]+)pt" height="([\d.]+)pt"')
_GAP = 20


def as_svg(document: Document) -> str:
    graphs = [to_dot(graph, f"{number}. {title}") for number, title, graph in document.graphs()]
    parts, widest, top = [], 0.0, 0.0
    for drawing in draw(graphs):
        if size := _SIZE.match(drawing):
            parts.append(
                f'<svg y="{top}" width="{size[1]}" height="{size[2]}"{drawing[size.end() :]}'
            )
            widest, top = max(widest, float(size[1])), top + float(size[2]) + _GAP
    return (
        f'<svg width="{widest}pt" height="{top}pt" viewBox="0 0 {widest} {top}" '
        'xmlns="http://www.w3.org/2000/svg">\n'
        f'<rect width="100%" height="100%" fill="white"/>\n{"".join(parts)}</svg>\n'
    )
