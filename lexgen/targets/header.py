"""What a generated scanner's first lines record: the command that made it, and its Unicode data.

They are read as text. The file is never run or parsed as Python.
"""

from __future__ import annotations

import os
import re
import shlex
from typing import NamedTuple

from lexgen.diagnostics import Source, Span, fail
from lexgen.regex.unicode_versions import PYTHONS_UNICODE, Unicode, known_versions

_MOST_CHARACTERS = 20_000
_DOCSTRING = re.compile(r'"""A scanner for .*[Gg]enerated by lexgen (?s:.*?)(?<!\\)"""')
# A `\` at a line's end continues the line, as in any string.
_ESCAPED_LINE = r'(?:[ -\[\]-~]|\\[\\"nrt\n]|\\x[0-9a-f]{2}|\\u[0-9a-f]{4}|\\U000[0-9a-f]{5})*'
COMMAND = re.compile(rf"(?m)^Command, in this folder[^:\n]*: (?P<words>{_ESCAPED_LINE})$")
_UNICODE = re.compile(r"(?m)^Data for \\\\w, .*: Unicode (?P<version>[0-9.]*[0-9])")


class Header(NamedTuple):
    source: Source

    @classmethod
    def of_file(cls, path: str) -> Header | None:
        """None unless the file starts as a generated scanner does."""
        if not os.path.isfile(path):  # Reading a pipe could wait for ever.
            return None
        try:
            with open(path, encoding="utf-8-sig", errors="replace") as file:
                found = _DOCSTRING.match(file.read(_MOST_CHARACTERS))
        except OSError as error:
            raise fail("cannot-read", path, reason=error.strerror) from None
        return cls(Source(path, found[0])) if found else None

    def command(self) -> tuple[list[str], Span]:
        """The arguments of `lexgen`, and their place."""
        if not (found := COMMAND.search(self.source.text)):
            raise fail("bad-header/no-command", self.source.name)
        place = self.source.span(*found.span("words"))
        try:
            words = shlex.split(found["words"].encode().decode("unicode_escape"))
        except ValueError as error:
            raise fail("bad-header", place, reason=error) from None
        if words[:1] != ["lexgen"] or any("\0" in word for word in words):
            raise fail("bad-header", place, reason="it is no command of lexgen's")
        return words[1:], place

    def unicode(self) -> Unicode:
        """The version of the scanner's Unicode data, or this Python's if it has used none."""
        found = _UNICODE.search(self.source.text)
        if not found or found["version"] == PYTHONS_UNICODE.version:
            return PYTHONS_UNICODE
        if not (known := Unicode.named(found["version"])):
            place, listed = self.source.span(*found.span("version")), ", ".join(known_versions())
            raise fail("unknown-unicode/header", place, name=found["version"], known=listed)
        return known
