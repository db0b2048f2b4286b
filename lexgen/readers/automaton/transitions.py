"""A list of transitions."""

from __future__ import annotations

import re

from lexgen.diagnostics import Findings, Source, Span, fail
from lexgen.readers.automaton.cells import Cell
from lexgen.readers.automaton.header_lines import Declaration, split_declarations
from lexgen.readers.automaton.model import AutomatonBuilder
from lexgen.readers.automaton.notations import Written, transitions_in
from lexgen.readers.automaton.signs import (
    ARROW,
    FINAL_WORDS,
    START_WORDS,
    is_quoted,
    symbols_of,
    without_marks,
)
from lexgen.readers.automaton.state_names import States, listed, members, unquoted
from lexgen.readers.automaton.triples import read_triples

_NAMES = r"(?P<value>[\w{][\w{},\s]*)"
# Where there is a table, these could be its rows. The forms with `[*]` are Mermaid's.
_BARE_DECLARATIONS = [
    ("start", rf"(?:{START_WORDS})(?:\s*{ARROW}\s*|[\s,]+){_NAMES}"),
    ("final", rf"(?:{FINAL_WORDS})(?:\s*{ARROW}\s*|[\s,]+){_NAMES}"),
    ("start", rf"(?:\[\*\])? *{ARROW} *(?P<value>\w+)"),
    ("final", r"\* *(?P<value>\w+)"),
    ("final", rf"(?P<value>\w+) *{ARROW} *\[\*\]"),
    ("states", rf"states\s+{_NAMES}"),
    ("alphabet", rf"alphabet\s+{_NAMES}"),
]
_TITLE = re.compile(rf"(?!.*(?:{ARROW}|\(.*,))\W*[^\W\d_]{{3,}}[^=]*")


def read_transitions(
    source: Source, lines: list[Span], declarations: list[Declaration], findings: Findings
) -> AutomatonBuilder | None:
    """None if the lines are no such list."""
    written: list[Written] = []
    declarations, unread, others = list(declarations), [], []
    open_roles = {v.span.origin.line + 1: role for role, v in declarations if not v.text}
    for line in lines:
        found, rest = transitions_in(line)
        more, left = split_declarations([rest] if found and rest else [])
        if found and not left:
            written += found
            declarations += more
        elif rest and (bare := _bare_declaration(line, open_roles.get(line.origin.line))):
            declarations.append(bare)
        elif rest:
            others.append(line)
            may_be_title = not written or line.text.rstrip().endswith(":")
            if not (may_be_title and _TITLE.fullmatch(line.text[:200])):
                unread.append(left[0] if left else line)
    if not written:
        written = read_triples(others, declarations)
    elif len(written) < len(unread):
        return None  # A line of a table may read as a transition, as the header `State x=0` does.
    else:
        sources = {each.source.text for each in written}
        unread += (line for line in others if line.text.split()[0] in sources)
        if unread:
            raise fail("bad-automaton/transition", unread[0])
    return _build(source, written, declarations, findings) if written else None


def _bare_declaration(line: Span, open_role: str | None) -> Declaration | None:
    """`open_role` is that of a line just above, such as `Final states:`, that has no value."""
    text = " ".join(line.text.split())
    if re.fullmatch(r"\w+[\s,]+\w[\s,]+\w\w+", text) and not open_role:
        return None  # In `start a q1`, the first word is the name of a state.
    for role, pattern in [*_BARE_DECLARATIONS, (open_role, _NAMES)]:
        if role and (found := re.fullmatch(pattern, text, re.IGNORECASE)):
            return Declaration(role, Cell(found["value"], line))
    return None


def _build(
    source: Source, written: list[Written], declarations: list[Declaration], findings: Findings
) -> AutomatonBuilder:
    built = AutomatonBuilder(source)
    states = States(built, "bad-automaton/unlisted-state")

    def note(cell: Cell) -> None:
        if states.find(name := unquoted(without_marks(cell.text).name)) is None:
            states.add(cell._replace(text=name))

    def note_members(cell: Cell) -> None:
        """A pair such as `(q, a)` that is no known state is most likely a Turing machine's."""
        if states.find(cell.text) is None:
            for name in members(cell.text):
                if name.startswith("("):
                    raise fail("bad-automaton/not-finite", cell.span, found=name[:40])
                note(cell._replace(text=name))

    # Once the states are listed, any other name is a mistake. A list with `...` is not whole.
    lists = [v for role, v in declarations if role == "states" and not re.search(r"\.\.|…", v.text)]
    lists = [value for value in lists if len(members(value.text)) > 1]
    for value in lists:
        for part in listed(value):
            (note if value.text.count("{") > 1 else note_members)(part)
    if not lists:
        for each in written:
            note(each.source)
        for each in written:
            note_members(each.target._replace(text=without_marks(each.target.text).name))
    for each in written:
        _connect(each, states, built)
    states.declare(declarations, findings)
    return built


def _connect(written: Written, states: States, built: AutomatonBuilder) -> None:
    def marked_states(cell: Cell) -> list[int]:
        found = states.named_in(cell._replace(text=without_marks(cell.text).name))
        if len(found) == 1:
            states.mark(found[0], cell.text)
        else:
            for part in cell.text.strip("{}").split(","):
                if (state := states.find(part.strip())) is not None:
                    states.mark(state, part.strip())
        return found

    label = written.label
    if not (symbols := symbols_of(label.text)):
        raise fail("bad-automaton/label", label.span, found=label.text[:40])
    sources, targets = marked_states(written.source), marked_states(written.target)
    for symbol in symbols:
        built.add_symbol(symbol, label.span, is_meant=is_quoted(label.text))
        for source in sources:
            for target in targets:
                built.add_transition(source, symbol, target, label.span)
