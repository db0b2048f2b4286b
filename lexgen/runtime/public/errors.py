"""Errors"""

from __future__ import annotations

from lexgen.runtime.input.window import _MARGIN

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from lexgen.runtime.aliases import TokenType


class LexError(ValueError):
    """An error in the input. `str()` shows its line, with the bad text underlined."""

    incomplete = False  # Whether more input could have made it right.
    expected: tuple[TokenType, ...] = ()  # From a TokenStream: the types that would have done.
    _length = 1  # Of the bad text that starts at `_at`.  # only: value call unquote

    def __init__(
        self, message: str, offset: int = 0, line: int = 1, column: int = 1,
        filename: str | None = None, excerpt: tuple[str, str] = ("", ""), *, at: int | None = None,
    ) -> None:  # fmt: skip
        super().__init__(message, offset, line, column, filename, excerpt)
        self.message, self.offset, self.line, self.column = message, offset, line, column
        self.end_offset, self.end_line, self.end_column = offset, line, column
        self.filename, self._excerpt = filename, excerpt
        # A callable may give `at`, an index into the token's text. `range` checks for an integer.
        self._at = None if at is None else range(at).stop  # only: value call unquote
        self.tokens: list[Any] = []  # Those that `Scanner.close` found before the error.

    def __str__(self) -> str:
        before, after = self._excerpt
        bad = after[: self.end_offset - self.offset]
        before, bad, after = (_printable(s.replace("\t", "    ")) for s in (before, bad, after))
        title = f"{self.filename or '<input>'}:{self.line}:{self.column}: error: {self.message}"
        marks = f" {' ' * len(str(self.line))} | {' ' * _width(before)}{'^' * (_width(bad) or 1)}"
        return f"{_printable(title)}\n {self.line} | {before}{after}\n{marks}"


def _printable(text: str) -> str:
    return "".join(char if char.isprintable() else repr(char)[1:-1] for char in text)


def _width(text: str) -> int:
    """In a terminal, where an accent takes no column and a Chinese character takes two."""
    from unicodedata import category, east_asian_width

    return sum(1 + (east_asian_width(c) in "WF") for c in text if category(c) not in ("Mn", "Me"))


def _error_at(window: Any, message: str, at: int, end: int, end_window: Any = None) -> LexError:
    """The error for the text from `at` to `end`, which may be an offset on a later window."""
    line, column = window.locate(at)
    start = max(at + 1 - column, at - _MARGIN, 0)
    before = window.plain_lines(window.text[start:at]).rstrip("\n")
    after = window.plain_lines(window.text[at : at + _MARGIN]).partition("\n")[0]
    place = window.offset + at, line, column, window.filename_at(at)
    return _reaching(LexError(message, *place, (before, after)), end_window or window, end)


def _reaching(error: LexError, window: Any, end: int) -> LexError:
    """`error`, extended at least to `end`."""
    if window.offset + end > error.end_offset:
        error.end_offset = window.offset + end
        error.end_line, error.end_column = window.locate(end)
    return error


def _blame(token: Any, cause: Exception, label: str | None = None) -> LexError:
    """The error for an exception that a callable has raised on `token`."""
    start, end = token._start, token._end
    if isinstance(cause, LexError):
        message = cause.message
        if cause._at is not None:
            start = min(start + max(cause._at, 0), end)
            end = min(start + cause._length, end)
    else:
        message = f"cannot read {label}" if label else f"bad {token.type}"
        message += f": {type(cause).__name__}: {cause}"
    error = _error_at(token._window, message, start, end)
    error.__cause__ = cause
    return error
