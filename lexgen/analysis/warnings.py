"""All the warnings and notes about a spec, gathered from the analyses of its DFA."""

from __future__ import annotations

from collections.abc import Collection

from lexgen.analysis.callables import wrong_helpers
from lexgen.analysis.conflicts import Conflicts
from lexgen.analysis.coverage import backing_up, gaps
from lexgen.analysis.greedy import greedy_bodies
from lexgen.analysis.indentation import hidden_layout
from lexgen.analysis.modes import ModeFlow
from lexgen.diagnostics import Diagnostic, diagnose
from lexgen.diagnostics.diagnostic import in_order
from lexgen.tables.tagged_dfa import TaggedDfa


def find_warnings(tagged: TaggedDfa, wanted: Collection[str] = ()) -> list[Diagnostic]:
    """`wanted` names the notes that are only given on request: overlaps, gaps, backing_up."""
    spec, conflicts = tagged.spec, Conflicts(tagged)
    found = [
        *spec.warnings,
        *conflicts.never_winning(),
        *ModeFlow(conflicts).warnings(),
        *greedy_bodies(tagged),
        *hidden_layout(tagged),
        *wrong_helpers(spec),
    ]
    if spec.default_rule and next(gaps(tagged), None):
        found.append(diagnose("flex-default-rule", spec.default_rule))
    notes = {
        "overlaps": conflicts.overlaps(),
        "gaps": gaps(tagged),
        "backing_up": backing_up(tagged),
    }
    found += [note for name in wanted for note in notes[name]]
    return in_order(each for each in found if not spec.allows(each))
