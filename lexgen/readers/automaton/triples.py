"""Transitions that are three bare fields each, such as `q0 a q1`.

They look much like the rows of a table for two symbols, so all lines are judged together.
"""

from __future__ import annotations

import re
from itertools import dropwhile

from lexgen.diagnostics import Span, fail
from lexgen.readers.automaton.cells import BLANKS, SEPARATORS, Cell, split
from lexgen.readers.automaton.header_lines import Declaration
from lexgen.readers.automaton.notations import Written
from lexgen.readers.automaton.signs import symbols_of, without_marks
from lexgen.readers.automaton.state_names import members

_INPUT = r"(?:input|symbol|read|char\w*|label|on|entrada|s[ií]mbolo)(?: symbol)?"
_NEXT = r"(?:next|to|new|target|dest\w*)(?:[ _]?states?)?"
_HEADER = re.compile(
    rf"(?i)\W*(?:(?:current|present|from|source|state)[\W_]+){{1,2}}"
    rf"(?:{_INPUT}\W+{_NEXT}|(?P<label_last>{_NEXT}\W+{_INPUT}))\W*"
)
_MOST_TITLE_LINES = 5
_TITLE = re.compile(r"\w{4,}(?: \w+)?|.*[\w)]:")


def read_triples(lines: list[Span], declarations: list[Declaration]) -> list[Written]:
    """Empty if the lines are not of this form."""
    headers = (_HEADER.fullmatch(line.text[:200]) for line in lines[:_MOST_TITLE_LINES])
    at, header = next(((at, found) for at, found in enumerate(headers) if found), (0, None))
    if header:
        lines = lines[at + 1 :]
    else:
        lines = list(dropwhile(lambda line: _TITLE.fullmatch(line.text.strip()), lines))
    rows = list(map(_fields, lines))
    declared = [value for role, value in declarations if role != "alphabet"]
    if header:
        is_label_last = bool(header["label_last"])
    elif rows and all(len(row) >= 3 for row in rows):
        orders = [last for last in (False, True) if _are_triples(rows, declared, last)]
        if not orders:
            return []
        is_label_last = orders[0]
    else:
        return []
    known = _names([*declared, *(row[0] for row in rows if row)])
    known |= _names([row[2] for row in rows if len(row) == 3])
    for line, row in zip(lines, rows, strict=True):
        # More fields may be more targets, as in `q0 a q0 q1`. They may also be anything else.
        are_targets = not header and not is_label_last and _names(row[2:]) <= known
        if len(row) < 3 or (len(row) > 3 and not are_targets):
            raise fail("bad-automaton/transition", line)
    if is_label_last:
        return [Written(source, label, target) for source, target, label in rows]
    return [Written(source, label, target) for source, label, *rest in rows for target in rest]


def _fields(line: Span) -> list[Cell]:
    rows = ([cell for cell in split(line, each) if cell.text] for each in SEPARATORS[:-1])
    row = next((row for row in rows if len(row) >= 3), None) or split(line, BLANKS)
    return [*row[:1], *(cell._replace(text=cell.text.rstrip(";") or ";") for cell in row[1:])]


def _are_triples(rows: list[list[Cell]], declared: list[Cell], is_label_last: bool) -> bool:
    """The first line must be a transition too, and so no header."""
    label, target = (2, 1) if is_label_last else (1, 2)
    if not all(symbols_of(row[label].text) and row[1].text != "&" for row in rows):
        return False
    states = _names([*declared, *(row[at] for row in rows[1:] for at in (0, target))])
    sources = [without_marks(row[0].text).name for row in rows]
    labels, targets = ({row[at].text for row in rows} for at in (label, target))
    if _names([row[label] for row in rows]) <= {*sources} and len(set(sources)) == len(sources):
        return False  # The rows of a table that has lost its header.
    if not is_label_last and labels <= states and not targets & {*sources, *_names(declared)}:
        return False  # The label comes last, as in `0 1 a`.
    is_source = sources[0] in states or sources[0] not in ("", rows[0][0].text)
    first_target = rows[0][target].text
    return is_source and (first_target in states or not symbols_of(first_target))


def _names(cells: list[Cell]) -> set[str]:
    return {name for cell in cells for name in members(without_marks(cell.text).name)}
