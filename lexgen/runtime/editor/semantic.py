"""Semantic tokens, as the Language Server Protocol encodes them"""

from __future__ import annotations

from lexgen.runtime.editor.rope import _measured, _protocol_line_ends

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from lexgen.runtime.editor.snapshot import _Snapshot


def _semantic_data(
    snapshot: _Snapshot, first: int, last: int, kinds: Any, encoding: str
) -> list[int]:
    """Five numbers for each line of each token that has a kind. Lines count from 0."""
    offset, limit = snapshot.text.line_end(first - 1)[1], snapshot.text.line_end(last)[0]
    text, size = snapshot.text.part(offset, limit), limit - offset  # Offsets below count in this.
    breaks = [*(found.span() for found in _protocol_line_ends(text)), (size, size + 1)]
    is_ascii = text.isascii()
    data: list[int] = []
    line = counted = done = 0  # Columns count from the offset `counted`.
    last_line = -first
    for token in snapshot.around(offset, limit):
        if (kind := kinds.get(token.type)) is None or token._error:
            continue
        # A `call` may drop, repeat or include tokens, so only text that is not yet done counts.
        start, end = max(token.start - offset, done), min(token.end - offset, size)
        shift = offset - token._window.offset
        if start >= end or token._window.text[start + shift : end + shift] != text[start:end]:
            continue
        done = end
        while start < end:
            while start >= breaks[line][1]:
                counted, line = breaks[line][1], line + 1
            stop = min(end, breaks[line][0])
            column, length = start - counted, stop - start
            if not is_ascii:
                column = _measured(text[counted:start], encoding)
                length = _measured(text[start:stop], encoding)
            if length > 0:
                data += line - last_line, column, length, kind, 0
                last_line, counted = line, start
            start = breaks[line][1]
    return data
