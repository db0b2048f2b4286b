"""One DFA for all the rules and modes of a spec, each state tagged with what it accepts."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from typing import NamedTuple

from lexgen.automata import operations
from lexgen.automata.dfa import DEAD, Dfa, Log, Tag
from lexgen.automata.threads import ThreadDfa
from lexgen.engines.extended import WithThreads
from lexgen.engines.method import Method
from lexgen.engines.problem import Problem
from lexgen.limits import Budget
from lexgen.regex import expr as tree
from lexgen.regex.alphabet import Alphabet
from lexgen.regex.charset import CharSet
from lexgen.regex.masks import BITS_PER_WORK
from lexgen.rules.model import Branch, Rule, Spec
from lexgen.tables import decisions
from lexgen.tables.decisions import Contexts, Row, Rows
from lexgen.tables.starts import find_starts

SPLIT_END = -1
"""In place of an accept action, in the automata that find where trailing context begins."""
AcceptSet = Row
"""The accept actions of a state, by number, each with the mask of next characters that select it.

Where one character does not decide, a key of `TaggedDfa.look_ahead` stands in place of an action.
"""


class AcceptAction(NamedTuple):
    """A rule, with the way to cut its trailing context off a match. At most one way is set."""

    rule: Rule
    tail_length: int = 0
    head_length: int = 0
    # Where both lengths vary: the index in `Dfa.starts` of an automaton for the token's own text.
    # The next start is that of an automaton for the trailing context, reversed.
    splitter: int | None = None


class Pattern(NamedTuple):
    """One branch of a rule. Of those that match a text and allow what follows, the first wins."""

    rule: Rule
    action: int  # An index into `accept_actions`, or SPLIT_END.
    ahead: int  # The mask of what may follow a match, as in an AcceptSet.
    condition: Row = ()  # If the next character may not be enough to tell: see `conditions`.

    @property
    def first_row(self) -> Row:
        """The decision on the character after a match."""
        return self.condition or ((0, self.ahead),)


@dataclass
class TaggedDfa:
    spec: Spec
    method: Method
    problem: Problem
    patterns: list[Pattern]  # These begin with the problem's patterns, in the same order.
    accept_actions: list[AcceptAction]
    after: list[list[str]]  # Groups of types, of the token before. The first is all the others.
    contexts: Contexts  # Of the text before. A mode has a start for each group and context.
    raw: Dfa  # Before minimising: a tag lists every pattern that matches, the preferred first.
    dfa: Dfa  # Minimal. A tag is an AcceptSet.
    # The last three are for patterns that look more than one character ahead: see decisions.py.
    look_ahead: Rows = field(default_factory=dict)  # A result is an accept action.
    conditions: Rows = field(default_factory=dict)  # Any result says that a pattern matches.
    far_winners: dict[Tag, Row] = field(default_factory=dict)  # As `winners`, by tag.

    @property
    def alphabet(self) -> Alphabet:
        return self.problem.alphabet

    @cached_property
    def anything_next(self) -> int:
        """The mask of every class and of the input's end."""
        return self.alphabet.everything * 2 + 1

    @property
    def starts_per_mode(self) -> int:
        return len(self.after) * len(self.contexts.kinds)

    @cached_property
    def _mode_numbers(self) -> dict[str, int]:
        return {mode: number for number, mode in enumerate(self.spec.modes)}

    def starts_of(self, mode: str, dfa: Dfa) -> list[int]:
        first = self._mode_numbers[mode] * self.starts_per_mode
        return dfa.starts[first : first + self.starts_per_mode]

    def scanning_starts(self, dfa: Dfa) -> list[int]:
        """The starts of all modes, without those that split trailing context."""
        return dfa.starts[: len(self.spec.modes) * self.starts_per_mode]

    def accepted(self, state: int) -> list[tuple[Rule, int]]:
        """The rules that can win in a state of `dfa`, each with what may follow when it does."""
        found = (
            decisions.possible_results(self.dfa.tags[state], self.look_ahead)
            if state != DEAD
            else ()
        )
        return [(self.accept_actions[n].rule, mask) for n, mask in found if n != SPLIT_END]

    def winners(self, tag: Tag) -> list[tuple[Pattern, int]]:
        """The patterns that can win in a state of `raw`, each with what may follow when it does."""
        if tag in self.far_winners:
            return [(self.patterns[number], mask) for number, mask in self.far_winners[tag]]
        found, undecided = [], self.anything_next
        for number in tag:
            pattern = self.patterns[number]
            if won := pattern.ahead & undecided:
                # The shared mask, not an equal copy of it for each of thousands of rules.
                found.append((pattern, pattern.ahead if won == pattern.ahead else won))
                if not (undecided := undecided ^ won):
                    break
        return found


def build_tagged_dfa(
    spec: Spec, method: Method, budget: Budget, log: Log | None = None
) -> TaggedDfa:
    ranked = spec.ranked_rules
    branches = [(rule, branch) for rule, _ in ranked for branch in rule.branches]
    placed = [replace(rule, modes=modes) if rule.inherited else rule for rule, modes in ranked]
    trees = [each for _, branch in branches for each in (branch.expr, branch.exact) if each]
    sets = tree.charsets(trees + [rule.groups.expr for rule in spec.rules if rule.groups])
    sets |= {chars for _, branch in branches for chars in (branch.behind, branch.ahead)}
    alphabet = Alphabet(sets, budget, spec.universe)
    after, contexts, starts, threads = find_starts(
        spec, [(r, branch) for r in placed for branch in r.branches], alphabet, method, budget
    )
    exprs = [tree.EMPTY if branch.exact else branch.expr for _, branch in branches]

    @cache
    def ahead_mask(chars: CharSet, at_end: bool) -> int:
        # Twice, because an accept set will usually store a part of the mask.
        budget.spend(2 * len(alphabet.classes) // BITS_PER_WORK)
        return alphabet.mask_of[chars] | (alphabet.everything + 1 if at_end else 0)

    accept_actions: dict[AcceptAction, int] = {}
    patterns, splitting = [], []
    for rule, branch in branches:
        action = _accept_action(rule, branch, exprs, starts)
        number = accept_actions.setdefault(action, len(accept_actions))
        patterns.append(Pattern(rule, number, ahead_mask(branch.ahead, branch.at_end)))
        if action.splitter is not None:
            splitting += [Pattern(rule, SPLIT_END, alphabet.everything * 2 + 1)] * 2
    patterns += splitting

    problem = Problem(alphabet, exprs, starts)
    raw = method.construct(problem, budget, log)
    actions = list(accept_actions)
    tagged = TaggedDfa(spec, method, problem, patterns, actions, after, contexts, raw, raw)
    if threads:
        _add_threads(tagged, threads, budget)
        if log is not None:
            log.append(WithThreads(tagged.raw))
    tagged.dfa = method.minimise(_with_accept_sets(tagged, budget), budget, log)
    return tagged


def _accept_action(
    rule: Rule, branch: Branch, exprs: list[tree.Expr], starts: list[list[int]]
) -> AcceptAction:
    """Where head and tail both vary in length, each is added as a pattern with its own start."""
    if branch.head is None or branch.tail is None:
        return AcceptAction(rule)
    if (length := tree.fixed_length(branch.tail)) is not None:
        return AcceptAction(rule, tail_length=length)
    if (length := tree.fixed_length(branch.head)) is not None:
        return AcceptAction(rule, head_length=length)
    starts += [[len(exprs)], [len(exprs) + 1]]
    exprs += [branch.head, tree.reverse(branch.tail)]
    return AcceptAction(rule, splitter=len(starts) - 2)


def _add_threads(tagged: TaggedDfa, threads: ThreadDfa, budget: Budget) -> None:
    """Join the two DFAs. A branch becomes a pattern for each condition on which it matches."""
    patterns = tagged.patterns
    rows = decisions.condition_rows(threads.conditions, tagged.alphabet.everything, budget)
    ranks = list(range(len(patterns)))

    @cache
    def pattern_number(branch: int, condition: int) -> int:
        row = rows.first[condition]
        ahead = sum(mask for _, mask in row)
        needs_more = row[0][0] < 0  # The next character may lead to another row, not to a result.
        patterns.append(patterns[branch]._replace(ahead=ahead, condition=row if needs_more else ()))
        ranks.append(branch)
        return len(patterns) - 1

    def joined(one: Tag, other: Tag) -> Tag:
        return tuple(sorted(one + other, key=ranks.__getitem__))

    dfa = threads.dfa._replace(
        starts=threads.dfa.starts + [DEAD] * (len(tagged.raw.starts) - len(threads.dfa.starts)),
        tags=[tuple(pattern_number(*pair) for pair in tag) for tag in threads.dfa.tags],
    )
    tagged.conditions = rows.rows
    is_alone = tagged.spec.is_first_match
    tagged.raw = dfa if is_alone else operations.product(tagged.raw, dfa, joined, budget)


def _decide_far_ahead(tagged: TaggedDfa, budget: Budget) -> dict[Tag, AcceptSet]:
    """The accept sets of the tags for which the next character may not be enough."""
    patterns = tagged.patterns
    tags = [tag for tag in set(tagged.raw.tags) if any(patterns[n].condition for n in tag)]

    def decide(results: list[int]) -> decisions.Decisions:
        lists = [[(results[n], patterns[n].first_row) for n in tag] for tag in tags]
        everything = tagged.alphabet.everything
        return decisions.first_that_holds(lists, tagged.conditions, everything, budget)

    first, rows = decide(list(range(len(patterns))))
    for tag, row in zip(tags, first, strict=True):
        budget.spend(len(row) * len(rows) // 4)
        tagged.far_winners[tag] = decisions.possible_results(row, rows)
    first, tagged.look_ahead = decide([pattern.action for pattern in patterns])
    return dict(zip(tags, first, strict=True))


def _with_accept_sets(tagged: TaggedDfa, budget: Budget) -> Dfa:
    """The DFA `raw`, with each tag reduced to the actions of the patterns that win."""
    far = _decide_far_ahead(tagged, budget) if tagged.conditions else {}

    @cache
    def accept_set(tag: Tag) -> AcceptSet:
        if tag in far:
            return far[tag]
        masks: dict[int, int] = {}
        for pattern, mask in tagged.winners(tag):
            action = pattern.action
            masks[action] = masks[action] | mask if action in masks else mask
        return tuple(sorted(masks.items()))

    return tagged.raw._replace(tags=list(map(accept_set, tagged.raw.tags)))
