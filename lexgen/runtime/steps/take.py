"""The step `take`"""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from lexgen.runtime.steps.match import _Match

_MAX_DIGITS = 18  # No input is longer, and a longer number would be slow to convert.


def _take_step(match: _Match, group: str) -> str | None:
    digits = match.groups.get(group) or match.text[:0]
    if not (digits.isascii() and digits.isdigit()):
        return f"the length {digits[:40]!r} is not a number"
    digits = digits.lstrip(match.as_text("0"))
    length = 10**_MAX_DIGITS if len(digits) > _MAX_DIGITS else int(digits or 0)
    missing = match.end + length - len(match.text)
    if missing <= 0:
        match.end += length
        return None

    def lacks_text(piece: Any) -> bool:
        nonlocal missing
        missing -= len(piece)
        return bool(missing > 0)

    return match.wait(lacks_text, "the input ends before this token has its stated length")
