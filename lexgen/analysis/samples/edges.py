"""Checks of single tokens: each state of the DFA, with the characters that it may get wrong.

A wrong transition shows only if the token is then completed. So a check is the text that leads to
a state, one character, and the rest of a token. If the character has no edge, the rest is that of
a token which it nearly continues: a scanner that wrongly takes it then gives that token.
"""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass
from itertools import islice

from lexgen.analysis.samples.checks import Checks
from lexgen.analysis.samples.places import Place, Places
from lexgen.analysis.samples.trial_characters import Characters, is_akin
from lexgen.automata.dfa import DEAD

# Once the checks total this much, or if the text to a state is this long, only its edges are tried.
_MOST_CHARACTERS, _LONGEST_TEXT = 50_000, 32
# How many ways to finish a token are tried: after any character, and after a change of case.
_MOST_ENDINGS, _MOST_WORDS = 3, 10
_FEW = 2  # An edge with at most this many characters is a letter of some word, and not a class.
_RUN = 32  # How many of a loop's characters go into one token.


def check_edges(places: Places, checks: Checks) -> set[int]:
    """Add the checks of each state that a place leads to, and give those states."""
    characters, states, done = Characters(places.paths), set[int](), set[Hashable]()
    for place in places.distinct.values():
        texts = places.paths.texts_from(place.start)
        for state, text in texts.items():
            if state not in states:
                states.add(state)
                checker = _StateChecker(places, checks, characters, done, place, state, text)
                checker.take_edges(texts, states)
                if checks.size < _MOST_CHARACTERS and len(text) <= _LONGEST_TEXT:
                    checker.stop()
                    checker.try_ends()
                    checker.try_treacherous()
                    checker.try_other_case()
                    checker.try_members()
    return states


@dataclass
class _StateChecker:
    places: Places
    checks: Checks
    characters: Characters
    done: set[Hashable]  # Checks that are made only once for all the states of one kind.
    place: Place
    state: int
    text: str  # It leads from the place's start to the state.

    def __post_init__(self) -> None:
        tables = self.places.tables
        self.places.budget.spend(50 + tables.width)
        self.row, self.edges = tables.edges[self.state], self.places.paths.edges[self.state]
        self.accepted = tables.accepts[self.state]
        self.members: dict[int, str] = {}  # The printable characters of the edge to each state.
        for char, symbol in self.characters.printable:
            if (target := self.row[symbol]) != DEAD:
                self.members[target] = self.members.get(target, "") + char
        self.widest = max(self.members, key=lambda each: len(self.members[each]), default=DEAD)
        # The states inside keywords act as that of an identifier does, so they share one kind.
        self.kind = self.state if self.accepted is None else (self.accepted, self.widest)
        self.is_start, self.is_loop = not self.text, self.state in self.members

    def take_edges(self, texts: dict[int, str], checked: set[int]) -> None:
        """Check each edge, unless the text that leads to a later state takes it anyway."""
        for target, char in self.edges.items():
            is_last = target in checked or not self.places.paths.edges[target]
            if is_last or texts[target] != self.text + char:
                self._add(char, target, ("edge", self.state, target))
            if self.text.startswith(texts[target]):  # The edge closes a loop: go round twice.
                self._add(char + self.text[len(texts[target]) :] + char, target, None)
        if not self.edges:
            self._add(self.text[-1:], DEAD, None)

    def stop(self) -> None:
        """Check stopping in this state, both before more input and at the input's end."""
        text, accepts = self.text, self.places.tables.accepts
        self._add("", DEAD, ("stop", self.state))
        if self.is_loop:
            self.checks.add_ending(self.place, text + self.edges[self.state])
        if self._is_first(self.kind):
            self.checks.add_ending(self.place, text)
            # Repeat the last optional part, as the exponent in `1e5e5`.
            for at in range(len(text) - 1, 0, -1) if self.accepted is not None else ():
                if accepts[self.places.paths.walk(self.place.start, text[:at])] is not None:
                    self._add(text[at:], DEAD, ("again", self.state))
                    break
        if self.accepted is not None and self.accepted < 0:  # What follows decides on the rule.
            for symbol, char in enumerate(self.places.paths.best):
                decision = self.places.tables.look_ahead(self.accepted, symbol)
                self._add(char, DEAD, ("ahead", self.state, decision))

    def try_ends(self) -> None:
        for char, target, outside in self.characters.ends(self.row):
            self._try(char, target, outside, is_worth_an_error=True)

    def try_treacherous(self) -> None:
        members = self.members.get(self.widest, "")
        if self.is_start:
            for char, symbol in self.characters.treacherous:
                self._try(char, self.row[symbol], DEAD, is_worth_an_error=True)
                if char.isspace():
                    self.checks.add_ending(self.place, char)
        elif self.is_loop or len(members) > _FEW:
            for char, symbol in self.characters.treacherous:
                is_likely = is_akin(char, members[0]) and (self.is_loop or char == "a")
                target = self.row[symbol]
                self._try(char, target, self.widest, is_worth_an_error=is_likely or target != DEAD)

    def try_other_case(self) -> None:
        for target, members in self.members.items():
            other = members[0].swapcase()
            if len(members) <= _FEW and other not in members:
                self._add(other, target, ("case", self.is_start), most=_MOST_WORDS)

    def try_members(self) -> None:
        """Try every character of each class, since a scanner that lists them may lose one."""
        for target, members in self.members.items():
            if target == self.state:
                for at in range(0, len(members), _RUN):
                    self._add(members[at : at + _RUN], target, None)
            elif self.is_start or self.accepted is None:
                for char in members:
                    self._add(char, target, None, most=1)

    def _try(self, char: str, target: int, nearly: int, *, is_worth_an_error: bool) -> None:
        """Check `char`, which leads to `target`. If that is DEAD, finish a token from `nearly`."""
        is_own = 0 < len(self.members.get(target, "")) <= _FEW
        if not self._is_first((self.state if is_own else self.kind, target, char)):
            return
        onward = nearly if target == DEAD else target
        error_kind = (self.is_start, self.is_loop, onward, char) if is_worth_an_error else None
        self._add(char, onward, error_kind, most=1 if target == DEAD else _MOST_ENDINGS)
        if target != DEAD and self.places.paths.walk(target, char) != target:
            self._add(char * 2, target, ("twice", target), most=1)  # As if it were a loop.

    def _is_first(self, key: Hashable) -> bool:
        is_first = key not in self.done
        self.done.add(key)
        return is_first

    def _add(self, more: str, state: int, error_kind: Hashable, most: int = _MOST_ENDINGS) -> None:
        """Check `self.text`, then `more`, and then up to `most` ways to finish from `state`."""
        text, paths = self.text + more, self.places.paths
        if state == DEAD:
            self.checks.add(self.place, text, error_kind)
            return
        # Where a token may end or go on, it is tried both ways.
        loop = paths.edges[state].get(state, "")
        for rule, ending in islice(paths.endings[state].items(), most):
            for word in [text + loop + ending, text + ending][: most if loop else 1]:
                self.places.budget.spend(10 + len(word) // 8)
                word += self.places.tracer.extension(self.place.prefix + word, rule)
                self.checks.add(self.place, word, error_kind)
            loop = ""
