"""Watson's algorithm 3.3: right derivatives with reversed edges, then one subset construction.

The right derivatives of a pattern are the states of a DFA that reads backwards. Turned round it
is an NFA that starts at the nullable derivatives and accepts at the pattern itself. The subsets
of a reversed DFA are minimal, which saves the first reversal and the first subset construction
of Brzozowski's minimiser.
"""

from __future__ import annotations

from typing import NamedTuple

from lexgen.automata.dfa import Dfa, Log, Tag, explore
from lexgen.automata.nfa import Nfa, States, determinise, reversal
from lexgen.engines.problem import Problem
from lexgen.engines.terms import Term, Terms
from lexgen.limits import Budget

# Each start has derivatives of its own: sharing one would let it accept another start's patterns.
StartAndTerm = tuple[int, Term]


class BrzozowskiRun(NamedTuple):
    terms: Terms
    backwards: Dfa
    derivatives: list[StartAndTerm]
    nfa: Nfa
    dfa: Dfa
    subsets: list[States]


def build(problem: Problem, budget: Budget, log: Log | None) -> Dfa:
    terms = Terms(problem.alphabet, budget, from_right=True)

    def moves(key: StartAndTerm) -> list[tuple[StartAndTerm, int]]:
        return [((key[0], derived), mask) for derived, mask in terms.derivatives(key[1]) if mask]

    def tag(key: StartAndTerm) -> Tag:
        return (key[0],) if terms.nullable[key[1]] else ()

    wanted = [(start, number) for start, numbers in enumerate(problem.starts) for number in numbers]
    roots = [(start, terms.of(problem.patterns[number])) for start, number in wanted]
    backwards, derivatives = explore(roots, moves, tag, budget)

    nfa = reversal(backwards, len(problem.starts), [number for _, number in wanted])
    dfa, subsets = determinise(nfa, budget)
    if log is not None:
        log.append(BrzozowskiRun(terms, backwards, derivatives, nfa, dfa, list(subsets)))
    return dfa
