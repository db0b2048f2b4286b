"""Thompson's ε-NFA, then subsets of its states, each closed under ε."""

from __future__ import annotations

from typing import NamedTuple

from lexgen.automata.dfa import Dfa, Log
from lexgen.automata.nfa import Nfa, States, determinise
from lexgen.engines.embedding import Embedder
from lexgen.engines.problem import Problem
from lexgen.limits import Budget
from lexgen.regex import expr as tree


class ThompsonRun(NamedTuple):
    nfa: Nfa
    dfa: Dfa
    subsets: list[States]


def build(problem: Problem, budget: Budget, log: Log | None) -> Dfa:
    builder = _Builder(problem, budget)
    nfa, entries = builder.nfa, []
    for number, pattern in enumerate(problem.patterns):
        entries.append(nfa.add_state())
        nfa.accepts[builder.fragment(pattern, entries[-1])] = (number,)
    nfa.starts = [tuple(entries[number] for number in start) for start in problem.starts]
    dfa, subsets = determinise(nfa, budget)
    if log is not None:
        log.append(ThompsonRun(nfa, dfa, list(subsets)))
    return dfa


class _Builder:
    def __init__(self, problem: Problem, budget: Budget) -> None:
        self.nfa = Nfa()
        self._mask_of = problem.alphabet.mask_of
        self._embedder = Embedder(build, problem.alphabet, budget)
        self._budget = budget

    def fragment(self, expr: tree.Expr, entry: int) -> int:
        """Build `expr` from the state `entry`, and give its exit.

        No edge of a fragment enters its entry or leaves its exit, so one fragment's exit can be
        the next one's entry.
        """
        self._budget.spend(25)
        if isinstance(expr, tree.Chars):
            exit_state = self.nfa.add_state()
            self.nfa.moves[entry].append((self._mask_of[expr.chars], (exit_state,)))
            return exit_state
        if isinstance(expr, tree.Concat):
            for item in expr.items:
                entry = self.fragment(item, entry)
            return entry if expr.items else self._after([entry])
        if isinstance(expr, tree.Union):
            return self._after([self.fragment(item, self._after([entry])) for item in expr.items])
        if isinstance(expr, tree.Repeat):
            return self._repeat(expr, entry)
        return self._embed(expr, entry)

    def _repeat(self, expr: tree.Repeat, entry: int) -> int:
        may_stop = []
        inner = entry
        for copy in range(expr.copies):
            if copy >= expr.low:
                may_stop.append(entry)
            loops = expr.high is None and copy == expr.copies - 1
            inner = self._after([entry]) if loops or copy >= expr.low else entry
            entry = self.fragment(expr.items[0], inner)
        if expr.high is None:
            self._link(entry, inner)
        return self._after([*may_stop, entry])

    def _embed(self, expr: tree.Expr, entry: int) -> int:
        dfa = self._embedder.dfa(expr)
        states = [self.nfa.add_state() for _ in dfa.edges]
        for state, edges in zip(states, dfa.edges, strict=True):
            self.nfa.moves[state] = [(mask, (states[target],)) for target, mask in edges.items()]
        if states:
            self._link(entry, states[0])
        return self._after([state for state, tag in zip(states, dfa.tags, strict=True) if tag])

    def _after(self, sources: list[int]) -> int:
        """A new state, which each source reaches by an ε-edge."""
        state = self.nfa.add_state()
        for source in sources:
            self._link(source, state)
        return state

    def _link(self, source: int, target: int) -> None:
        self.nfa.empty_moves.setdefault(source, []).append(target)
