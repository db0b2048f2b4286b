"""Positions"""

from __future__ import annotations

from bisect import bisect_right as _bisect
from itertools import accumulate as _accumulate

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any

_WINDOW_SIZE = 4096
_MARGIN = 100  # How much of its line an error shows, on each side.


def _plain_lines(text: Any) -> str:
    """`text` at the same length, with a line feed wherever a line ends."""
    plain: str = text.decode("latin-1") if isinstance(text, bytes) else text
    return plain.replace("\r\n", " \n").replace("\r", "\n") if "\r" in plain else plain


class _Window:
    """A stretch of the input. Tokens point into one, and find their lines only when asked."""

    given: tuple[int, int, int] = -1, 0, 0  # An offset with a line and column that are not counted.

    def __init__(
        self, text: Any, offset: int, first: int, line: int, column: int, filename: Any, plain: Any
    ) -> None:
        self.text, self.offset, self.plain_lines = text, offset, plain
        self.filename: str | None = filename
        self.first, self.line = first, line  # The text before `first` is only a margin.
        self.starts = [first + 1 - column]  # Of the lines. More are added when needed.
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
        """What a window needs for the text from `at` to `end`. Last is a pending renumbering."""
        cut = max(at - _MARGIN, 0)
        place = self.offset + cut, at - cut, *self.locate(at)
        return self.text[cut:end], *place, self.filename, None

    def shifted(self, text: Any, cut: int, first: int) -> _Window:
        """The window of `text`, which begins at `cut` on this one. Its tokens begin at `first`."""
        line, line_start = self.line, self.starts[0]
        if first > self.first:
            plain = self.plain_lines(self.text[: first + 1])
            line += plain.count("\n", self.first, first)
            line_start = plain.rfind("\n", self.first, first) + 1 or line_start
        place = self.offset + cut, first - cut, line, first + 1 - line_start
        return _Window(text, *place, self.filename, self.plain_lines)
