"""Short steps"""

from __future__ import annotations

from lexgen.runtime.automaton.labels import _label
from lexgen.runtime.public.errors import LexError, _blame

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from lexgen.runtime.steps.match import _Match


def _skip_step(match: _Match) -> None:
    match.is_skipped = match.token._skipped = True


def _more_step(match: _Match) -> None:
    match.is_held = True
    match.scan.buffer.hold(match.start)


def _value_step(match: _Match, convert: Callable[[Any], Any]) -> LexError | None:
    try:
        match.token.value = convert(match.token.text)
    except Exception as cause:  # noqa: BLE001, RUF100
        return _blame(match.token, cause, _label(match.scan.dfa.tables, match.token.type))
    return None


def _error_step(match: _Match, message: str) -> str:
    """The error is `incomplete` if more input could have made the match a valid token."""
    scan = match.scan
    at, state = scan.output.cut_short or (None, None)
    if at == scan.buffer.window.offset + match.start and scan.dfa.leads_to_token(state):
        scan.output.cut_short = -1, state
    return message


def _blank_line_step(match: _Match) -> None:
    """Only sets a flag. Indentation looks later, since a `call` may yet start a statement here."""
    match.may_end_blank_line = True
