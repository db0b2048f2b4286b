"""The steps of the minimisers."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from lexgen.automata.dfa import Dfa
from lexgen.automata.minimise import HopcroftRun, ReversalRun, TableRun, grouped
from lexgen.automata.refinement import MooreRun
from lexgen.explain.automata import Describer, braces
from lexgen.explain.sections import Section, Table
from lexgen.explain.steps.refinement import refinement_section

_LARGEST_TRIANGLE = 30


def _input_section(dfa: Dfa, describer: Describer, before: Dfa) -> list[Section]:
    """The minimiser's input, unless the reader has just seen it under the same numbers."""
    if dfa.edges == before.edges:
        return []
    text = "The minimiser starts from this table, which has no state that cannot accept."
    return [Section("The DFA to minimise", text, [describer.dfa_table(dfa)])]


def _merged(block_of: list[int], describer: Describer) -> str:
    groups = [describer.states(block) for block in grouped(block_of) if len(block) > 1]
    return f"These states merge: {', '.join(groups)}." if groups else "No states merge."


def hopcroft_sections(run: HopcroftRun, describer: Describer, before: Dfa) -> list[Section]:
    rows = [["0", "", "  ".join(map(describer.states, run.initial_blocks))]]
    for number, split in enumerate(run.splits, 1):
        parts = [
            describer.states(states)
            + (f" enter it on {describer.mask(mask)}" if mask else " do not enter it")
            for mask, states in split.parts
        ]
        rows.append([str(number), describer.states(split.splitter), ";  ".join(parts)])
    text = (
        "States start in one block for each thing that they accept. A block splits when its "
        "states differ in the symbols on which they enter another block, the splitter. "
    )
    table = Table(["round", "splitter", "blocks"], rows)
    section = Section("Hopcroft's minimisation", text + _merged(run.block_of, describer), [table])
    return [*_input_section(run.dfa, describer, before), section]


def table_sections(run: TableRun, describer: Describer, before: Dfa) -> list[Section]:
    dfa = run.dfa

    def cell(first: int, second: int) -> str:
        if dfa.tags[first] != dfa.tags[second]:
            return "0"
        return str(run.marks[first, second][0]) if (first, second) in run.marks else "="

    describer.spend(50 * len(run.marks))
    marks = sorted((number, pair, mask) for pair, (number, mask) in run.marks.items())
    name = describer.state
    rows = [
        [str(number), f"({name(first)}, {name(second)})", describer.mask(mask)]
        for number, (first, second), mask in marks
    ]
    tables = [Table(["round", "marks", "because of"], rows)] if rows else []
    if 1 < dfa.size <= _LARGEST_TRIANGLE:
        columns = range(dfa.size - 1)
        triangle = [
            [name(second), *(cell(first, second) if first < second else "" for first in columns)]
            for second in range(1, dfa.size)
        ]
        tables.append(Table(["", *map(name, columns)], triangle))
    text = (
        "Round 0 marks the pairs that differ in what they accept. Each later round marks the pairs "
        "that some symbol takes to a marked pair. Pairs never marked (=) are equivalent. "
    )
    return [
        *_input_section(dfa, describer, before),
        Section("Table filling", text + _merged(run.block_of, describer), tables),
    ]


def reversal_sections(run: ReversalRun, describer: Describer, before: Dfa) -> list[Section]:
    (backwards, first_subsets), (forwards, second_subsets) = run.passes
    numbered = describer.renamed(())
    reverse = numbered.untagged()
    return [
        *_input_section(run.dfa, describer, before),
        Section(
            "Reverse, and take subsets",
            "The edges are turned round, and the accepting states become the start. This DFA "
            "reads texts backwards.",
            [reverse.dfa_table(backwards, "subset", list(map(describer.states, first_subsets)))],
            reverse.dfa_graph(backwards),
            is_partial=True,
        ),
        Section(
            "Reverse, and take subsets again",
            "The subsets of a reversed DFA are minimal.",
            [numbered.dfa_table(forwards, "subset", list(map(braces, second_subsets)))],
        ),
    ]


def moore_sections(run: MooreRun, describer: Describer, before: Dfa) -> list[Section]:
    section = refinement_section(run, describer, _merged(run.rounds[-1], describer))
    return [*_input_section(run.dfa, describer, before), section]


MINIMISER_STEPS: dict[str, Callable[[Any, Describer, Dfa], list[Section]]] = {
    "hopcroft": hopcroft_sections,
    "table-filling": table_sections,
    "double-reversal": reversal_sections,
    "moore": moore_sections,
}
