"""Which rules match the same text, and which of them wins."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

from lexgen.automata.dfa import Tag
from lexgen.automata.witnesses import Witnesses
from lexgen.diagnostics import Diagnostic, diagnose
from lexgen.diagnostics.messages import analysis as wording
from lexgen.limits import Budget, OverBudget
from lexgen.rules.model import Rule
from lexgen.tables.tagged_dfa import SPLIT_END, TaggedDfa, build_tagged_dfa

_EXAMPLES_WORK = 3_000_000  # To find examples for all the rules that never win under first match.


def reason_for(winner: Rule, loser: Rule) -> str:
    """Why `winner` wins a match of the same length."""
    if loser.is_other and not winner.is_other:
        return wording.NOT_OTHER
    if winner.actions.priority > loser.actions.priority:
        return wording.HIGHER_PRIORITY
    shared = set(winner.modes) & set(loser.modes)
    if all(winner.inherited.get(mode, 0) < loser.inherited.get(mode, 0) for mode in shared):
        return wording.OVERRIDES
    return wording.COMES_FIRST


class Conflicts:
    def __init__(self, tagged: TaggedDfa) -> None:
        self.tagged = tagged
        # Each set of patterns that match the same text. Those that only find where trailing
        # context starts are left out.
        tags = {
            tag for tag in tagged.raw.tags if tag and tagged.patterns[tag[0]].action != SPLIT_END
        }
        self.winners = {pattern.rule for tag in tags for pattern, _ in tagged.winners(tag)}

    @cached_property
    def _witnesses(self) -> Witnesses:
        tagged = self.tagged
        return Witnesses(tagged.raw, tagged.alphabet, tagged.scanning_starts(tagged.raw))

    @cached_property
    def _nearest(self) -> dict[Tag, int]:
        """For each tag, the state with it that is nearest to a start, in order of distance."""
        nearest: dict[Tag, int] = {}
        for state in self._witnesses.states:
            nearest.setdefault(self.tagged.raw.tags[state], state)
        return nearest

    @cached_property
    def _winning_states(self) -> dict[Rule, int]:
        """For each rule, the nearest state in which it wins."""
        found: dict[Rule, int] = {}
        for tag, state in self._nearest.items():
            for pattern, _ in self.tagged.winners(tag):
                found.setdefault(pattern.rule, state)
        return found

    def example(self, rule: Rule) -> str | None:
        """A shortest text that `rule` wins."""
        state = self._winning_states.get(rule)
        return None if state is None else self._witnesses.text(state)

    def _conflicts(self) -> Iterator[tuple[Rule, Rule, int]]:
        """Each (loser, winner) pair of rules, with the nearest state in which both accept."""
        seen = set()
        for tag, state in self._nearest.items():
            winners = self.tagged.winners(tag)
            for loser in map(self.tagged.patterns.__getitem__, tag):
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
        spec = self.tagged.spec
        unreported = {rule for rule in spec.rules if rule not in self.winners and rule.reads_text}
        for loser, winner, state in self._conflicts() if unreported else ():
            if loser in unreported:
                unreported.remove(loser)
                yield self._report(
                    "never-wins",
                    loser,
                    winner,
                    self.tagged.spec.quoted(self._witnesses.text(state)),
                )
        budget = Budget(max_work=_EXAMPLES_WORK)
        for rule in spec.rules:
            if rule in unreported:
                yield self._never_matching(rule, budget)
        end_rules = spec.end_rules
        for rule in (rule for rule in spec.rules if not rule.reads_text):
            if rule.is_end:
                cases = [won for kind, won in end_rules.items() if rule.actions.may_follow(kind)]
            else:
                cases = [spec.default_rules]
            if not cases:
                yield self._never_matching(rule, budget)
            elif all(winners[mode] is not rule for winners in cases for mode in rule.modes):
                example = wording.END_OF_INPUT if rule.is_end else wording.UNMATCHED_TEXT
                yield self._report("never-wins", rule, cases[0][rule.modes[0]], example)

    def _never_matching(self, rule: Rule, budget: Budget) -> Diagnostic:
        """Why no state accepts `rule`. Under first match, an earlier rule may end the search."""
        actions, key = rule.actions, "matches-nothing"
        if actions.after and not any(actions.may_follow(word.text) for word in actions.after):
            key = "matches-nothing/after"
        elif any(branch.exact for branch in rule.branches):
            key = "matches-nothing/assertions"
            if self.tagged.spec.is_first_match:
                try:
                    if (text := self._example_alone(rule, budget)) is not None:
                        return self._cut_off(rule, text)
                except OverBudget:
                    key = "never-wins/first-match"
        return diagnose(key, rule.span, subject=rule.name)

    def _example_alone(self, rule: Rule, budget: Budget) -> str | None:
        modes = {rule.modes[0]: rule.span}
        rules = [replace(rule, modes=list(modes))]
        spec = replace(self.tagged.spec, modes=modes, rules=rules, ranks={})
        return Conflicts(build_tagged_dfa(spec, self.tagged.method, budget)).example(rules[0])

    def _cut_off(self, rule: Rule, text: str) -> Diagnostic:
        """The warning that an earlier rule matches a prefix of `text`, so `rule` is never tried."""
        tagged = self.tagged
        ranks: dict[Rule, int] = {}
        for each, modes in tagged.spec.ranked_rules:
            ranks |= {each: len(ranks)} if rule.modes[0] in modes else {}
        for state in tagged.starts_of(rule.modes[0], tagged.dfa):
            matched = []
            for char in text:
                state = tagged.dfa.step(state, tagged.alphabet.class_of(char))
                matched += [each for each, _ in tagged.accepted(state) if ranks[each] < ranks[rule]]
            if matched:
                return self._report("never-wins", rule, matched[-1], self.tagged.spec.quoted(text))
        return diagnose("never-wins/first-match", rule.span, subject=rule.name)

    def overlaps(self) -> Iterator[Diagnostic]:
        for loser, winner, state in self._conflicts():
            yield self._report(
                "overlap", loser, winner, self.tagged.spec.quoted(self._witnesses.text(state))
            )
