"""The working of the minimisers."""

from __future__ import annotations

from lexgen.automata.dfa import Dfa
from lexgen.automata.minimise import HopcroftRun, ReversalRun, TableRun
from lexgen.explain.automata import Describer, braces
from lexgen.explain.document import Section, Table

_LARGEST_TRIANGLE = 20


def _given(dfa: Dfa, words: Describer, before: Dfa) -> list[Section]:
    """The minimiser's input, unless the reader has just seen it under the same numbers."""
    if dfa.edges == before.edges:
        return []
    text = "The minimiser starts from this table, which has no state that cannot accept."
    return [Section("The DFA to minimise", text, [words.dfa_table(dfa)])]


def _merged(block_of: list[int]) -> str:
    blocks: dict[int, list[int]] = {}
    for state, block in enumerate(block_of):
        blocks.setdefault(block, []).append(state)
    groups = [braces(block) for block in blocks.values() if len(block) > 1]
    return f"These states merge: {', '.join(groups)}." if groups else "No states merge."


def hopcroft_sections(run: HopcroftRun, words: Describer, before: Dfa) -> list[Section]:
    rows = [["0", "", "  ".join(map(braces, run.first_blocks))]]
    for number, split in enumerate(run.splits, 1):
        parts = [
            braces(states) + (f" enter it on {words.mask(mask)}" if mask else " do not enter it")
            for mask, states in split.parts
        ]
        rows.append([str(number), braces(split.splitter), ";  ".join(parts)])
    text = (
        "States start in one block for each thing that they accept. A block splits when its "
        "states differ in the symbols on which they enter another block, the splitter. "
    )
    table = Table(["round", "splitter", "blocks"], rows)
    section = Section("Hopcroft's minimisation", text + _merged(run.block_of), [table])
    return [*_given(run.dfa, words, before), section]


def table_sections(run: TableRun, words: Describer, before: Dfa) -> list[Section]:
    dfa = run.dfa

    def cell(first: int, second: int) -> str:
        if dfa.tags[first] != dfa.tags[second]:
            return "0"
        return str(run.marks[first, second][0]) if (first, second) in run.marks else "="

    words.spend(50 * len(run.marks))
    marks = sorted((number, pair, mask) for pair, (number, mask) in run.marks.items())
    rows = [[str(number), str(pair), words.mask(mask)] for number, pair, mask in marks]
    tables = [Table(["round", "marks", "because of"], rows)] * bool(rows)
    if 1 < dfa.size <= _LARGEST_TRIANGLE:
        columns = range(dfa.size - 1)
        triangle = [
            [str(second), *(cell(first, second) if first < second else "" for first in columns)]
            for second in range(1, dfa.size)
        ]
        tables.append(Table(["", *map(str, columns)], triangle))
    text = (
        "Round 0 marks the pairs that differ in what they accept. Each later round marks the pairs "
        "that some symbol takes to a marked pair. Pairs never marked (=) are equivalent. "
    )
    return [
        *_given(dfa, words, before),
        Section("Table filling", text + _merged(run.block_of), tables),
    ]


def reversal_sections(run: ReversalRun, words: Describer, before: Dfa) -> list[Section]:
    (backwards, first_subsets), (forwards, second_subsets) = run.passes
    unnamed = Describer(words.alphabet, words.budget)
    return [
        *_given(run.dfa, words, before),
        unnamed.subsets_section(
            "Reverse, and take subsets",
            "The edges are turned round, and the accepting states become the start. This DFA "
            "reads texts backwards.",
            backwards,
            first_subsets,
        ),
        Section(
            "Reverse, and take subsets again",
            "The subsets of a reversed DFA are minimal.",
            [words.dfa_table(forwards, "subset", list(map(braces, second_subsets)))],
        ),
    ]
