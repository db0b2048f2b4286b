"""A typed table, cut into lines and cells."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from lexgen.diagnostics import Source, Span
from lexgen.readers.automaton.signs import MARKS, cleaned
from lexgen.readers.markup import plain_lines

BLANKS = " "
SEPARATORS = ("|│┃║", "\t", ";", ",", "&", BLANKS)
"""In the order in which they are tried. Any character of one parts two cells."""

_COMMENT = re.compile(r"\s*(?:#+ +\S\S|//|```|sep=.$)|#\w\w")
# A `+` that touches no line is a heading.
_RULE = re.compile(r"(?!.*(?<![-=─:])\+(?![-=─:]))(?:[-=+:|_~\s,;─-╿–—]|\"\")*")
_DIVIDED_CORNER = r"\s*(\w+ +[\\/] +(?:\w{2,}|[Σ∑]))"  # As `Q \ Σ`.
_QUOTED = r'"(?:[^"]|"")*"'
_BRACKETED = r"\{[^{}]*\}|\[[^\[\]]*\]|\([^()]*\)"


class Cell(NamedTuple):
    text: str
    span: Span


def content_lines(source: Source) -> Iterator[Span]:
    """The lines that are not blank, comments, or rules drawn between rows."""
    for line in plain_lines(source):
        if not (_COMMENT.match(line.text) or _RULE.fullmatch(line.text)):
            yield line


def split(line: Span, separator: str, *, is_header: bool = False) -> list[Cell]:
    """Brackets hold a set together, except in the header, where they may be symbols."""
    kept = r"'.'|\\." if is_header else rf"{_BRACKETED}|\\."
    if separator == BLANKS:
        return _words(line, kept, is_header)
    cell = re.compile(rf" *({_QUOTED}) *(?![^{separator}])|(?:{kept}|[^{separator}])*")
    text, cells, at = line.text, [], 0
    while at <= len(text) and (match := cell.match(text, at)):
        inside = match[1][1:-1].replace('""', '"') if match[1] else match[0]
        start = match.end() - len(match[0].lstrip())
        span = line.part(start, start + len(match[0].strip()))
        cells.append(
            Cell(inside if match[1] and inside == " " and is_header else cleaned(inside), span)
        )
        at = match.end() + 1
    return cells


def _words(line: Span, kept: str, is_header: bool) -> list[Cell]:
    """Bars count as blanks. Marks stay with their state, and commas with their list."""
    word = rf"(?:\".\"|{kept}|{'' if is_header else ', +|'}[^\s{SEPARATORS[0]}])+"
    text, spans = line.text, []
    gap = rf"[\s{SEPARATORS[0]}]"
    label = rf"{gap}*((?:(?:{MARKS}){gap}+){{0,3}}{word}(?: +(?!-)(?:{MARKS})(?!\S)){{0,2}})"
    if first := re.match(_DIVIDED_CORNER if is_header else label, text):
        spans.append(first.span(1))
    spans += [each.span() for each in re.compile(word).finditer(text, spans[0][1] if spans else 0)]
    cells = [Cell(cleaned(text[start:end]), line.part(start, end)) for start, end in spans]
    if cells and not is_header:
        cells[0] = cells[0]._replace(text=re.sub(f"[{SEPARATORS[0]}]", " ", cells[0].text))
    return cells
