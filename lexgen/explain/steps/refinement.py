"""The rounds of Moore's partition refinement."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise

from lexgen.automata.dfa import DEAD, Dfa
from lexgen.automata.minimise import grouped
from lexgen.automata.refinement import MooreRun
from lexgen.explain.automata import Describer
from lexgen.explain.sections import Section, Table


def refinement_section(run: MooreRun, describer: Describer, merged: str) -> Section:
    rounds = Table(["round", "blocks"], [])
    for number, block_of in enumerate(run.rounds):
        rounds.rows.append([str(number), "  ".join(map(describer.states, grouped(block_of)))])
    reasons = Table(["round", "part", "on", "goes into"], [])
    columns = describer.columns(run.dfa)
    for number, (before, after) in enumerate(pairwise(run.rounds), 1):
        reasons.rows += (
            [str(number), *row] for row in _splits(run.dfa, columns, before, after, describer)
        )
    text = (
        "Round 0 parts the states by what they accept. In each later round, a block splits if a "
        "symbol takes its states into different blocks of the round before. The last round "
        "changes nothing. "
    )
    tables = [rounds, reasons] if reasons.rows else [rounds]
    return Section("Partition refinement", text + merged, tables)


def _splits(
    dfa: Dfa, columns: list[int], before: list[int], after: list[int], describer: Describer
) -> Iterator[list[str]]:
    """Where each part of a block that splits goes, on the symbols that tell the parts apart."""
    blocks = grouped(before)
    parts_of: dict[int, list[list[int]]] = {}
    for part in grouped(after):
        parts_of.setdefault(before[part[0]], []).append(part)
    for parts in parts_of.values():
        seen: list[tuple[int, ...]] = [() for _ in parts]
        for column in columns:
            if len(set(seen)) == len(parts):
                break
            describer.spend(sum(len(dfa.edges[part[0]]) for part in parts))
            targets = (dfa.step(part[0], column.bit_length() - 1) for part in parts)
            into = [DEAD if target == DEAD else before[target] for target in targets]
            extended = [(*known, block) for known, block in zip(seen, into, strict=True)]
            if len(set(extended)) > len(set(seen)):
                seen = extended
                for part, block in zip(parts, into, strict=True):
                    target = "no edge" if block == DEAD else describer.states(blocks[block])
                    yield [describer.states(part), describer.mask(column), target]
