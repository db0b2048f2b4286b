"""From a file's path to its lexers."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from lexgen.files import read_source
from lexgen.importers.libraries.lark_grammars import lark_lexer
from lexgen.importers.libraries.model import Lexer
from lexgen.importers.libraries.python_lexers import lexers_in
from lexgen.importers.libraries.running import running


@contextmanager
def lexers_of(path: str, encoding: str | None) -> Iterator[list[Lexer]]:
    """The modules of a Python file stay loaded until this ends."""
    source = read_source(path, encoding)
    if path.lower().endswith(".lark"):
        yield [lark_lexer(path, source)]
    else:
        with running(path, source) as project:
            yield lexers_in(project)
