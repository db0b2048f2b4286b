"""The steps of state elimination."""

from __future__ import annotations

import re

from lexgen.automata.by_hand import useless_states
from lexgen.automata.elimination import Edges, EliminationRun, eliminate
from lexgen.automata.given import unused_name
from lexgen.automata.nfa import Nfa
from lexgen.diagnostics import fail
from lexgen.explain.automata import Describer
from lexgen.explain.regex_writer import RegexWriter
from lexgen.explain.sections import Arrow, Graph, Section, Table, Vertex
from lexgen.limits import Budget, OverBudget

_MOST_EDGES_DRAWN = 60
_MOST_NAMES_LISTED = 20


def elimination_sections(
    nfa: Nfa, describer: Describer, order: str, budget: Budget
) -> tuple[list[Section], str]:
    """The sections, and the regex that they end with."""
    writer = RegexWriter(describer)
    unreachable, dead = useless_states(nfa)
    names = [describer.state(state) for state in range(len(nfa.moves))]
    chosen = _states_named(order, names)
    names += [unused_name("start", names), unused_name("end", names)]
    text = (
        f"A new start state, {names[-2]}, has an ε-edge to each start, and each state that accepts "
        f"has one to the only final state, {names[-1]}. Regexes label the edges."
    )
    for kind, states in (("unreachable", unreachable), ("dead", dead)):
        if states:
            text += f" Left out as {kind}: {describer.states(states)}."
    try:
        run = eliminate(nfa, {*unreachable, *dead}, chosen, writer.label, budget)
        rows = [[names[one], names[to], writer.part(expr)] for (one, to), expr in run.edges.items()]
        table = Table(["from", "to", "label"], rows)
        first = Section("The generalised NFA", text, [table], _graph(run, run.edges, names, writer))
        sections = [first, *_step_sections(run, names, bool(chosen), writer)]
        regex = writer.whole(run.result)
    except OverBudget:
        key = "too-much-work/order" if chosen else "too-much-work/elimination"
        raise fail(key, "lexgen") from None
    syntax = "textbook" if describer.textbook else "Python"
    text = f"The label from {names[-2]} to {names[-1]}, in {syntax} syntax."
    return [*sections, Section("The regex", text, [Table(["regex"], [[regex]])])], regex


def _states_named(order: str, names: list[str]) -> list[int]:
    """The states that `order` lists. A name such as `{A,B}` has commas, so the longest wins."""

    def parts_of(text: str) -> tuple[str, ...]:
        return tuple(filter(None, map(str.strip, text.split(",")))) or (text.strip(),)

    numbers = {parts_of(name): state for state, name in enumerate(names)}
    lengths = sorted({len(parts) for parts in numbers}, reverse=True)
    states: list[int] = []
    rest = parts_of(order)
    while any(rest):
        parts = next((rest[:length] for length in lengths if rest[:length] in numbers), None)
        if parts is None:
            name = re.split(r"(?<=\}),|,(?![^{]*\})", ",".join(rest))[0]
            known = ", ".join(names[:_MOST_NAMES_LISTED]) or "none"
            known += ", ..." if names[_MOST_NAMES_LISTED:] else ""
            raise fail("bad-order", "lexgen", name=name, known=known)
        if numbers[parts] in states:
            raise fail("bad-order/twice", "lexgen", name=names[numbers[parts]])
        states.append(numbers[parts])
        rest = rest[len(parts) :]
    return states


def _step_sections(
    run: EliminationRun, names: list[str], has_order: bool, writer: RegexWriter
) -> list[Section]:
    sections: list[Section] = []
    edges = dict(run.edges)
    for state, loop, bypasses in run.steps:
        table = Table(["from", "to", "old", "in", "loop", "out", "new"], [])
        edges.pop((state, state), None)
        for source, target, old, into, out_of, new in bypasses:
            labels = map(writer.part, (old, into, loop, out_of, new))
            table.rows.append([names[source], names[target], *labels])
            edges.pop((source, state), None)
            edges.pop((state, target), None)
            edges[source, target] = new
        text = f"Each path through {names[state]} joins the edge that goes round it."
        if not sections:
            text += " The new label is the old one, or else: in, any number of loops, out. "
            text += (
                "The states go in the order given. Of any others, the next"
                if has_order
                else "The next state to go"
            )
            text += " is always the one that lengthens the labels least."
        graph = _graph(run, edges, names, writer)
        sections.append(Section(f"Eliminating {names[state]}", text, [table], graph))
    return sections


def _graph(
    run: EliminationRun, edges: Edges, names: list[str], writer: RegexWriter
) -> Graph | None:
    if len(edges) > _MOST_EDGES_DRAWN:
        return None
    states = sorted({run.start, run.final, *(state for ends in edges for state in ends)})
    return Graph(
        [Vertex(state, names[state], accepting=state == run.final) for state in states],
        [Arrow(None, run.start), *(Arrow(*ends, writer.part(e)) for ends, e in edges.items())],
        has_regexes=True,
    )
