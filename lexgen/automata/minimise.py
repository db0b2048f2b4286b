"""The minimisers. Each keeps states with different tags apart, and gives the same result."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Sequence
from itertools import chain, combinations, count
from operator import itemgetter
from typing import NamedTuple

from lexgen.automata.dfa import DEAD, Dfa, Log, quotient, trim
from lexgen.automata.nfa import States, determinise, reversal
from lexgen.automata.refinement import moore
from lexgen.limits import Budget
from lexgen.regex.masks import WIDE, mask_key, operation_cost, partition

Minimiser = Callable[[Dfa, Budget, Log | None], Dfa]
_FEWEST_STATES_FOR_MOORE = 100
_MOST_COLUMNS_FOR_MOORE = 8


class Split(NamedTuple):
    splitter: list[int]
    parts: list[tuple[int, list[int]]]  # Each with the mask on which it enters the splitter.


class HopcroftRun(NamedTuple):
    dfa: Dfa
    initial_blocks: list[list[int]]
    splits: list[Split]
    block_of: list[int]


class TableRun(NamedTuple):
    dfa: Dfa
    marks: dict[tuple[int, int], tuple[int, int]]  # A pair's round, and the mask that marked it.
    block_of: list[int]


class ReversalRun(NamedTuple):
    dfa: Dfa
    passes: list[tuple[Dfa, list[States]]]


def grouped(labels: Sequence[Hashable]) -> list[list[int]]:
    """The states, in one block for each label."""
    groups: dict[Hashable, list[int]] = {}
    for state, label in enumerate(labels):
        groups.setdefault(label, []).append(state)
    return list(groups.values())


def _few_columns(dfa: Dfa) -> list[list[int]]:
    """The columns of the transition table, each a target for every state. Empty if it has many."""
    masks: set[int] = set()
    for mask in chain.from_iterable(map(dict.values, dfa.edges)):
        if mask not in masks:
            masks.add(mask)
            if mask >= WIDE or len(masks) > 4 * _MOST_COLUMNS_FOR_MOORE:
                return []
    distinct = tuple(masks)
    if len(blocks := partition(distinct)) > _MOST_COLUMNS_FOR_MOORE:
        return []
    columns = [[DEAD] * dfa.size for _ in blocks]
    columns_of = {
        mask: [column for column, (block, _) in zip(columns, blocks, strict=True) if block & mask]
        for mask in distinct
    }
    for state, edges in enumerate(dfa.edges):
        for target, mask in edges.items():
            for column in columns_of[mask]:
                column[state] = target
    return columns


def _moore_rounds(dfa: Dfa, columns: list[list[int]], budget: Budget) -> tuple[list[int], bool]:
    """Each state's block after some rounds of Moore (1956), and whether the blocks are final.

    A round is fast, since it has no loop in Python, but there may be as many rounds as states. So
    they stop once the number of blocks grows by less than half, which bounds the time by n log n.
    """
    targets_in = [itemgetter(*column) for column in columns]
    signatures: Iterable[Hashable] = dfa.tags
    before = 0
    while True:
        budget.spend(dfa.size)
        numbers: dict[Hashable, int] = {}
        block_of = list(map(numbers.setdefault, signatures, count()))
        is_final = len(numbers) in (before, dfa.size)
        if is_final or 2 * len(numbers) < 3 * before:
            return block_of, is_final
        before = len(numbers)
        with_dead = [*block_of, DEAD]  # DEAD is -1, and so the index of the last.
        signatures = zip(block_of, *[targets(with_dead) for targets in targets_in], strict=True)


def hopcroft(dfa: Dfa, budget: Budget, log: Log | None = None) -> Dfa:
    """Hopcroft (1971), splitting by all classes at once.

    The algorithm may leave one initial block off its worklist. Here that is the block of the dead
    state, which is not stored, so all the others are on it.
    """
    dfa = trim(dfa)
    labels: Sequence[Hashable] = dfa.tags
    if log is None and dfa.size >= _FEWEST_STATES_FOR_MOORE and (columns := _few_columns(dfa)):
        labels, is_final = _moore_rounds(dfa, columns, budget)
        if is_final:
            return quotient(dfa, labels)
    incoming = dfa.incoming()
    initial_blocks = grouped(labels)
    blocks = [set(block) for block in initial_blocks]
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
        touched: dict[int, dict[Hashable, list[int]]] = {}
        for source, mask in entering.items():
            if len(blocks[block_of[source]]) > 1:
                by_mask = touched.setdefault(block_of[source], {})
                by_mask.setdefault(mask_key(mask), []).append(source)

        for number, by_mask in touched.items():
            rest = blocks[number]
            parts = list(map(set, by_mask.values()))
            if len(parts[0]) == len(rest):
                continue
            for part in parts:
                rest -= part
            if log is not None:
                every = [sorted(part) for part in [*parts, rest] if part]
                splits.append(Split(shown, [(entering.get(part[0], 0), part) for part in every]))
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
        log.append(HopcroftRun(dfa, initial_blocks, splits, block_of))
    return quotient(dfa, block_of)


def table_filling(dfa: Dfa, budget: Budget, log: Log | None = None) -> Dfa:
    """Mark distinguishable pairs, round by round. Pairs with different tags count as marked."""
    dfa = trim(dfa)
    groups = grouped(dfa.tags)
    budget.spend(sum(8 * len(group) ** 2 for group in groups))
    unmarked = {pair for group in groups for pair in combinations(group, 2)}
    # The edges of a state have disjoint masks, so their sum is their union.
    leaving = [sum(edges.values()) for edges in dfa.edges]
    cost = operation_cost(max(leaving, default=0))

    def difference(first: int, second: int) -> int:
        """A mask on which the two go to a marked pair, or else 0."""
        if leaving[first] != leaving[second]:
            return leaving[first] ^ leaving[second]
        budget.spend(len(dfa.edges[first]) * len(dfa.edges[second]) * cost // 2)
        for one, one_mask in dfa.edges[first].items():
            for other, other_mask in dfa.edges[second].items():
                shared = one_mask & other_mask
                if shared and one != other and (min(one, other), max(one, other)) not in unmarked:
                    return shared
        return 0

    marks: dict[tuple[int, int], tuple[int, int]] = {}
    for round_number in range(1, dfa.size):
        budget.spend((10 + 2 * cost) * len(unmarked))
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

    Reversing turns each tag into a start state and each start state into a tag, so reversing
    twice restores both.
    """
    tags = list(dict.fromkeys(filter(None, dfa.tags)))
    numbers = {tag: (number,) for number, tag in enumerate(tags)} | {(): ()}
    current = dfa._replace(tags=[numbers[tag] for tag in dfa.tags])
    passes = []
    for tag_count in (len(tags), len(dfa.starts)):
        reversed_nfa = reversal(current, tag_count, range(len(current.starts)))
        current, subsets = determinise(reversed_nfa, budget)
        passes.append((current, [] if log is None else list(subsets)))
    current = current._replace(tags=[tag and tags[tag[0]] for tag in current.tags])
    if log is not None:
        log.append(ReversalRun(dfa, [passes[0], (current, passes[1][1])]))
    return quotient(current, range(current.size))


MINIMISERS: dict[str, Minimiser] = {
    "hopcroft": hopcroft,
    "table-filling": table_filling,
    "double-reversal": double_reversal,
    "moore": moore,
}
