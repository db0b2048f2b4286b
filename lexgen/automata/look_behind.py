"""Which attempts at a look-behind a program can ever ask about.

An *attempt* matches a look-behind's item forwards from one place. Its *age* is the number of
characters that it has read, and it gives its answer at the age that is the item's width. To
remember all attempts can take a state for each subset of them: `(?<=a.{30})` has 2 ** 31. But at
the start of a pattern, only the one that ends there counts.

A *slot* is a bit that stands for a look-behind and an age, so a shift makes all the attempts of a
set older or younger. The bit above a slot says that a younger attempt may be asked about even if
this one matches. It is clear in `((?<!^.{72}).)+`, which ends at the first that does.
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
    def __init__(self, program: Program, budget: Budget) -> None:
        self.firsts = {2 * index: first for index, first in enumerate(program.behind)}  # At age 0.
        self.stride = stride = 2 * len(self.firsts)  # From one age to the next.
        budget.spend(3 * stride * stride * (program.reach + 1) // BITS_PER_WORK)
        self._every_age = sum(1 << age * stride for age in range(program.reach + 1))
        self.answer = {at: slot + stride * program.behind[at] for slot, at in self.firsts.items()}
        self.new = sum(1 << slot for slot in self.firsts)
        self.answers = sum(3 << slot for slot in self.answer.values())
        self.reading = sum(3 * self._ages(at, program.behind[at], 0) for at in program.behind)
        self.needs = self._find_needs(program, budget)

    def asked(self, step: int, first: int) -> int:
        """How many attempts at one look-behind the way on from `step` can depend on."""
        width = self.answer[first] // self.stride
        return (self.needs[step] & self._ages(first, width + 1, 0)).bit_count()

    def _ages(self, first: int, count: int, youngest: int) -> int:
        """The slots of a look-behind at `count` ages in a row."""
        ones = self._every_age & (1 << count * self.stride) - 1
        return ones << youngest * self.stride + self.answer[first] % self.stride

    def _find_needs(self, program: Program, budget: Budget) -> list[int]:
        """For each step, the attempts so far on which the way on from it can depend.

        That takes in what inner look-behinds have answered, which is at ages above their widths.
        """
        # An inner attempt may begin after the outer one does, so ages below 0 count until the end.
        zero = program.reach * self.stride
        needs = [0] * len(program.steps)
        # Each source comes with the shift in age, and the bit that does not pass it.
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
    """The part of `whole` that is for telling apart the texts that look-behinds can see.

    That work is slight, or else it doubles with each character. So a low limit loses little, and
    the error comes soon. Where `blame` finds no look-behind in a spec, just `whole` sets a limit.
    """

    def __init__(self, whole: Budget, program: Program, blame: Callable[[], Span | None]) -> None:
        most = LOOK_BEHIND_WORK_PER_STATE * max(whole.max_states, MAX_STATES)
        super().__init__(whole.max_states, max_work=most)
        # Many look-behinds need many histories even if each has just one attempt.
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
