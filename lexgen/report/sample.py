"""The file of `--input`, which a page starts with."""

from __future__ import annotations

import hashlib
import os
from typing import NamedTuple

from lexgen.diagnostics.render import printable
from lexgen.files import decode_source, read_bytes
from lexgen.runtime.input.line_ends import _with_line_feeds


class Sample(NamedTuple):
    name: str
    text: str
    digest: str  # It tells an open page that the file has changed.


def read_sample(
    path: str, encoding: str | None, line_ends: tuple[str, ...], *, is_bytes: bool = False
) -> Sample:
    """As `lexgen run` reads it. A byte that is not UTF-8 becomes a lone surrogate."""
    name, data = read_bytes(path)
    if is_bytes:
        text = data.decode("utf-8", "surrogateescape")
    else:
        text = _with_line_feeds(decode_source(name, data, encoding, keeps_cr=True).text, line_ends)
    return Sample(printable(os.path.basename(name)), text, hashlib.sha256(data).hexdigest())
