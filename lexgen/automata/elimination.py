"""State elimination: the states of an automaton go one by one, and regexes label its edges."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable
from typing import NamedTuple

from lexgen.automata.by_hand import edges_of
from lexgen.automata.nfa import Nfa
from lexgen.limits import MAX_NESTING, Budget
from lexgen.regex import expr as tree
from lexgen.regex.expr import Expr
from lexgen.regex.graph import RegexGraph, Step

Edges = dict[tuple[int, int], Expr]


class EliminationRun(NamedTuple):
    start: int  # This and `final` are new states, numbered after the automaton's own.
    final: int
    edges: Edges  # Before the first step.
    steps: list[Step]
    result: Expr


def eliminate(
    nfa: Nfa,
    useless: Collection[int],
    order: Iterable[int],
    label: Callable[[int], Expr],
    budget: Budget,
) -> EliminationRun:
    """Find a regex for `nfa`, without its `useless` states. `label` gives a mask's regex.

    The states of `order` are removed first. After those, the next is always the one whose
    removal makes the labels grow least.
    """
    start, final = len(nfa.moves), len(nfa.moves) + 1
    states = [state for state in range(start) if state not in useless]
    graph = _SimplifyingGraph([start, *states, final], budget)
    for state in nfa.starts[0]:
        graph.add(start, state, tree.EPSILON)
    for state in states:
        for target in nfa.empty_moves.get(state, []) + ([final] if state in nfa.accepts else []):
            graph.add(state, target, tree.EPSILON)
        for target, mask in edges_of(nfa, state).items():
            graph.add(state, target, label(mask))
    edges = {(one, to): expr for one, row in graph.leaving.items() for to, expr in row.items()}

    steps = []
    growth = {state: graph.growth(state) for state in states}
    chosen = (state for state in order if state in growth)
    while growth:
        budget.spend(len(growth) // 8)
        state = next(chosen, min(growth, key=growth.__getitem__))
        del growth[state]
        neighbours = {*graph.entering[state], *graph.leaving[state]}
        steps.append(graph.remove(state))
        growth |= {each: graph.growth(each) for each in neighbours if each in growth}
    return EliminationRun(start, final, edges, steps, graph.leaving[start].get(final, tree.EMPTY))


class _SimplifyingGraph(RegexGraph):
    """A graph that simplifies its labels as it joins them, because people will read them."""

    max_size = 20_000
    max_depth = MAX_NESTING // 2  # lexgen must be able to parse the result, with its parentheses.

    def __init__(self, states: list[int], budget: Budget) -> None:
        super().__init__(states, budget)
        self._shapes = tree.Shapes()

    def growth(self, state: int) -> int:
        """How many symbols all the labels together gain if `state` goes."""
        into, out_of = (
            [expr.size for other, expr in edges[state].items() if other != state]
            for edges in (self.entering, self.leaving)
        )
        self.budget.spend(len(into) + len(out_of))
        loop = self.leaving[state][state].size if state in self.leaving[state] else 0
        copies = len(into) * len(out_of)
        return sum(into) * (len(out_of) - 1) + sum(out_of) * (len(into) - 1) + loop * (copies - 1)

    def union(self, first: Expr, second: Expr) -> Expr:
        """Simplifies r + r to r, and ε + rr* to r*. Drops ε if another choice matches it."""
        both = [*tree.choices(first), *tree.choices(second)]
        if tree.EPSILON in both:
            both = [self._star_for_plus(each) for each in both]
            if any(each.nullable and each is not tree.EPSILON for each in both):
                both = [each for each in both if each is not tree.EPSILON]
        return tree.union({self._shapes.number(each): each for each in both}.values())

    def star(self, expr: Expr) -> Expr:
        """Simplifies (ε + r)* to r*, and (r* + s)* to (r + s)*. All repeats here are stars."""
        choices = (each for each in tree.choices(expr) if each is not tree.EPSILON)
        bare = (each.items[0] if isinstance(each, tree.Repeat) else each for each in choices)
        return super().star(tree.union(bare))

    def _star_for_plus(self, expr: Expr) -> Expr:
        """r* for rr* or r*r. Anything else stays as it is."""
        factors, number = tree.factors(expr), self._shapes.number
        if len(factors) > 1:
            for star, rest in ((factors[-1], factors[:-1]), (factors[0], factors[1:])):
                if isinstance(star, tree.Repeat) and (
                    number(star.items[0]) == number(tree.concat(rest))
                ):
                    return star
        return expr
