"""`%include`: the statements of other files, in its place."""

from __future__ import annotations

import os
import stat
from collections.abc import Callable
from pathlib import Path

from lexgen.diagnostics import Findings, Source, Span, fail
from lexgen.files import read_source
from lexgen.limits import MAX_INCLUDE_DEPTH, MAX_SPEC_LENGTH
from lexgen.readers import syntax
from lexgen.readers.spec import read_statements
from lexgen.resources import folder

FileReader = Callable[[str, Span], Source]
"""Reads the file at a path, or raises a SpecError at the span, which is where a spec names it."""


def read_included(path: str, place: Span) -> Source:
    try:
        if not stat.S_ISREG(os.stat(path).st_mode):  # Reading a pipe could wait for ever.
            raise fail("cannot-read/not-a-file", place, path=path)
        open(path, "rb").close()
    except OSError as error:
        raise fail("cannot-read/include", place, path=path, reason=error.strerror) from None
    return read_source(Path(path), place.source.encoding, prefers_utf8=True)


def expand_includes(
    source: Source, statements: list[syntax.Statement], findings: Findings, read_file: FileReader
) -> tuple[list[syntax.Statement], list[str]]:
    """All the statements, and the paths of the files that were read for them."""
    if not any(map(_is_include, statements)):
        return statements, []
    includes = _Includes(source, findings, read_file)
    includes.add(statements)
    if includes.is_incomplete:  # The names that the file would define would give false errors.
        findings.raise_errors()
    return includes.statements, includes.paths


def _is_include(statement: syntax.Statement) -> bool:
    return isinstance(statement, syntax.Directive) and statement.name.text == "%include"


class _Includes:
    def __init__(self, source: Source, findings: Findings, read_file: FileReader) -> None:
        self._findings = findings
        self._read_file = read_file
        self._open = {os.path.realpath(source.name): source.name}  # Outermost first.
        self._done: set[str] = set()
        self._length = len(source.text)
        self.statements: list[syntax.Statement] = []
        self.paths: list[str] = []
        self.is_incomplete = False

    def add(self, statements: list[syntax.Statement]) -> None:
        for statement in statements:
            if isinstance(statement, syntax.Directive) and _is_include(statement):
                errors = self._findings.error_count
                with self._findings.collecting():
                    self._include(statement)
                self.is_incomplete |= self._findings.error_count > errors
            else:
                self.statements.append(statement)

    def _include(self, directive: syntax.Directive) -> None:
        calls = directive.arguments
        if len(calls) != 1 or calls[0].arguments is not None or directive.actions:
            raise fail("bad-arguments/%include", directive.span, name="%include")
        word = calls[0].word
        if word.kind != "STRING":
            self._include_shipped(word)
        elif word.text and word.text.isprintable():
            folder_name = os.path.dirname(word.span.source.name)
            path = os.path.join(folder_name, word.text)
            self._include_file(path.replace(os.altsep or os.sep, os.sep), word.span)
        else:
            raise fail("bad-arguments/%include", word.span, name="%include")

    def _include_shipped(self, word: syntax.Word) -> None:
        shipped = {path.stem: path for path in sorted(folder("grammars").glob("specs/*.lex"))}
        if word.text not in shipped:
            known = ", ".join(f"`{name}`" for name in shipped)
            raise fail("cannot-read/not-shipped", word.span, name=word.text, known=known)
        if word.text not in self._done:
            self._done.add(word.text)
            source = Source.of_file(f"<{word.text}>", shipped[word.text].read_text("utf-8"))
            for statement in read_statements(source, self._findings):
                if isinstance(statement, syntax.Definition):
                    statement.is_shipped = True
                self.statements.append(statement)

    def _include_file(self, path: str, place: Span) -> None:
        real = os.path.realpath(path)
        if real in self._open:
            names = list(self._open.values())[list(self._open).index(real) :]
            raise fail("include-cycle", place, cycle=" -> ".join([*names, path]))
        if real in self._done:
            return
        if len(self._open) > MAX_INCLUDE_DEPTH:
            raise fail("too-deep/include", place, limit=MAX_INCLUDE_DEPTH)
        self._done.add(real)
        source = self._read_file(path, place)
        self._length += len(source.text)
        if self._length > MAX_SPEC_LENGTH:
            raise fail("spec-too-large/included", place, limit=MAX_SPEC_LENGTH)
        self.paths.append(path)
        self._open[real] = path
        try:
            self.add(read_statements(source, self._findings))
        finally:
            del self._open[real]
