"""The one automaton of a spec: all rules, all modes, and the winner in each state."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

from lexgen.automata.dfa import Dfa, Log, Tag
from lexgen.engines.method import Method
from lexgen.engines.problem import Problem
from lexgen.limits import Budget
from lexgen.regex import expr as tree
from lexgen.regex.alphabet import Alphabet, partition
from lexgen.spec.model import Branch, Rule, Spec

FOUND = -1
"""The outcome in the small automata that split a head from its trailing context."""
Verdict = tuple[tuple[int, int], ...]
"""A state's outcomes, each with the mask of what may come next for it to win.

The bit above the alphabet's last class stands for the end of the input.
"""


class Outcome(NamedTuple):
    """A rule, with the way to cut its trailing context off a match. At most one way is set."""

    rule: Rule
    tail_length: int = 0
    head_length: int = 0
    splitter: int | None = None  # The index of the head's start. The reversed tail's is next.


class Entrant(NamedTuple):
    """One of the patterns that compete in the automaton. The first that fits is the winner."""

    rule: Rule
    outcome: int
    ahead: int


@dataclass
class Machine:
    spec: Spec
    problem: Problem
    entrants: list[Entrant]  # They are the first of the problem's patterns.
    outcomes: list[Outcome]
    contexts: list[int]  # Masks of the character before a token. Each mode has a start for each.
    raw: Dfa  # As the engine made it: a tag lists every pattern that matches.
    dfa: Dfa  # Minimal. A tag is a Verdict.

    @property
    def alphabet(self) -> Alphabet:
        return self.problem.alphabet

    @property
    def anything_next(self) -> int:
        return self.alphabet.everything * 2 + 1

    def starts_of(self, mode: str, dfa: Dfa) -> list[int]:
        first = list(self.spec.modes).index(mode) * len(self.contexts)
        return dfa.starts[first : first + len(self.contexts)]

    def scanning_starts(self, dfa: Dfa) -> list[int]:
        """The starts of all modes, without those that split trailing context."""
        return dfa.starts[: len(self.spec.modes) * len(self.contexts)]

    def winners(self, tag: Tag) -> list[tuple[Entrant, int]]:
        """Who wins in a raw state, each with the mask of what may come next."""
        found, undecided = [], self.anything_next
        for number in tag:
            entrant = self.entrants[number]
            if won := entrant.ahead & undecided:
                found.append((entrant, won))
                undecided ^= won
        return found


def build_machine(spec: Spec, method: Method, budget: Budget, log: Log | None = None) -> Machine:
    branches = [(rule, branch) for rule in spec.ranked_rules for branch in rule.branches]
    sets = tree.charsets(branch.expr for _, branch in branches)
    sets |= {chars for _, branch in branches for chars in (branch.behind, branch.ahead)}
    alphabet = Alphabet(sets, budget, spec.universe)

    behind = sorted({alphabet.mask_of[branch.behind] for _, branch in branches})
    contexts = [block for block, _ in partition((alphabet.everything, *behind))]
    budget.spend(5 * len(spec.modes) * len(contexts) + sum(len(r.modes) for r, _ in branches))
    patterns = [branch.expr for _, branch in branches]
    by_mode: dict[str, list[list[int]]] = {mode: [[] for _ in contexts] for mode in spec.modes}
    for number, (rule, branch) in enumerate(branches):
        for mode in rule.modes:
            for start, context in zip(by_mode[mode], contexts, strict=True):
                if alphabet.mask_of[branch.behind] & context:
                    start.append(number)
    starts = [start for group in by_mode.values() for start in group]

    outcomes: dict[Outcome, int] = {}
    entrants = []
    for rule, branch in branches:
        outcome = outcomes.setdefault(_outcome(rule, branch, patterns, starts), len(outcomes))
        ahead = alphabet.mask_of[branch.ahead] | branch.at_end * (alphabet.everything + 1)
        entrants.append(Entrant(rule, outcome, ahead))

    problem = Problem(alphabet, patterns, starts)
    raw = method.construct(problem, budget, log)
    machine = Machine(spec, problem, entrants, list(outcomes), contexts, raw, raw)
    machine.dfa = method.minimise(_decided(machine), budget, log)
    return machine


def _outcome(
    rule: Rule, branch: Branch, patterns: list[tree.Expr], starts: list[list[int]]
) -> Outcome:
    """Where head and tail both vary in length, each is added as a pattern with its own start."""
    if branch.head is None or branch.tail is None:
        return Outcome(rule)
    if (length := tree.fixed_length(branch.tail)) is not None:
        return Outcome(rule, tail_length=length)
    if (length := tree.fixed_length(branch.head)) is not None:
        return Outcome(rule, head_length=length)
    starts += [[len(patterns)], [len(patterns) + 1]]
    patterns += [branch.head, tree.reverse(branch.tail)]
    return Outcome(rule, splitter=len(starts) - 2)


def _decided(machine: Machine) -> Dfa:
    @cache
    def verdict(tag: Tag) -> Verdict:
        if tag and tag[0] >= len(machine.entrants):
            return ((FOUND, machine.anything_next),)
        masks: dict[int, int] = {}
        for entrant, mask in machine.winners(tag):
            masks[entrant.outcome] = masks.get(entrant.outcome, 0) | mask
        return tuple(sorted(masks.items()))

    return machine.raw._replace(tags=list(map(verdict, machine.raw.tags)))
