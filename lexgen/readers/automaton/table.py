"""A transition table: a row for each state, and a column for each symbol."""

from __future__ import annotations

import re
from contextlib import suppress

from lexgen.diagnostics import Findings, Source, Span, SpecError, fail
from lexgen.readers.automaton.cells import BLANKS, Cell, split
from lexgen.readers.automaton.columns import Layout, find_layout, flag_of, is_name, names_in
from lexgen.readers.automaton.header_lines import Declaration
from lexgen.readers.automaton.model import AutomatonBuilder
from lexgen.readers.automaton.reshaping import other_shapes
from lexgen.readers.automaton.signs import is_quoted, symbols_of
from lexgen.readers.automaton.state_names import States

_YES = re.compile(r"(?i)y|yes|true|1|x|[*+✓✔→]|->")
_NO = re.compile(r"(?i)n|no|false|0|[-–—]?")
_CAPTION = re.compile(r"(?i)\s*(?:(?:table|fig\.?|figure) [\d.]+|note|legend)[:.] +\w")


def read_table(
    source: Source, lines: list[Span], declarations: list[Declaration], findings: Findings
) -> AutomatonBuilder:
    """If it cannot be read, the error is about the table in the shape in which it was typed."""

    def read(rows: list[Span]) -> AutomatonBuilder:
        if (layout := find_layout(rows)) is None:
            raise fail("bad-automaton", rows[0] if rows else source.span(0, 0))
        return _TableReader(source, layout).read(declarations, findings)

    lines = [line for line in lines if not _CAPTION.match(line.text)]
    try:
        return read(lines)
    except SpecError:
        for rows in other_shapes(lines):
            with suppress(SpecError):
                return read(rows)
        raise


class _TableReader:
    def __init__(self, source: Source, layout: Layout) -> None:
        self._layout = layout
        self._built = AutomatonBuilder(source)
        self._states = States(self._built, "bad-automaton/unknown-state")
        self._errors = Findings()
        self._symbols: dict[int, list[str]] = {}  # By column.
        self._flags: dict[int, set[int]] = {}  # By column, the states of which it says yes.

    def read(self, declarations: list[Declaration], findings: Findings) -> AutomatonBuilder:
        self._read_header()
        rows = []
        for line in self._layout.rows:
            with self._errors.collecting():
                cells = split(line, self._layout.separator)
                rows.append((self._add_state(line, cells), cells))
        self._errors.raise_errors()
        for state, cells in rows:
            for column, cell in enumerate(cells):
                self._read_cell(state, column, cell)
        self._errors.raise_errors()
        self._states.declare(declarations, findings)
        return self._built

    def _read_header(self) -> None:
        built = self._built
        places: dict[str, Span] = {}
        for column, (text, span) in enumerate(self._layout.header):
            if flag := flag_of(text):
                self._flags[column] = built.starts if flag == "start" else built.finals
            elif text and column >= self._layout.first_symbol:
                self._symbols[column] = symbols_of(text)
                if not self._symbols[column]:
                    raise fail("bad-automaton/heading", span, found=text[:40])
                for symbol in self._symbols[column]:
                    if (first := places.setdefault(symbol, span)) is not span:
                        raise fail("bad-automaton/twice", span, name=symbol or "ε", related=first)
                    built.add_symbol(symbol, span, is_meant=is_quoted(text))

    def _add_state(self, line: Span, cells: list[Cell]) -> int:
        layout = self._layout
        names = names_in(cells, layout)
        if len(names) != 1 or not is_name(names[0].text):
            raise fail("bad-automaton/state-name", line)
        # Elsewhere, cells keep their columns, and editors trim the empty ones at a line's end.
        if layout.separator == BLANKS and len(cells) < len(layout.header):
            wanted = len(layout.header) - 1
            raise fail("bad-automaton/short-row", line, count=len(cells) - 1, wanted=wanted)
        return self._states.add(names[0])

    def _read_cell(self, state: int, column: int, cell: Cell) -> None:
        if column in self._flags:
            if _YES.fullmatch(cell.text):
                self._flags[column].add(state)
            elif not _NO.fullmatch(cell.text):
                raise fail("bad-automaton/yes-or-no", cell.span, found=cell.text[:40])
        elif column < self._layout.first_symbol:
            self._states.mark(state, cell.text)
        elif column in self._symbols:
            targets: list[int] = []
            with self._errors.collecting():
                targets = self._states.named_in(cell)
            for symbol in self._symbols[column]:
                for target in targets:
                    self._built.add_transition(state, symbol, target, cell.span)
        elif cell.text:
            raise fail("bad-automaton/no-heading", cell.span)
