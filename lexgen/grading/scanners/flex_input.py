"""The input of one run of a flex file. Actions may read on in it, and put text back."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from lexgen.importers.c import library
from lexgen.importers.flex.runnable import RESUMING_MODE
from lexgen.runtime.backend import _Backend


class FlexInput:
    """It holds str or bytes, but gives and takes strings in the form of `c/library.py`."""

    def __init__(self, backend: _Backend, data: str | bytes) -> None:
        self._backend, self._is_bytes = backend, isinstance(data, bytes)
        self._data: Any = data
        self._matches: Iterator[Any] | None = None  # None where the runtime must start again.
        self.at, self.work = 0, 0
        self.at_line_start = True  # flex goes by the last character read, even if it is put back.

    @property
    def is_at_end(self) -> bool:
        return self.at == len(self._data)

    def next_match(self, mode: str) -> tuple[str, str]:
        """The rule's name, and its text."""
        if self._matches is None:
            # One extra character before the rest tells the runtime whether `^` matches.
            rest = self._encoded("\n" if self.at_line_start else " ") + self._data[self.at :]
            self._scan = self._backend.new_scan("raise", False, RESUMING_MODE, None)
            self._matches, self._mode = self._scan.tokens(rest, True, None), RESUMING_MODE
            next(self._matches)
            self.work += 3 + len(rest) // 200
        if self._mode != mode:
            self._mode = mode
            self._scan.move("begin", mode)
        match = next(self._matches)
        self.at += len(match.text)
        self.work += 1
        return match.type, match.text.decode(
            "ascii", "surrogateescape"
        ) if self._is_bytes else match.text

    def read(self) -> int:
        """The next character, as an `unsigned char`."""
        char, self._matches = self._data[self.at], None
        code: int = char if self._is_bytes else library.c_char(library.c_code(char), 0)
        self.at += 1
        self.at_line_start = code == ord("\n")
        return code

    def go_back(self, count: int) -> None:
        self.at, self._matches = self.at - count, None

    def put_back(self, char: str) -> None:
        piece = self._encoded(char)
        start = max(self.at - len(piece), 0)
        self._data = self._data[:start] + piece + self._data[self.at :]
        self.at, self._matches = start, None
        self.work += len(self._data) // 1000

    def _encoded(self, text: str) -> str | bytes:
        return library.c_bytes(text) if self._is_bytes else text
