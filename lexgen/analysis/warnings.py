"""All that the automaton has to say about a spec."""

from __future__ import annotations

from collections.abc import Collection

from lexgen.analysis.contests import Contests
from lexgen.analysis.coverage import backing_up, gaps
from lexgen.analysis.greedy import greedy_bodies
from lexgen.analysis.layout import hidden_layout
from lexgen.analysis.modes import ModeFlow
from lexgen.diagnostics import Diagnostic, diagnose
from lexgen.diagnostics.diagnostic import in_order
from lexgen.machine.combined import Machine


def find_warnings(machine: Machine, wanted: Collection[str] = ()) -> list[Diagnostic]:
    """`wanted` names the notes that are only given on request: overlaps, gaps, backing_up."""
    spec, contests = machine.spec, Contests(machine)
    found = [
        *spec.warnings,
        *contests.never_winning(),
        *ModeFlow(contests).warnings(),
        *greedy_bodies(machine),
        *hidden_layout(machine),
    ]
    if spec.default_rule and next(gaps(machine), None):
        found.append(diagnose("flex-default-rule", spec.default_rule))
    notes = {
        "overlaps": contests.overlaps(),
        "gaps": gaps(machine),
        "backing_up": backing_up(machine),
    }
    found += [note for name in wanted for note in notes[name]]
    return in_order(each for each in found if not spec.allows(each))
