"""Checks of whole tokens: in other cases, at the input's end, nested, and next to each other."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from itertools import product

from lexgen.analysis.samples.checks import Checks
from lexgen.analysis.samples.places import Place, Places
from lexgen.automata.dfa import DEAD

# The most pairs of words at one place: of two steady words (see `_is_steady`), and of others.
# Beyond these, each word is paired with only every nth word.
_MOST_STEADY_PAIRS, _MOST_OTHER_PAIRS = 12_000, 300
_CHAIN_LENGTH = 16
_FEW_EDGES = 5


def check_neighbours(places: Places, checks: Checks) -> None:
    met: set[Hashable] = set()
    for place in places.homes:
        is_distinct = places.distinct[place.start] == place
        checks.add_ending(place, "")
        checks.add(place, "")
        for rule, word in places.words(place).items():
            if rule in places.moving and (nesting := (rule, len(place.modes))) not in met:
                met.add(nesting)
                checks.add_ending(place, word)
            if rule in places.moving or is_distinct:
                checks.add(place, word, ("word", rule))
    for place in places.distinct.values():
        for rule, word in places.words(place).items():
            if rule not in met:
                met.add(rule)
                checks.add_ending(place, word)
                for other in (word.upper(), word.lower(), word.title()):
                    if word.isascii():
                        checks.add(place, other, ("case", rule))
        _check_pairs(place, places, checks, met)
        # In a string or comment, few characters matter. So every short text of them can be tried.
        if place.prefix and len(chars := places.paths.edges[place.start].values()) <= _FEW_EDGES:
            for triple in product(chars, repeat=3):
                checks.add(place, "".join(triple))


def _check_pairs(place: Place, places: Places, checks: Checks, met: set[Hashable]) -> None:
    words, paths = _whole_words(place, places), places.paths
    ends = {word: paths.walk(place.start, word) for word in words}
    is_steady = {word: _is_steady(word, ends[word], place, places) for word in words}
    steady, others = ([w for w in words if is_steady[w] == wanted] for wanted in (True, False))

    def pairs(firsts: list[str], seconds: list[str], most: int) -> Iterator[tuple[str, str]]:
        """The pairs that no earlier place has tried with the same rules."""
        stride, accepts = 1 + len(firsts) * len(seconds) // most, places.tables.accepts
        for index, first in enumerate(firsts):
            for second in seconds[index % stride :: stride]:
                places.budget.spend(10)
                if (key := (first, accepts[ends[first]], second, accepts[ends[second]])) not in met:
                    met.add(key)
                    yield first, second

    for first, second in pairs(others, words, _MOST_OTHER_PAIRS):
        checks.add(place, first + second, ("pair", first))
    for first, second in pairs(steady, others, _MOST_OTHER_PAIRS):
        checks.add(place, first + second, ("pair", second))
    followers: dict[str, list[str]] = {word: [] for word in steady}
    for first, second in pairs(steady, steady, _MOST_STEADY_PAIRS):
        if paths.walk(ends[first], second[0]) == DEAD:
            followers[first].append(second)
        elif (joined := paths.walk(ends[first], second)) == DEAD:
            checks.add(place, first + second, ("pair", first))
        # Together they are one token, as two keywords are a name. Try each once in each half.
        elif not met.issuperset(roles := {(first, joined), (joined, second)}):
            met.update(roles)
            checks.add(place, first + second, ("pair", first))
    for chain in _chains(followers):
        checks.add(place, chain)


def _whole_words(place: Place, places: Places) -> list[str]:
    """A word that opens a mode comes with its closer. Marks such as `(*` also come in parts."""
    words = []
    for rule, word in places.words(place).items():
        modes = places.tracer.moved(place.modes, rule)
        if modes and len(modes) >= len(place.modes):
            words.append(word + (places.closer(modes, place.modes) or ""))
        if rule in places.moving:
            words += [char for char in word if char != word]
    return list(dict.fromkeys(words))


def _is_steady(word: str, state: int, place: Place, places: Places) -> bool:
    """Whether `word` is one token of the same rule after any text, and leaves the mode alone."""
    tables = places.tables
    if (rule := tables.accepts[state]) is None or rule < 0:
        return False
    if tables.effects[rule] & {"mode", "error", "extent"}:
        return False
    starts = set(tables.modes[place.modes[-1]]["starts"])
    return all(places.paths.walk(start, word) == state for start in starts)


def _chains(followers: dict[str, list[str]]) -> Iterator[str]:
    """Texts in which each word stands before each of its followers. This empties the lists."""
    for first, left in followers.items():
        while left:
            chain = word = first
            while followers[word] and (len(chain) < _CHAIN_LENGTH or chain == first):
                word = followers[word].pop()
                chain += word
            yield chain
