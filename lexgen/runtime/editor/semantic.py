"""Semantic tokens, as the Language Server Protocol encodes them"""

from __future__ import annotations

import re as _re

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable
    from typing import Any

    from lexgen.runtime.public.tokens import Token

# For each of the protocol's position encodings: a codec, and the bytes in one of its units.
_CODE_UNITS = {"utf-16": ("utf-16-le", 2), "utf-8": ("utf-8", 1), "utf-32": ("utf-32-le", 4)}


def _semantic_data(text: Any, tokens: Iterable[Token], kinds: Any, encoding: str) -> list[int]:
    """Five numbers for each line of each token that has a kind: see the protocol."""
    if encoding not in _CODE_UNITS:
        raise ValueError(f"encoding must be 'utf-16', 'utf-8' or 'utf-32', not {encoding!r}")
    codec, size = _CODE_UNITS[encoding]

    def units(piece: Any) -> int:
        if piece.isascii():
            return len(piece)
        piece = piece.decode("utf-8", "replace") if isinstance(piece, bytes) else piece
        return len(piece.encode(codec, "surrogatepass")) // size

    # The protocol has these line ends, whatever the spec says.
    line_end: Any = b"\r\n|\r|\n" if isinstance(text, bytes) else "\r\n|\r|\n"
    breaks = [*(found.span() for found in _re.finditer(line_end, text)), (len(text), len(text) + 1)]
    data: list[int] = []
    line = last_line = counted = done = 0  # Columns count from the offset `counted`.
    for token in tokens:
        kind = None if token._error else kinds.get(token.type)
        # A `call` may drop, repeat or include tokens, so only text that is not yet done counts.
        start, end = max(token.start, done), token.end
        if kind is None or token._window.text[token._start : token._end] != text[token.start : end]:
            continue
        while start < end:
            while start >= breaks[line][1]:
                counted, line = breaks[line][1], line + 1
            if start < (stop := min(end, breaks[line][0])):
                data += (
                    line - last_line,
                    units(text[counted:start]),
                    units(text[start:stop]),
                    kind,
                    0,
                )
                last_line, counted = line, start
            start, done = breaks[line][1], max(done, end)
    return data
