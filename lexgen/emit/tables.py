"""The minimal DFA as compact plain data. The Python scanner and the report page both run it."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

from lexgen.automata.dfa import DEAD
from lexgen.limits import Budget
from lexgen.machine.combined import FOUND, Machine, Verdict
from lexgen.regex.alphabet import bits, partition
from lexgen.regex.charset import ASCII, CharSet, is_most_text

MAX_STOP_TABLES = 16  # Each costs the scanner a pass over the page, though a fast one.
_Edges = dict[int, int]


class State(NamedTuple):
    outcome: int | None
    like: int | None
    edges: dict[int, int]  # From symbol to target, where they differ from those of `like`.


@dataclass
class Tables:
    classes: list[CharSet]
    default_class: int  # The one with the most ranges, which is not written out.
    states: list[State]
    starts: dict[str, list[int]]
    contexts: list[int]
    winner_before: dict[int, dict[int, int]]
    fits: list[int]
    long_runs: list[int]


def build_tables(machine: Machine, budget: Budget) -> Tables:
    dfa, alphabet = machine.dfa, machine.alphabet
    # Classes that the patterns told apart, but the minimal DFA does not, are merged here.
    masks = {mask for edges in dfa.edges for mask in edges.values()} | set(machine.contexts)
    masks |= {mask & alphabet.everything for verdict in dfa.tags for _, mask in verdict}
    budget.spend(len(masks) * len(alphabet.classes) // 2)
    blocks = [block for block, _ in partition(tuple(sorted(masks)))]
    budget.spend(dfa.size * len(blocks) // 2)  # The scanner unpacks a cell for each.
    end_of_input = alphabet.everything + 1

    @cache
    def merged(mask: int) -> int:
        return sum(1 << at for at, block in enumerate([*blocks, end_of_input]) if block & mask)

    rows = [{target: merged(mask) for target, mask in edges.items()} for edges in dfa.edges]
    verdicts = [tuple((outcome, merged(mask)) for outcome, mask in tag) for tag in dfa.tags]
    classes = [alphabet.chars_of(block) for block in blocks]
    anything = merged(machine.anything_next)
    return Tables(
        classes=classes,
        default_class=max(range(len(classes)), key=lambda number: len(classes[number].ranges)),
        states=[
            State(_winner_when_stuck(verdict, row, anything), *packed)
            for verdict, row, packed in zip(verdicts, rows, _packed(rows), strict=True)
        ],
        starts={mode: machine.starts_of(mode, dfa) for mode in machine.spec.modes},
        contexts=[
            next(number for number, context in enumerate(machine.contexts) if context & block)
            for block in blocks
        ],
        winner_before={
            state: dict(sorted((at, outcome) for outcome, mask in verdict for at in bits(mask)))
            for state, verdict in enumerate(verdicts)
            if verdict and verdict[0][1] != anything
        },
        fits=[state for state, verdict in enumerate(verdicts) if verdict == ((FOUND, anything),)],
        long_runs=_long_runs(rows, classes),
    )


def _winner_when_stuck(verdict: Verdict, row: _Edges, anything: int) -> int | None:
    """The outcome that wins before every symbol for which the state has no edge, if one does."""
    stuck = anything >> 1 & ~sum(row.values())
    winners = (outcome for outcome, mask in verdict if not stuck & ~mask and outcome != FOUND)
    return next(winners, None)


def _packed(rows: list[_Edges]) -> list[tuple[int | None, dict[int, int]]]:
    """Write each row as its difference from a similar earlier one.

    A keyword's states mostly lead to the state of names, and are mostly like that state.
    """
    packed: list[tuple[int | None, dict[int, int]]] = []
    earlier_users: dict[int, list[int]] = {}
    for state, row in enumerate(rows):
        favourite = max(row, key=lambda target: row[target].bit_count(), default=DEAD)
        users = earlier_users.setdefault(favourite, [])
        candidates = [favourite] * (DEAD < favourite < state) + users[:1] + users[-1:]
        options: list[tuple[int | None, _Edges]] = [(None, row)]
        options += [(like, _difference(row, rows[like])) for like in candidates]
        like, changes = min(options, key=lambda option: _cost(*option))
        edges = sorted((at, target) for target, mask in changes.items() for at in bits(mask))
        packed.append((like, dict(edges)))
        users.append(state)
    return packed


def _difference(row: _Edges, like: _Edges) -> _Edges:
    changes = {target: mask & ~like.get(target, 0) for target, mask in row.items()}
    return changes | {DEAD: sum(like.values()) & ~sum(row.values())}


def _cost(like: int | None, changes: _Edges) -> int:
    return sum(changes.values()).bit_count() + (like is not None)


def _long_runs(rows: list[_Edges], classes: list[CharSet]) -> list[int]:
    in_ascii = [chars & ASCII for chars in classes]

    @cache
    def is_long(loop: int) -> bool:
        return is_most_text(CharSet.union(in_ascii[symbol] for symbol in bits(loop)))

    loops = {state: row[state] for state, row in enumerate(rows) if is_long(row.get(state, 0))}
    kept = list(dict.fromkeys(loops.values()))[:MAX_STOP_TABLES]
    return [state for state, loop in loops.items() if loop in kept]
