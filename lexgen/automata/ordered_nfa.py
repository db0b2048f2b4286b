"""An NFA whose choices are ordered as `re` tries them, with look-around and groups."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from lexgen.automata.dfa import DEAD, Dfa
from lexgen.diagnostics import Span
from lexgen.limits import Budget
from lexgen.regex import expr as tree
from lexgen.regex.alphabet import Alphabet
from lexgen.regex.expr import Expr
from lexgen.regex.extended import (
    Extension,
    Group,
    LazyRepeat,
    LookAround,
    LookBehind,
    reach_behind,
    width,
)
from lexgen.regex.masks import operation_cost

HOLDS, FAILS = 0, 1
"""The step that ends the item of every look-around, and a step that leads nowhere."""


class Step(NamedTuple):
    """One instruction of a program. Its kind says what `value` means.

    symbols: read a class of the mask `value`.
    split: try the targets in order.
    save: store the input position in slot `value`, as the start or end of a group.
    match: pattern number `value` has matched.
    ahead, behind: go on if the look-around whose first step is `value` matches here. If `wanted`
        is false, go on if it does not.
    """

    kind: str
    targets: tuple[int, ...] = ()
    value: int = 0
    wanted: bool = True


class Program:
    """Patterns compiled to steps, as for Pike's virtual machine. `threads.py` makes a DFA of it.

    No cycle of steps reads nothing, so the first path that a depth-first search finds to a step is
    the one that `re` prefers. `dfa_of` builds the minimal DFA of an operand of `&`, `-` or `~`.
    Only the groups that `groups` names get `save` steps.
    """

    def __init__(
        self,
        alphabet: Alphabet,
        dfa_of: Callable[[Expr], Dfa],
        budget: Budget,
        groups: Sequence[str] = (),
    ) -> None:
        self.alphabet = alphabet
        self.steps = [Step("match", value=-1), Step("split")]
        self.behind: dict[int, int] = {}  # The width of each look-behind, by its first step.
        # Where each look-behind is written, by its pattern's index in `entries` and its first step.
        self.spans: dict[tuple[int, int], Span] = {}
        self.reach = 0  # The furthest that a look-behind looks back, counting those inside it.
        self.entries: list[int] = []  # Each pattern's first step.
        self._dfa_of = dfa_of
        self._budget = budget
        self._slots = {name: 2 * number for number, name in enumerate(groups)}
        self._numbers: dict[Step, int] = {}
        self._entries: dict[tuple[Expr, int, int], int] = {}
        self._loops: dict[tuple[Expr, int], int] = {}

    def add(self, expr: Expr, number: int) -> int:
        """Compile pattern number `number`, and give its first step."""
        end = self._shared(Step("match", value=number))
        self.entries.append(self._compile(expr, end, end))
        return self.entries[-1]

    def _new(self, step: Step) -> int:
        self._budget.spend(8 + operation_cost(step.value))
        self.steps.append(step)
        return len(self.steps) - 1

    def _shared(self, step: Step) -> int:
        if step not in self._numbers:
            self._numbers[step] = self._new(step)
        return self._numbers[step]

    def _compile(self, expr: Expr, if_empty: int, after: int) -> int:
        """The first step of `expr`, which goes on at `after`, or at `if_empty` if it read nothing.

        The two differ inside a repeat, because `re` leaves a repeat after an empty iteration.
        """
        key = (expr, if_empty if expr.nullable else after, after)
        if key not in self._entries:
            self._budget.spend(4)
            self._entries[key] = self._node(*key)
        return self._entries[key]

    def _node(self, expr: Expr, if_empty: int, after: int) -> int:
        if isinstance(expr, tree.Chars):
            return self._shared(Step("symbols", (after,), self.alphabet.mask_of[expr.chars]))
        if isinstance(expr, tree.Union):
            choices = [self._compile(item, if_empty, after) for item in expr.items]
            return self._shared(Step("split", tuple(choices)))
        if isinstance(expr, tree.Repeat | LazyRepeat):
            return self._repeat(expr, if_empty, after)
        if isinstance(expr, LookAround):
            first, kind = self._compile(expr.item, HOLDS, HOLDS), "ahead"
            if isinstance(expr, LookBehind):
                self.behind[first], kind = width(expr.item) or 0, "behind"
                self.reach = max(self.reach, reach_behind(expr))
                if expr.span:
                    self.spans[len(self.entries), first] = expr.span
            return self._shared(Step(kind, (if_empty,), first, expr.wanted))
        if isinstance(expr, Group) and (slot := self._slots.get(expr.name)) is not None:
            ends = [self._shared(Step("save", (end,), slot + 1)) for end in (if_empty, after)]
            return self._shared(Step("save", (self._compile(expr.item, *ends),), slot))
        if isinstance(expr, tree.Concat | Extension):
            return self._sequence(expr.items, if_empty, after)
        return self._set_operation(expr, if_empty, after)

    def _sequence(self, items: Sequence[Expr], if_empty: int, after: int) -> int:
        for item in reversed(items):
            if_empty, after = (
                self._compile(item, if_empty, after),
                self._compile(item, after, after),
            )
        return if_empty

    def _repeat(self, expr: tree.Repeat | LazyRepeat, if_empty: int, after: int) -> int:
        item = expr.items[0]

        def iteration(leave: int, again: int) -> Step:
            targets = (self._compile(item, leave, again), leave)
            return Step("split", targets[::-1] if isinstance(expr, LazyRepeat) else targets)

        first, later = if_empty, after  # Where the optional iterations begin.
        if expr.high is None:
            if (expr, after) not in self._loops:
                loop = self._loops[expr, after] = self._new(Step("split"))
                self.steps[loop] = iteration(after, loop)
            later = self._loops[expr, after]
            first = later if if_empty == after else self._shared(iteration(if_empty, later))
        elif expr.high > expr.low:
            for _ in range(expr.high - expr.low - 1):
                later = self._shared(iteration(after, later))
            first, later = (self._shared(iteration(end, later)) for end in (if_empty, after))
        return self._sequence([item] * expr.low, first, later)

    def _set_operation(self, expr: Expr, if_empty: int, after: int) -> int:
        """Compile `&`, `-` or `~`: the product of the first operand's steps and a DFA of the rest.

        So the first operand alone decides the order of choices, and the groups.
        """
        first, *others = expr.items
        if isinstance(expr, tree.Complement) or isinstance(first, tree.Complement):
            first, others = tree.ANY_TEXT, [expr]
        dfa = self._dfa_of(tree.intersection(others) if len(others) > 1 else others[0])
        ends = {self._new(Step("split")): end for end in (if_empty, after)}
        numbers: dict[tuple[int, int], int] = {}
        pairs: list[tuple[int, int]] = []

        def paired(step: int, state: int) -> int:
            if state == DEAD or step in ends:
                return ends[step] if state != DEAD and dfa.tags[state] else FAILS
            if (step, state) not in numbers:
                numbers[step, state] = self._new(Step("split"))
                pairs.append((step, state))
            return numbers[step, state]

        entry = paired(self._compile(first, *ends), dfa.starts[0])
        for number, state in pairs:
            step = self.steps[number]
            if step.kind == "symbols":
                self._budget.spend(len(dfa.edges[state]))
                reads = [
                    Step("symbols", (paired(step.targets[0], target),), shared)
                    for target, mask in dfa.edges[state].items()
                    if (shared := mask & step.value)
                ]
                step = reads[0] if len(reads) == 1 else Step("split", (*map(self._shared, reads),))
            else:
                step = step._replace(targets=tuple(paired(to, state) for to in step.targets))
            self.steps[numbers[number, state]] = step
        return entry
