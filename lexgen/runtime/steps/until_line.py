"""The step `until_line`"""

from __future__ import annotations

import re as _re

from lexgen.runtime.steps.until import _terminator

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from lexgen.runtime.steps.match import _Match


def _until_line_step(match: _Match, line_ends: tuple[str, ...], *parts: str) -> str | None:
    """`line_ends` are the spec's, the longest first. `parts` are as for `until`."""
    wanted, longest = _terminator(match, parts), len(line_ends[0])
    line_end = _re.compile(match.as_text("|".join(map(_re.escape, line_ends))))

    def end_of_line(text: Any, least: int, is_closed: bool) -> int | None:
        """The end of the first line that starts at `least` or later, and is just `wanted`."""
        start = -1
        for found in line_end.finditer(text, max(least - longest, 0)):
            if start >= least and text[start : found.start()] == wanted:
                return int(found.start())
            start = found.end()
        is_last = is_closed and least <= start < len(text) and text[start:] == wanted
        return len(text) if is_last else None

    if (end := end_of_line(match.text, match.end, match.is_closed)) is not None:
        match.end = end
        return None
    kept = len(wanted) + 2 * longest
    recent = match.text[max(match.end - longest, len(match.text) - kept, 0) :]

    def lacks_line(piece: Any) -> bool:
        nonlocal recent
        recent = recent[-kept:] + piece
        return end_of_line(recent, 0, False) is None

    return match.wait(lacks_line, f"the input ends before the closing line {wanted[:40]!r}")
