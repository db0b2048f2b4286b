"""A match"""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any


class _Match:
    """What steps work on: `text[start:end]`. If `is_closed`, no input follows `text`."""

    token: Any = None  # It is made before the first step that needs it.
    problem: Any = None  # From a step that makes the match an error.
    is_skipped = is_held = False
    made: Any = None  # What a callable has given in place of `token`.  # only: call
    groups: Any = None  # Its `get(name)` gives a group's text.  # only: groups extent foreign
    awaited: Any = None  # only: groups extent foreign
    is_cut_short = False  # only: extent foreign
    included: Any = ()  # Iterators over the tokens that follow it.  # only: call
    position: Any = None  # What the callable has given `set_position`.  # only: call
    may_end_blank_line = False  # only: indentation

    def __init__(self, scan: Any, text: Any, start: int, end: int, is_closed: bool) -> None:
        self.scan, self.text, self.is_closed = scan, text, is_closed
        self.start, self.end = start, end

    def must_wait(self) -> bool:  # only: extent groups
        # If a token ends in "\r", its last line depends on whether a "\n" comes next.
        if self.end == len(self.text) and self.scan.buffer.ends_in_half():  # only: extent
            self.awaited = self.awaited or (lambda piece: False)
        return self.awaited is not None

    def wait(self, keeps_waiting: Callable[..., bool], problem: str) -> str | None:  # only: extent
        """For a step to return if the token goes on beyond `text`.

        `keeps_waiting` is asked about each new piece of input. When it says no, the steps start
        again on a longer text. If the input ends first, all the rest of it is an error.
        """
        if self.is_closed:
            self.end, self.is_cut_short = len(self.text), True
            return problem
        self.awaited = keeps_waiting
        return None

    def as_text(self, argument: str) -> Any:  # only: extent foreign
        """A step's argument as str or bytes, whichever the scanner reads."""
        return argument.encode("latin-1") if isinstance(self.text, bytes) else argument


def _run_for_core(step: Any, arguments: Any, groups: Any, token: Any, *place: Any) -> Any:
    """The C core calls this for a step that it does not have."""
    match = _Match(*place)
    match.groups, match.token = groups, token
    problem = step(match, *arguments)
    return problem or None, match.end, match.awaited, match.is_cut_short, match.is_skipped
