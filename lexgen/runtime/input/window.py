"""Positions"""

from __future__ import annotations

from bisect import bisect_right as _bisect
from itertools import accumulate as _accumulate

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any

# Windows. A scan does not keep all of its input. It works on a *window*: a few thousand characters,
# with their place in the input. When that text is used up, the buffer makes a new window of the
# unfinished token and the new input. Before those it keeps up to `_MARGIN` characters that are
# already scanned, for look-behind and for the line that an error shows. Offsets in the runtime
# count from the window's start, and `window.offset + at` is the offset in the whole input. A token
# holds its window and two offsets, so a window lives as long as its tokens. Its lines are found
# only if a token is asked for its line or column.

_WINDOW_SIZE = 4096
_MARGIN = 100  # How much of its line an error shows, on each side.


def _plain_lines(text: Any) -> str:
    """`text` as a str of the same length, in which every line ends with a line feed."""
    chars: str = text.decode("latin-1") if isinstance(text, bytes) else text
    return chars.replace("\r\n", " \n").replace("\r", "\n") if "\r" in chars else chars


class _Window:
    """A part of the input. Tokens point into one, and find their lines only when asked."""

    given: tuple[int, int, int] = -1, 0, 0  # An end, line and column that `Token()` was given.

    def __init__(
        self, text: Any, offset: int, first: int, line: int, column: int, filename: Any, lines: Any
    ) -> None:
        self.text, self.offset, self.plain_lines = text, offset, lines
        self.filename: str | None = filename
        self.first, self.line = first, line  # The text before `first` was scanned earlier.
        self.starts = [first + 1 - column]  # Where lines start. `locate` adds the rest.
        self.lines: Sequence[int] = b""  # For each offset, its line's index in `starts`.

    def locate(self, at: int) -> tuple[int, int]:
        if at == self.given[0]:
            return self.given[1:]
        if not self.lines:
            from array import array

            lengths = [len(line) + 1 for line in self.plain_lines(self.text).split("\n")]
            ends = [*_accumulate(lengths)][:-1]
            passed = _bisect(ends, self.first)
            self.starts[1:] = ends[passed:]
            lengths[: passed + 1] = [sum(lengths[: passed + 1])]
            numbers = "".join(map(str.__mul__, map(chr, range(0xD800)), lengths))
            self.lines = array("H", numbers.encode("utf-16"))[1:]  # Less the byte-order mark.
        index = _bisect(self.starts, at, 1) - 1
        return self.line + index, at - self.starts[index] + 1

    def filename_at(self, at: int) -> str | None:
        return self.filename

    def saved(self, at: int, end: int) -> tuple[Any, ...]:
        """The data for a window from `at` to `end`. The None is for `set_position`."""
        cut = max(at - _MARGIN, 0)
        place = self.offset + cut, at - cut, *self.locate(at)
        return self.text[cut:end], *place, self.filename, None

    def shifted(self, text: Any, cut: int, first: int) -> _Window:
        """A new window of `text`. On this one, `text` starts at `cut`, its tokens at `first`."""
        line, line_start = self.line, self.starts[0]
        if first > self.first:
            lines = self.plain_lines(self.text[: first + 1])
            line += lines.count("\n", self.first, first)
            line_start = lines.rfind("\n", self.first, first) + 1 or line_start
        place = self.offset + cut, first - cut, line, first + 1 - line_start
        return _Window(text, *place, self.filename, self.plain_lines)
