"""Decoding a saved text"""

from __future__ import annotations

from itertools import chain as _chain

from lexgen.runtime.public.errors import _error_at

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

# UTF-32's little-endian byte-order mark begins with UTF-16's, so it is tried first.
_MARKED_ENCODINGS = ("utf-32-le", "utf-32-be", "utf-8", "utf-16-le", "utf-16-be")
_NAME_IT = "name the file's encoding, with `--encoding` or `encoding=`"


def _decoded(blocks: Iterator[Any], encoding: str | None, scan: Any) -> Iterator[str]:
    """Text stays as it is. Bytes lose their byte-order mark, and their line ends become `\\n`."""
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
        if len(head) > 1 and 2 * sum(byte < 9 for byte in half) > len(half):  # High bytes.
            problem = f"this looks like utf-16-{order} with no byte-order mark: {_NAME_IT}"
            raise _error_at(scan.flush(), problem, 0, 0)
    encoding = marks.get(mark) or encoding or "utf-8"
    decoder = codecs.getincrementaldecoder(encoding)()
    line_ends = io.IncrementalNewlineDecoder(None, translate=True)
    for block in _chain(filter(None, [head[len(mark) :]]), blocks, [b""]):
        try:
            yield line_ends.decode(decoder.decode(block, not block), not block)
        except UnicodeError as error:
            data, at = getattr(error, "object", b""), getattr(error, "start", 0)
            yield line_ends.decode(data[:at].decode(encoding, "replace"), True)
            window, problem = scan.flush(), f"this is not valid {encoding} text: {_NAME_IT}"
            raise _error_at(window, problem, len(window.text), 0) from None
