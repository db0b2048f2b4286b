"""Inputs on which two scanners are likely to differ, grown from both automata.

Code may change the mode, so the tables cannot say how to reach one. Running the scanners can. A
*context* is an input that leaves them in a new state, such as two comments deep. After each context
come the *words* of its modes: short texts that take each edge of the automata. Each word is also
tried before a *closer*, a word that leaves those modes, since a string's value shows only at its
end.
"""

from __future__ import annotations

import re
from collections import Counter, deque
from collections.abc import Callable, Iterator
from itertools import product
from random import Random
from typing import NamedTuple

from lexgen.analysis.behaviour.joint_alphabet import JointSymbol
from lexgen.automata.dfa import DEAD
from lexgen.grading.scanners.base import Scanner
from lexgen.grading.scanners.outcomes import Outcome
from lexgen.regex.alphabet import example_order

LONGEST_RUN = 10_000  # A larger constant is not tried as a length.
_USUAL_LENGTHS = (3, 40, 300)
_CONTEXTS_EACH = 10  # For one pair of modes.
_MOST_CLOSERS = 4
_MOST_STATE_PAIRS = 600
_MOST_COMPLETIONS = 3
_LONGEST_COMPLETION = 12
_LONGEST_CONSTANT = 12  # Of a text that is tried as a word.
_RANDOM_INPUTS = 2_000
_MOST_WORDS = 9
_LAYOUT = ["\n", "\n", "\n ", "\n  ", "\n\t", "\n        ", " ", " ", "\t", "\r\n"]
_FIRST_MODES = ("INITIAL", "INITIAL")
_DIGITS = ["41", "0041"]

_Modes = tuple[str, str]
_States = tuple[int, int]
Attempt = Callable[[str], tuple[Outcome, Outcome]]
"""Runs both scanners. It raises if they differ, or if enough has been tried."""


class _Cycle(NamedTuple):
    """A token in which one character may be repeated."""

    before: str
    char: str
    after: str
    mentioned: list[str]  # The characters in the code of the rules that may match it.


class _Vocabulary(NamedTuple):
    words: list[str]  # One for each edge of the two automata, run side by side.
    tokens: list[str]  # One for each pair of rules that match the same text.
    cycles: list[_Cycle]
    mentioned: list[str]  # The characters in the code of the modes' rules.


class _Context(NamedTuple):
    text: str
    modes: _Modes
    closers: list[str]


class Grower:
    def __init__(
        self, scanners: tuple[Scanner, Scanner], symbols: list[JointSymbol], attempt: Attempt
    ) -> None:
        self._tables = scanners[0].tables, scanners[1].tables
        self._constants = scanners[0].constants, scanners[1].constants
        self._symbols, self._attempt = symbols, attempt
        self._vocabularies: dict[_Modes, _Vocabulary] = {}
        self._completions: dict[tuple[int, int], list[str]] = {}
        self._contexts: list[_Context] = []
        self._phrases: dict[object, str] = {}  # A context, a token and a closer: parts to mix.
        every = {each for side in self._constants for rule in side for each in rule}
        self._numbers = sorted(n for n in every if isinstance(n, int) and n > 1)
        texts = (each for each in every if isinstance(each, str) and each.isascii())
        self._texts = sorted(each for each in texts if 1 < len(each) <= _LONGEST_CONSTANT)

    def explore(self) -> None:
        """Try each context, nearest first."""
        pending = deque([("", _FIRST_MODES)])
        seen: set[object] = {tuple(each.place for each in self._attempt(""))}
        counts = Counter([_FIRST_MODES])
        while pending:
            context = _Context(*pending.popleft(), [])
            is_first = context.modes not in self._vocabularies
            vocabulary = self._vocabulary(context.modes)
            words = vocabulary.words if is_first else vocabulary.tokens
            self._contexts.append(context)
            exits = set()
            for word in words:
                first, second = self._attempt(text := context.text + word)
                if not (first.place and second.place):
                    continue
                modes = first.place[0], second.place[0]
                way_out = modes, tuple(token.type for token in first.tokens[-1:])
                if modes != context.modes != _FIRST_MODES and way_out not in exits:
                    exits.add(way_out)
                    context.closers.append(word)
                if (first.place, second.place) not in seen and counts[modes] < _CONTEXTS_EACH:
                    seen.add((first.place, second.place))
                    counts[modes] += 1
                    pending.append((text, modes))
            del context.closers[_MOST_CLOSERS:]
            for text in (context.text + word + each for word in words for each in context.closers):
                self._attempt(text)
            for word in vocabulary.tokens if is_first else ():
                for closer in context.closers or [""]:
                    self._phrases[context.modes, word, closer] = context.text + word + closer

    def _first_contexts(self) -> list[_Context]:
        firsts: dict[_Modes, _Context] = {}
        for context in self._contexts:
            firsts.setdefault(context.modes, context)
        return list(firsts.values())

    def try_escapes(self) -> None:
        """Try escapes made of the characters in the code, since code may decode a token itself."""
        places = []
        for text, modes, closers in self._first_contexts():
            vocabulary = self._vocabulary(modes)
            places += [(text, closer, vocabulary.mentioned) for closer in closers[:2]]
            cycles = [] if closers else vocabulary.cycles
            places += [(text + each.before, each.after, each.mentioned) for each in cycles]
        for is_long in (False, True):
            for before, after, chars in places:
                signs = [each for each in chars if not each.isalnum()]
                for middle in product(signs, chars, [*_DIGITS, *chars] if is_long else [""]):
                    self._attempt(before + "".join(middle) + after)

    def try_constants(self) -> None:
        """Try each number in the code as a number, and as a length. The smallest come first."""
        firsts = self._first_contexts()
        for number in self._numbers:
            for context in firsts:
                for word in self._vocabulary(context.modes).tokens:
                    for text in _with_number(word, number):
                        self._attempt(context.text + text + "".join(context.closers[:1]))
        for length in sorted({*_USUAL_LENGTHS, *(n for n in self._numbers if n <= LONGEST_RUN)}):
            # A number up to 127 is more likely a character code than a limit: try it less.
            is_limit = length > 127 and length in self._numbers
            for context in firsts:
                for text in self._long_texts(context, length, is_limit):
                    self._attempt(context.text + text)

    def _long_texts(self, context: _Context, length: int, is_limit: bool) -> Iterator[str]:
        vocabulary, closers = self._vocabulary(context.modes), context.closers or [""]
        counts = range(max(length - 2, 1), length + 2)
        for before, char, after, _ in vocabulary.cycles:
            for count in range(max(length - len(before + after) - 1, 1), length + 2)[:8]:
                yield before + char * count + after + closers[0]
        if not context.closers:
            return
        for word in vocabulary.tokens:
            yield from (word * count + closers[0] for count in counts)
            yield from (word * length + closers[0] * count for count in (length, length + 1))
        # What follows a token that is too long.
        filler = next((word for word in vocabulary.tokens if word not in closers), "") * (
            length + 2
        )
        for word in ["", *vocabulary.tokens] if is_limit else ():
            yield from (filler + word + end for end in ("", closers[0] + vocabulary.tokens[0]))

    def try_mixtures(self, samples: list[str]) -> None:
        """Random sequences of what has been tried. Every run tries the same."""
        tokens = [word for each in self._vocabularies.values() for word in each.tokens]
        words = [word for each in self._vocabularies.values() for word in each.words]
        pools = [pool for pool in (list(self._phrases.values()), tokens, words, samples) if pool]
        random = Random(0)
        for _ in range(_RANDOM_INPUTS if pools else 0):
            # Draw on few words at a time, so that many inputs have no error, and words repeat.
            few = [random.choice(random.choice(pools)) for _ in range(3)]
            few += random.choices(_LAYOUT, k=random.randrange(4))
            context = random.choice(self._contexts)
            parts = random.choices(few + context.closers[:1], k=random.randint(2, _MOST_WORDS))
            self._attempt(context.text + "".join(parts + context.closers[:1]))

    def _vocabulary(self, modes: _Modes) -> _Vocabulary:
        if modes not in self._vocabularies:
            self._vocabularies[modes] = self._walk(modes)
        return self._vocabularies[modes]

    def _walk(self, modes: _Modes) -> _Vocabulary:
        """Breadth first through both automata."""
        first, second = self._tables
        starts = (
            each.modes[mode]["starts"] for each, mode in zip(self._tables, modes, strict=True)
        )
        one, other = starts
        paths = dict.fromkeys([(one[0], other[0]), (one[-1], other[-1])], "")
        words, tokens = dict.fromkeys(self._texts), dict[object, str]()
        cycles: dict[object, _Cycle] = {}
        for states in (pending := list(paths)):
            path, targets = paths[states], set()
            # Outside INITIAL, the text may be collected for the code of another rule.
            mentioned = self._mentioned(states if modes == _FIRST_MODES else pending[0])
            for chars, a, b in self._symbols:
                after = first.edges[states[0]][a], second.edges[states[1]][b]
                tried = [char for char in mentioned if self._symbol_of(char) == (a, b)]
                if after not in targets or not path:
                    tried += chars
                    if after == states != (DEAD, DEAD):
                        rest = next(iter(self._endings(after)), "")
                        cycle = _Cycle(path, chars[0], rest, mentioned)
                        cycles.setdefault(self._rules(after, rest), cycle)
                targets.add(after)
                for word in (path + char for char in tried):
                    words |= dict.fromkeys([word, *(word + rest for rest in self._endings(after))])
                if after not in paths and after != (DEAD, DEAD) and len(paths) < _MOST_STATE_PAIRS:
                    paths[after] = path + chars[0]
                    pending.append(after)
                    if any(rules := self._rules(after, "")):
                        tokens.setdefault(rules, paths[after])
        return _Vocabulary(
            list(words), list(tokens.values()), list(cycles.values()), self._mentioned(pending[0])
        )

    def _rules(self, states: _States, rest: str) -> tuple[object, ...]:
        """The rules that each automaton may accept after reading `rest` from `states`."""
        for char in rest:
            (first, second), (a, b) = self._tables, self._symbol_of(char)
            states = first.edges[states[0]][a], second.edges[states[1]][b]
        sides = zip(self._tables, states, strict=True)
        return tuple(tuple(tables.results(tables.accepts[state])) for tables, state in sides)

    def _symbol_of(self, char: str) -> tuple[int, ...]:
        return tuple(each.symbol_of(char) for each in self._tables)

    def _mentioned(self, states: _States) -> list[str]:
        """The characters in the code of the rules that may yet match."""
        found: set[object] = set()
        for tables, constants, state in zip(self._tables, self._constants, states, strict=True):
            ahead = tables.rules_ahead[state]
            found.update(*(each for rule, each in enumerate(constants) if ahead >> rule & 1))
        chars = (each for each in found if isinstance(each, str) and len(each) == 1)
        return sorted(filter(str.isascii, chars), key=example_order)

    def _endings(self, states: _States) -> list[str]:
        """Shortest texts that take either automaton from here to each of its nearest rules."""
        return [rest for side, state in enumerate(states) for rest in self._ways_on(side, state)]

    def _ways_on(self, side: int, start: int) -> list[str]:
        if (side, start) not in self._completions:
            tables, paths, found = self._tables[side], {start: ""}, dict[object, str]()
            for state in (pending := [start]):
                if (rule := tables.accepts[state]) is not None:
                    found.setdefault(rule, paths[state])
                if len(found) == _MOST_COMPLETIONS or len(paths[state]) == _LONGEST_COMPLETION:
                    break
                for symbol in self._symbols:
                    if (target := tables.edges[state][symbol[1:][side]]) not in paths:
                        paths[target] = paths[state] + symbol.samples[0]
                        pending.append(target)
            # The empty completion comes last: a longer token is more likely to show a difference.
            self._completions[side, start] = sorted(found.values(), key=lambda rest: not rest)
        return self._completions[side, start]


def _with_number(word: str, number: int) -> Iterator[str]:
    """The word with its digits replaced by the number and its neighbours."""
    if digits := re.search("[0-9]+", word):
        for each in (number - 1, number, number + 1):
            yield word[: digits.start()] + str(each).zfill(len(digits[0])) + word[digits.end() :]
