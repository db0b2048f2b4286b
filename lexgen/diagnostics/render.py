"""A diagnostic as terminal text, or as JSON data."""

from __future__ import annotations

import unicodedata

from lexgen.diagnostics.diagnostic import Diagnostic
from lexgen.diagnostics.source import Span

_STYLES = {"error": "1;31", "warning": "1;33", "note": "1;36", "help": "1;32", "margin": "1;34"}
_CONTEXT = 70  # Characters of a long line that are shown on each side of the place.


def display_width(text: str) -> int:
    if text.isascii():
        return len(text)
    return sum(
        0 if unicodedata.combining(char) else 1 + (unicodedata.east_asian_width(char) in "WF")
        for char in text
    )


def printable(text: str) -> str:
    """Control characters would move a terminal's cursor, so they are spelt out."""
    return "".join(char if char.isprintable() else repr(char)[1:-1] for char in text)


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}" if count == 1 else f"{count} {noun}s"


def _paint(text: str, style: str, colour: bool) -> str:
    return f"\x1b[{_STYLES[style]}m{text}\x1b[0m" if colour else text


def _place(span: Span) -> str:
    return f"{printable(span.source.name)}:{span.line}:{span.column}"


def _excerpt(span: Span, style: str, margin: int, colour: bool) -> list[str]:
    line, start = span.source.line_text(span.line), span.column - 1
    end = start + min(span.end - span.start, _CONTEXT)
    before = ("..." if start > _CONTEXT else "") + line[max(0, start - _CONTEXT) : start]
    after = line[end : end + _CONTEXT] + ("..." if len(line) > end + _CONTEXT else "")
    before, marked, after = (
        printable(part.replace("\t", "    ")) for part in (before, line[start:end], after)
    )
    carets = _paint("^" * max(1, display_width(marked)), style, colour)
    return [
        f"{_paint(f'{span.line:>{margin}} |', 'margin', colour)} {before}{marked}{after}".rstrip(),
        f"{_paint(' ' * margin + ' |', 'margin', colour)} {' ' * display_width(before)}{carets}",
    ]


def render(diagnostic: Diagnostic, *, colour: bool = False) -> str:
    span, related, severity = diagnostic.span, diagnostic.related, diagnostic.severity
    margin = 1 + len(str(max(diagnostic.line, related.line if related else 0)))
    place = _place(span) if span else printable(diagnostic.filename)
    label = _paint(f"{severity}:", severity, colour)
    lines = [f"{place}: {label} {printable(diagnostic.message)} [{diagnostic.code}]"]
    if span:
        lines += _excerpt(span, severity, margin, colour)
    if related:
        note = _paint("note:", "note", colour)
        lines.append(f"{_place(related)}: {note} {printable(diagnostic.related_message)}")
        lines += _excerpt(related, "note", margin, colour)
    if diagnostic.help:
        help_lines = map(printable, diagnostic.help.split("\n"))
        help_text = f"\n{' ' * (margin + 9)}".join(help_lines)
        lines.append(f"{' ' * margin} = {_paint('help:', 'help', colour)} {help_text}")
    return "\n".join(lines)


def as_json(diagnostic: Diagnostic) -> dict[str, object]:
    note: dict[str, object] | None = None
    if related := diagnostic.related:
        note = {"line": related.line, "column": related.column}
        note |= {"message": diagnostic.related_message}
        if related.source.name != diagnostic.filename:
            note["file"] = related.source.name
    return {
        "file": diagnostic.filename,
        "line": diagnostic.line,
        "column": diagnostic.column,
        "severity": diagnostic.severity,
        "code": diagnostic.code,
        "message": diagnostic.message,
        "help": diagnostic.help,
        "related": note,
    }
