"""Shortest texts through a DFA, in the most readable characters."""

from __future__ import annotations

from bisect import bisect_right

from lexgen.analysis.behaviour.unpacked import UnpackedTables
from lexgen.automata.dfa import DEAD
from lexgen.limits import Budget
from lexgen.regex.alphabet import class_starts, example_order
from lexgen.tables.classes import best_character

# To Unicode these are other cases of ASCII letters. Nobody expects that of a scanner made by hand.
FOLDED_TO_ASCII = {"\u0130": "i", "\u0131": "i", "\u017f": "s", "\u212a": "k"}


class Paths:
    def __init__(self, tables: UnpackedTables, budget: Budget) -> None:
        self._tables, self._budget = tables, budget
        self.class_starts = class_starts(tables.classes)
        self.best = [best_character(chars) for chars in tables.classes]
        self._symbols: dict[str, int] = {}
        order = sorted(range(tables.width), key=lambda symbol: example_order(self.best[symbol]))
        # For each state, a character that leads to each target.
        self.edges: list[dict[int, str]] = [{} for _ in tables.edges]
        for row, edges in zip(tables.edges, self.edges, strict=True):
            for symbol in order:
                twin = FOLDED_TO_ASCII.get(self.best[symbol])
                if row[symbol] != DEAD and (twin is None or row[self.symbol(twin)] == DEAD):
                    edges.setdefault(row[symbol], self.best[symbol])
        # For each state, the text that ends a match of each rule. The shortest come first.
        self.endings = self._endings()

    def symbol(self, char: str) -> int:
        if char not in self._symbols:
            index = bisect_right(self.class_starts, (ord(char) + 1,)) - 1
            self._symbols[char] = self.class_starts[index][1]
        return self._symbols[char]

    def walk(self, state: int, text: str) -> int:
        for char in text:
            if state == DEAD:
                break
            state = self._tables.edges[state][self.symbol(char)]
        return state

    def texts_from(self, start: int) -> dict[int, str]:
        """The text that leads to each state, nearest first."""
        texts, states = {start: ""}, [start]
        for state in states:
            self._budget.spend(len(self.edges[state]) + len(texts[state]) // 8)
            for target, char in self.edges[state].items():
                if target not in texts:
                    texts[target] = texts[state] + char
                    states.append(target)
        return texts

    def _endings(self) -> list[dict[int, str]]:
        sources: list[list[int]] = [[] for _ in self.edges]
        for state, edges in enumerate(self.edges):
            for target in edges:
                sources[target].append(state)
        accepted = map(self._tables.results, self._tables.accepts[:-1])
        endings = [dict.fromkeys(rules, "") for rules in accepted]
        pending = [(state, rule) for state, rules in enumerate(endings) for rule in rules]
        for state, rule in pending:
            self._budget.spend(len(sources[state]) + len(endings[state][rule]) // 8)
            for source in sources[state]:
                if rule not in endings[source]:
                    endings[source][rule] = self.edges[source][state] + endings[state][rule]
                    pending.append((source, rule))
        return endings
