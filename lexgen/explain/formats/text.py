"""A document as plain text, for a terminal."""

from __future__ import annotations

import textwrap

from lexgen.diagnostics.render import display_width, printable
from lexgen.explain.sections import Document, Table

_WIDEST_COLUMN = 60  # A longer cell shifts the rest of its own row, and no other row.


def aligned(table: Table) -> list[str]:
    """The table's lines, with its columns padded to one width."""
    rows = [list(map(printable, row)) for row in [table.header, *table.rows]]
    widths = [
        min(max(map(display_width, column)), _WIDEST_COLUMN) for column in zip(*rows, strict=True)
    ]
    rules = ["─" * width if name else "" for name, width in zip(table.header, widths, strict=True)]
    rows.insert(1, rules)
    return [
        "  ".join(
            cell + " " * (width - display_width(cell))
            for cell, width in zip(row, widths, strict=True)
        ).rstrip()
        for row in rows
    ]


def as_text(document: Document) -> str:
    lines = [f"{document.title} for {printable(document.subject)}"]
    for number, section in document.numbered():
        lines += ["", f"{number}. {printable(section.title)}", ""]
        lines += textwrap.wrap(
            printable(section.text), 96, initial_indent="   ", subsequent_indent="   "
        )
        for table in section.tables:
            lines += ["", *(f"   {line}".rstrip() for line in aligned(table))]
    return "\n".join(lines) + "\n"
