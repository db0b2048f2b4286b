"""A part of a text"""

from __future__ import annotations

from lexgen.runtime.input.window import _WINDOW_SIZE

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any


def _pieces(text: Any, start: int, end: int, size: int) -> Iterator[Any]:
    """Cut `text[start:end]`, at line ends if possible, so that errors show whole lines."""
    line_feed: Any = b"\n" if isinstance(text, bytes) else "\n"
    while start < end:
        limit = min(start + 2 * size, end)
        cut = text.find(line_feed, start + size, limit) + 1 or limit
        yield text[start:cut]
        start = cut


def _lines_before(text: Any, at: int, backend: Any) -> tuple[int, int]:
    """How many lines end before `at`, and where the last of them does."""
    counts, last = {0: (0, 0)}, at // _WINDOW_SIZE  # For the start of each block.
    if last:  # Keep the last text's counts, or many slices of it would take quadratic time.
        counts = backend.line_counts.get(key := (id(text), hash(text)), counts)
        backend.line_counts = {key: counts}

    def up_to(end: int, block: int) -> tuple[int, int]:
        start, (count, line_start) = block * _WINDOW_SIZE, counts[block]
        lead = min(start, 8)  # No line end is longer.
        lines = backend.plain_lines(text[start - lead : end + 1])[lead : lead + end - start]
        found = lines.rfind("\n") + 1
        return count + lines.count("\n"), start + found if found else line_start

    for block in range(len(counts), last + 1):
        counts[block] = up_to(block * _WINDOW_SIZE, block - 1)
    return up_to(at, last)
