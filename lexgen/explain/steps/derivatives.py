"""The steps of the two constructions that take derivatives."""

from __future__ import annotations

from lexgen.automata.dfa import Dfa
from lexgen.engines.brzozowski import BrzozowskiRun
from lexgen.engines.derivatives import DerivativesRun
from lexgen.explain.automata import Describer
from lexgen.explain.sections import Section, Table


def _each_derivative(dfa: Dfa, texts: list[str], describer: Describer) -> Table:
    rows, known = [], set(dfa.starts)
    for state, edges in enumerate(dfa.edges):
        for target, mask in edges.items():
            which = str(target) if target in known else f"{target} (new)"
            rows.append([str(state), describer.mask(mask), texts[target], which])
            known.add(target)
    return Table(["of", "by", "derivative", "is"], rows)


def derivatives_sections(run: DerivativesRun, describer: Describer) -> list[Section]:
    texts = [
        ";  ".join(
            describer.named(number, describer.expr(run.terms.as_expr(term)))
            for number, term in state
        )
        for state in run.states
    ]
    return [
        Section(
            "The left derivatives",
            "The derivative by a symbol matches what may come after that symbol. State 0 is the "
            "pattern itself. Similar expressions count as one, and ∅ is left out.",
            [_each_derivative(run.dfa, texts, describer)],
        ),
        Section(
            "The states",
            "Each derivative is a state. It accepts if it matches ε.",
            [describer.dfa_table(run.dfa, "expression", texts)],
            describer.dfa_graph(run.dfa),
        ),
    ]


def brzozowski_sections(run: BrzozowskiRun, describer: Describer) -> list[Section]:
    texts = [describer.expr(run.terms.as_expr(term)) for _, term in run.derivatives]
    nfa_table = describer.nfa_table(run.nfa)
    nfa_table.header.insert(2, "expression")
    for row, text in zip(nfa_table.rows, texts, strict=True):
        row.insert(2, text)
    return [
        Section(
            "The right derivatives",
            "The right derivative by a symbol matches what may come before that symbol at the "
            "end. Number 0 is the pattern itself. Similar expressions count as one, and ∅ is "
            "left out.",
            [_each_derivative(run.backwards, texts, describer)],
        ),
        Section(
            "The NFA of reversed edges",
            "An edge leads from each derivative to the expression that it was taken of. The "
            "derivatives that match ε are the starts, and the pattern itself accepts.",
            [nfa_table],
            describer.nfa_graph(run.nfa),
        ),
        describer.subsets_section(
            "The subsets",
            "The NFA is deterministic backwards, so for one pattern its subsets are minimal.",
            run.dfa,
            run.subsets,
        ),
    ]
