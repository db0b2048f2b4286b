"""An explanation before it has a format: sections of text, tables and graphs."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple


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


@dataclass
class Graph:
    vertices: list[Vertex]
    arrows: list[Arrow]
    is_tree: bool = False


@dataclass
class Section:
    title: str
    text: str
    tables: list[Table] = field(default_factory=list)
    graph: Graph | None = None  # It adds nothing to the tables, so plain formats leave it out.


@dataclass
class Document:
    subject: str
    engine: str
    minimiser: str
    state_count: int
    sections: list[Section]

    @property
    def title(self) -> str:
        return f"The {self.engine} construction"
