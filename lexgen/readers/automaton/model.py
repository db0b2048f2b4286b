"""A checked NFA, with the names and the alphabet that its file gives it."""

from __future__ import annotations

from typing import NamedTuple

from lexgen.diagnostics import Source, Span, fail
from lexgen.limits import MAX_TOKENS

EPSILON = ""


class State(NamedTuple):
    name: str  # No two states have the same.
    span: Span
    label: str = ""  # The note that JFLAP shows under a state.
    word: str = ""  # For a state that stands between two characters of a label such as `ab`.

    @property
    def is_added(self) -> bool:
        return bool(self.word)


class Transition(NamedTuple):
    source: int
    symbol: str  # One character, or EPSILON.
    target: int
    span: Span


class Automaton(NamedTuple):
    """States are indexes into `states`. Everything is in the order of the file."""

    source: Source
    states: tuple[State, ...]
    alphabet: tuple[str, ...]  # It may have symbols that no transition reads.
    starts: tuple[int, ...]  # At least one.
    finals: frozenset[int]
    transitions: tuple[Transition, ...]  # No two are the same.

    @property
    def is_deterministic(self) -> bool:
        """Transitions may be missing."""
        moves = {(each.source, each.symbol) for each in self.transitions if each.symbol}
        return len(self.starts) == 1 and len(moves) == len(self.transitions)


class AutomatonBuilder:
    def __init__(self, source: Source) -> None:
        self._source = source
        self._names: dict[str, int] = {}  # How often each has been asked for.
        self._transitions: dict[tuple[int, str, int], Transition] = {}
        self._added = 0
        self.states: list[State] = []
        self.alphabet: dict[str, Span] = {}  # With the place where each is first written.
        self.declared_symbols: set[str] = set()  # By a line such as `Σ = {a, b}`.
        self.meant_symbols: set[str] = set()  # Quoted, and so surely not typed for ε.
        self.has_epsilon = False
        self.starts: set[int] = set()
        self.finals: set[int] = set()

    def add_state(self, state: State) -> int:
        """JFLAP lets two states have one name. The later ones get a number."""
        name = state.name
        while name in self._names:
            self._names[state.name] += 1
            name = f"{state.name}#{self._names[state.name]}"
        self._names[name] = 1
        self.states.append(state._replace(name=name))
        return len(self.states) - 1

    def add_symbol(self, symbol: str, span: Span, *, is_meant: bool = False) -> None:
        if symbol == EPSILON:
            self.has_epsilon = True
        else:
            self.alphabet.setdefault(symbol, span)
        if is_meant:
            self.meant_symbols.add(symbol)

    def make_epsilon(self, symbol: str) -> None:
        del self.alphabet[symbol]
        transitions, self._transitions = self._transitions.values(), {}
        for each in transitions:
            self._connect(each._replace(symbol=EPSILON) if each.symbol == symbol else each)

    def add_transition(self, source: int, word: str, target: int, span: Span) -> None:
        """A word of several characters passes through new states."""
        self._added += len(word) or 1
        if self._added > MAX_TOKENS:
            raise fail("bad-automaton/too-large", span, limit=MAX_TOKENS)
        for symbol in word or [EPSILON]:
            self.add_symbol(symbol, span)
        stem = self.states[source].name[:40]
        for count, symbol in enumerate(word[:-1], 1):
            name = f"{stem}.{word[:count] if count < 10 else count}"
            middle = self.add_state(State(name, span, word=word[:40]))
            self._connect(Transition(source, symbol, middle, span))
            source = middle
        self._connect(Transition(source, word[-1:], target, span))

    def _connect(self, transition: Transition) -> None:
        self._transitions.setdefault(transition[:3], transition)

    def finish(self) -> Automaton:
        return Automaton(
            self._source,
            tuple(self.states),
            tuple(self.alphabet),
            tuple(sorted(self.starts)),
            frozenset(self.finals),
            tuple(self._transitions.values()),
        )
