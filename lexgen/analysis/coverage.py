"""Input that no rule matches, and input on which the scanner backs up."""

from __future__ import annotations

from collections.abc import Iterator

from lexgen.automata.dfa import DEAD
from lexgen.automata.witnesses import Witnesses
from lexgen.diagnostics import Diagnostic, diagnose
from lexgen.machine.combined import Machine
from lexgen.regex.notation import quoted, show_chars


def _always_accepts(state: int, machine: Machine) -> bool:
    return sum(mask for _, mask in machine.dfa.tags[state]) == machine.anything_next


def gaps(machine: Machine) -> Iterator[Diagnostic]:
    """For each mode: the characters that start no token, and a shortest token that breaks off."""
    dfa, alphabet = machine.dfa, machine.alphabet
    unmatched = dfa._replace(
        edges=[
            {} if _always_accepts(state, machine) else row for state, row in enumerate(dfa.edges)
        ]
    )
    for mode, span in machine.spec.modes.items():
        starts = machine.starts_of(mode, dfa)
        missing = 0
        for start in starts:
            missing |= alphabet.everything & ~sum(
                dfa.edges[start].values() if start != DEAD else ()
            )
        if missing:
            chars = show_chars(alphabet.chars_of(missing), alphabet.universe)
            others = f", or any text that starts with {chars}" * (len(chars) > 2)
            example = quoted(alphabet.sample(missing)) + others
            yield diagnose("no-match", span, subject=mode, example=example)
        witnesses = Witnesses(unmatched, alphabet, starts)
        for state in witnesses.states:
            if state not in starts and not dfa.tags[state]:
                yield diagnose(
                    "no-match", span, subject=mode, example=quoted(witnesses.text(state))
                )
                break


def backing_up(machine: Machine) -> Iterator[Diagnostic]:
    """For each rule, a shortest text after which the scanner may have to go back to it."""
    dfa, alphabet = machine.dfa, machine.alphabet
    witnesses = Witnesses(dfa, alphabet, machine.scanning_starts(dfa))
    reported = set()
    for state in witnesses.states:
        for target, mask in dfa.edges[state].items():
            for outcome, ahead in () if _always_accepts(target, machine) else dfa.tags[state]:
                rule = machine.outcomes[outcome].rule
                if mask & ahead and rule not in reported:
                    reported.add(rule)
                    token = witnesses.text(state)
                    example = quoted(token + alphabet.sample(mask & ahead))
                    yield diagnose(
                        "backs-up",
                        rule.span,
                        subject=rule.name,
                        example=example,
                        token=quoted(token),
                    )
