"""The step `call`"""

from __future__ import annotations

from lexgen.runtime.automaton.labels import _label
from lexgen.runtime.input.renumbering import _renumbered
from lexgen.runtime.public.errors import LexError, _blame
from lexgen.runtime.public.tokens import Token

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from lexgen.runtime.steps.match import _Match

_MAX_STALLS = 1000  # How often the text at one offset may be given back whole.


def _call_step(match: _Match, function: Callable[..., Any]) -> LexError | None:
    scan, token, buffer = match.scan, match.token, match.scan.buffer
    scan.calling = match
    try:
        result = function(token, scan.scanner)
        made = [] if result is None else [result] if isinstance(result, Token) else [*result]
        if result is not token and not all(isinstance(each, Token) for each in made):
            raise TypeError(f"a `call` must return a Token, None or several tokens, not {result!r}")
    except Exception as cause:  # noqa: BLE001, RUF100
        return _blame(token, cause, _label(scan.dfa.tables, token.type))
    finally:
        scan.calling = None
    if match.position:
        buffer.window = _renumbered(buffer.window, buffer.start, *match.position)
    match.made = [] if match.is_held or match.is_skipped else made
    return None


def _give_back(scan: Any, count: int) -> bool:
    """Shorten the token of the running `call`. False if all of it was given back too often."""
    buffer, match = scan.buffer, scan.calling
    if match is None or not 0 <= count <= buffer.start - match.start:
        raise ValueError(f"cannot give back {count} characters here")
    if buffer.start - count == match.start:
        offset = buffer.window.offset + match.start
        scan.stalls = offset, scan.stalls[1] + 1 if scan.stalls[0] == offset else 1
        if scan.stalls[1] > _MAX_STALLS:
            return False
    token = match.token
    buffer.start -= count
    token._end -= count
    shorter = token._window.text[token._start : token._end]
    token.text, token.value = shorter, shorter if token.value is token.text else token.value
    return True
