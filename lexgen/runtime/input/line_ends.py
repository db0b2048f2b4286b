"""The spec's own line ends"""

from __future__ import annotations

import re as _re

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class _PlainLines:
    """Turns a text into a str of the same length, with a line feed at each line end and only there.

    If ";;" is the only line end, "a;;b" becomes "a", a blank, a line feed and "b".
    """

    def __init__(self, ends: tuple[str, ...]) -> None:
        self.replacements = {"\n": " "} | {end: "\n".rjust(len(end)) for end in ends}
        longest_first = sorted(self.replacements, key=len, reverse=True)
        self.pattern = _re.compile("|".join(map(_re.escape, longest_first)))

    def __call__(self, text: Any) -> str:
        text = text.decode("latin-1") if isinstance(text, bytes) else text
        return self.pattern.sub(lambda end: self.replacements[end[0]], text)


def _with_line_feeds(text: str, ends: tuple[str, ...]) -> str:
    """A file's text as the rules see it. Line ends become `\\n` only if `\\n` is in `ends`."""
    text = text.replace("\r\n", "\n") if "\n" in ends else text
    return text.replace("\r", "\n") if "\n" in ends and "\r" in ends else text
