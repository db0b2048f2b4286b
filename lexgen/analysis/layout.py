"""Rules that hide the layout from `%indent`."""

from __future__ import annotations

from collections.abc import Iterator

from lexgen.automata.dfa import DEAD
from lexgen.automata.witnesses import Witnesses
from lexgen.diagnostics import Diagnostic, diagnose
from lexgen.machine.combined import Machine
from lexgen.regex.notation import quoted

_SWALLOWS = r"leave line ends out of it, as in /[ \t]+/ or /#.*/"


def hidden_layout(machine: Machine) -> Iterator[Diagnostic]:
    spec, dfa = machine.spec, machine.dfa
    if not (layout := spec.indentation):
        return
    modes = {
        mode for rule in spec.rules if rule.actions.type == layout.newline for mode in rule.modes
    }
    starts = [
        start for mode in spec.modes if mode in modes for start in machine.starts_of(mode, dfa)
    ]
    witnesses = Witnesses(dfa, machine.alphabet, starts)
    reported = set()
    for state in witnesses.states:
        for char in "\n " if state in starts else "\n":
            target = dfa.step(state, machine.alphabet.class_of(char))
            for outcome, _ in dfa.tags[target] if target != DEAD else ():
                rule = machine.outcomes[outcome].rule
                actions, example = rule.actions, witnesses.text(state, 60) + char
                if char == " ":
                    is_hiding = actions.makes_token and actions.type not in layout.comments
                    hint = f"skip it, or list it: `%indent comments({rule.name})`"
                else:
                    # A backslash before a line end is meant to hide it.
                    is_hiding, hint = actions.skip and "\\" not in example, _SWALLOWS
                if is_hiding and rule not in reported:
                    reported.add(rule)
                    yield diagnose(
                        "hides-layout",
                        rule.pattern,
                        subject=rule.name,
                        example=quoted(example),
                        hint=hint,
                    )
