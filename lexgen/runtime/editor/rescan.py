"""Scanning again after an edit"""

from __future__ import annotations

from itertools import chain as _chain

from lexgen.runtime.editor.checkpoints import _are_equal, _checkpoint, _column_after
from lexgen.runtime.editor.segments import _CHARACTERS, _LINES, _Segment
from lexgen.runtime.editor.token_list import _TokenList
from lexgen.runtime.input.window import _MARGIN

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from lexgen.runtime.editor.checkpoints import _Checkpoint
    from lexgen.runtime.public.tokens import Token

_SEGMENT_LENGTH = 128
_SHORTEST_SEGMENT = 64


class _Rescan:
    """It starts at the last segment that the edit cannot have affected, and ends where the scan
    has the state that it had at an old segment's start.

    A scanner that is fed hands out only tokens that are certain, however far it must look ahead.
    So a segment's tokens depend on no more than the text that had been fed when it ended.
    """

    def __init__(self, old: _TokenList, start: int, end: int, new: Any, depends_on: str) -> None:
        segments, self.old, self.depends_on = old.segments, old, depends_on
        self.place, self.sums = segments.find(_CHARACTERS, start)
        before = next(segments.backward(self.place), None)
        if before and start < self.sums[_CHARACTERS] + before.reach:
            self.place, self.sums = segments.find(_CHARACTERS, self.sums[_CHARACTERS] - 1)
            before = next(segments.backward(self.place), None)
        self.scanner, self.at = old.resumed(self.place, self.sums)
        self.onward = segments.onward(self.place)
        self.following: Any = next(self.onward)
        self.passed: list[_Segment] = []  # The old segments that are being replaced.
        self.made: list[_Segment] = []
        # The new text of `passed`; how much of it is fed; the reach of the last segment.
        self.text, self.fed, self.read_before = new[:0], 0, before.reach if before else 0
        start, end = start - self.at.offset, end - self.at.offset
        rows = len(self.scanner._backend.tables.get("look_behind", ()))
        self._pass_on(end + (_MARGIN if rows > 1 else 1))  # What follows may look back so far.
        self.text = self.text[:start] + new + self.text[end:]
        self.shift = len(new) - (end - start)
        self.done = 0  # Where the open segment starts in `text`.

    def _pass_on(self, length: int) -> None:
        """Take in the next old segment, and more until the text has this length."""
        pieces, size = [self.text], len(self.text)
        while self.following and (len(pieces) == 1 or size < length):
            self.passed.append(self.following)
            pieces.append(self.following.text)
            self.following, size = next(self.onward, None), size + len(self.following.text)
        self.text = self.text[:0].join(pieces)

    def run(self, found: list[Token] | None) -> _TokenList:
        """The tokens of the edited text. Those that are scanned here are added to `found`."""
        count = 0
        line_feed: Any = b"\n" if isinstance(self.text, bytes) else "\n"
        while self.depends_on != "anything":
            text, fed, following = self.text, self.fed, self.following
            step = max(_SEGMENT_LENGTH, fed - self.done)  # It doubles within a long token.
            limit = text.find(line_feed, fed + step, fed + 2 * step) + 1 or fed + 2 * step
            if not (meets_old := limit + _SEGMENT_LENGTH >= len(text)):
                chunk = text[fed:limit]
            elif following:
                chunk = text[fed:] + following.text[: self.passed[-1].reach]
            else:
                break
            tokens, self.fed = self.scanner.feed(chunk), fed + len(chunk)
            count += len(tokens)
            if found is not None:
                found += tokens
            here = _checkpoint(self.scanner, self.at.state)
            end = self.done + here.offset - self.at.offset if here else -1
            if end < self.done + max(self.read_before, _SHORTEST_SEGMENT):
                here = None
            if here and meets_old and end == len(text) and self._is_as_before(here):
                self._end_segment(here, end, count)
                return self._result()
            if meets_old:
                self._pass_on(0 if here else 2 * self.fed - self.done)
            if here:
                self._end_segment(here, end, count)
                count = 0
        tokens = [*self.scanner.feed(self.text[self.fed :]), *self.scanner.close()]
        self.made.append(
            _Segment(self.text[self.done :], self.at.state, 0, 1, count + len(tokens), 0)
        )
        if found is not None:
            found += tokens
        result = self._result()
        if self.depends_on == "anything":  # Another scan might not give the same.
            result.recent = 0, tokens
        return result

    def _end_segment(self, here: _Checkpoint, end: int, count: int) -> None:
        text, lines, reach = self.text[self.done : end], here.line - self.at.line, self.fed - end
        self.made.append(_Segment(text, self.at.state, lines, here.column, count, reach))
        self.at, self.done, self.read_before = here, end, reach
        if 2 * end > len(self.text):  # Or adding to the text would take quadratic time.
            self.text, self.done, self.fed = self.text[end:], 0, reach

    def _is_as_before(self, here: _Checkpoint) -> bool:
        if self.depends_on == "positions":
            if self.shift:
                return False
            lines = self.sums[_LINES] + sum(segment.sizes[_LINES] for segment in self.passed)
            before = _chain(reversed(self.passed), self.old.segments.backward(self.place))
            if (here.line, here.column) != (lines + 1, _column_after(before)):
                return False
        return here.state is self.following.state or _are_equal(here.state, self.following.state)

    def _result(self) -> _TokenList:
        segments = self.old.segments.replaced(self.place, len(self.passed), self.made)
        return _TokenList(self.old.new_scanner, segments)
