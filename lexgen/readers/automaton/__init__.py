"""Reading a finite automaton: a JFLAP file, a transition table, or a list of transitions."""

from __future__ import annotations

from contextlib import suppress

from lexgen.diagnostics import Findings, Source, SpecError, diagnose
from lexgen.readers.automaton.cells import content_lines
from lexgen.readers.automaton.header_lines import split_declarations
from lexgen.readers.automaton.jflap import read_jflap
from lexgen.readers.automaton.model import Automaton, AutomatonBuilder
from lexgen.readers.automaton.stand_ins import settle_stand_ins
from lexgen.readers.automaton.table import read_table
from lexgen.readers.automaton.transitions import read_transitions
from lexgen.readers.jflap_file import is_xml


def read_automaton(source: Source, findings: Findings | None = None) -> Automaton:
    """Raises SpecError. Warnings go to `findings`."""
    findings = findings or Findings()
    built = read_jflap(source, findings) if is_xml(source.text) else _read_typed(source, findings)
    settle_stand_ins(built, findings)
    automaton = built.finish()
    if not automaton.finals:
        findings.add(diagnose("doubtful-automaton", automaton.states[automaton.starts[0]].span))
    return automaton


def _read_typed(source: Source, findings: Findings) -> AutomatonBuilder:
    declarations, lines = split_declarations(content_lines(source))
    try:
        listed = read_transitions(source, lines, declarations, findings)
    except SpecError:
        # A table can look like a faulty list: its header `States a b` is also a list of states.
        with suppress(SpecError):
            return read_table(source, lines, declarations, findings)
        raise
    return listed or read_table(source, lines, declarations, findings)
