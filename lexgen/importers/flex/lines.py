"""The lines of an imported spec, and their layout."""

from __future__ import annotations

import textwrap
from itertools import groupby
from typing import NamedTuple

from lexgen.diagnostics import Span
from lexgen.diagnostics.render import printable

_WIDEST_NAME = 30
_WIDEST_PATTERN = 44  # With its name. A longer line does not move the arrows of the others.


class Line(NamedTuple):
    origin: Span  # In the flex file.
    body: str = ""
    name: str = ""  # If it has one, the line is `name = body`.
    actions: str = ""

    def indented(self) -> Line:
        if self.name:
            return self._replace(name=f"    {self.name}")
        return self._replace(body=f"    {self.body}")


def as_comment(title: str, code: Span) -> list[str]:
    first, _, rest = code.text.expandtabs(4).strip().partition("\n")
    if not rest:
        return [printable(f"# {title} {first}")]
    lines = [first, *textwrap.dedent(rest).split("\n")]
    return [f"# {title}", *(printable(f"#   {line}".rstrip()) for line in lines)]


def aligned(lines: list[Line]) -> str:
    """Line up the signs in each run of lines."""
    texts = []
    for _, run in groupby(lines, key=lambda line: bool(line.body)):
        block = list(run)
        width = max((len(line.name) for line in block if len(line.name) < _WIDEST_NAME), default=0)
        rows = [
            (f"{line.name:<{width}} = {line.body}" if line.name else line.body, line.actions)
            for line in block
        ]
        lengths = (len(start) for start, actions in rows if actions)
        width = max((length for length in lengths if length <= _WIDEST_PATTERN), default=0)
        texts += [f"{start:<{width}} -> {actions}" if actions else start for start, actions in rows]
    return "\n".join(texts) + "\n"
