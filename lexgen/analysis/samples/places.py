"""The places where a token can start, with the texts that lead there and back.

A *place* is a stack of modes and a start state, with a `prefix` of input that leads there. A *word*
is a shortest match of a rule. A *closer* is text that leads back to earlier modes, as `*/` does.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from lexgen.analysis.behaviour.unpacked import UnpackedTables
from lexgen.analysis.samples.paths import Paths
from lexgen.analysis.samples.tracing import INITIAL, Modes, Trace, Tracer
from lexgen.automata.dfa import DEAD
from lexgen.limits import Budget
from lexgen.rules.model import MOVES

_DEEPEST = 3  # Modes are nested more deeply only to reach a new start state.
_MOST_STACKS_TRIED = 200  # In the search for a way back.
_BLANKS = " \n\t"


class Place(NamedTuple):
    prefix: str
    modes: Modes
    start: int  # A state of the DFA.


class Places:
    def __init__(self, tables: UnpackedTables, budget: Budget) -> None:
        self.tables, self.budget = tables, budget
        self.paths, self.tracer = Paths(tables, budget), Tracer(tables, budget)
        self.moving = {n for n, steps in enumerate(tables.steps) if steps.keys() & MOVES}
        self._words: dict[Place, dict[int, str]] = {}
        self._closers: dict[tuple[Modes, Modes], str | None] = {}
        first = self.after("", self.tracer.trace(""))
        # A check starts and ends at its place's *home*. That is the input's start if a closer
        # leads back there, and otherwise the first place on the way from which none does.
        self.homes = {first: first}
        self.distinct = {first.start: first}  # For each start state, the nearest place with it.
        self._explore(first)

    def words(self, place: Place) -> dict[int, str]:
        """A shortest match of each rule that is not empty, since a scanner takes no empty one."""
        if place not in self._words:
            found = [
                (rule, char + ending)
                for target, char in self.paths.edges[place.start].items()
                for rule, ending in self.paths.endings[target].items()
            ]
            self.budget.spend(5 * len(found))
            words = self._words[place] = {}
            for rule, word in sorted(found, key=lambda each: len(each[1])):
                if rule not in words:
                    words[rule] = word + self.tracer.extension(place.prefix + word, rule)
        return self._words[place]

    def separators(self, place: Place) -> list[str]:
        """The blanks that are skipped at `place`. If there are none, the shortest skipped text."""
        skipped = [word for rule, word in self.words(place).items() if self._is_skipped(rule)]
        blanks = [blank for blank in _BLANKS if self._is_skipped(self._rule_of(place, blank))]
        return blanks or skipped[:1]

    def closer(self, modes: Modes, wanted: Modes) -> str | None:
        """A text that leads from `modes` to `wanted`, or None if none is found."""
        if (modes, wanted) not in self._closers:
            texts, pending = {modes: ""}, [modes]
            for now in pending:
                if wanted in texts or len(texts) > _MOST_STACKS_TRIED:
                    break
                for word, later in self._moves_from(now):
                    if later and later not in texts:
                        texts[later] = texts[now] + word
                        pending.append(later)
            self._closers[modes, wanted] = texts.get(wanted)
        return self._closers[modes, wanted]

    def after(self, text: str, trace: Trace) -> Place:
        tables, index = self.tables, 0
        if trace.tokens:
            index = tables.after.get(tables.rules[trace.tokens[-1][0]]["type"], 0)
        if behind := tables.behind_after(None, tables.width):
            for char in text:
                self.budget.spend(4 * len(behind))
                behind = tables.behind_after(behind, self.paths.symbol(char))
            index += behind[0] or 0
        return Place(text, trace.modes, tables.modes[trace.modes[-1]]["starts"][index])

    def _moves_from(self, modes: Modes) -> Iterator[tuple[str, Modes]]:
        """Each word that changes the mode, also by way of `<<DEFAULT>>` rules."""
        passed: list[int] = []
        while modes and (start := self.tables.modes[modes[-1]]["starts"][0]) not in passed:
            words = self.words(Place("", modes[-1:], start))
            self.budget.spend(len(words) + len(modes))
            for rule, word in words.items():
                moves = rule in self.moving and rule not in self.tracer.errors
                if moves and all(self.paths.walk(earlier, word[0]) == DEAD for earlier in passed):
                    yield word, self.tracer.moved(modes, rule)
            passed.append(start)
            default = self.tables.modes[modes[-1]].get("default")
            modes = () if default is None else self.tracer.moved(modes, default)

    def _rule_of(self, place: Place, text: str) -> int | None:
        return self.tables.accepts[self.paths.walk(place.start, text)]

    def _is_skipped(self, rule: int | None) -> bool:
        return rule is not None and rule >= 0 and self.tables.effects[rule] - {"layout"} == {"drop"}

    def _explore(self, first: Place) -> None:
        pending, nestings = [first], {(1, INITIAL)}
        for place in pending:
            # Where the start state depends on what stands before it, any token may change it.
            has_context = len(self.tables.modes[place.modes[-1]]["starts"]) > 1
            tries_all = has_context and self.distinct[place.start] == place
            tried = [
                word for rule, word in self.words(place).items() if tries_all or rule in self.moving
            ]
            tried += [word for word, _ in self._moves_from(place.modes) if word not in tried]
            for word in tried + (self.separators(place) if has_context else []):
                if later := self._following(place, word):
                    nesting = len(later.modes), later.modes[-2:]
                    is_new = nesting not in nestings and len(later.modes) <= _DEEPEST + 1
                    if is_new or later.start not in self.distinct:
                        nestings.add(nesting)
                        self.distinct.setdefault(later.start, later)
                        home = self.homes[place]
                        is_cut_off = self.closer(later.modes, home.modes) is None
                        self.homes[later] = later if is_cut_off else home
                        pending.append(later)

    def _following(self, place: Place, word: str) -> Place | None:
        """The place after `word`, and after a separator if the next token could run into it."""
        text = place.prefix + word
        if (trace := self.tracer.trace(text)).has_failed:
            return None
        later = self.after(text, trace)
        if (state := self.paths.walk(place.start, word)) == DEAD or self.paths.edges[state]:
            for separator in self.separators(later)[:1]:
                spaced = self.after(text + separator, self.tracer.trace(text + separator))
                if spaced[1:] == later[1:]:
                    return spaced
        return later
