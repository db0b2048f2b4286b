"""Tables that are transposed, or have one cell a line, rewritten with a row for each state."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import takewhile

from lexgen.diagnostics import Span
from lexgen.readers.automaton.cells import SEPARATORS, split
from lexgen.readers.automaton.signs import symbols_of
from lexgen.readers.markup import rewritten

_MOST_CELLS = 2_000  # Each shape is read in full, which would be slow for a long file.
_MOST_COLUMNS = 12


def other_shapes(lines: list[Span]) -> Iterator[list[Span]]:
    if (
        not 1 < len(lines) <= _MOST_CELLS
        or sum(len(line.text) for line in lines) > 10 * _MOST_CELLS
    ):
        return
    for separator in SEPARATORS:
        rows = [[cell.text for cell in split(line, separator)] for line in lines]
        if len(rows[0]) == len(rows[1]) - 1:
            rows[0].insert(0, "")
        if len(rows[0]) > 1 and len(set(map(len, rows))) == 1:
            # States across, and symbols down.
            columns = [column for column in zip(*rows, strict=True) if any(column)]
            if columns and all(map(symbols_of, columns[0][1:])):
                yield [rewritten(lines[0], "\t".join(column)) for column in columns]
    if not any("\t" in line.text.strip() for line in lines):
        yield from _from_one_cell_a_line(lines)


def _from_one_cell_a_line(lines: list[Span]) -> Iterator[list[Span]]:
    """As a table is pasted from a PDF. An empty corner leaves no line."""
    for corner in ([], [""]):
        cells = [*corner, *(line.text.strip() for line in lines)]
        headings = list(takewhile(symbols_of, cells[1:_MOST_COLUMNS]))
        for width in range(len(headings) + 1, 1, -1):
            if len(cells) % width == 0:
                yield [
                    rewritten(lines[at], "\t".join(cells[at : at + width]))
                    for at in range(0, len(cells), width)
                ]
