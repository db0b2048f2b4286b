"""Patterns with look-around or lazy repeats, which every engine leaves to `automata.threads`."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cache
from typing import NamedTuple

from lexgen.automata.dfa import Dfa
from lexgen.automata.ordered_nfa import Program
from lexgen.automata.threads import Run
from lexgen.engines.method import Method
from lexgen.engines.problem import Problem
from lexgen.limits import Budget
from lexgen.regex.alphabet import Alphabet
from lexgen.regex.expr import Expr
from lexgen.regex.extended import FirstMatch


class WithThreads(NamedTuple):
    """In a log, after the engine's steps: its DFA, joined with that of the other patterns."""

    dfa: Dfa


def new_program(
    alphabet: Alphabet, method: Method, budget: Budget, groups: Sequence[str] = ()
) -> Program:
    """An empty program, for which `method` builds the operands of set operators."""

    @cache
    def dfa_of(expr: Expr) -> Dfa:
        return method.minimise(method.construct(Problem(alphabet, [expr], [[0]]), budget), budget)

    return Program(alphabet, dfa_of, budget, groups)


def longest_match_runs(patterns: Iterable[tuple[Expr, int]]) -> tuple[Run, ...]:
    """For patterns that compete by length, each given with its first step."""
    unordered, runs = [], []
    for expr, entry in patterns:
        if isinstance(expr, FirstMatch):
            runs.append(Run((entry,), is_ordered=True))
        else:
            unordered.append(entry)
    return (Run(tuple(unordered), is_ordered=False), *runs)
