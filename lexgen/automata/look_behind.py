"""Which attempts at a look-behind a program can ever ask about.

An *attempt* matches a look-behind's item forwards from one place. Its *age* is the number of
characters that it has read, and it gives its answer at the age that is the item's width. To
remember all attempts can take a state for each subset of them: `(?<=a.{30})` has 2 ** 31. But at
the start of a pattern, only the one that ends there counts.

A *slot* stands for a look-behind and an age: it is `age * count + index`. A set of slots is an
integer, so a shift makes all its attempts older or younger.
"""

from __future__ import annotations

from collections.abc import Callable
from heapq import heappop, heappush

from lexgen.automata.program import Program
from lexgen.diagnostics import Span
from lexgen.limits import LOOK_BEHIND_WORK_PER_STATE, MAX_STATES, Budget, OverBudget
from lexgen.regex.masks import BITS_PER_WORK


class Slots:
    def __init__(self, program: Program, budget: Budget) -> None:
        self.firsts = list(program.behind)  # By index.
        self.count = count = len(self.firsts)
        widths = list(enumerate(program.behind.values()))
        self.answer = {self.firsts[index]: width * count + index for index, width in widths}
        self.answers = sum(1 << slot for slot in self.answer.values())
        self.reading = sum(1 << age * count + n for n, width in widths for age in range(width))
        self.needs = self._find_needs(program, budget)

    def _find_needs(self, program: Program, budget: Budget) -> list[int]:
        """For each step, the attempts so far on which the way on from it can depend.

        That takes in what inner look-behinds have answered, which is at ages above their widths.
        """
        # An inner attempt may begin after the outer one does, so ages below 0 count until the end.
        zero = program.reach * self.count
        needs = [0] * len(program.steps)
        sources: list[list[tuple[int, int]]] = [[] for _ in needs]  # With the shift in age.
        pending = []
        for number, (kind, targets, value, _) in enumerate(program.steps if self.count else ()):
            for target in targets:
                sources[target].append((number, -(kind == "symbols")))
            if kind == "ahead":
                sources[value].append((number, 0))
            elif kind == "behind":
                sources[value].append((number, program.behind[value]))
                needs[number] = 1 << zero + self.answer[value]
                pending.append(number)
        while pending:
            # Lowest first: that settles a loop before the steps that lead to it.
            need = needs[number := heappop(pending)]
            budget.spend(len(sources[number]) * (3 + need.bit_length() // BITS_PER_WORK))
            for source, older in sources[number]:
                aged = need << older * self.count if older >= 0 else need >> self.count
                if aged & ~needs[source]:
                    needs[source] |= aged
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

    def __init__(self, whole: Budget, blame: Callable[[], Span | None]) -> None:
        most = LOOK_BEHIND_WORK_PER_STATE * max(whole.max_states, MAX_STATES)
        super().__init__(whole.max_states, max_work=most)
        self._whole = whole
        self._blame = blame

    def spend(self, work: int) -> None:
        self._whole.spend(work)
        self.work += work
        if self.work > self.max_work and (span := self._blame()):
            raise LookBehindOverBudget(self, span)

    def count_states(self, count: int) -> None:
        self._whole.count_states(count)
