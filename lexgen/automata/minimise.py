"""Three minimisers. Each keeps states with different tags apart, and gives the same result."""

from __future__ import annotations

from collections.abc import Callable
from itertools import combinations
from typing import NamedTuple

from lexgen.automata.dfa import Dfa, Log, Tag, quotient, trim
from lexgen.automata.nfa import States, determinise, reversal
from lexgen.limits import Budget

Minimiser = Callable[[Dfa, Budget, Log | None], Dfa]


class Split(NamedTuple):
    splitter: list[int]
    parts: list[tuple[int, list[int]]]  # Each with the mask on which it enters the splitter.


class HopcroftRun(NamedTuple):
    dfa: Dfa
    first_blocks: list[list[int]]
    splits: list[Split]
    block_of: list[int]


class TableRun(NamedTuple):
    dfa: Dfa
    marks: dict[tuple[int, int], tuple[int, int]]  # A pair's round, and the mask that marked it.
    block_of: list[int]


class ReversalRun(NamedTuple):
    dfa: Dfa
    passes: list[tuple[Dfa, list[States]]]


def _by_tag(dfa: Dfa) -> list[list[int]]:
    groups: dict[Tag, list[int]] = {}
    for state, tag in enumerate(dfa.tags):
        groups.setdefault(tag, []).append(state)
    return list(groups.values())


def hopcroft(dfa: Dfa, budget: Budget, log: Log | None = None) -> Dfa:
    """Hopcroft (1971), splitting by all classes at once.

    Every first block is a splitter, because the one that may be left out is the dead state's.
    """
    dfa = trim(dfa)
    incoming = dfa.incoming()
    first_blocks = _by_tag(dfa)
    blocks = [set(block) for block in first_blocks]
    block_of = [0] * dfa.size
    for number, block in enumerate(blocks):
        for state in block:
            block_of[state] = number
    splits = []
    pending = list(range(len(blocks)))
    while pending and len(blocks) < dfa.size:
        splitter = blocks[pending.pop()]
        shown = sorted(splitter) if log is not None else []
        entering: dict[int, int] = {}
        for target in splitter:
            for source, mask in incoming[target]:
                entering[source] = entering[source] | mask if source in entering else mask
        budget.spend(4 + 2 * len(entering))
        hit: dict[int, dict[int, list[int]]] = {}
        for source, mask in entering.items():
            if len(blocks[block_of[source]]) > 1:
                hit.setdefault(block_of[source], {}).setdefault(mask, []).append(source)

        for number, by_mask in hit.items():
            rest = blocks[number]
            parts = list(map(set, by_mask.values()))
            if len(parts[0]) == len(rest):
                continue
            for part in parts:
                rest -= part
            if log is not None:
                every = [(mask, sorted(part)) for mask, part in [*by_mask.items(), (0, rest)]]
                splits.append(Split(shown, [each for each in every if each[1]]))
            if rest:
                parts.append(rest)
            # The largest part keeps the block's number, so only the smaller ones are queued.
            parts.sort(key=len)
            blocks[number] = parts.pop()
            for part in parts:
                for state in part:
                    block_of[state] = len(blocks)
                pending.append(len(blocks))
                blocks.append(part)
    if log is not None:
        log.append(HopcroftRun(dfa, first_blocks, splits, block_of))
    return quotient(dfa, block_of)


def table_filling(dfa: Dfa, budget: Budget, log: Log | None = None) -> Dfa:
    """Mark the pairs that differ, round by round. Pairs with different tags need no entry."""
    dfa = trim(dfa)
    groups = _by_tag(dfa)
    budget.spend(sum(8 * len(group) ** 2 for group in groups))
    unmarked = {pair for group in groups for pair in combinations(group, 2)}
    # The edges of a state have disjoint masks, so their sum is their union.
    leaving = [sum(edges.values()) for edges in dfa.edges]

    def difference(first: int, second: int) -> int:
        """A mask on which the two go to a marked pair, or else 0."""
        if leaving[first] != leaving[second]:
            return leaving[first] ^ leaving[second]
        budget.spend(len(dfa.edges[first]) * len(dfa.edges[second]) // 2)
        for one, one_mask in dfa.edges[first].items():
            for other, other_mask in dfa.edges[second].items():
                shared = one_mask & other_mask
                if shared and one != other and (min(one, other), max(one, other)) not in unmarked:
                    return shared
        return 0

    marks: dict[tuple[int, int], tuple[int, int]] = {}
    for round_number in range(1, dfa.size):
        budget.spend(12 * len(unmarked))
        marked = {pair: mask for pair in unmarked if (mask := difference(*pair))}
        if not marked:
            break
        unmarked.difference_update(marked)
        if log is not None:
            marks |= {pair: (round_number, mask) for pair, mask in marked.items()}
    block_of = list(range(dfa.size))
    for first, second in unmarked:
        block_of[second] = min(block_of[second], first)
    if log is not None:
        log.append(TableRun(dfa, marks, block_of))
    return quotient(dfa, block_of)


def double_reversal(dfa: Dfa, budget: Budget, log: Log | None = None) -> Dfa:
    """Brzozowski (1962): reverse, make subsets, reverse, make subsets.

    A reversal has one start for each tag and one tag for each start, so two bring both back.
    """
    tags = list(dict.fromkeys(filter(None, dfa.tags)))
    numbers = {tag: (number,) for number, tag in enumerate(tags)} | {(): ()}
    current = dfa._replace(tags=[numbers[tag] for tag in dfa.tags])
    passes = []
    for tag_count in (len(tags), len(dfa.starts)):
        turned = reversal(current, tag_count, range(len(current.starts)))
        current, subsets = determinise(turned, budget)
        passes.append((current, [] if log is None else list(subsets)))
    current = current._replace(tags=[tag and tags[tag[0]] for tag in current.tags])
    if log is not None:
        log.append(ReversalRun(dfa, [passes[0], (current, passes[1][1])]))
    return quotient(current, range(current.size))


MINIMISERS: dict[str, Minimiser] = {
    "hopcroft": hopcroft,
    "table-filling": table_filling,
    "double-reversal": double_reversal,
}
