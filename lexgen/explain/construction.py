"""A whole construction, from its log to a document."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from lexgen.automata.dfa import Dfa, Log
from lexgen.diagnostics.render import counted
from lexgen.engines.method import Method
from lexgen.explain import derivative_steps, minimiser_steps, position_steps
from lexgen.explain.automata import Describer
from lexgen.explain.compose_steps import compose_sections
from lexgen.explain.document import Document, Section
from lexgen.explain.item_steps import items_sections
from lexgen.explain.thompson_steps import thompson_sections

_ENGINE_STEPS: dict[str, Callable[[Any, Describer], list[Section]]] = {
    "followpos": position_steps.followpos_sections,
    "glushkov": position_steps.glushkov_sections,
    "compose": compose_sections,
    "brzozowski": derivative_steps.brzozowski_sections,
    "items": items_sections,
    "thompson": thompson_sections,
    "derivatives": derivative_steps.derivatives_sections,
}
_MINIMISER_STEPS: dict[str, Callable[[Any, Describer, Dfa], list[Section]]] = {
    "hopcroft": minimiser_steps.hopcroft_sections,
    "table-filling": minimiser_steps.table_sections,
    "double-reversal": minimiser_steps.reversal_sections,
}


def explain(subject: str, method: Method, log: Log, minimal: Dfa, words: Describer) -> Document:
    engine_run: Any = log[0]
    sections = _ENGINE_STEPS[method.engine](engine_run, words)
    sections += _MINIMISER_STEPS[method.minimiser](log[1], words, engine_run.dfa)
    sections.append(
        Section(
            "The minimal DFA",
            f"{counted(minimal.size, 'state')}, numbered breadth first. The dead state is left "
            "out. → marks a start, and * a state that accepts.",
            [words.dfa_table(minimal)],
            words.dfa_graph(minimal),
        )
    )
    return Document(subject, method.engine, method.minimiser, minimal.size, sections)
