"""A whole construction, from its log to a document."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

from lexgen.automata.by_hand import complete, dfa_as_nfa
from lexgen.automata.dfa import Dfa, Log
from lexgen.automata.nfa import Nfa
from lexgen.diagnostics.render import counted
from lexgen.engines.extended import WithThreads
from lexgen.engines.method import Method
from lexgen.explain.automata import DEAD_NAME, Describer
from lexgen.explain.sections import Document, Section
from lexgen.explain.steps import compose, derivatives, items, minimisers, positions, thompson
from lexgen.explain.steps.elimination import elimination_sections
from lexgen.explain.steps.words import run_section
from lexgen.limits import Budget

_ENGINE_STEPS: dict[str, Callable[[Any, Describer], list[Section]]] = {
    "followpos": positions.followpos_sections,
    "glushkov": positions.glushkov_sections,
    "compose": compose.compose_sections,
    "brzozowski": derivatives.brzozowski_sections,
    "items": items.items_sections,
    "thompson": thompson.thompson_sections,
    "derivatives": derivatives.derivatives_sections,
}


class Extras(NamedTuple):
    """What may be asked for beside the minimal DFA."""

    complete: bool = False
    to_regex: bool = False
    words: tuple[str, ...] = ()
    order: str = ""  # The names of the states to eliminate first, separated by commas.


def explain(
    subject: str,
    method: Method,
    log: Log,
    minimal: Dfa,
    describer: Describer,
    extras: Extras,
    budget: Budget,
) -> Document:
    engine_run: Any = log[0]
    sections = _ENGINE_STEPS[method.engine](engine_run, describer)
    raw = engine_run.dfa
    if isinstance(log[1], WithThreads):
        raw = log[1].dfa
        for section in sections:
            section.is_partial = True
        sections.append(
            Section(
                "Look-around and first match",
                "The engine has no rule for these, so above, the patterns that need them match "
                "nothing. A subset construction on threads, which keep their order and carry their "
                "undecided assertions, builds those patterns. This is the product of the two DFAs.",
                [describer.dfa_table(raw)],
                describer.dfa_graph(raw),
            )
        )
    sections += minimisers.MINIMISER_STEPS[method.minimiser](log[-1], describer, raw)
    result, named, dead_state = minimal, describer, "The dead state is left out."
    if extras.complete:
        result = complete(minimal, describer.symbols(raw))
        named = describer.renamed([*map(str, range(minimal.size)), DEAD_NAME])
        dead_state = f"{DEAD_NAME} is the dead state."
        if result is minimal:
            dead_state = "No edge is missing, so there is no dead state."
    sections.append(
        Section(
            "The minimal DFA",
            f"{counted(result.size, 'state')}, numbered breadth first. {dead_state} → marks a "
            "start, and * a state that accepts.",
            [named.dfa_table(result)],
            named.dfa_graph(result),
        )
    )
    for word in extras.words:
        if hasattr(engine_run, "nfa") and raw is engine_run.dfa:
            nfa = engine_run.nfa
            sections.append(run_section(nfa, word, describer, budget, is_deterministic=False))
        sections.append(run_section(dfa_as_nfa(result), word, named, budget, is_deterministic=True))
    title = f"The {method.engine} construction"
    document = Document(title, subject, method.engine, method.minimiser, result.size, sections)
    if extras.to_regex:
        add_regex(document, dfa_as_nfa(result), named, extras.order, budget)
    return document


def add_regex(
    document: Document, nfa: Nfa, describer: Describer, order: str, budget: Budget
) -> None:
    sections, document.regex = elimination_sections(nfa, describer, order, budget)
    document.sections += sections
