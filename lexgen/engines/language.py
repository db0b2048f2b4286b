"""The minimal DFA of one language, given as a regex or as a regular grammar."""

from __future__ import annotations

from functools import cache
from typing import NamedTuple

from lexgen.automata import operations
from lexgen.automata.dfa import DEAD, Dfa, Log
from lexgen.automata.threads import Threads
from lexgen.automata.witnesses import Witnesses
from lexgen.engines.extended import WithThreads, longest_match_runs, new_program
from lexgen.engines.method import Method
from lexgen.engines.problem import Problem
from lexgen.limits import Budget
from lexgen.regex.alphabet import Alphabet
from lexgen.regex.expr import Expr, charsets, choices, union
from lexgen.regex.extended import has_no_extensions
from lexgen.regex.grammar import Grammar, grammar_as_expr
from lexgen.regex.masks import bits


class Language(NamedTuple):
    problem: Problem
    raw: Dfa  # As the engine made it.
    dfa: Dfa  # Minimal.

    @property
    def alphabet(self) -> Alphabet:
        return self.problem.alphabet

    def accepts(self, text: str) -> bool:
        state = self.dfa.starts[0]
        for char in text:
            state = self.dfa.step(state, self.alphabet.class_of(char))
        return state != DEAD and bool(self.dfa.tags[state])


def build_language(
    given: Expr | Grammar, method: Method, budget: Budget, log: Log | None = None
) -> Language:
    extended: list[Expr] = []
    if isinstance(given, Grammar):
        sets = {chars for production in given.productions for chars in production.terminals}
        alphabet = Alphabet(sets, budget)
        if method.engine == "items":
            problem = Problem(alphabet, [], [[0]], given)
        else:
            problem = Problem(alphabet, [grammar_as_expr(given, budget)], [[0]])
    else:
        extended = [each for each in choices(given) if not has_no_extensions(each)]
        for_engine = union(filter(has_no_extensions, choices(given))) if extended else given
        problem = Problem(Alphabet(charsets([given]), budget), [for_engine], [[0]])
    others = extended and _whole_matches(extended, problem.alphabet, method, budget)
    raw = method.construct(problem, budget, log)
    if others:
        raw = operations.union(raw, others, budget)
        if log is not None:
            log.append(WithThreads(raw))
    return Language(problem, raw, method.minimise(raw, budget, log))


def _whole_matches(exprs: list[Expr], alphabet: Alphabet, method: Method, budget: Budget) -> Dfa:
    """The texts that one of `exprs` matches, when nothing stands before or after them."""
    program = new_program(alphabet, method, budget)
    runs = longest_match_runs([(expr, program.add(expr, 0)) for expr in exprs])
    threads = Threads(program, budget)
    dfa, conditions = threads.build([(threads.at_input_start, runs)])
    accepting = (any(conditions.tags[state] for _, state in tag) for tag in dfa.tags)
    return dfa._replace(tags=[operations.ACCEPT if each else () for each in accepting])


def shortest_difference(
    first: Language, second: Language, budget: Budget
) -> tuple[str, bool] | None:
    """A shortest text that is in only one of the two, and whether that one is the first."""
    alphabet = Alphabet(first.alphabet.classes + second.alphabet.classes, budget)
    differing = operations.product(
        _refined(alphabet, first),
        _refined(alphabet, second),
        lambda one, other: () if one == other else (bool(one),),
        budget,
    )
    witnesses = Witnesses(differing, alphabet)
    state = next((state for state in witnesses.states if differing.tags[state]), None)
    return None if state is None else (witnesses.text(state), differing.tags[state][0])


def _refined(finer: Alphabet, language: Language) -> Dfa:
    """The same DFA, over an alphabet that has split its classes further."""
    parts = [finer.mask_of[chars] for chars in language.alphabet.classes]
    split = cache(lambda mask: sum(parts[number] for number in bits(mask)))
    edges = [{to: split(mask) for to, mask in row.items()} for row in language.dfa.edges]
    return language.dfa._replace(edges=edges)
