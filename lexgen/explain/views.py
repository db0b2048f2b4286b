"""The drawings of the report page: the whole DFA, each mode, and each rule."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from lexgen.automata.dfa import DEAD, reachable
from lexgen.explain.automata import SpecDescriber
from lexgen.explain.document import Arrow, Graph, Vertex
from lexgen.machine.combined import FOUND, Machine

_MOST_STATES = 600  # In one drawing.
_MOST_IN_ALL = 4000
_CROWD = 12  # A state with more incoming edges than this gets notes in their place.


class View(NamedTuple):
    group: str
    title: str
    graph: Graph


class Views:
    def __init__(self, machine: Machine, colours: dict[str, int]) -> None:
        self._machine = machine
        self._colours = colours
        self._words = SpecDescriber(machine, None)
        self._sources = machine.dfa.sources()

    def all(self) -> Iterator[View]:
        """As many as Graphviz can lay out in a few seconds."""
        room = _MOST_IN_ALL
        for group, title, states in self._selections():
            edge_count = sum(len(self._machine.dfa.edges[state]) for state in states)
            if 0 < len(states) <= _MOST_STATES and edge_count <= 3 * _MOST_STATES:
                yield View(group, title, self._graph(states))
            room -= 2 + min(len(states), _MOST_STATES)
            if room < 0:
                return

    def _selections(self) -> Iterator[tuple[str, str, set[int]]]:
        machine, dfa = self._machine, self._machine.dfa

        def from_starts(starts: list[int]) -> set[int]:
            return reachable(set(starts) - {DEAD}, dfa.edges.__getitem__)

        yield "", "The whole DFA", from_starts(machine.scanning_starts(dfa))
        for mode in machine.spec.modes if len(machine.spec.modes) > 1 else ():
            yield "One mode", mode, from_starts(machine.starts_of(mode, dfa))
        accepting: dict[str, list[int]] = {rule.name: [] for rule in machine.spec.rules}
        for state, verdict in enumerate(dfa.tags):
            for outcome, _ in verdict:
                if outcome != FOUND:
                    accepting[machine.outcomes[outcome].rule.name].append(state)
        for name, states in accepting.items():
            yield "One rule", name, reachable(states, self._sources.__getitem__)

    def _graph(self, states: set[int]) -> Graph:
        machine, dfa, words = self._machine, self._machine.dfa, self._words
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
            verdict = dfa.tags[state]
            note = words.tag(verdict) + f" (else → {', '.join(also)})" * bool(also)
            rules = (machine.outcomes[outcome].rule for outcome, _ in verdict)
            colour = next((self._colours[rule.actions.type] for rule in rules), None)
            graph.vertices.append(Vertex(state, str(state), note.strip(), bool(verdict), colour))
        return graph
