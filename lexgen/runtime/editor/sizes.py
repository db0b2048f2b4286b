"""Finding an item of a list by the sum of the sizes before it"""

from __future__ import annotations

from bisect import bisect_right as _bisect
from itertools import accumulate as _accumulate

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class _Sizes:
    """The size of each item, in one measure. It never changes, and adds up only when asked."""

    def __init__(self, each: list[int]) -> None:
        self.each = each
        self._starts: list[int] = []

    def starts(self) -> list[int]:
        """How much comes before each item, and last the whole."""
        if not self._starts:
            self._starts = [0, *_accumulate(self.each)]
        return self._starts

    def index_of(self, number: int) -> int:
        """The index of the item that holds this unit. With the sizes 3 and 2, unit 3 is in item 1.

        A number that is out of range gives the first or the last item.
        """
        return _bisect(self.starts(), number, 1, len(self.each)) - 1

    def replaced(self, start: int, end: int, new: Any) -> _Sizes:
        return _Sizes(_spliced(self.each, start, end, new))


def _spliced(old: list[Any], start: int, end: int, new: Any) -> list[Any]:
    """A copy, with `new` for `old[start:end]`."""
    changed = old.copy()
    changed[start:end] = new
    return changed
