"""Looking for a difference by running both scanners."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from itertools import chain, islice, product

from lexgen.analysis.behaviour.joint_alphabet import JointSymbol
from lexgen.grading.scanners.base import Scanner
from lexgen.grading.scanners.growing import Grower
from lexgen.grading.scanners.outcomes import Outcome, Token, contradict, values_differ
from lexgen.grading.scanners.shrinking import shrinking
from lexgen.grading.scanners.spec import SpecScanner

# The most work for each stage, so that every run tries the same inputs, however fast the machine.
_STAGE_WORK = 200_000
_SHORT_INPUTS = 3_000
_LONGEST_SHORT = 100
_MOST_REPORTS = 100


class _Found(Exception):
    pass


class _Spent(Exception):
    pass


class Search:
    def __init__(
        self, first: Scanner, second: Scanner, symbols: list[JointSymbol], deadline: float
    ) -> None:
        self._first, self._second, self._symbols = first, second, symbols
        self._deadline, self._work, self._most_work = deadline, 0, 0
        self._chars = [symbol.samples[0] for symbol in symbols]
        # Between two specs, an error that `value` would raise is left out on both sides.
        self._are_specs = isinstance(first, SpecScanner) and isinstance(second, SpecScanner)
        self._last_char = ("\U0010ffff", "\x7f", "\xff")[first.reads_latin_1 + second.reads_latin_1]
        self._tried: dict[str, tuple[Outcome, Outcome]] = {}
        self.unreported: str | None = None  # An input on which only the first reports an error.

    @property
    def count(self) -> int:
        return len(self._tried)

    @property
    def stops(self) -> list[str]:
        """For each input on which a run had to be stopped, the reason."""
        return [why for one, other in self._tried.values() if (why := one.why or other.why)]

    def can_read(self, text: str) -> bool:
        return max(text, default="") <= self._last_char

    def outcomes(self, text: str) -> tuple[Outcome, Outcome]:
        if text not in self._tried:
            before = self._second.work
            first, second = self._tried[text] = self._first.remembered(text), self._second.run(text)
            # The reference's work is estimated, so it does not depend on what is remembered.
            self._work += self._second.work - before + len(text) // 4
            if first.has_reported and second.is_whole and not second.has_reported:
                self.unreported = min(self.unreported or text, text, key=len)
        return self._tried[text]

    def differ(self, text: str, heeds_doubts: bool = False) -> bool:
        heeds_doubts = heeds_doubts or not self._are_specs
        return contradict(*self.outcomes(text), self._tokens_differ, heeds_doubts)

    def _tokens_differ(self, one: Token, other: Token) -> bool:
        if one.type != other.type and self._types_differ(one.type, other.type):
            return True
        # A parser does not look at the value of a token to which the reference gives none.
        return not one.is_left_over and values_differ(one.value, other.value, not self._are_specs)

    def _types_differ(self, one: str | int, other: str | int) -> bool:
        """Types are compared by name, but in C two names may stand for one number."""
        first, second = self._first.number_of(one), self._second.number_of(other)
        if first is None or second is None:  # A header's constant may have any number.
            return not (self._first.view.is_c and int in (type(one), type(other)))
        are_names = self._first.has_name(one) and self._second.has_name(other)
        is_taken = self._second.has_name(one) or self._first.has_name(other)
        return first != second or (are_names and is_taken)

    def find(self, is_thorough: bool) -> str | None:
        """An input that shows a difference. Unless `is_thorough`, only the samples are tried."""
        grower = Grower((self._first, self._second), self._symbols, self._attempt)

        def samples() -> None:  # They take a while to find, and may not be needed.
            self._attempt_all(self._first.samples)

        stages: list[Callable[[], None]] = [samples]
        if is_thorough:
            stages = [grower.explore, samples, grower.try_escapes, grower.try_constants]
            stages.append(partial(self._attempt_all, self._short_inputs()))
            stages.append(lambda: grower.try_mixtures(self._first.samples))
        try:
            for stage in stages:
                with self._stage():
                    stage()
        except _Found as found:
            return str(found)
        return None

    def find_unreported(self) -> None:
        """Try the samples on which the reference reports an error."""
        reported = (
            text for text in self._first.samples if self._first.remembered(text).has_reported
        )
        with self._stage():
            for text in islice(reported, _MOST_REPORTS):
                self._differ_within_limits(text)

    def shortened(self, example: str) -> tuple[str, bool]:
        """An input that shows a difference too, and whether it is a shortest one."""
        with self._stage():
            for shorter in shrinking(example, self._chars, self._differ_within_limits):
                example = shorter
        with self._stage():
            for text in self._short_inputs():
                if len(text) >= len(example) or self._differ_within_limits(text):
                    return min(example, text, key=len), True
        return example, False

    @contextmanager
    def _stage(self) -> Iterator[None]:
        self._most_work = self._work + _STAGE_WORK
        with suppress(_Spent):
            yield

    def _short_inputs(self) -> Iterator[str]:
        """Every input in order of length, up to a limit, with one character for each class."""
        every = (product(self._chars, repeat=length) for length in range(_LONGEST_SHORT))
        return map("".join, islice(chain.from_iterable(every), _SHORT_INPUTS))

    def _differ_within_limits(self, text: str) -> bool:
        if self._work > self._most_work or time.monotonic() > self._deadline:
            raise _Spent
        self._work += 1
        return self.differ(text)

    def _attempt(self, text: str) -> tuple[Outcome, Outcome]:
        if not self.can_read(text):
            return Outcome((), "unknown"), Outcome((), "unknown")
        if self._differ_within_limits(text):
            raise _Found(text)
        return self._tried[text]

    def _attempt_all(self, texts: Iterable[str]) -> None:
        for text in texts:
            self._attempt(text)
