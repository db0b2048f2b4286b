"""Decoding a saved text"""

from __future__ import annotations

from bisect import bisect_right as _bisect
from itertools import chain as _chain

from lexgen.runtime.input.line_ends import _with_line_feeds
from lexgen.runtime.public.errors import _error_at

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

    from lexgen.runtime.public.errors import LexError

# UTF-32's little-endian byte-order mark begins with UTF-16's, so it is tried first.
_MARKED_ENCODINGS = ("utf-32-le", "utf-32-be", "utf-8", "utf-16-le", "utf-16-be")
_UNDECODABLE = "\udfff"  # Half of a surrogate pair, which no valid text has.
_NAME_IT = "name the file's encoding, with `--encoding` or `encoding=`"


def _decoded(blocks: Iterator[Any], encoding: str | None, scan: Any, tables: Any) -> Iterator[str]:
    """Text stays as it is. Bytes are decoded, and lose their byte-order mark."""
    import codecs
    import io

    if isinstance(head := next(blocks, b""), str):
        yield from _chain([head], blocks)
        return
    marks = {"\ufeff".encode(name): name for name in _MARKED_ENCODINGS}
    while any(mark.startswith(head) for mark in marks) and (block := next(blocks, b"")):
        head += block
    mark = next(filter(head.startswith, marks), b"")
    for half, order in [] if mark or encoding else [(head[1:200:2], "le"), (head[:200:2], "be")]:
        if len(head) > 1 and 2 * sum(byte < 9 for byte in half) > len(half):  # Mostly near 0.
            problem = f"this looks like utf-16-{order} with no byte-order mark: {_NAME_IT}"
            raise _error_at(scan.flush(), problem, 0, 0)
    encoding = marks.get(mark) or encoding or "utf-8"
    codecs.register_error("lexgen.mark", lambda error: (_UNDECODABLE, getattr(error, "end", 0)))
    decoder = codecs.getincrementaldecoder(encoding)("lexgen.mark")
    line_ends = io.IncrementalNewlineDecoder(None, translate="line_ends" not in tables)
    undecodable, offset = _Undecodable(f"this is not valid {encoding} text: {_NAME_IT}"), 0
    for block in _chain(filter(None, [head[len(mark) :]]), blocks, [b""]):
        try:
            text = line_ends.decode(decoder.decode(block, not block), not block)
        except UnicodeError:  # The decoder cannot go on, as UTF-16's cannot without its mark.
            window = scan.flush()
            raise _error_at(window, undecodable.problem, len(window.text), 0) from None
        if "line_ends" in tables:  # only: line_ends
            text = _with_line_feeds(text, tables["line_ends"])
        if _UNDECODABLE in text:
            undecodable.offsets += [offset + n for n, c in enumerate(text) if c == _UNDECODABLE]
            scan.check_text(undecodable, undecodable.offsets[-1] + 1)
            text = text.replace(_UNDECODABLE, "\ufffd")
        offset += len(text)
        yield text


class _Undecodable:
    """The input's offsets where U+FFFD stands for bad bytes. A token that holds one is an error."""

    def __init__(self, problem: str) -> None:
        self.problem, self.offsets = problem, list[int]()

    def __call__(self, window: Any, start: int, end: int) -> LexError | None:
        """The first error between these offsets, or None. Earlier ones are forgotten."""
        del self.offsets[: _bisect(self.offsets, window.offset + start - 1)]
        at = self.offsets[0] - window.offset if self.offsets else end
        return _error_at(window, self.problem, at, at + 1) if at < end else None
