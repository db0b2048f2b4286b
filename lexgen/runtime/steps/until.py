"""The step `until`"""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from lexgen.runtime.steps.match import _Match


def _terminator(match: _Match, parts: tuple[str, ...]) -> Any:
    """The closing text. `parts` are texts and names of groups in turn, as in (")", "tag", "'")."""
    terminator = match.as_text(parts[0])
    for name, part in zip(parts[1::2], parts[2::2]):
        terminator += (match.groups.get(name) or match.text[:0]) + match.as_text(part)
    return terminator


def _until_step(match: _Match, *parts: str) -> str | None:
    text, terminator = match.text, _terminator(match, parts)
    if (found := text.find(terminator, match.end)) >= 0:
        match.end = found + len(terminator)
        return None
    recent = text[max(match.end, len(text) - len(terminator)) :]

    def lacks_terminator(piece: Any) -> bool:
        nonlocal recent
        recent = recent[-len(terminator) :] + piece
        return terminator not in recent

    return match.wait(lacks_terminator, f"the input ends before the closing {terminator[:40]!r}")
