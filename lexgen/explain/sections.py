"""An explanation before it has a format: sections of text, tables and graphs."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from lexgen.diagnostics import fail
from lexgen.regex.charset import NOTHING, CharSet


@dataclass
class Table:
    header: list[str]
    rows: list[list[str]]


class Vertex(NamedTuple):
    key: int
    label: str
    note: str = ""  # Such as the token's type.
    accepting: bool = False
    colour: int | None = None  # The report page's stylesheet has one colour for each number.


class Arrow(NamedTuple):
    source: int | None  # None for an arrow that marks a start.
    target: int
    label: str = ""
    reads: CharSet = NOTHING  # In an automaton, an ε-edge reads nothing.


@dataclass
class Graph:
    vertices: list[Vertex]
    arrows: list[Arrow]
    is_tree: bool = False
    has_regexes: bool = False  # As the labels of its edges.
    is_deterministic: bool = False

    @property
    def is_automaton(self) -> bool:
        return not self.is_tree and not self.has_regexes


@dataclass
class Section:
    title: str
    text: str
    tables: list[Table] = field(default_factory=list)
    graph: Graph | None = None  # It adds nothing to the tables, so text formats leave it out.
    is_partial: bool = False  # Whether its automaton's language differs from the subject's.


@dataclass
class Document:
    title: str
    subject: str
    engine: str | None  # None for a given automaton.
    minimiser: str | None
    state_count: int  # Of the last automaton.
    sections: list[Section]
    regex: str | None = None  # What state elimination found.
    first_number: int = 1

    def numbered(self) -> Iterator[tuple[int, Section]]:
        return enumerate(self.sections, self.first_number)

    def graphs(self) -> list[tuple[int, str, Graph]]:
        """Each graph, with its step's number and title. Raises SpecError if there is none."""
        found = [(number, each.title, each.graph) for number, each in self.numbered() if each.graph]
        if not found:
            raise fail("cannot-express/no-graph", "lexgen")
        return found

    def only(self, number: int) -> Document:
        return replace(self, sections=[self.sections[number - 1]], first_number=number)
