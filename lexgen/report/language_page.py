"""The report page of a regex, a grammar or an automaton, which accepts or rejects whole words."""

from __future__ import annotations

from collections import deque
from typing import Any

from lexgen.diagnostics import Diagnostic
from lexgen.diagnostics.render import printable
from lexgen.explain.regex_writer import members
from lexgen.explain.sections import Document, Graph
from lexgen.regex.alphabet import example_order
from lexgen.regex.charset import ASCII, CharSet
from lexgen.report.sample import Sample
from lexgen.report.views import drawings_of, is_drawable
from lexgen.resources import templates


def language_page(
    document: Document, sample: Sample | None, version: str = ""
) -> tuple[str, list[Diagnostic]]:
    """The page, and a warning if its drawings are missing."""
    graphs = [
        (section.title, section.graph)
        for section in document.sections
        if section.graph and section.graph.is_automaton and not section.is_partial
    ]
    drawable = [graph for _, graph in graphs if is_drawable(len(graph.vertices), len(graph.arrows))]
    drawings, troubles = drawings_of(drawable)
    svgs = dict(zip(map(id, drawable), drawings, strict=False))
    sets: dict[CharSet, int] = {}
    views = [
        {"title": title, "svg": svgs.get(id(graph)), **_view(graph, sets)}
        for title, graph in graphs
    ]
    data = {
        "views": views,
        "firstView": len(views) - 1 if document.engine else 0,
        "ranges": [chars.ranges for chars in sets],
        "sample": sample.text.removesuffix("\n") if sample else _accepted_word(graphs[-1][1]),
    }
    page = templates().get_template("pages/language.html.jinja")
    return page.render(
        name=printable(document.subject),
        document=document,
        printable=printable,
        troubles=troubles,
        data=data,
        sample=sample,
        version=version,
    ), troubles


def _view(graph: Graph, sets: dict[CharSet, int]) -> dict[str, Any]:
    """A graph as data for the page. Edges read a number in `sets`, since `\\w` is long to list."""
    states: list[dict[str, Any]] = [
        {"name": printable(vertex.label), "accepts": vertex.accepting, "edges": []}
        for vertex in graph.vertices
    ]
    starts = [arrow.target for arrow in graph.arrows if arrow.source is None]
    for source, target, label, reads in graph.arrows:
        if source is not None:
            edge = {"to": target, "label": label, "reads": sets.setdefault(reads, len(sets))}
            states[source]["edges"].append(edge)
    return {"states": states, "starts": starts, "isDeterministic": graph.is_deterministic}


def _accepted_word(dfa: Graph) -> str:
    """A shortest accepted word that is not empty, to have something to step through."""
    leaving: dict[int | None, list[tuple[int, CharSet]]] = {}
    for arrow in dfa.arrows:
        leaving.setdefault(arrow.source, []).append((arrow.target, arrow.reads))
    pending = deque((start, "") for start, _ in leaving.get(None, ()))
    seen = set()
    while pending:
        state, word = pending.popleft()
        if word and dfa.vertices[state].accepting:
            return word
        for target, chars in leaving.get(state, ()):
            if target not in seen:
                seen.add(target)
                pending.append((target, word + _readable(chars)))
    return ""


def _readable(chars: CharSet) -> str:
    return min(members(chars & ASCII) or chr(chars.ranges[0][0]), key=example_order)
