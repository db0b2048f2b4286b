"""The drawings of the report page: the whole DFA, each mode, and each rule."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from lexgen.automata.dfa import DEAD, reachable
from lexgen.diagnostics import Diagnostic, SpecError
from lexgen.explain.automata import SpecDescriber
from lexgen.explain.dot import to_dot
from lexgen.explain.graphviz import draw
from lexgen.explain.sections import Arrow, Graph, Vertex
from lexgen.tables.tagged_dfa import TaggedDfa

_MOST_STATES = 600  # In one drawing.
_MOST_IN_ALL = 4000
_CROWD = 12  # A state with more incoming edges than this gets notes in their place.


def is_drawable(state_count: int, edge_count: int) -> bool:
    return 0 < state_count <= _MOST_STATES and edge_count <= 3 * _MOST_STATES


def drawings_of(graphs: list[Graph]) -> tuple[list[str], list[Diagnostic]]:
    """An SVG for each graph; or none, and a warning."""
    try:
        return draw(list(map(to_dot, graphs))), []
    except SpecError as error:
        return [], [replace(error.diagnostics[0], severity="warning")]


class View(NamedTuple):
    group: str
    title: str
    graph: Graph


class Views:
    def __init__(self, tagged: TaggedDfa, colours: dict[str, int]) -> None:
        self._tagged = tagged
        self._colours = colours
        self._words = SpecDescriber(tagged, None)
        self._sources = tagged.dfa.sources()

    def all(self) -> Iterator[View]:
        """As many as Graphviz can lay out in a few seconds."""
        room = _MOST_IN_ALL
        for group, title, states in self._selections():
            edge_count = sum(len(self._tagged.dfa.edges[state]) for state in states)
            if is_drawable(len(states), edge_count):
                yield View(group, title, self._graph(states))
            room -= 2 + min(len(states), _MOST_STATES)
            if room < 0:
                return

    def _selections(self) -> Iterator[tuple[str, str, set[int]]]:
        tagged, dfa = self._tagged, self._tagged.dfa

        def from_starts(starts: list[int]) -> set[int]:
            return reachable(set(starts) - {DEAD}, dfa.edges.__getitem__)

        yield "", "The whole DFA", from_starts(tagged.scanning_starts(dfa))
        for mode in tagged.spec.modes if len(tagged.spec.modes) > 1 else ():
            yield "One mode", mode, from_starts(tagged.starts_of(mode, dfa))
        accepting: dict[str, list[int]] = {rule.name: [] for rule in tagged.spec.rules}
        for state in range(dfa.size):
            for rule, _ in tagged.accepted(state):
                accepting[rule.name].append(state)
        for name, states in accepting.items():
            yield "One rule", name, reachable(states, self._sources.__getitem__)

    def _graph(self, states: set[int]) -> Graph:
        tagged, dfa, words = self._tagged, self._tagged.dfa, self._words
        incoming = Counter(target for state in states for target in dfa.edges[state])
        graph = Graph([], [Arrow(None, *start) for start in words.starts(dfa.starts).items()])
        graph.arrows = [arrow for arrow in graph.arrows if arrow.target in states]
        for state in sorted(states):
            also = []
            for target, mask in dfa.edges[state].items():
                if target not in states:
                    continue
                # Every state of every keyword has an edge to the state of names.
                if incoming[target] > _CROWD and state != target and state not in dfa.starts:
                    also.append(str(target))
                else:
                    graph.arrows.append(Arrow(state, target, words.mask(mask)))
            accept_set = dfa.tags[state]
            note = words.tag(accept_set) + (f" (else → {', '.join(also)})" if also else "")
            rules = (rule for rule, _ in tagged.accepted(state))
            colour = next((self._colours[rule.actions.type] for rule in rules), None)
            graph.vertices.append(Vertex(state, str(state), note.strip(), bool(accept_set), colour))
        return graph
