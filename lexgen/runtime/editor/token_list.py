"""A document's tokens"""

from __future__ import annotations

import collections.abc as _abc
from itertools import chain as _chain

from lexgen.runtime.editor.checkpoints import _Checkpoint, _column_after, _has_open, _resumed
from lexgen.runtime.editor.segments import _CHARACTERS, _LINES, _TOKENS
from lexgen.runtime.public.tokens import Token

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

    from lexgen.runtime.editor.segments import _Segments


class _TokenList(_abc.Sequence[Token]):
    """The tokens of one version of the text. A segment is scanned when its tokens are asked for.

    So tokens take no memory, and those after an edit need no visit to move.
    """

    def __init__(self, new_scanner: Any, segments: _Segments) -> None:
        self.new_scanner, self.segments = new_scanner, segments
        self.recent: tuple[int, list[Token]] = 0, []  # One segment's: the first's index, and all.

    def resumed(self, place: tuple[int, int], sums: list[int]) -> tuple[Any, _Checkpoint]:
        """A scanner that stands where the segment at `place` begins."""
        segments = self.segments
        segment, column = next(segments.onward(place)), _column_after(segments.backward(place))
        at = _Checkpoint(sums[_CHARACTERS], sums[_LINES] + 1, column, segment.state)
        return _resumed(self.new_scanner, at, segments.backward(place), segment.text[:0]), at

    def scanned(self, place: tuple[int, int], sums: list[int], count: int) -> list[Token]:
        """The tokens of `count` segments."""
        scanner, onward = self.resumed(place, sums)[0], self.segments.onward(place)
        chosen = [segment for _, segment in zip(range(count), onward)]
        text, following = (
            chosen[0].text[:0].join([each.text for each in chosen]),
            next(onward, None),
        )
        if following is None:
            return [*scanner.feed(text), *scanner.close()]
        return list(scanner.feed(text + following.text[: chosen[-1].reach]))

    def of_segment(self, kind: int, number: int) -> tuple[int, list[Token]]:
        """For the segment with this character or token: its first token's index, and its tokens."""
        place, sums = self.segments.find(kind, number)
        segment, first = next(self.segments.onward(place)), sums[_TOKENS]
        if self.recent[0] != first or len(self.recent[1]) != segment.sizes[_TOKENS]:
            tokens = self.scanned(place, sums, 1)
            is_last = first + len(tokens) == len(self)
            if is_last and _has_open(segment.state) and any(token._error for token in tokens):
                # An error may point at a push or bracket before this segment. Its place is lost.
                start, count = sums[_CHARACTERS], 1
                for earlier in self.segments.backward(place):
                    start, count = start - len(earlier.text), count + 1
                    if not _has_open(earlier.state):
                        break
                tokens = self.scanned(*self.segments.find(_CHARACTERS, start), count)[
                    -len(tokens) :
                ]
            self.recent = first, tokens
        return self.recent

    def __len__(self) -> int:
        return self.segments.token_count

    def __getitem__(self, index: Any) -> Any:
        if isinstance(found := range(len(self))[index], range):
            return [self[each] for each in found]
        first, tokens = self.recent
        if not 0 <= found - first < len(tokens):
            first, tokens = self.of_segment(_TOKENS, found)
        return tokens[found - first]

    def __iter__(self) -> Iterator[Token]:
        def lists() -> Iterator[list[Token]]:
            index = 0
            while index < len(self):
                yield (tokens := self.of_segment(_TOKENS, index)[1])
                index += len(tokens) or len(self)

        return _chain.from_iterable(lists())

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, _abc.Sequence):
            return NotImplemented
        return len(self) == len(other) and all(a == b for a, b in zip(self, other))

    def __repr__(self) -> str:
        return f"<{len(self)} tokens>"
