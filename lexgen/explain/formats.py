"""A document in each of its formats."""

from __future__ import annotations

import json
import re
import textwrap
from collections.abc import Callable

from lexgen.diagnostics import SpecError
from lexgen.diagnostics.render import display_width, printable
from lexgen.explain.document import Document, Table
from lexgen.explain.dot import document_to_dot, to_dot
from lexgen.explain.graphviz import draw
from lexgen.resources import templates

_WIDEST_COLUMN = 60  # A longer cell pushes its own row out, and leaves the others aligned.
_MOST_ARROWS = 250  # On a handout, more than this cannot be read.


def aligned(table: Table) -> list[str]:
    rows = [list(map(printable, row)) for row in [table.header, *table.rows]]
    widths = [
        min(max(map(display_width, column)), _WIDEST_COLUMN) for column in zip(*rows, strict=True)
    ]
    rows.insert(
        1, ["─" * width * bool(name) for name, width in zip(table.header, widths, strict=True)]
    )
    return [
        "  ".join(
            cell + " " * (width - display_width(cell))
            for cell, width in zip(row, widths, strict=True)
        ).rstrip()
        for row in rows
    ]


def as_text(document: Document) -> str:
    lines = [f"{document.title} for {printable(document.subject)}"]
    for number, section in enumerate(document.sections, 1):
        lines += ["", f"{number}. {section.title}", ""]
        lines += textwrap.wrap(section.text, 96, initial_indent="   ", subsequent_indent="   ")
        for table in section.tables:
            lines += ["", *(f"   {line}".rstrip() for line in aligned(table))]
    return "\n".join(lines) + "\n"


def _code_span(text: str) -> str:
    text = printable(text)
    fence = "`" * (1 + max(map(len, re.findall("`+", text)), default=0))
    padding = " " * ("`" in text)
    return f"{fence}{padding}{text}{padding}{fence}" if text.strip() else ""


def _markdown_row(cells: list[str]) -> str:
    def cell(text: str) -> str:
        if re.fullmatch(r"[A-Za-z0-9 {},→-]*", text):
            return text
        if "|" not in text:
            return _code_span(text)
        # Inside a table, a code span has no safe way to write a bar that follows a backslash.
        return (
            "<code>" + re.sub(r"[^\w ]|_", lambda m: f"&#{ord(m[0])};", printable(text)) + "</code>"
        )

    return "| " + " | ".join(map(cell, cells)) + " |"


def as_markdown(document: Document) -> str:
    lines = [f"# {document.title}", "", f"For {_code_span(document.subject)}."]
    for number, section in enumerate(document.sections, 1):
        lines += [
            "",
            f"## {number}. {section.title}",
            "",
            re.sub(r"[*<\[\\`]", r"\\\g<0>", section.text),
        ]
        for table in section.tables:
            lines += ["", _markdown_row(table.header), "|" + "---|" * len(table.header)]
            lines += map(_markdown_row, table.rows)
    return "\n".join(lines) + "\n"


def as_json(document: Document) -> str:
    sections = [
        {
            "title": section.title,
            "text": section.text,
            "tables": [vars(table) for table in section.tables],
            "graph": section.graph
            and {
                "vertices": [vertex._asdict() for vertex in section.graph.vertices],
                "arrows": [arrow._asdict() for arrow in section.graph.arrows],
            },
        }
        for section in document.sections
    ]
    return json.dumps(vars(document) | {"sections": sections}, ensure_ascii=False) + "\n"


def as_svg(document: Document) -> str:
    return draw([document_to_dot(document)])[0]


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


FORMATS: dict[str, Callable[[Document], str]] = {
    "text": as_text,
    "markdown": as_markdown,
    "json": as_json,
    "dot": document_to_dot,
    "svg": as_svg,
    "html": as_html,
}
