"""Nondeterministic automata, and the subset construction."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cache

from lexgen.automata.dfa import DEAD, Dfa, Tag, explore, reachable
from lexgen.limits import Budget
from lexgen.regex.alphabet import bits, partition

States = tuple[int, ...]
_SMALL_NFA = 64
_FEW_COLUMNS = 8


@dataclass
class Nfa:
    starts: list[States] = field(default_factory=list)
    moves: list[list[tuple[int, States]]] = field(default_factory=list)  # Masks and targets.
    accepts: dict[int, Tag] = field(default_factory=dict)
    empty_moves: dict[int, list[int]] = field(default_factory=dict)
    closures: dict[States, States] = field(default_factory=dict)  # Those that have been needed.

    def add_state(self) -> int:
        self.moves.append([])
        return len(self.moves) - 1

    def tag(self, states: Iterable[int]) -> Tag:
        return tuple(sorted({part for state in states for part in self.accepts.get(state, ())}))

    def closure(self, states: States, budget: Budget) -> States:
        if states not in self.closures:
            closed = reachable(states, lambda state: self.empty_moves.get(state, ()))
            self.closures[states] = tuple(sorted(closed))
            budget.spend(4 * len(closed))
        budget.spend(len(self.closures[states]) // 8)
        return self.closures[states]


def determinise(nfa: Nfa, budget: Budget) -> tuple[Dfa, Iterator[States]]:
    """The DFA of the reachable subsets, and those subsets."""
    budget.note_size(len(nfa.moves))
    if not nfa.empty_moves and len(nfa.moves) <= _SMALL_NFA:
        columns = partition(tuple({mask for moves in nfa.moves for mask, _ in moves}))
        if len(columns) <= _FEW_COLUMNS:
            return _with_integers(nfa, [block for block, _ in columns], budget)
    dfa, subsets = _with_tuples(nfa, budget)
    return dfa, iter(subsets)


def _with_integers(nfa: Nfa, columns: list[int], budget: Budget) -> tuple[Dfa, Iterator[States]]:
    """A subset is an integer, and so are all its successors, laid side by side."""
    size = len(nfa.moves)
    everyone, byte_count = (1 << size) - 1, (size + 7) // 8
    places = [(number * size, block) for number, block in enumerate(columns)]

    def integer(states: Iterable[int]) -> int:
        return sum(1 << state for state in set(states))

    @cache
    def successors(index: int, byte: int) -> int:
        """Of the eight states that one byte of a subset stands for."""
        moves = [move for bit in bits(byte) for move in nfa.moves[8 * index + bit]]
        budget.spend(len(places) * sum(len(targets) for _, targets in moves))
        return sum(
            integer(to for mask, targets in moves if mask & block for to in targets) << shift
            for shift, block in places
        )

    def subset_moves(subset: int) -> list[tuple[int, int]]:
        row = 0
        for part in map(successors, range(byte_count), subset.to_bytes(byte_count, "little")):
            row |= part
        return [(to, block) for shift, block in places if (to := row >> shift & everyone)]

    accepting = integer(nfa.accepts)
    tag = cache(lambda members: nfa.tag(bits(members)))
    starts = [integer(start) or None for start in nfa.starts]
    dfa, subsets = explore(starts, subset_moves, lambda subset: tag(subset & accepting), budget)
    return dfa, (tuple(bits(subset)) for subset in subsets)


def _with_tuples(nfa: Nfa, budget: Budget) -> tuple[Dfa, list[States]]:
    """A subset is a sorted tuple, which stays small however large the NFA is."""
    moves, accepts = nfa.moves, nfa.accepts

    def close(states: Iterable[int]) -> States:
        subset = tuple(sorted(states))
        return nfa.closure(subset, budget) if nfa.empty_moves else subset

    def subset_moves(subset: States) -> list[tuple[States, int]]:
        by_mask: dict[int, list[int]] = {}
        for state in subset:
            for mask, targets in moves[state]:
                if mask in by_mask:
                    by_mask[mask] += targets
                    if len(targets) > 16:
                        budget.spend(len(targets))
                else:
                    by_mask[mask] = [*targets]
        groups = list(by_mask.values())
        found, work = [], len(subset) + len(groups) ** 2 // 4
        for block, holders in partition(tuple(by_mask)):
            targets_of_block: set[int] = set()
            for holder in holders:
                targets_of_block.update(groups[holder])
                work += len(groups[holder])
            if targets_of_block:
                found.append((close(targets_of_block), block))
            if work > 100_000:
                budget.spend(work)
                work = 0
        budget.spend(work)
        return found

    def tag(subset: States) -> Tag:
        return () if accepts.keys().isdisjoint(subset) else nfa.tag(subset)

    return explore([close(set(start)) or None for start in nfa.starts], subset_moves, tag, budget)


def reversal(dfa: Dfa, tag_count: int, start_tags: Iterable[int]) -> Nfa:
    """The NFA with the edges of `dfa` turned round, and its starts and tags swapped.

    Start n is the states whose tag holds n. Each old start accepts its number in `start_tags`.
    """
    tagged: list[list[int]] = [[] for _ in range(tag_count)]
    for state, tag in enumerate(dfa.tags):
        for number in tag:
            tagged[number].append(state)
    accepts: dict[int, Tag] = {}
    for start, number in zip(dfa.starts, start_tags, strict=True):
        if start != DEAD:
            accepts[start] = (*accepts.get(start, ()), number)
    moves = []
    for edges in dfa.incoming():
        by_mask: dict[int, list[int]] = {}
        for source, mask in edges:
            by_mask.setdefault(mask, []).append(source)
        moves.append([(mask, tuple(sources)) for mask, sources in by_mask.items()])
    return Nfa(list(map(tuple, tagged)), moves, accepts)
