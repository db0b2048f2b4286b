"""Finding a typed table's separator and header, and with them its columns."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from lexgen.diagnostics import Span
from lexgen.readers.automaton.cells import BLANKS, SEPARATORS, Cell, split
from lexgen.readers.automaton.signs import FINAL_WORDS, START_WORDS, symbols_of, without_marks

_MOST_TITLE_LINES = 4
_SAMPLED_ROWS = 30
_CORNER = re.compile(
    r"(?i)[δΔ𝛿].*|(?-i:Q)|\\?delta|.{0,80}(?:state|zustand|estado|[ée]tat|stato).*"
    r"|\w+ *[\\/] *[\w∑]+|present|current"
)
_FILLER = re.compile(r"(?i)next|states?|for|of|on|inputs?")
_FLAG = re.compile(
    rf"(?i)(?:is )?(?:(?P<start>{START_WORDS})|(?P<final>{FINAL_WORDS}))(?: state)?\??"
)


class Layout(NamedTuple):
    separator: str
    header: list[Cell]  # With a cell for the column of names, even if the file has none.
    first_symbol: int  # The columns before this one hold a state's name and marks.
    rows: list[Span]


def flag_of(heading: str) -> str | None:
    """`start` or `final`, for a column that says yes or no of each state."""
    match = _FLAG.fullmatch(heading)
    return match.lastgroup if match else None


def find_layout(lines: list[Span]) -> Layout | None:
    """Try each separator and each possible header. The first with the best score wins."""
    return max(_layouts(lines), key=_sense, default=None)


def _layouts(lines: list[Span]) -> Iterator[Layout]:
    for at, line in enumerate(lines[:-1][: _MOST_TITLE_LINES + 1]):
        for separator in SEPARATORS:
            if separator != BLANKS and not any(char in line.text for char in separator):
                continue
            header, rows = split(line, separator, is_header=True), lines[at + 1 :]
            if separator == BLANKS and any(symbols_of(cell.text) for cell in header[1:]):
                header[1:] = [cell for cell in header[1:] if not _FILLER.fullmatch(cell.text)]
            if not any(cell.text for cell in header):
                continue
            widths = [len(split(row, separator)) for row in rows[:_SAMPLED_ROWS]]
            corner = header[0].text
            is_symbol = symbols_of(corner) and not _CORNER.fullmatch(corner)
            if is_symbol and 2 * widths.count(len(header) + 1) >= len(widths):
                header.insert(0, Cell("", line.part(0, 0)))
            first = _first_symbol(header, split(rows[0], separator))
            if first < len(header) and _may_follow(lines[:at], header[:first], separator):
                yield Layout(separator, header, first, rows)


def _first_symbol(header: list[Cell], row: list[Cell]) -> int:
    """The first column that has a heading, to the right of the column of states' names."""
    names = (
        at
        for at, (cell, heading) in enumerate(zip(row, header, strict=False))
        if without_marks(cell.text).name and not flag_of(heading.text)
    )
    after = range(next(names, 0) + 1, len(header))
    return next((at for at in after if header[at].text), len(header))


def _may_follow(titles: list[Span], corner: list[Cell], separator: str) -> bool:
    """Whether the lines above a possible header can be titles.

    They cannot if one looks like a header or a row. Then the supposed header is only a later row.
    """
    is_corner = all(not cell.text or _CORNER.fullmatch(cell.text) for cell in corner)
    for title in titles:
        words = [cell.text for cell in split(title, separator, is_header=True) if cell.text]
        is_heading = all(symbols_of(word) or _CORNER.fullmatch(word) for word in words[:1])
        is_heading = is_heading and all(map(symbols_of, words[1:]))
        is_row = any(without_marks(word).name != word for word in words[:1])
        if len(words) > 1 and (is_heading or is_row or not is_corner):
            return False
    return True


def _sense(layout: Layout) -> tuple[float, float]:
    """A score: the shares of rows and of headings that are well formed. Rows break a tie."""
    headings = [cell.text for cell in layout.header[layout.first_symbol :] if cell.text]
    known = sum(bool(symbols_of(text) or flag_of(text)) for text in headings) / len(headings)
    rows = [split(row, layout.separator) for row in layout.rows[:_SAMPLED_ROWS]]
    fitting = sum(_fits(row, layout) for row in rows) / len(rows)
    return fitting + known, fitting


def _fits(row: list[Cell], layout: Layout) -> bool:
    if layout.separator == BLANKS and len(row) != len(layout.header):
        return False
    headed = {at for at, cell in enumerate(layout.header) if cell.text}
    filled = {at for at, cell in enumerate(row) if cell.text and at >= layout.first_symbol}
    names = names_in(row, layout)
    is_state = len(names) == 1 and is_name(names[0].text)
    return filled <= headed and is_state and names[0].text.lower() not in ("δ", "state", "states")


def names_in(row: list[Cell], layout: Layout) -> list[Cell]:
    """What the cells before the first symbol's hold apart from marks: one name, if all is well."""
    before = zip(row, layout.header[: layout.first_symbol], strict=False)
    cells = (cell for cell, heading in before if not flag_of(heading.text))
    names = (cell._replace(text=without_marks(cell.text).name.removesuffix(":")) for cell in cells)
    return [name for name in names if name.text]


def is_name(text: str) -> bool:
    return bool(re.fullmatch(r"\{.*\}|\[.*\]|\(.*\)|[^\s,;|]+(?:, ?[^\s,;|]+)*", text))
