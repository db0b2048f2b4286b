"""Bhargava and Purohit: the DFA of each operator is made from its operands' DFAs, then minimised.

There is no NFA. The innermost parentheses go first; within them come the stars (L), then the
concatenations (N), then the unions (M).
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from lexgen.automata import operations
from lexgen.automata.dfa import Dfa, Log, disjoint_union
from lexgen.automata.minimise import hopcroft
from lexgen.engines.problem import Problem
from lexgen.limits import Budget
from lexgen.regex import expr as tree

_Binary = Callable[[Dfa, Dfa, Budget], Dfa]
_BINARY: dict[type[tree.Expr], _Binary] = {
    tree.Concat: operations.concatenation,
    tree.Union: operations.union,
    tree.Intersection: operations.intersection,
}
_LEFT_TO_RIGHT = 8  # More operands are joined by halves, or a long literal would be quadratic.


class Step(NamedTuple):
    """The operator of `node`, applied to its operands from `low` up to `high`."""

    node: tree.Expr | None  # None for the union of tagged patterns.
    pattern: int
    low: int
    high: int
    before: Dfa
    after: Dfa  # Minimised.


class ComposeRun(NamedTuple):
    patterns: Sequence[tree.Expr]
    steps: list[Step]
    dfa: Dfa


def build(problem: Problem, budget: Budget, log: Log | None) -> Dfa:
    composer = _Composer(problem, budget, None if log is None else [])
    tagged = [composer.tagged(number, pattern) for number, pattern in enumerate(problem.patterns)]
    whole = disjoint_union(
        composer.fold(operations.union, [tagged[number] for number in numbers], None)
        if numbers
        else operations.empty_language()
        for numbers in problem.starts
    )
    budget.count_states(whole.size)
    if log is not None:
        log.append(ComposeRun(problem.patterns, composer.steps or [], whole))
    return whole


class _Composer:
    def __init__(self, problem: Problem, budget: Budget, steps: list[Step] | None) -> None:
        self.steps = steps
        self._alphabet = problem.alphabet
        self._budget = budget
        self._built: dict[tree.Expr, Dfa] = {}
        self._pattern = 0

    def tagged(self, number: int, pattern: tree.Expr) -> Dfa:
        self._pattern = number
        dfa = self.dfa(pattern)
        return dfa._replace(tags=[tag and (number,) for tag in dfa.tags])

    def dfa(self, expr: tree.Expr) -> Dfa:
        if expr not in self._built:
            terms = tree.choices(expr)
            factors = [part for term in terms for part in tree.factors(term) if part is not expr]
            stars = [factor for factor in factors if isinstance(factor, tree.Repeat)]
            groups = [each.items[0] if isinstance(each, tree.Repeat) else each for each in factors]
            for earlier in groups + stars:
                self.dfa(earlier)
            self._built[expr] = self._apply(expr, [self.dfa(item) for item in expr.items])
        return self._built[expr]

    def _apply(self, expr: tree.Expr, operands: list[Dfa]) -> Dfa:
        if isinstance(expr, tree.Chars):
            return operations.symbol(self._alphabet.mask_of[expr.chars])
        if not operands:
            return operations.epsilon() if expr.nullable else operations.empty_language()
        if isinstance(expr, tree.Repeat):
            return self._min(self._repeat(operands[0], expr.low, expr.high), expr)
        if isinstance(expr, tree.Complement):
            everything = self._alphabet.everything
            return self._min(operations.complement(operands[0], everything, self._budget), expr)
        return self.fold(_BINARY[type(expr)], operands, expr)

    def fold(self, join: _Binary, operands: list[Dfa], node: tree.Expr | None, low: int = 0) -> Dfa:
        if len(operands) == 1:
            return operands[0]
        cut = len(operands) - 1 if len(operands) <= _LEFT_TO_RIGHT else len(operands) // 2
        left = self.fold(join, operands[:cut], node, low)
        right = self.fold(join, operands[cut:], node, low + cut)
        return self._min(join(left, right, self._budget), node, low, low + len(operands))

    def _repeat(self, dfa: Dfa, low: int, high: int | None) -> Dfa:
        budget = self._budget
        if high is None:
            rest = operations.star(dfa, budget)
        else:
            optional = operations.union(operations.epsilon(), dfa, budget)
            rest = self._power(optional, high - low)
        return operations.concatenation(self._power(dfa, low), rest, budget) if low else rest

    def _power(self, dfa: Dfa, count: int) -> Dfa:
        if count < 2:
            return dfa if count else operations.epsilon()
        result = half = self._power(dfa, count // 2)
        for factor in [half, dfa][: 1 + count % 2]:
            result = hopcroft(operations.concatenation(result, factor, self._budget), self._budget)
        return result

    def _min(self, dfa: Dfa, node: tree.Expr | None, low: int = 0, high: int = 1) -> Dfa:
        self._budget.spend(100 + 40 * dfa.size)
        minimal = hopcroft(dfa, self._budget)
        if self.steps is not None:
            self.steps.append(Step(node, self._pattern, low, high, dfa, minimal))
        return minimal
