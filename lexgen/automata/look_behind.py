"""Look-behind in a DFA: what a state has to remember of the text before it.

A DFA cannot read backwards. So a look-behind's pattern is matched forwards, from every place in
the input, and each such match in progress is an *attempt*. Its *age* is the number of characters
that it has read. A look-behind of width 3 is answered by the attempt of age 3. A DFA state holds
the attempts that are still alive, which `threads.py` calls its history.

To hold them all can take a state for each subset of them: 2 ** 31 for `(?<=a.{30})`. Most are
never asked about. If that look-behind starts a pattern, only the attempt that ends at the token's
start matters. So this module finds, for each step of a program, which attempts the steps from
there on can ask about, and a state remembers only those.

A set of attempts is an integer. A *slot* is the bit for one look-behind at one age, and a shift by
`stride` makes all the attempts one character older or younger. The bit above a slot is set if a
younger attempt may be asked about even when this one matches. It is clear in `((?<!^.{72}).)+`,
because the first attempt that matches ends the repeat.
"""

from __future__ import annotations

from collections.abc import Callable
from heapq import heappop, heappush

from lexgen.automata.ordered_nfa import Program
from lexgen.diagnostics import Span
from lexgen.limits import LOOK_BEHIND_WORK_PER_STATE, MAX_STATES, Budget, OverBudget
from lexgen.regex.masks import BITS_PER_WORK

_WORK_PER_SLOT = 200


class Slots:
    """The slots of a program's look-behinds. A look-behind is known by its first step.

    `firsts` gives the look-behind for each slot of age 0, and `answer` the slot at which each
    look-behind is answered. Three sets of slots: `new` has age 0, `answers` those of `answer`,
    and `reading` the ages below those. `needs` has a set for each step.
    """

    def __init__(self, program: Program, budget: Budget) -> None:
        self.firsts = {2 * index: first for index, first in enumerate(program.behind)}
        self.stride = stride = 2 * len(self.firsts)  # From one age to the next.
        budget.spend(3 * stride * stride * (program.reach + 1) // BITS_PER_WORK)
        self._every_age = sum(1 << age * stride for age in range(program.reach + 1))
        self.answer = {at: slot + stride * program.behind[at] for slot, at in self.firsts.items()}
        self.new = sum(1 << slot for slot in self.firsts)
        self.answers = sum(3 << slot for slot in self.answer.values())
        self.reading = sum(3 * self._ages(at, program.behind[at], 0) for at in program.behind)
        self.needs = self._find_needs(program, budget)

    def asked(self, step: int, first: int) -> int:
        """How many attempts at the look-behind `first` the steps from `step` on can ask about."""
        width = self.answer[first] // self.stride
        return (self.needs[step] & self._ages(first, width + 1, 0)).bit_count()

    def _ages(self, first: int, count: int, youngest: int) -> int:
        """The slots of a look-behind at `count` ages in a row."""
        ones = self._every_age & (1 << count * self.stride) - 1
        return ones << youngest * self.stride + self.answer[first] % self.stride

    def _find_needs(self, program: Program, budget: Budget) -> list[int]:
        """For each step, the attempts begun so far that the steps from there on can ask about.

        This is a backward data-flow analysis. A need includes the answers that inner look-behinds
        have already given, which count as ages above their widths.
        """
        # An attempt that has yet to begin has an age below 0. Such ages are kept until the last
        # line, because an attempt at an outer look-behind begins earlier and brings them above 0.
        zero = program.reach * self.stride
        needs = [0] * len(program.steps)
        # For each step: (a step that inherits its needs, the change in age, a bit not inherited).
        sources: list[list[tuple[int, int, int]]] = [[] for _ in needs]
        pending = []
        for number, (kind, targets, value, wanted) in enumerate(program.steps if self.new else ()):
            width, stopped = 0, 0
            if kind == "behind":
                width, slot = program.behind[value], 1 << zero + self.answer[value]
                needs[number] = slot | 2 * self._ages(value, width, width + 1) << zero
                stopped = 0 if wanted else 2 * slot
                pending.append(number)
            if kind in ("ahead", "behind"):
                sources[value].append((number, width, 0))
            for target in targets:
                sources[target].append((number, -(kind == "symbols"), stopped))
        while pending:
            # Lowest first: that settles a loop before the steps that lead to it.
            need = needs[number := heappop(pending)]
            budget.spend(len(sources[number]) * (3 + need.bit_length() // BITS_PER_WORK))
            for source, older, stopped in sources[number]:
                aged = need << older * self.stride if older >= 0 else need >> self.stride
                if fresh := aged & ~(needs[source] | stopped):
                    needs[source] |= fresh
                    heappush(pending, source)
        return [need >> zero for need in needs]


class LookBehindOverBudget(OverBudget):
    def __init__(self, budget: Budget, span: Span) -> None:
        super().__init__("too-much-work", budget)
        self.span = span


class LookBehindBudget(Budget):
    """A second, lower limit on the part of `whole` that is spent on the histories of look-behinds.

    That work is either slight or exponential in a look-behind's width. So a low limit refuses
    little that could be built, and the error comes soon. `blame` gives the look-behind that the
    error points at. If it gives None, only the limit of `whole` applies.
    """

    def __init__(self, whole: Budget, program: Program, blame: Callable[[], Span | None]) -> None:
        most = LOOK_BEHIND_WORK_PER_STATE * max(whole.max_states, MAX_STATES)
        super().__init__(whole.max_states, max_work=most)
        # An allowance for each slot: even one attempt at a time needs a history for each age.
        self.work = -_WORK_PER_SLOT * sum(program.behind.values())
        self._whole = whole
        self._blame = blame

    def spend(self, work: int) -> None:
        self._whole.spend(work)
        self.work += work
        if self.work > self.max_work and (span := self._blame()):
            raise LookBehindOverBudget(self, span)

    def count_states(self, count: int) -> None:
        self._whole.count_states(count)
