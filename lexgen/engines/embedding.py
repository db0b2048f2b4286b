"""Intersection and complement, for the constructions that have no rule for them.

The engine builds the operands, a product combines them, and the engine embeds that DFA.
"""

from __future__ import annotations

from lexgen.automata import operations
from lexgen.automata.dfa import Dfa
from lexgen.automata.minimise import hopcroft
from lexgen.engines.problem import Engine, Problem
from lexgen.limits import Budget
from lexgen.regex.alphabet import Alphabet
from lexgen.regex.expr import Expr, Intersection


class Embedder:
    def __init__(self, engine: Engine, alphabet: Alphabet, budget: Budget) -> None:
        self._engine = engine
        self._alphabet = alphabet
        self._budget = budget
        self._built: dict[Expr, Dfa] = {}

    def dfa(self, node: Expr) -> Dfa:
        """The minimal DFA of `node`. Its start is state 0, unless it has no states."""
        if node not in self._built:
            self._built[node] = self._build(node)
        self._budget.spend(20 * sum(map(len, self._built[node].edges)))
        return self._built[node]

    def _build(self, node: Expr) -> Dfa:
        budget = self._budget
        first, *others = (self._operand(item) for item in node.items)
        if not isinstance(node, Intersection):
            return hopcroft(operations.complement(first, self._alphabet.everything, budget), budget)
        for other in others:
            first = hopcroft(operations.intersection(first, other, budget), budget)
        return first

    def _operand(self, item: Expr) -> Dfa:
        problem = Problem(self._alphabet, [item], [[0]])
        return hopcroft(self._engine(problem, self._budget, None), self._budget)
