"""Decisions that read the text around a match: which rule wins, and in which state to start.

One character is often not enough, as for `(?!abc)`. So a decision is a table whose *rows* each read
one character, and then give a result or name the next row.

Each is built as a DFA whose tag is the result if the input ends there. In the minimal DFA, a state
that only loops is a result that no further text can change, and each other state is a row.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from typing import NamedTuple

from lexgen.automata.dfa import DEAD, Dfa, Tag, explore, reachable
from lexgen.automata.minimise import hopcroft
from lexgen.limits import Budget
from lexgen.regex.alphabet import Alphabet
from lexgen.regex.masks import partition, split_moves

Row = tuple[tuple[int, int], ...]
"""Choices, each with the mask of the next characters that select it. The masks are disjoint, and
the bit above the alphabet's last class stands for the input's end, or its start.

A choice is a result from 0 on, or the key of another row, which is below -1.
"""
Rows = Mapping[int, Row]


class Decisions(NamedTuple):
    first: list[Row]  # For each start.
    rows: Rows


def _decisions(dfa: Dfa, everything: int, budget: Budget) -> Decisions:
    dfa = hopcroft(dfa, budget)
    choices = [
        tag[0] if edges == {state: everything} else -2 - state
        for state, (edges, tag) in enumerate(zip(dfa.edges, dfa.tags, strict=True))
    ]

    def row(state: int) -> Row:
        masks = {choices[target]: mask for target, mask in dfa.edges[state].items()}
        for result in dfa.tags[state]:
            masks[result] = masks.get(result, 0) | everything + 1
        return tuple(sorted(masks.items()))

    rows = {choice: row(state) for state, choice in enumerate(choices) if choice < 0}
    return Decisions([() if start == DEAD else row(start) for start in dfa.starts], rows)


def condition_rows(conditions: Dfa, everything: int, budget: Budget) -> Decisions:
    """For each state, a decision whose result is 0 if it accepts the rest of the input."""
    return _decisions(conditions._replace(starts=list(range(conditions.size))), everything, budget)


def first_that_holds(
    lists: Sequence[Sequence[tuple[int, Row]]], rows: Rows, everything: int, budget: Budget
) -> Decisions:
    """For each list of results with their conditions, the first result whose condition holds.

    `rows` are those of `condition_rows`.
    """
    always: Row = ((0, 2 * everything + 1),)
    _Key = tuple[tuple[int, Row], ...]

    def key(candidates: Sequence[tuple[int, Row]]) -> _Key:
        certain = (at + 1 for at, (_, row) in enumerate(candidates) if row == always)
        return tuple(candidates[: next(certain, None)])

    def moves(candidates: _Key) -> Iterator[tuple[_Key, int]]:
        leaving = [
            (mask & everything, (index, choice))
            for index, (_, row) in enumerate(candidates)
            for choice, mask in row
        ]
        for block, members in split_moves(leaving, budget):
            budget.spend(10 * len(members))
            following = [(candidates[at][0], rows.get(to, always)) for at, to in sorted(members)]
            yield key(following), block

    def tag(candidates: _Key) -> Tag:
        at_end = (result for result, row in candidates if any(mask > everything for _, mask in row))
        return tuple(at_end)[:1]

    return _decisions(explore(map(key, lists), moves, tag, budget)[0], everything, budget)


class Contexts(NamedTuple):
    """The kinds of place at which a token can start, and the decision that reads back to one."""

    kinds: list[tuple[int, int]]  # The mask of the character before, and a label of a history.
    decision: Decisions


def contexts_behind(
    blocks: list[int], histories: Dfa, labels: list[int], alphabet: Alphabet, budget: Budget
) -> Contexts:
    """Build the decision that reads backwards from a token, until its start state is known.

    `blocks` are the masks that `^` and `\\b` tell apart in the character before the token. The
    input's start counts as a line feed. `histories` is the DFA of `Threads.histories`. `labels` has
    a number for each state of its level 0, and equal numbers mean equal start states.

    After `n` characters, the history at that place is still unknown. So a state of the decision
    lists the label that each history of level `n` would lead to. When all agree, it keeps just one.
    """
    if len(blocks) == len(set(labels)) == 1:
        return Contexts([(blocks[0], labels[0])], Decisions([], {}))
    line_feed = next(n for n, mask in enumerate(blocks) if mask >> alphabet.class_of("\n") & 1)
    bounds = [*histories.starts, histories.size]
    _Key = tuple[int | None, int, tuple[int, ...]]  # A block, a level and its labels.

    def key(block: int | None, level: int, labels: tuple[int, ...]) -> _Key:
        return (block, level, labels) if len(set(labels)) > 1 else (block, 0, labels[:1])

    @cache
    def columns(level: int) -> list[tuple[int, list[int]]]:
        """Each mask, with where in this level it leads the histories of the level before."""
        states = range(bounds[level + 1], bounds[level + 2])
        masks = {mask for state in states for mask in histories.edges[state].values()}
        found = []
        for column, _ in partition(tuple(sorted(masks)), budget):
            budget.spend(3 * len(states))
            symbol = column.bit_length() - 1
            found.append((column, [histories.step(s, symbol) - bounds[level] for s in states]))
        return found

    def moves(state: _Key) -> Iterator[tuple[_Key, int]]:
        block, level, labels = state
        choices = list(enumerate(blocks)) if block is None else [(block, alphabet.everything)]
        for column, targets in columns(level) if len(labels) > 1 else [(alphabet.everything, [0])]:
            budget.spend(len(choices) * (10 + len(targets) // 2))
            following = tuple(map(labels.__getitem__, targets))
            for number, mask in choices:
                if mask & column:
                    yield key(number, level + 1, following), mask & column

    def tag(state: _Key) -> Tag:
        return (line_feed if state[0] is None else state[0], state[2][0])

    dfa, _ = explore([key(None, 0, tuple(labels))], moves, tag, budget)
    numbers = {kind: number for number, kind in enumerate(sorted(set(dfa.tags)))}
    numbered = dfa._replace(tags=[(numbers[kind],) for kind in dfa.tags])
    kinds = [(blocks[block], label) for block, label in numbers]
    return Contexts(kinds, _decisions(numbered, alphabet.everything, budget))


def choices_from(choice: int, rows: Rows) -> set[int]:
    """`choice`, and all the rows and results that it can lead to."""
    return reachable([choice], lambda each: (to for to, _ in rows.get(each, ())))


def possible_results(row: Row, rows: Rows) -> Row:
    """Each result that `row` can lead to, with the next characters that allow it."""
    if not row or row[0][0] not in rows:
        return row
    masks: dict[int, int] = {}
    for choice, mask in row:
        for result in choices_from(choice, rows) - rows.keys():
            masks[result] = masks.get(result, 0) | mask
    return tuple(sorted(masks.items()))
