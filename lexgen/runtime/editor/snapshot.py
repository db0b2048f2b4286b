"""One version of a document"""

from __future__ import annotations

from itertools import islice as _islice

from lexgen.runtime.editor.checkpoints import _OPEN_BRACKETS, _OPEN_MODES, _Checkpoint, _resumed
from lexgen.runtime.editor.segments import _CHARACTERS, _ERRORS, _LINES, _TOKENS
from lexgen.runtime.input.window import _MARGIN

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

    from lexgen.runtime.editor.rope import _Rope
    from lexgen.runtime.editor.segments import _Place, _Segments
    from lexgen.runtime.public.tokens import Token

_READ_LENGTH = 1 << 14  # So that to read all tokens does not hold them all at once.


class _Snapshot:
    """A text and its segments. A segment is scanned whenever its tokens are asked for.

    So tokens take no memory, and an edit need not update the positions of later ones.
    """

    def __init__(self, new_scanner: Any, text: _Rope, segments: _Segments) -> None:
        self.new_scanner, self.text, self.segments = new_scanner, text, segments
        self.stored: list[Token] | None = None  # All tokens, if another scan might give others.

    def checkpoint(self, place: _Place) -> _Checkpoint:
        line, column = place.before[_LINES] + 1, self.segments.column(place)
        return _Checkpoint(place.start, line, column, place.segment.state)

    def around(self, start: int, end: int) -> Iterator[Token]:
        """The tokens from `start` to `end`, and some more on both sides.

        An empty token at `start` may be the last of the segment before, so that one is included.
        """
        first, last = (self.segments.find(_CHARACTERS, at) for at in (start - 1, end))
        return self.tokens(first, last)

    def tokens(self, first: _Place, last: _Place) -> Iterator[Token]:
        """The tokens of the segments from `first` to `last`."""
        if self.stored is not None:
            return iter(self.stored)
        return _islice(self._scan(first, last), last.through(_TOKENS) - first.before[_TOKENS])

    def _scan(self, first: _Place, last: _Place) -> Iterator[Token]:
        end, closes = last.through(_CHARACTERS) + last.segment.reach, self.segments.is_last(last)
        places = self._places_of_open(first) if closes and last.segment.sizes[_ERRORS] else {}
        scanner = _resumed(self.new_scanner, self.text, self.checkpoint(first), **places)
        if last.segment.sizes[_ERRORS]:  # An error shows some of the text after it.
            end += _MARGIN
        for start in range(first.start, end, _READ_LENGTH):
            yield from scanner.feed(self.text.part(start, min(start + _READ_LENGTH, end)))
        if closes:
            yield from scanner.close()

    def _places_of_open(self, place: _Place) -> dict[str, Any]:
        """Where each open mode and bracket began. An error at the input's end points there."""
        state = place.segment.state
        stack = self._opened(place, "stack", _OPEN_MODES, len(state.pushed))
        places: dict[str, Any] = {
            "stack": tuple([(mode, self._with_margin(window)) for mode, window in stack])
        }
        bracket_count = len(state.layout[1]) if state.layout else 0
        if openers := self._opened(place, "openers", _OPEN_BRACKETS, bracket_count):
            places["openers"] = tuple([(self._with_margin(at), size) for at, size in openers])
        return places

    def _opened(self, place: _Place, key: str, kind: int, count: int) -> list[Any]:
        """What a scan would save under `key` at `place`. It scans only the opening segments."""
        entries: list[Any] = []
        while count:
            place = self.segments.opener(place, kind, count)
            scanner = _resumed(self.new_scanner, self.text, self.checkpoint(place))
            end = place.through(_CHARACTERS) + place.segment.reach
            scanner.feed(self.text.part(place.start, end))
            kept = place.segment.kept[kind]
            entries[:0], count = scanner._scan.save().get(key, ())[kept:count], kept
        return entries

    def _with_margin(self, window: Any) -> Any:
        """Add the text that an error shows. A saved window holds only what had been fed."""
        text, offset, *rest = window
        return self.text.part(offset, offset + len(text) + _MARGIN), offset, *rest
