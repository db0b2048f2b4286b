"""The steps of `thompson`."""

from __future__ import annotations

from lexgen.engines.thompson import ThompsonRun
from lexgen.explain.automata import Describer, braces
from lexgen.explain.sections import Section, Table


def thompson_sections(run: ThompsonRun, describer: Describer) -> list[Section]:
    closures = [[braces(kernel), braces(closed)] for kernel, closed in run.nfa.closures.items()]
    return [
        Section(
            "The ε-NFA",
            "Each operator joins the fragments of its operands with ε-edges.",
            [describer.nfa_table(run.nfa)],
            describer.nfa_graph(run.nfa),
        ),
        Section(
            "The ε-closures",
            "The start, and each set that a symbol moves to, with all that ε-edges reach from it.",
            [Table(["states", "ε-closure"], closures)],
        ),
        describer.subsets_section(
            "The subsets",
            "Each distinct closure is a state of the DFA.",
            run.dfa,
            run.subsets,
        ),
    ]
