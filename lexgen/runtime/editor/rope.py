"""A document's text, and the places in it as the Language Server Protocol counts them"""

from __future__ import annotations

import re as _re
from itertools import islice as _islice

from lexgen.runtime.editor.sizes import _Sizes, _spliced

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

_PIECE_LENGTH = 8192
_POSITION_ENCODINGS = ("utf-16", "utf-8", "utf-32")
_MEASURES = ("length", "line ends", *_POSITION_ENCODINGS)
_LATER_BYTES = bytes(range(0x80, 0xC0))  # In UTF-8, all of a character's bytes but the first.
_ASTRAL_LEADS = bytes(range(0xF0, 0xF5))  # The first bytes of what takes two units in UTF-16.


def _measured(text: Any, measure: str) -> int:
    """The size of `text` in one of `_MEASURES`.

    Bytes are read as UTF-8. A character counts at its first byte, so a piece may end within one.
    """
    if measure == "line ends":
        chars = text.decode("latin-1") if isinstance(text, bytes) else text
        lone_returns = chars.count("\r") - chars.count("\r\n") if "\r" in chars else 0
        return int(chars.count("\n") + lone_returns)
    if measure == "length" or text.isascii():
        return len(text)
    data = text if isinstance(text, bytes) else text.encode("utf-8", "surrogatepass")
    if measure == "utf-8":
        return len(data)
    leads = data.translate(None, _LATER_BYTES)
    if measure == "utf-32":
        return len(leads)
    return 2 * len(leads) - len(leads.translate(None, _ASTRAL_LEADS))


def _protocol_line_ends(text: Any) -> Iterator[Any]:
    """Find the line ends. The protocol knows CR LF, CR and LF, whatever the spec says."""
    pattern: Any = b"\r\n?|\n" if isinstance(text, bytes) else "\r\n?|\n"
    return _re.finditer(pattern, text)


class _Rope:
    """A text in pieces. It never changes, and a changed copy shares most of its pieces."""

    def __init__(self, pieces: list[Any], sizes: dict[str, _Sizes]) -> None:
        self.pieces, self.sizes = pieces, sizes  # The pieces' sizes, in each measure.
        self.empty = pieces[0][:0]
        self.lengths = sizes["length"]
        self.starts = self.lengths.starts()
        self.length = self.starts[-1]

    def part(self, start: int, end: int) -> Any:
        starts, start = self.starts, max(start, 0)
        first = self.lengths.index_of(start)
        head = self.pieces[first][start - starts[first] : end - starts[first]]
        if end <= starts[first + 1]:
            return head
        later = range(first + 1, self.lengths.index_of(end) + 1)
        return self.empty.join([head, *[self.pieces[n][: end - starts[n]] for n in later]])

    def replaced(self, start: int, end: int, new: Any) -> _Rope:
        # No piece ends between `\r` and `\n`, so the characters beside the edit are cut anew too.
        first, last = self.lengths.index_of(start - 1), self.lengths.index_of(end) + 1
        text = self.part(self.starts[first], start) + new + self.part(end, self.starts[last])
        count = len(text) // _PIECE_LENGTH or 1
        cuts = [n * len(text) // count for n in range(count + 1)]
        cuts = [cut + _splits_line_end(text[cut - 1 : cut + 1]) for cut in cuts]
        pieces = [text[one:other] for one, other in zip(cuts, cuts[1:])]  # noqa: RUF007, RUF100
        sizes = {
            measure: old.replaced(first, last, [_measured(each, measure) for each in pieces])
            for measure, old in self.sizes.items()
        }
        return _Rope(_spliced(self.pieces, first, last, pieces), sizes)

    def before(self, offset: int, measure: str) -> int:
        """The size of the text before `offset`."""
        index = self.lengths.index_of(offset)
        head = self.pieces[index][: offset - self.starts[index]]
        return self.sizes[measure].starts()[index] + _measured(head, measure)

    def line_end(self, line: int) -> tuple[int, int]:
        """Where the text of a line ends, and where the next line starts. Lines count from 0."""
        if line < 0:
            return 0, 0
        counts = self.sizes["line ends"]
        index = counts.index_of(line)
        passed, offset = line - counts.starts()[index], self.starts[index]
        if passed >= counts.each[index]:
            return self.length, self.length
        found = next(_islice(_protocol_line_ends(self.pieces[index]), passed, None))
        return offset + found.start(), offset + found.end()

    def position(self, offset: int, encoding: str) -> tuple[int, int]:
        offset -= _splits_line_end(self.part(offset - 1, offset + 1))
        line = self.before(offset, "line ends")
        line_start = self.line_end(line - 1)[1]
        return line, self.before(offset, encoding) - self.before(line_start, encoding)

    def offset(self, line: int, character: int, encoding: str) -> int:
        """The last offset in the line that has at most `character` units before it."""
        low, high = self.line_end(line - 1)[1], self.line_end(line)[0]
        wanted = self.before(low, encoding) + character
        while low < high:
            middle = (low + high + 1) // 2
            if self.before(middle, encoding) <= wanted:
                low = middle
            else:
                high = middle - 1
        return low


def _empty_rope(empty: Any) -> _Rope:
    return _Rope([empty], {measure: _Sizes([0]) for measure in _MEASURES})


def _splits_line_end(pair: Any) -> bool:
    """Whether the place between these two characters is within a line end."""
    return bool(pair == (b"\r\n" if isinstance(pair, bytes) else "\r\n"))
