"""Right-linear grammars, and the expression that one stands for."""

from __future__ import annotations

from typing import NamedTuple

from lexgen.limits import MAX_NESTING, MAX_PATTERN_SIZE, Budget, OverBudget
from lexgen.regex import expr as tree
from lexgen.regex.charset import CharSet
from lexgen.regex.expr import Expr


class Production(NamedTuple):
    """`head -> terminals tail`. Nonterminals are numbers."""

    head: int
    terminals: tuple[CharSet, ...]
    tail: int | None


class Grammar(NamedTuple):
    """Nonterminal 0 is the start symbol."""

    names: list[str]
    productions: list[Production]


def grammar_as_expr(grammar: Grammar, budget: Budget) -> Expr:
    """Eliminate the nonterminals one by one, by Arden's rule: A = xA | y gives A = x*y."""
    entry = len(grammar.names)
    bodies: list[dict[int | None, Expr]] = [{} for _ in range(entry + 1)]
    users: list[set[int]] = [set() for _ in range(entry)]

    def add(head: int, expr: Expr, tail: int | None) -> None:
        joined = bodies[head][tail] = tree.union([bodies[head].get(tail, tree.EMPTY), expr])
        budget.spend(20 + 4 * (len(joined.items) + len(expr.items)))
        if joined.size > MAX_PATTERN_SIZE or joined.depth > MAX_NESTING:
            raise OverBudget("too-much-work", budget.max_work)
        if tail is not None:
            users[tail].add(head)

    add(entry, tree.EPSILON, 0)
    for head, terminals, tail in grammar.productions:
        add(head, tree.concat(map(tree.one_of, terminals)), tail)
    for gone in reversed(range(entry)):
        loop = tree.repeat(bodies[gone].pop(gone, tree.EMPTY), 0, None)
        for user in sorted(users[gone]):
            if user < gone or user == entry:
                before = bodies[user].pop(gone)
                for tail, body in bodies[gone].items():
                    add(user, tree.concat([before, loop, body]), tail)
    return bodies[entry].get(None, tree.EMPTY)
