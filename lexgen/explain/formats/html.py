"""A document as one HTML page to print, with its graphs drawn."""

from __future__ import annotations

from lexgen.diagnostics import SpecError
from lexgen.diagnostics.render import printable
from lexgen.explain.dot import to_dot
from lexgen.explain.graphviz import draw
from lexgen.explain.sections import Document
from lexgen.resources import templates

_MOST_ARROWS = 250  # A graph with more is unreadable on a page, and is left out.


def as_html(document: Document) -> str:
    graphs = {
        number: to_dot(section.graph)
        for number, section in enumerate(document.sections)
        if section.graph and len(section.graph.arrows) <= _MOST_ARROWS
    }
    try:
        drawings, trouble = dict(zip(graphs, draw(list(graphs.values())), strict=True)), None
    except SpecError as error:
        drawings, trouble = {}, error.diagnostics[0]
    page = templates().get_template("pages/handout.html.jinja")
    return page.render(document=document, drawings=drawings, trouble=trouble, printable=printable)
