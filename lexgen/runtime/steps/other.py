"""The step of `<<OTHER>>`"""

from __future__ import annotations

from copy import copy as _copy

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from lexgen.runtime.steps.match import _Match


def _other_step(match: _Match) -> None:
    """Extend the match to where another rule matches. The DFA has matched only one character."""
    match.end = _end_of_other(match.scan, match.end)
    if match.scan.buffer.awaited is not None:
        match.awaited = _following_other(match.scan, match.end)


def _end_of_other(scan: Any, at: int) -> int:
    """The first offset from `at` where another rule matches, or the text at hand cannot tell."""
    symbols, only_other = scan.buffer.symbols, scan.dfa.only_other(scan.mode)
    while True:
        while at < len(symbols) and only_other[symbols[at]]:
            at += 1
        rule = scan._longest_match(at)[0]
        if scan.buffer.awaited is not None or not rule or "other" not in rule.effects:
            return at
        at += 1


def _following_other(scan: Any, at: int) -> Callable[[Any], bool]:
    """A test of whether the run goes on through a new piece of input.

    To start again for each piece would take quadratic time. So a second scan reads ahead, with a
    buffer of its own, and the first starts again only when the run's end has come.
    """
    ahead = _copy(scan)
    buffer = ahead.buffer = _copy(scan.buffer)
    buffer.start, buffer.held, buffer.waiting = at, None, []

    def goes_on(piece: Any) -> bool:
        if buffer.receive(piece):
            buffer.start = _end_of_other(ahead, buffer.start)
        return buffer.awaited is not None

    return goes_on
