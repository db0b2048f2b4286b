"""Making an input shorter, while it still shows a difference."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence

_SHORT = 24  # In a text of up to this length, cutting out each substring is tried.
_VERY_SHORT = 8  # Up to this length, replacing each substring is tried too.


def shrinking(text: str, fillings: Sequence[str], differ: Callable[[str], bool]) -> Iterator[str]:
    """Ever shorter inputs for which `differ` holds. Parts are cut, or replaced by `fillings`."""
    width = len(text) // 2
    while width and len(text) > _SHORT:
        at, before = 0, len(text)
        while at < len(text):
            if differ(shorter := text[:at] + text[at + width :]):
                yield (text := shorter)
            else:
                at += width
        width = min(width, len(text) // 2) if len(text) < before else width // 2
    while len(text) <= _SHORT:
        if (found := next(filter(differ, _shorter(text, fillings)), None)) is None:
            return
        yield (text := found)


def _shorter(text: str, fillings: Sequence[str]) -> Iterator[str]:
    for filling in ["", *fillings] if len(text) <= _VERY_SHORT else [""]:
        for width in range(len(text), len(filling), -1):
            for at in range(len(text) - width + 1):
                yield text[:at] + filling + text[at + width :]
