"""Scanning again after an edit"""

from __future__ import annotations

from lexgen.runtime.editor.checkpoints import _are_equal, _checkpoint, _kept_open, _resumed
from lexgen.runtime.editor.segments import _CHARACTERS, _Segment
from lexgen.runtime.editor.snapshot import _Snapshot
from lexgen.runtime.input.window import _MARGIN

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from lexgen.runtime.editor.checkpoints import _Checkpoint
    from lexgen.runtime.editor.segments import _Place
    from lexgen.runtime.public.tokens import Token

_SEGMENT_LENGTH = 128
_SHORTEST_SEGMENT = 64
# A segment has at least this many characters for each item of its state, such as an open bracket.
# Each segment stores its state, so with a fixed length deep nesting would take quadratic room.
_LENGTH_PER_ITEM = 4


class _Rescan:
    """The scan after one edit. It starts at the first segment that the edit can have affected.
    It ends when it comes to the start of an old segment, in the state that the old scan had there.

    A scanner that is fed hands out only tokens that are certain, however far it must look ahead.
    So a segment's tokens depend on no more than the text that had been fed when it ended.
    """

    def __init__(self, old: _Snapshot, start: int, end: int, new: Any, depends_on: str) -> None:
        self.old, self.depends_on = old, depends_on
        self.text, self.shift = old.text.replaced(start, end, new), len(new) - (end - start)
        first = old.segments.find(_CHARACTERS, start)
        before = old.segments.previous(first)
        if before and start < first.start + before.segment.reach:
            first, before = before, old.segments.previous(before)
        self.first = self.last = first  # The old segments that are being replaced.
        self.onward = old.segments.onward(first)
        self.following: _Place | None = next(self.onward)
        self.made: list[_Segment] = []

        self.at = old.checkpoint(first)  # Where the open segment starts.
        self.scanner = _resumed(old.new_scanner, self.text, self.at)
        self.fed, self.read_before = first.start, before.segment.reach if before else 0
        self.token_count = self.error_count = 0  # In the open segment.
        looks_back = len(self.scanner._backend.tables.get("look_behind", ())) > 1
        self._pass_on(start + len(new) + (_MARGIN if looks_back else 1))

    def _pass_on(self, offset: int) -> None:
        """Give up the old segments that start before this offset of the new text."""
        while self.following and self.following.start + self.shift < offset:
            self.last, self.following = self.following, next(self.onward, None)

    def run(self, found: list[Token] | None) -> _Snapshot:
        """The edited document. The tokens that are scanned here are added to `found`."""
        while self.depends_on != "anything":
            # A segment covers all that the one before has read ahead. So an edit can affect only
            # its own segment and the one before that, and none earlier.
            length = max(_SHORTEST_SEGMENT, self.read_before, _LENGTH_PER_ITEM * self.at.state.size)
            if (limit := self._next_limit(length)) is None:
                break
            self._count(self.scanner.feed(self.text.part(self.fed, limit)), found)
            self.fed, saved = limit, self.scanner._scan.save()
            here = _checkpoint(self.scanner, saved, self.at.state)
            if here and here.offset >= self.at.offset + length:
                self._end_segment(here, saved)
                if self.following and self._is_as_before(here, self.following):
                    return self._result()
        self._pass_on(self.text.length + 1)
        rest = self.text.part(self.fed, self.text.length)
        self._count(tokens := [*self.scanner.feed(rest), *self.scanner.close()], found)
        sizes = self.text.length - self.at.offset, 0, self.token_count, self.error_count
        self.made.append(_Segment(self.at.state, sizes))
        result = self._result()
        if self.depends_on == "anything":
            result.stored = tokens
        return result

    def _next_limit(self, length: int) -> int | None:
        """How far to feed, for a segment of at least this length. None is to the text's end."""
        passed = self.fed - self.at.offset
        least = self.at.offset + max(length, 2 * passed)  # It doubles within a long token.
        step = max(_SEGMENT_LENGTH, least - self.fed)
        self._pass_on(least)
        if self.following and self.following.start + self.shift <= self.fed + 3 * step:
            return self.following.start + self.shift + self.last.segment.reach
        if self.fed + 3 * step > self.text.length:
            return None
        ahead = self.text.part(self.fed + step, self.fed + 2 * step)
        line_feed: Any = b"\n" if isinstance(ahead, bytes) else "\n"
        return int(self.fed + step + (ahead.find(line_feed) + 1 or step))

    def _count(self, tokens: list[Token], found: list[Token] | None) -> None:
        self.token_count += len(tokens)
        self.error_count += len([token for token in tokens if token._error])
        if found is not None:
            found += tokens

    def _end_segment(self, here: _Checkpoint, saved: dict[str, Any]) -> None:
        at = self.at
        sizes = here.offset - at.offset, here.line - at.line, self.token_count, self.error_count
        kept = _kept_open(here, saved, at.offset)
        self.at, self.read_before = here, self.fed - here.offset
        self.token_count = self.error_count = 0
        self.made.append(_Segment(at.state, sizes, kept, here.column, self.read_before))

    def _is_as_before(self, here: _Checkpoint, following: _Place) -> bool:
        if here.offset != following.start + self.shift:
            return False
        if self.depends_on == "positions" and here[:3] != self.old.checkpoint(following)[:3]:
            return False
        state = following.segment.state
        return here.state is state or _are_equal(here.state, state)

    def _result(self) -> _Snapshot:
        segments = self.old.segments.replaced(self.first, self.last, self.made)
        return _Snapshot(self.old.new_scanner, self.text, segments)
