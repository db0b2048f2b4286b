"""The steps of an exercise on automata. Unlike the engines, they keep the order of the states."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from lexgen.automata.dfa import DEAD, Dfa, explore, reachable
from lexgen.automata.nfa import Nfa, States
from lexgen.limits import Budget


class Move(NamedTuple):
    source: States
    mask: int
    moved: States
    closed: States  # The ε-closure of `moved`.


def move(nfa: Nfa, source: States, mask: int, budget: Budget) -> Move:
    leaving = [edge for state in source for edge in nfa.moves[state]]
    targets = [to for own, states in leaving if own & mask for to in states]
    budget.spend(10 + len(source) + len(leaving) + len(targets))
    moved = tuple(sorted(set(targets)))
    return Move(source, mask, moved, nfa.closure(moved, budget))


def subsets(
    nfa: Nfa, columns: Sequence[int], budget: Budget
) -> tuple[Dfa, list[States], list[Move]]:
    """The subset construction, column by column: the DFA, its subsets, and every move tried."""
    tried: list[Move] = []

    def moves(subset: States) -> list[tuple[States, int]]:
        row = [move(nfa, subset, column, budget) for column in columns]
        tried.extend(row)
        return [(each.closed, each.mask) for each in row if each.closed]

    dfa, found = explore([nfa.closure(nfa.starts[0], budget)], moves, nfa.tag, budget)
    return dfa, found, tried


def edges_of(nfa: Nfa, state: int) -> dict[int, int]:
    """Each target of `state`'s edges, with its mask. ε-edges are left out."""
    edges: dict[int, int] = {}
    for mask, targets in nfa.moves[state]:
        for target in targets:
            edges[target] = edges.get(target, 0) | mask
    return edges


def nfa_as_dfa(nfa: Nfa) -> Dfa:
    """The same automaton as a Dfa. `nfa` must be deterministic."""
    states = range(len(nfa.moves))
    edges = [edges_of(nfa, state) for state in states]
    return Dfa(list(nfa.starts[0]), edges, [nfa.accepts.get(state, ()) for state in states])


def dfa_as_nfa(dfa: Dfa) -> Nfa:
    return Nfa(
        [() if start == DEAD else (start,) for start in dfa.starts],
        [[(mask, (target,)) for target, mask in edges.items()] for edges in dfa.edges],
        {state: tag for state, tag in enumerate(dfa.tags) if tag},
    )


def useless_states(nfa: Nfa) -> tuple[list[int], list[int]]:
    """The unreachable states, and the reachable ones from which no text is accepted."""
    states = range(len(nfa.moves))
    targets = [[*edges_of(nfa, state), *nfa.empty_moves.get(state, ())] for state in states]
    sources: list[list[int]] = [[] for _ in states]
    for state in states:
        for target in targets[state]:
            sources[target].append(state)
    reached = reachable(nfa.starts[0], targets.__getitem__)
    dead = reached - reachable(nfa.accepts, sources.__getitem__)
    return [state for state in states if state not in reached], sorted(dead)


def complete(dfa: Dfa, symbols: int) -> Dfa:
    """`dfa` with an edge on each of `symbols`. Missing edges go to a new last, dead state."""
    missing = [symbols & ~sum(edges.values()) for edges in dfa.edges]
    if not any(missing) and DEAD not in dfa.starts:
        return dfa
    dead = dfa.size
    rows = zip([*dfa.edges, {}], [*missing, symbols], strict=True)
    return Dfa(
        [dead if start == DEAD else start for start in dfa.starts],
        [{**edges, dead: mask} if mask else edges for edges, mask in rows],
        [*dfa.tags, ()],
    )


def merge(dfa: Dfa, blocks: Iterable[Sequence[int]]) -> Dfa:
    """One state for each block of equivalent states, in order. States in no block are dropped."""
    blocks = list(blocks)
    numbers = {state: number for number, block in enumerate(blocks) for state in block}
    merged = Dfa([numbers.get(start, DEAD) for start in dfa.starts], [], [])
    for first, *_ in blocks:
        edges: dict[int, int] = {}
        for target, mask in dfa.edges[first].items():
            if target in numbers:
                edges[numbers[target]] = edges.get(numbers[target], 0) | mask
        merged.edges.append(edges)
        merged.tags.append(dfa.tags[first])
    return merged


def equivalent_states(dfa: Dfa, minimal: Dfa) -> list[list[int]]:
    """The reachable states of `dfa`, grouped by the state of `minimal` that each one equals."""
    images = {dfa.starts[0]: minimal.starts[0]}
    pending = list(images)
    for state in pending:
        for target, mask in dfa.edges[state].items():
            if target not in images:
                images[target] = minimal.step(images[state], mask.bit_length() - 1)
                pending.append(target)
    blocks: dict[int, list[int]] = {}
    for state in sorted(images):
        blocks.setdefault(images[state], []).append(state)
    return list(blocks.values())
