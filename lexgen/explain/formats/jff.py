"""The last automaton of a document as a file for JFLAP 7."""

from __future__ import annotations

import re
from xml.sax.saxutils import escape, quoteattr

from lexgen.automata.given import unused_name
from lexgen.diagnostics import fail
from lexgen.diagnostics.render import printable
from lexgen.explain.automata import DEAD_NAME
from lexgen.explain.graph_layout import place
from lexgen.explain.regex_writer import members
from lexgen.explain.sections import Arrow, Document, Graph, Vertex
from lexgen.limits import MAX_SPEC_LENGTH
from lexgen.readers.automaton.signs import EPSILONS
from lexgen.readers.automaton.stand_ins import LOOKS_LIKE_EPSILON

_MOST_SYMBOLS = 256  # On one edge.
_NOT_IN_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
# Written as ranges such as `[ε-ε]`: see `_reads`. JFLAP's range ends are single units of UTF-16.
_AS_RANGES = {char for char in ("[", *EPSILONS, *LOOKS_LIKE_EPSILON) if char <= "\uffff"}
_BLANKS = {"\t": "&#9;", "\n": "&#10;", "\r": "&#13;"}
_MARGIN, _COLUMN_WIDTH, _ROW_HEIGHT = 90, 150, 120


def as_jff(document: Document) -> str:
    graphs = [each.graph for each in document.sections if each.graph and each.graph.is_automaton]
    if not graphs:
        raise fail("cannot-express/no-automaton", "lexgen")
    graph = _with_one_start(graphs[-1])
    places = place(graph)
    start = next(arrow.target for arrow in graph.arrows if arrow.source is None)
    lines = []
    for vertex in graph.vertices:
        column, row = places[vertex.key]
        # JFLAP draws a straight edge through any state between its ends, so columns alternate.
        x, y = _COLUMN_WIDTH * column + 40 * (int(row) % 2), _ROW_HEIGHT * (row + column % 2 / 2)
        inside = f"<x>{_MARGIN + x:.1f}</x><y>{_MARGIN + y:.1f}</y>"
        inside += f"<label>{escape(printable(vertex.note))}</label>" if vertex.note else ""
        inside += "<initial/>" if vertex.key == start else ""
        inside += "<final/>" if vertex.accepting else ""
        name = quoteattr(printable(vertex.label))
        lines.append(f'<state id="{vertex.key}" name={name}>{inside}</state>')
    length = 0
    for arrow in graph.arrows:
        for read in _reads(arrow) if arrow.source is not None else ():
            ends = f"<from>{arrow.source}</from><to>{arrow.target}</to>"
            lines.append(f"<transition>{ends}{read}</transition>")
            length += len(lines[-1])
        if length > MAX_SPEC_LENGTH:
            break
    text = (
        '<?xml version="1.0" encoding="UTF-8" standalone="no"?>\n'
        "<structure>\n\t<type>fa</type>\n\t<automaton>\n"
        + "".join(f"\t\t{line}\n" for line in lines)
        + "\t</automaton>\n</structure>\n"
    )
    if len(text) > MAX_SPEC_LENGTH:
        raise fail("cannot-express/too-large", "lexgen", limit=MAX_SPEC_LENGTH)
    return text


def _with_one_start(graph: Graph) -> Graph:
    """JFLAP allows one start state. An NFA with several gets a new one, with ε-edges to them."""
    starts = [arrow for arrow in graph.arrows if arrow.source is None]
    if len(starts) == 1:
        return graph
    if any(arrow.label for arrow in starts):
        raise fail("cannot-express/starts", "lexgen")
    key = len(graph.vertices)
    name = unused_name("start" if starts else DEAD_NAME, [each.label for each in graph.vertices])
    arrows = [Arrow(key, each.target) if each.source is None else each for each in graph.arrows]
    return Graph([*graph.vertices, Vertex(key, name)], [Arrow(None, key), *arrows])


def _reads(arrow: Arrow) -> list[str]:
    if not arrow.reads:
        return ["<read/>"]
    if len(arrow.reads) > _MOST_SYMBOLS:
        raise fail("cannot-express/class", "lexgen", label=arrow.label, count=len(arrow.reads))
    symbols = members(arrow.reads)
    if found := _NOT_IN_XML.search("".join(symbols)):
        raise fail("cannot-express/xml", "lexgen", label=arrow.label, point=ord(found[0]))
    # JFLAP takes any `[` for the start of a range, and lexgen takes a lone ε for the empty string.
    texts = (f"[{symbol}-{symbol}]" if symbol in _AS_RANGES else symbol for symbol in symbols)
    return [f"<read>{escape(text, _BLANKS)}</read>" for text in texts]
