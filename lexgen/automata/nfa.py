"""Nondeterministic automata, and the subset construction."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field

from lexgen.automata.dfa import Dfa, Tag, explore, reachable
from lexgen.limits import Budget
from lexgen.regex.alphabet import partition

States = tuple[int, ...]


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

    def closure(self, states: States, budget: Budget) -> States:
        if states not in self.closures:
            closed = reachable(states, lambda state: self.empty_moves.get(state, ()))
            self.closures[states] = tuple(sorted(closed))
            budget.spend(4 * len(closed))
        budget.spend(len(self.closures[states]) // 8)
        return self.closures[states]


def determinise(nfa: Nfa, budget: Budget) -> tuple[Dfa, list[States]]:
    """The DFA of the reachable subsets, and those subsets."""
    budget.note_size(len(nfa.moves))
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
        if accepts.keys().isdisjoint(subset):
            return ()
        return tuple(sorted({part for state in subset for part in accepts.get(state, ())}))

    return explore([close(set(start)) or None for start in nfa.starts], subset_moves, tag, budget)


def reversal(dfa: Dfa, starts: list[States], accepts: dict[int, Tag]) -> Nfa:
    """The NFA with the edges of `dfa` turned round."""
    moves = []
    for edges in dfa.incoming():
        by_mask: dict[int, list[int]] = {}
        for source, mask in edges:
            by_mask.setdefault(mask, []).append(source)
        moves.append([(mask, tuple(sources)) for mask, sources in by_mask.items()])
    return Nfa(starts, moves, accepts)
