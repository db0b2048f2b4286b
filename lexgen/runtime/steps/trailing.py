"""Trailing context"""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lexgen.runtime.steps.match import _Match


def _head_step(match: _Match, length: int) -> None:
    match.end = match.start + length


def _tail_step(match: _Match, length: int) -> None:
    match.end -= length


def _split_step(match: _Match, head: int, tail: int) -> None:
    """The token and its trailing context both vary in length.

    The automaton from the state `head` reads forwards, and the one from `tail` backwards. The
    token ends at the last place where both accept.
    """
    dfa, symbols, start = match.scan.dfa, match.scan.buffer.symbols, match.start
    accepting, ends_head = set(dfa.tables["split_ends"]), bytearray(1)
    for at in range(start, match.end):
        head = dfa.edges[head][symbols[at]]
        ends_head.append(head in accepting)
    while match.end > start + 1 and not (tail in accepting and ends_head[match.end - start]):
        match.end -= 1
        tail = dfa.edges[tail][symbols[match.end]]
