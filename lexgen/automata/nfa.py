"""Nondeterministic automata, and the subset construction."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cache
from itertools import chain

from lexgen.automata.dfa import DEAD, Dfa, Tag, explore, reachable
from lexgen.limits import Budget
from lexgen.regex.masks import bits, group_by_mask, partition, split_moves

States = tuple[int, ...]
_SMALL_NFA = 64
_FEW_COLUMNS = 8


@dataclass
class Nfa:
    starts: list[States] = field(default_factory=list)
    moves: list[list[tuple[int, States]]] = field(default_factory=list)  # Masks and targets.
    accepts: dict[int, Tag] = field(default_factory=dict)
    empty_moves: dict[int, list[int]] = field(default_factory=dict)
    closures: dict[States, States] = field(default_factory=dict)  # The ε-closures computed so far.
    # Subsumption: (group, rank) pairs for some states. Within a group, a state accepts every text
    # that one of higher rank does. So a subset needs only its lowest-ranked state of each group.
    ranks: dict[int, list[tuple[int, int]]] = field(default_factory=dict)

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

    def without_subsumed(self, states: set[int], budget: Budget) -> set[int]:
        """`states`, less those that another of them subsumes according to `ranks`."""
        ranked = [(*pair, state) for state in states for pair in self.ranks.get(state, ())]
        budget.spend(len(states) + 3 * len(ranked))
        lowest: dict[int, int] = {}
        for group, rank, _ in ranked:
            lowest[group] = min(rank, lowest.get(group, rank))
        return states - {state for group, rank, state in ranked if rank > lowest[group]}


def determinise(nfa: Nfa, budget: Budget) -> tuple[Dfa, Iterator[States]]:
    """The DFA of the reachable subsets, and those subsets."""
    budget.note_size(len(nfa.moves))
    if not nfa.empty_moves and not nfa.ranks and len(nfa.moves) <= _SMALL_NFA:
        columns = partition(tuple({mask for moves in nfa.moves for mask, _ in moves}))
        if len(columns) <= _FEW_COLUMNS:
            return _with_bit_sets(nfa, [block for block, _ in columns], budget)
    dfa, subsets = _with_tuples(nfa, budget)
    return dfa, iter(subsets)


def _with_bit_sets(nfa: Nfa, columns: list[int], budget: Budget) -> tuple[Dfa, Iterator[States]]:
    """For a small NFA: a subset is a bit set.

    A subset's successors on all `columns` are packed into one integer, with a bit field for each
    column. So a single OR unites the successors of two subsets.
    """
    size = len(nfa.moves)
    all_states, byte_count = (1 << size) - 1, (size + 7) // 8
    fields = [(number * size, block) for number, block in enumerate(columns)]

    def integer(states: Iterable[int]) -> int:
        return sum(1 << state for state in set(states))

    @cache
    def successors(index: int, byte: int) -> int:
        """The row of successors of the states in one byte of a subset."""
        moves = [move for bit in bits(byte) for move in nfa.moves[8 * index + bit]]
        budget.spend(len(fields) * sum(len(targets) for _, targets in moves))
        return sum(
            integer(to for mask, targets in moves if mask & block for to in targets) << shift
            for shift, block in fields
        )

    def subset_moves(subset: int) -> list[tuple[int, int]]:
        row = 0
        for part in map(successors, range(byte_count), subset.to_bytes(byte_count, "little")):
            row |= part
        return [(to, block) for shift, block in fields if (to := row >> shift & all_states)]

    accepting = integer(nfa.accepts)
    tag = cache(lambda members: nfa.tag(bits(members)))
    starts = [integer(start) or None for start in nfa.starts]
    dfa, subsets = explore(starts, subset_moves, lambda subset: tag(subset & accepting), budget)
    return dfa, (tuple(bits(subset)) for subset in subsets)


def _with_tuples(nfa: Nfa, budget: Budget) -> tuple[Dfa, list[States]]:
    """A subset is a sorted tuple, which stays small however large the NFA is."""
    moves, accepts = nfa.moves, nfa.accepts

    def close(states: set[int]) -> States:
        subset = tuple(sorted(nfa.without_subsumed(states, budget) if nfa.ranks else states))
        return nfa.closure(subset, budget) if nfa.empty_moves else subset

    def subset_moves(subset: States) -> list[tuple[States, int]]:
        found = []
        budget.spend(len(subset))
        for block, sets in split_moves(chain.from_iterable(map(moves.__getitem__, subset)), budget):
            budget.spend(len(sets) + sum(map(len, sets)))
            if targets := set().union(*sets):
                found.append((close(targets), block))
        return found

    def tag(subset: States) -> Tag:
        return () if accepts.keys().isdisjoint(subset) else nfa.tag(subset)

    return explore([close(set(start)) or None for start in nfa.starts], subset_moves, tag, budget)


def reversal(dfa: Dfa, tag_count: int, start_tags: Iterable[int]) -> Nfa:
    """The NFA with the edges of `dfa` turned round, and its starts and tags swapped.

    Its start n is the set of states whose tag holds n. Each old start becomes an accepting state,
    and its tag is the corresponding number of `start_tags`.
    """
    tagged: list[list[int]] = [[] for _ in range(tag_count)]
    for state, tag in enumerate(dfa.tags):
        for number in tag:
            tagged[number].append(state)
    accepts: dict[int, Tag] = {}
    for start, number in zip(dfa.starts, start_tags, strict=True):
        if start != DEAD:
            accepts[start] = (*accepts.get(start, ()), number)
    moves = [
        [(mask, tuple(sources)) for mask, sources in group_by_mask((m, s) for s, m in edges)]
        for edges in dfa.incoming()
    ]
    return Nfa(list(map(tuple, tagged)), moves, accepts)
