"""Making an input shorter, while it still shows a difference."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence

_SHORT = 24  # In a text of up to this length, every stretch is cut out.
_VERY_SHORT = 8  # And in one of this length, every stretch is replaced.


def shrinking(text: str, fillings: Sequence[str], differ: Callable[[str], bool]) -> Iterator[str]:
    """Ever shorter such inputs. A stretch is cut out, or replaced by one of the `fillings`."""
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
