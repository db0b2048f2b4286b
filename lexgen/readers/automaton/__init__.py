"""Reading a finite automaton: a JFLAP file, a transition table, or a list of transitions."""

from __future__ import annotations

from lexgen.diagnostics import Findings, Source, diagnose
from lexgen.readers.automaton.cells import content_lines
from lexgen.readers.automaton.declarations import split_declarations
from lexgen.readers.automaton.jflap import read_jflap
from lexgen.readers.automaton.model import Automaton
from lexgen.readers.automaton.stand_ins import settle_stand_ins
from lexgen.readers.automaton.table import read_table
from lexgen.readers.automaton.transitions import read_transitions
from lexgen.readers.jflap_file import is_xml


def read_automaton(source: Source, findings: Findings | None = None) -> Automaton:
    """Raises SpecError. Warnings go to `findings`."""
    findings = findings or Findings()
    if is_xml(source.text):
        built = read_jflap(source, findings)
    else:
        declarations, lines = split_declarations(content_lines(source))
        given = source, lines, declarations, findings
        built = read_transitions(*given) or read_table(*given)
    settle_stand_ins(built, findings)
    automaton = built.finish()
    if not automaton.finals:
        findings.add(diagnose("doubtful-automaton", automaton.states[automaton.starts[0]].span))
    return automaton
