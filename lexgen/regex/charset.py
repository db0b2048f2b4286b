"""Sets of code points."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterable
from operator import itemgetter

LAST_CODE_POINT = 0x10FFFF
_HIGH_END = itemgetter(1)


class CharSet:
    """Inclusive ranges that are sorted, and neither overlap nor touch."""

    __slots__ = ("_hash", "ranges")

    def __init__(self, ranges: Iterable[tuple[int, int]] = ()) -> None:
        merged: list[tuple[int, int]] = []
        end = -2  # Of the last merged range.
        for span in sorted(ranges):
            if span[0] > end + 1:
                merged.append(span)
                end = span[1]
            elif span[1] > end:
                end = span[1]
                merged[-1] = (merged[-1][0], end)
        self.ranges = tuple(merged)
        self._hash = hash(self.ranges)

    @classmethod
    def of(cls, chars: Iterable[str]) -> CharSet:
        return cls((ord(char), ord(char)) for char in chars)

    @classmethod
    def union(cls, sets: Iterable[CharSet]) -> CharSet:
        return cls(span for chars in set(sets) for span in chars.ranges)

    def __hash__(self) -> int:
        return self._hash

    def __eq__(self, other: object) -> bool:
        return isinstance(other, CharSet) and self.ranges == other.ranges

    def __repr__(self) -> str:
        return f"CharSet({self.ranges})"

    def __bool__(self) -> bool:
        return bool(self.ranges)

    def __len__(self) -> int:
        return sum(high - low + 1 for low, high in self.ranges)

    def __contains__(self, char: str) -> bool:
        index = bisect_left(self.ranges, (ord(char) + 1,))
        return index > 0 and ord(char) <= self.ranges[index - 1][1]

    def __invert__(self) -> CharSet:
        lows = [0] + [high + 1 for _, high in self.ranges]
        highs = [low - 1 for low, _ in self.ranges] + [LAST_CODE_POINT]
        return CharSet([gap for gap in zip(lows, highs, strict=True) if gap[0] <= gap[1]])

    def __or__(self, other: CharSet) -> CharSet:
        return CharSet(self.ranges + other.ranges)

    def __sub__(self, other: CharSet) -> CharSet:
        return self & ~other

    def __and__(self, other: CharSet) -> CharSet:
        few, many = sorted([self.ranges, other.ranges], key=len)
        shared: list[tuple[int, int]] = []
        for low, high in few:
            first = bisect_left(many, low, key=_HIGH_END)
            if met := list(many[first : bisect_left(many, (high + 1,), first)]):
                met[0] = (max(low, met[0][0]), met[0][1])
                met[-1] = (met[-1][0], min(high, met[-1][1]))
                shared += met
        return CharSet(shared)

    def __le__(self, other: CharSet) -> bool:
        holders = ((span, bisect_left(other.ranges, (span[0] + 1,))) for span in self.ranges)
        return all(index > 0 and span[1] <= other.ranges[index - 1][1] for span, index in holders)

    def meets(self, other: CharSet) -> bool:
        """Whether the two share a character."""
        few, many = sorted([self.ranges, other.ranges], key=len)
        before = ((low, bisect_left(many, (high + 1,))) for low, high in few)
        return any(index > 0 and low <= many[index - 1][1] for low, index in before)


NOTHING = CharSet()
ANYTHING = ~NOTHING
BYTES = CharSet([(0, 255)])
ASCII = CharSet([(0, 127)])
LINE_FEED = CharSet.of("\n")
CARRIAGE_RETURN = CharSet.of("\r")
_PRINTABLE = CharSet([(0x20, 0x7E)])


def is_most_text(chars: CharSet) -> bool:
    """Whether `chars` has three quarters of printable ASCII, as a comment's body does."""
    return 4 * len(chars & _PRINTABLE) >= 3 * len(_PRINTABLE)
