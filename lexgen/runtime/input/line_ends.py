"""The spec's own line ends"""

from __future__ import annotations

import re as _re

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class _PlainLines:
    """Gives a text at the same length, with a line feed wherever a line ends and nowhere else."""

    def __init__(self, ends: tuple[str, ...]) -> None:
        self.plain = {"\n": " "} | {end: "\n".rjust(len(end)) for end in ends}
        longest_first = sorted(self.plain, key=len, reverse=True)
        self.pattern = _re.compile("|".join(map(_re.escape, longest_first)))

    def __call__(self, text: Any) -> str:
        text = text.decode("latin-1") if isinstance(text, bytes) else text
        return self.pattern.sub(lambda end: self.plain[end[0]], text)


def _with_line_feeds(text: str, ends: tuple[str, ...]) -> str:
    """A file's text as the rules see it. No `\\n` is made of what does not end a line."""
    text = text.replace("\r\n", "\n") if "\n" in ends else text
    return text.replace("\r", "\n") if "\n" in ends and "\r" in ends else text
