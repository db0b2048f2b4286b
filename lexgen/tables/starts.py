"""The start states of a mode: one for each kind of token, and of text, that can come before.

Flex has two start states for each start condition, because of `^`. Here a mode may have more.
`after` and `not_after` divide the previous token's types into *groups*. `^`, `\\b` and look-behind
divide the text before the token into *contexts*. For a *history*, see `automata.threads`.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from lexgen.automata.dfa import Dfa
from lexgen.automata.threads import Run, ThreadDfa, Threads
from lexgen.engines.extended import longest_match_runs, new_program
from lexgen.engines.method import Method
from lexgen.limits import Budget
from lexgen.regex.alphabet import Alphabet
from lexgen.regex.masks import partition
from lexgen.rules.model import Branch, Rule, Spec
from lexgen.tables.decisions import Contexts, contexts_behind


class Starts(NamedTuple):
    """Both `for_engine` and `threads` have a start for each mode, group of types and context."""

    after: list[list[str]]  # Types that no `after` tells apart. The first group is all the others.
    contexts: Contexts
    for_engine: list[list[int]]  # The branches that an engine is to match, by number.
    threads: ThreadDfa | None  # Matches the other branches.


def find_starts(
    spec: Spec,
    branches: Sequence[tuple[Rule, Branch]],
    alphabet: Alphabet,
    method: Method,
    budget: Budget,
) -> Starts:
    after = _type_groups(spec)
    active = _active_branches(spec, branches, after, budget)
    behind = [alphabet.mask_of[chars] for chars in {branch.behind for _, branch in branches}]
    blocks = [block for block, _ in partition((alphabet.everything, *behind), budget)]

    threads, histories, labels, behind_budget = None, Dfa([0], [{}], [()]), [0], budget
    if any(branch.exact for _, branch in branches):
        threads, histories, behind_budget = _thread_dfa(
            spec, branches, active, alphabet, method, budget
        )
        # Histories with the same start states are alike. The first of them is their label.
        starts, count = threads.dfa.starts, len(threads.dfa.starts) // len(active)
        first: dict[tuple[int, ...], int] = {}
        labels = [first.setdefault(tuple(starts[at::count]), at) for at in range(count)]
    contexts = contexts_behind(blocks, histories, labels, alphabet, behind_budget)

    budget.spend(len(contexts.kinds) * (5 * len(active) + sum(map(len, active)) // 4))
    allowed = [0 if branch.exact else alphabet.mask_of[branch.behind] for _, branch in branches]
    for_engine = [
        [number for number in numbers if allowed[number] & block]
        for numbers in active
        for block, _ in contexts.kinds
    ]
    if threads:
        chosen = [
            threads.dfa.starts[index * len(labels) + label]
            for index in range(len(active))
            for _, label in contexts.kinds
        ]
        threads = threads._replace(dfa=threads.dfa._replace(starts=chosen))
    return Starts(after, contexts, for_engine, threads)


def _type_groups(spec: Spec) -> list[list[str]]:
    lists_with: dict[str, list[int]] = {}
    lists = (each for rule in spec.rules for each in (rule.actions.after, rule.actions.not_after))
    for number, words in enumerate(lists):
        for word in words:
            lists_with.setdefault(word.text, []).append(number)
    groups: dict[tuple[int, ...], list[str]] = {(): []}
    for name, numbers in lists_with.items():
        groups.setdefault(tuple(numbers), []).append(name)
    return list(groups.values())


def _active_branches(
    spec: Spec, branches: Sequence[tuple[Rule, Branch]], after: list[list[str]], budget: Budget
) -> list[list[int]]:
    """For each mode and group of types, the branches that take part, the preferred ones first."""
    budget.spend(len(after) * (len(spec.modes) + sum(len(rule.modes) for rule, _ in branches)))
    by_mode: dict[str, list[list[int]]] = {mode: [[] for _ in after] for mode in spec.modes}
    for number, (rule, _) in enumerate(branches):
        budget.spend(len(after) * len(rule.actions.after + rule.actions.not_after) // 4)
        for index, types in enumerate(after):
            if rule.actions.may_follow(types[0] if types else None):
                for mode in rule.modes:
                    by_mode[mode][index].append(number)
    for mode, ranks in spec.ranks.items():
        for numbers in by_mode[mode]:
            numbers.sort(key={n: ranks[branches[n][0]] for n in numbers}.__getitem__)
    return [numbers for groups in by_mode.values() for numbers in groups]


def _thread_dfa(
    spec: Spec,
    branches: Sequence[tuple[Rule, Branch]],
    active: list[list[int]],
    alphabet: Alphabet,
    method: Method,
    budget: Budget,
) -> tuple[ThreadDfa, Dfa, Budget]:
    """The DFA of the branches that no engine matches, with a start for each of `active` and each
    history. Also the DFA of the histories, and the budget for look-behind.
    """
    program = new_program(alphabet, method, budget)
    patterns = {
        number: (branch.exact, program.add(branch.exact, number))
        for number, (_, branch) in enumerate(branches)
        if branch.exact
    }

    def runs_of(numbers: list[int]) -> tuple[Run, ...]:
        chosen = [patterns[number] for number in numbers if number in patterns]
        if spec.is_first_match:
            return (Run(tuple(entry for _, entry in chosen), is_ordered=True),)
        return longest_match_runs(chosen)

    threads = Threads(program, budget)
    forwards, histories = threads.histories()
    budget.spend(len(histories) * (5 * len(active) + sum(map(len, active)) // 4))
    starts = [(history, runs) for runs in map(runs_of, active) for history in histories]
    return threads.build(starts), forwards, threads.behind_budget
