"""Errors"""

from __future__ import annotations

from lexgen.runtime.input.window import _MARGIN

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class LexError(ValueError):
    """An error in the input. `str()` shows the line, with a caret under the place."""

    incomplete = False  # Whether more input could have made it right.

    def __init__(
        self, message: str, offset: int = 0, line: int = 1, column: int = 1,
        filename: str | None = None, excerpt: tuple[str, str] = ("", ""),
    ) -> None:  # fmt: skip
        super().__init__(message, offset, line, column, filename, excerpt)
        self.message, self.offset, self.line, self.column = message, offset, line, column
        self.filename, self._excerpt = filename, excerpt
        self.tokens: list[Any] = []  # Those that `Scanner.close` found before the error.

    def __str__(self) -> str:
        from unicodedata import combining, east_asian_width

        before, after = (_printable(part.replace("\t", "    ")) for part in self._excerpt)
        width = sum(1 + (east_asian_width(char) in "WF") for char in before if not combining(char))
        title = f"{self.filename or '<input>'}:{self.line}:{self.column}: error: {self.message}"
        caret = f" {' ' * len(str(self.line))} | {' ' * width}^"
        return f"{_printable(title)}\n {self.line} | {before}{after}\n{caret}"


def _printable(text: str) -> str:
    return "".join(char if char.isprintable() else repr(char)[1:-1] for char in text)


def _error_at(window: Any, message: str, at: int, incomplete: bool = False) -> LexError:
    line, column = window.locate(at)
    start = max(at + 1 - column, at - _MARGIN, 0)
    before = window.plain_lines(window.text[start:at]).rstrip("\n")
    after = window.plain_lines(window.text[at : at + _MARGIN]).partition("\n")[0]
    place = window.offset + at, line, column, window.filename_at(at)
    error = LexError(message, *place, (before, after))
    error.incomplete = incomplete
    return error


def _blame(token: Any, cause: Exception) -> LexError:
    """The error for an exception that the spec's own Python raised on `token`."""
    message = f"bad {token.type}: {type(cause).__name__}: {cause}"
    message = cause.message if isinstance(cause, LexError) else message
    error = _error_at(token._window, message, token._start)
    error.__cause__ = cause
    return error
