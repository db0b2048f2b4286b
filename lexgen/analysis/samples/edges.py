"""Checks of single tokens: each state of the DFA, with the characters that it may get wrong.

A wrong step shows only if the token goes on. So a check ends the token that its character leads
into. After a character that has no edge, it ends the token that the character nearly leads into.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable
from itertools import islice

from lexgen.analysis.samples.characters import Characters, is_akin
from lexgen.analysis.samples.checks import Checks
from lexgen.analysis.samples.places import Place, Places
from lexgen.automata.dfa import DEAD

# Beyond so many characters in all, or before a state, it has only its edges taken.
_MOST_CHARACTERS, _LONGEST_TEXT = 50_000, 32
_MOST_ENDINGS, _MOST_WORDS = 3, 10  # After a character; after a letter in its other case.
_FEW = 2  # An edge with no more characters is a letter of some word, rather than a class.
_RUN = 32  # Characters of a loop in one token.


def check_edges(places: Places, checks: Checks) -> set[int]:
    """Gives the states that were checked."""
    checker, states = _Checker(places, checks), set[int]()
    for place in places.distinct.values():
        texts = places.paths.texts_from(place.start)
        for state, text in texts.items():
            if state not in states:
                states.add(state)
                checker.take_edges(place, state, texts)
                if checks.size < _MOST_CHARACTERS and len(text) <= _LONGEST_TEXT:
                    checker.try_characters(place, state, text)
    return states


class _Checker:
    def __init__(self, places: Places, checks: Checks) -> None:
        self._places, self._checks, self._paths = places, checks, places.paths
        self._characters = Characters(places.paths)
        self._done: set[Hashable] = set()

    def take_edges(self, place: Place, state: int, texts: dict[int, str]) -> None:
        text, edges = texts[state], self._paths.edges[state]
        for target, char in edges.items():
            if texts[target] != text + char or not self._paths.edges[target]:
                self._add(place, text + char, target, ("edge", state, target))
            if text.startswith(texts[target]):  # The edge closes a loop: go round twice.
                self._add(place, text + char + text[len(texts[target]) :] + char, target, None)
        if text and not edges:
            self._checks.add(place, text + text[-1])

    def try_characters(self, place: Place, state: int, text: str) -> None:
        tables, characters = self._places.tables, self._characters
        row, accepted = tables.edges[state], tables.accepts[state]
        self._places.budget.spend(200 + 2 * len(row))
        sizes = Counter(row[symbol] for _, symbol in characters.printable if row[symbol] != DEAD)
        widest = max(sizes, key=sizes.__getitem__, default=DEAD)
        is_loop = sizes[state] > 0
        # The states within keywords are all alike, but for the keywords' own letters.
        kind = state if accepted is None else (accepted, widest)
        self._stop_here(place, state, text, kind, is_loop)

        def attempt(char: str, target: int, nearly: int, error_kind: Hashable) -> None:
            key = (state if 0 < sizes[target] <= _FEW else kind, target, char)
            if key not in self._done:
                self._done.add(key)
                if target == DEAD:
                    self._add(place, text + char, nearly, error_kind, most=1)
                else:
                    self._add(place, text + char, target, error_kind)

        for char, target, outside in characters.ends(row):
            attempt(char, target, outside, (not text, outside if target == DEAD else target, char))
        if sizes[widest] > _FEW or is_loop or not text:
            members = [char for char, symbol in characters.printable if row[symbol] == widest]
            for char, symbol in characters.treacherous:
                is_likely = is_akin(char, members[0]) and (is_loop or char == "a")
                may_fail = is_likely or not text or row[symbol] != DEAD
                error_kind = (not text, widest, char) if may_fail else None
                attempt(char, row[symbol], widest if text else DEAD, error_kind)
        for target, char in self._paths.edges[state].items():
            if char.isascii() and sizes[target] <= _FEW:
                other = char.swapcase()
                if self._paths.walk(state, other) != target:
                    self._add(place, text + other, target, ("case", not text), most=_MOST_WORDS)
        if accepted is not None and accepted < 0:  # What follows decides on the rule.
            for symbol, char in enumerate(self._paths.best):
                self._checks.add(place, text + char, (state, tables.look_ahead(accepted, symbol)))
        looping = "".join(char for char, symbol in characters.printable if row[symbol] == state)
        for at in range(0, len(looping), _RUN):
            self._add(place, text + looping[at : at + _RUN], state, None)
        if accepted is None or not text:
            for char, symbol in characters.printable:
                if row[symbol] not in (state, DEAD):
                    self._add(place, text + char, row[symbol], None, most=1)

    def _stop_here(self, place: Place, state: int, text: str, kind: Hashable, loops: bool) -> None:
        """The token ends in this state, or must back up: before more input, and at its end."""
        self._checks.add(place, text, ("stop", state))
        if kind not in self._done:
            self._done.add(kind)
            self._checks.add_ending(place, text)
        if loops:
            self._checks.add_ending(place, text + self._paths.edges[state][state])

    def _add(
        self, place: Place, text: str, state: int, error_kind: Hashable, most: int = _MOST_ENDINGS
    ) -> None:
        """`text`, and then what ends a token from `state`."""
        if state == DEAD:
            self._checks.add(place, text, error_kind)
            return
        # Where a token may end or go on, it is tried both ways.
        loop = self._paths.edges[state].get(state, "")
        for rule, ending in islice(self._paths.endings[state].items(), most):
            for word in [text + loop + ending, text + ending][: most if loop else 1]:
                self._places.budget.spend(10 + len(word) // 8)
                word += self._places.tracer.extension(place.prefix + word, rule)
                self._checks.add(place, word, error_kind)
            loop = ""
