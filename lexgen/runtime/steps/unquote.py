"""The step `unquote`"""

from __future__ import annotations

from lexgen.runtime.public.errors import LexError, _blame

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from lexgen.runtime.steps.match import _Match


def _unquote_step(match: _Match, style: str) -> LexError | None:
    try:
        match.token.value = _UNQUOTERS[style](match.token.text)
    except LexError as error:
        return _blame(match.token, error)
    return None


def _unquote_raw(text: Any) -> Any:
    return text[1:-1]


_UNQUOTERS: dict[str, Callable[[Any], Any]] = {
    "json": _unquote_raw,  # only: json
    "python": _unquote_raw,  # only: python
    "c": _unquote_raw,  # only: c
    "doubled": _unquote_raw,  # only: doubled
    "raw": _unquote_raw,  # only: raw
}
