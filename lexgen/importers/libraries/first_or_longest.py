"""First match against longest match, on all inputs at once.

One DFA (see `automata/threads.py`) runs a lexer state's rules twice: all in order, as `re` does,
and each alone, for its longest match. A breadth-first search over that DFA keeps the matches that
either way might still choose. For each input, it notes what the two give if the input ends there.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

from lexgen.automata.dfa import DEAD
from lexgen.automata.threads import Run, Threads
from lexgen.automata.witnesses import Witnesses
from lexgen.engines.extended import new_program
from lexgen.engines.method import Method
from lexgen.importers.libraries.model import Rule
from lexgen.limits import Budget
from lexgen.regex.alphabet import Alphabet, example_order
from lexgen.regex.expr import charsets
from lexgen.regex.extended import LazyRepeat, find

_Matches = tuple[tuple[tuple[int, int], ...], ...]
"""The candidate matches, grouped by where they end, the last end first. Each is a pattern's number,
and the state of its look-ahead after the input so far."""


class Example(NamedTuple):
    before: str  # What look-behind needs to see.
    text: str
    winner: Rule
    length: int  # Of the winner's match.
    longest: int


class Comparison:
    """Each example is a shortest one."""

    def __init__(self, states: Sequence[Sequence[Rule]], budget: Budget) -> None:
        self.winners: set[Rule] = set()
        self.matched: dict[Rule, Example] = {}  # An input that the rule matches alone.
        self.differences: dict[tuple[Rule, Rule], Example] = {}  # By the first and longest match.
        self._budget = budget
        self._rules = rules = list(dict.fromkeys(rule for state in states for rule in state))
        alphabet = Alphabet(charsets(rule.tree.expr for rule in rules), budget)
        samples = [alphabet.sample(1 << symbol) for symbol in range(len(alphabet.classes))]
        self._symbols = sorted(enumerate(samples), key=lambda pair: example_order(pair[1]))

        # Pattern n is rule n in order, and pattern n + len(rules) is that rule alone.
        program = new_program(alphabet, Method.named(), budget)
        in_order = {rule: program.add(rule.tree.expr, n) for n, rule in enumerate(rules)}
        alone = {
            rule: Run((program.add(rule.tree.expr, n),), any(find(rule.tree.expr, LazyRepeat)))
            for n, rule in enumerate(rules, len(rules))
        }
        runs = [
            (Run(tuple(in_order[rule] for rule in state), True), *(alone[rule] for rule in state))
            for state in states
        ]
        threads = Threads(program, budget)
        forwards, histories = threads.histories()
        built = threads.build([(history, each) for history in histories for each in runs])
        self._dfa, self._conditions = built
        self._step, self._look = cache(self._dfa.step), cache(self._conditions.step)
        self._certain = {
            state
            for state, edges in enumerate(self._conditions.edges)
            if self._conditions.tags[state] and edges == {state: alphabet.everything}
        }
        self._seen: set[tuple[int, _Matches]] = set()
        befores = Witnesses(forwards, alphabet)
        for number in befores.states:
            starts = self._dfa.starts[number * len(runs) : (number + 1) * len(runs)]
            self._search(befores.text(number), starts)

    def _search(self, before: str, starts: list[int]) -> None:
        pending: deque[tuple[int, _Matches, tuple[int, ...], str]]
        pending = deque((start, (), (), "") for start in dict.fromkeys(starts) if start != DEAD)
        while pending:
            state, matches, ends, text = pending.popleft()
            is_open = any(look not in self._certain for place in matches for _, look in place)
            tried = set()
            self._budget.spend(len(self._symbols) * (1 + len(matches) if is_open else 1))
            for symbol, char in self._symbols if state != DEAD or is_open else ():
                target, moved = self._step(state, symbol), matches
                if is_open:
                    moved = tuple(
                        tuple((pattern, self._look(look, symbol)) for pattern, look in place)
                        for place in matches
                    )
                if (target, moved) in tried:
                    continue
                tried.add((target, moved))
                found = (self._dfa.tags[target] if target != DEAD else (), *moved)
                kept = dict(self._possible(found, (len(text) + 1, *ends)))
                self._budget.spend(10 + len(found[0]))
                if (key := (target, tuple(kept.values()))) not in self._seen:
                    self._seen.add(key)
                    self._note(before, text + char, kept)
                    pending.append((*key, tuple(kept), text + char))

    def _possible(
        self, matches: _Matches, ends: tuple[int, ...]
    ) -> Iterator[tuple[int, tuple[tuple[int, int], ...]]]:
        """Each end with its matches, less those that have failed or lose to a certain match."""
        settled, listed = set(), set()
        for end, place in zip(ends, matches, strict=True):
            kept = []
            for pattern, look in place:
                is_alone = pattern >= len(self._rules)
                # All that match alone at the last place stay, for `matched`.
                is_hidden = is_alone in settled and not (is_alone and end == ends[0])
                if look != DEAD and not is_hidden and (pattern, look) not in listed:
                    kept.append((pattern, look))
                    listed.add((pattern, look))
                    settled |= {is_alone} if look in self._certain else set()
            if kept:
                yield end, tuple(kept)

    def _note(self, before: str, text: str, ends: dict[int, tuple[tuple[int, int], ...]]) -> None:
        count = len(self._rules)
        holding = [
            (pattern >= count, self._rules[pattern % count], end)
            for end, place in ends.items()
            for pattern, look in place
            if self._conditions.tags[look]
        ]
        first = next((each[1:] for each in holding if not each[0]), None)
        alone = [each[1:] for each in holding if each[0]]
        if first and alone:
            self.winners.add(first[0])
            for rule, end in alone:
                self.matched.setdefault(rule, Example(before, text, *first, end))
            if alone[0][1] > first[1]:
                example = Example(before, text, *first, alone[0][1])
                self.differences.setdefault((first[0], alone[0][0]), example)
