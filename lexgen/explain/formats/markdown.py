"""A document as GitHub-flavoured Markdown."""

from __future__ import annotations

import re

from lexgen.diagnostics.render import printable
from lexgen.explain.sections import Document


def _code_span(text: str) -> str:
    text = printable(text)
    fence = "`" * (1 + max(map(len, re.findall("`+", text)), default=0))
    padding = " " if "`" in text else ""
    return f"{fence}{padding}{text}{padding}{fence}" if text.strip() else ""


def _prose(text: str) -> str:
    """`text` with Markdown's signs escaped, since it may hold a state's name or an input."""
    return re.sub(r"[*<\[\\`_&~$]|#$|:(?=//)|(?<=www)\.", r"\\\g<0>", printable(text))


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
    for number, section in document.numbered():
        lines += [
            "",
            f"## {number}. {_prose(section.title)}",
            "",
            _prose(section.text),
        ]
        for table in section.tables:
            lines += ["", _markdown_row(table.header), "|" + "---|" * len(table.header)]
            lines += map(_markdown_row, table.rows)
    return "\n".join(lines) + "\n"
