"""The XML of JFLAP's files, whatever they hold.

Up to version 7, `<structure>` has a `<type>`, and then the parts of what it holds. Version 8 nests
a `<structure type="...">` for each part of the definition.
"""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from xml.parsers import expat

from lexgen.diagnostics import Source, Span, fail

_WRAPPERS = ("editor_panel", "transition_graph", "block_tm_graph")


def is_xml(text: str) -> bool:
    return bool(re.match(r"\s*<(?:\?xml|!--|!DOCTYPE|structure\b(?!>\s*(?:->|→|::=)))", text))


@dataclass
class Element:
    tag: str
    attributes: dict[str, str]
    span: Span
    children: list[Element] = field(default_factory=list)
    pieces: list[str] = field(default_factory=list)

    @property
    def text(self) -> str:
        return "".join(self.pieces)

    def all(self, tag: str) -> list[Element]:
        return [child for child in self.children if child.tag == tag]

    def text_of(self, tag: str) -> str:
        return "".join(child.text for child in self.all(tag)[:1])

    def required(self, tag: str) -> Element:
        if not (found := self.all(tag)):
            raise fail("bad-automaton/missing", self.span, element=self.tag, part=tag)
        return found[0]

    def members(self, kind: str, tag: str) -> list[Element]:
        """In version 8: the elements of one part of the definition."""
        parts = [part for part in self.all("structure") if part.attributes.get("type") == kind]
        return [member for part in parts for member in part.all(tag)]


def _parse(source: Source) -> Element:
    """Entities can only be declared in a DOCTYPE, so refusing that refuses them all."""
    parser = expat.ParserCreate()
    unclosed = [Element("", {}, source.span(0, 0))]

    def place(length: int) -> Span:
        line_start = source.line_starts[min(parser.CurrentLineNumber, len(source.line_starts)) - 1]
        start = min(line_start + parser.CurrentColumnNumber, len(source.text))
        return source.span(start, start + length)

    def start(tag: str, attributes: dict[str, str]) -> None:
        element = Element(tag, attributes, place(1 + len(tag)))
        unclosed[-1].children.append(element)
        unclosed.append(element)

    def refuse_doctype(*declared: object) -> None:
        raise fail("bad-automaton/doctype", place(1))

    parser.StartElementHandler = start
    parser.EndElementHandler = lambda tag: unclosed.pop()
    parser.CharacterDataHandler = lambda text: unclosed[-1].pieces.append(text)
    parser.StartDoctypeDeclHandler = refuse_doctype
    try:
        parser.Parse(source.text, True)
    except expat.ExpatError as error:
        raise fail("bad-automaton/xml", place(1), reason=expat.ErrorString(error.code)) from None
    return unclosed[0].children[0]


def read_structure(source: Source) -> tuple[str, Element]:
    """JFLAP's name for the type of what the file holds, and the element that holds it."""
    root = _parse(source)
    while root.attributes.get("type") in _WRAPPERS:
        root = root.required("structure")
    kind = root.attributes.get("type") or root.text_of("type").strip()
    if root.tag != "structure" or not kind:
        raise fail("bad-automaton/not-jflap", root.span)
    return kind, root
