"""Which rules match the same text, and who wins."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property

from lexgen.automata.dfa import Tag
from lexgen.automata.witnesses import Witnesses
from lexgen.diagnostics import Diagnostic, diagnose
from lexgen.machine.combined import Machine
from lexgen.regex.notation import quoted
from lexgen.spec.model import Rule


def reason_for(winner: Rule, loser: Rule) -> str:
    """Why `winner` wins a match of the same length."""
    if winner.actions.priority > loser.actions.priority:
        return "has the higher priority"
    return "comes first"


class Contests:
    def __init__(self, machine: Machine) -> None:
        self.machine = machine
        # Each set of patterns that match together, without those that split trailing context.
        tags = {tag for tag in machine.raw.tags if tag and tag[0] < len(machine.entrants)}
        self.winners = {entrant.rule for tag in tags for entrant, _ in machine.winners(tag)}

    @cached_property
    def _witnesses(self) -> Witnesses:
        machine = self.machine
        return Witnesses(machine.raw, machine.alphabet, machine.scanning_starts(machine.raw))

    @cached_property
    def _nearest(self) -> dict[Tag, int]:
        """For each tag, the nearest state that has it. The nearest come first."""
        nearest: dict[Tag, int] = {}
        for state in self._witnesses.states:
            nearest.setdefault(self.machine.raw.tags[state], state)
        return nearest

    @cached_property
    def _first_wins(self) -> dict[Rule, int]:
        found: dict[Rule, int] = {}
        for tag, state in self._nearest.items():
            for entrant, _ in self.machine.winners(tag):
                found.setdefault(entrant.rule, state)
        return found

    def example(self, rule: Rule) -> str | None:
        """A shortest text that `rule` wins."""
        state = self._first_wins.get(rule)
        return None if state is None else self._witnesses.text(state)

    def _defeats(self) -> Iterator[tuple[Rule, Rule, int]]:
        """Each loser with a rule that beats it, and the nearest state where it does."""
        seen = set()
        for tag, state in self._nearest.items():
            winners = self.machine.winners(tag)
            for loser in map(self.machine.entrants.__getitem__, tag):
                for winner, mask in winners:
                    pair = (loser.rule, winner.rule)
                    if mask & loser.ahead and pair[0] is not pair[1] and pair not in seen:
                        seen.add(pair)
                        yield *pair, state

    def _report(self, code: str, loser: Rule, winner: Rule, example: str) -> Diagnostic:
        return diagnose(
            code,
            loser.span,
            subject=loser.name,
            related=winner.span,
            winner=winner.name,
            example=example,
            reason=reason_for(winner, loser),
        )

    def never_winning(self) -> Iterator[Diagnostic]:
        spec = self.machine.spec
        at_end = spec.end_rules
        unexplained = {rule for rule in spec.rules if rule not in self.winners and not rule.is_end}
        for loser, winner, state in self._defeats() if unexplained else ():
            if loser in unexplained:
                unexplained.remove(loser)
                yield self._report("never-wins", loser, winner, quoted(self._witnesses.text(state)))
        winning_ends = set(at_end.values())
        for rule in spec.rules:
            if rule in unexplained:
                yield diagnose("matches-nothing", rule.span, subject=rule.name)
            elif rule.is_end and rule not in winning_ends:
                yield self._report("never-wins", rule, at_end[rule.modes[0]], "the input's end")

    def overlaps(self) -> Iterator[Diagnostic]:
        for loser, winner, state in self._defeats():
            yield self._report("overlap", loser, winner, quoted(self._witnesses.text(state)))
