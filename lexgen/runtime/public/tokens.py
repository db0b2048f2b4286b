"""Tokens"""

from __future__ import annotations

from lexgen.runtime.input.window import _plain_lines, _Window

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from lexgen.runtime.aliases import TokenType, _Text
    from lexgen.runtime.public.errors import LexError

_UNSET: Any = object()


class Token:
    """Offsets count from 0, lines and columns from 1. Ends are exclusive."""

    __slots__ = ("_end", "_start", "_window", "text", "type", "value")
    __match_args__ = (
        "type", "text", "value", "start", "end", "line", "column", "end_line", "end_column"
    )  # fmt: skip
    _error: Any = None
    _groups: Any = None
    _skipped = False

    def __init__(
        self, type: TokenType, text: _Text, value: Any = _UNSET, start: int = 0,
        end: int | None = None, line: int = 1, column: int = 1, end_line: int | None = None,
        end_column: int | None = None, filename: str | None = None,
    ) -> None:  # fmt: skip
        self.type: TokenType = type
        self.text: _Text = text
        self.value: Any = text if value is _UNSET else value
        self._start, self._end = 0, len(text) if end is None else end - start
        self._window = window = _Window(text, start, 0, line, column, filename, _plain_lines)
        if end_line is not None and end_column is not None:  # They need not follow from the text.
            window.given, window.lines = (self._end, end_line, end_column), b"\0"

    @property
    def start(self) -> int:
        return self._window.offset + self._start

    @property
    def end(self) -> int:
        return self._window.offset + self._end

    @property
    def line(self) -> int:
        try:
            return self._window.lines[self._start] + self._window.line
        except IndexError:
            return self._window.locate(self._start)[0]

    @property
    def column(self) -> int:
        window, start = self._window, self._start
        try:
            index = window.lines[start]
        except IndexError:
            return window.locate(start)[1]
        return start + 1 - window.starts[index]

    @property
    def end_line(self) -> int:
        return self._window.locate(self._end)[0]

    @property
    def end_column(self) -> int:
        return self._window.locate(self._end)[1]

    @property
    def filename(self) -> str | None:
        return self._window.filename_at(self._start)

    @property
    def error(self) -> LexError | None:
        """For an ERROR token, its LexError."""
        return self._error() if self._error else None

    @property
    def skipped(self) -> bool:
        """Whether only `keep_skipped=True` hands it out."""
        return self._skipped

    def group(self, name: str) -> _Text | None:
        """The text of `(?P<name>...)` in the token's rule."""
        return self._groups.get(name) if self._groups else None

    def replace(
        self, *, type: TokenType | None = None, text: _Text | None = None, value: Any = _UNSET
    ) -> Token:
        """A token at the same place, with these fields changed."""
        token = _Annotated(type or self.type, self._window, self._start, self._end)
        token.text, token._groups = self.text if text is None else text, self._groups
        token.value = value if value is not _UNSET else self.value if text is None else text
        token._skipped = self._skipped
        return token

    def _as_skipped(self) -> Token:  # Pickles name this method.
        token = _Annotated(self.type, self._window, self._start, self._end)
        token.text, token.value, token._groups = self.text, self.value, self._groups
        token._skipped = True
        return token

    def _fields(self) -> tuple[Any, ...]:
        return tuple([getattr(self, name) for name in Token.__match_args__])

    def __eq__(self, other: object) -> bool:
        return self._fields() == other._fields() if isinstance(other, Token) else NotImplemented

    def __hash__(self) -> int:
        return hash((self.type, self.text, self.start))

    def __reduce__(self) -> tuple[Any, ...]:
        fields: Any = *self._fields(), self.filename
        return (Token._as_skipped, (Token(*fields),)) if self._skipped else (Token, fields)

    def __repr__(self) -> str:
        value = "" if self.value is self.text else f", value={self.value!r}"
        return f"Token({self.type!r}, {self.text!r}{value}, line={self.line}, column={self.column})"


# The fast loop fills in the slots itself, which takes half the time of an `__init__`.
_Scanned: Any = type("Token", (Token,), {"__slots__": (), "__init__": object.__init__})
_ScannedSkipped: Any = type("Token", (_Scanned,), {"__slots__": (), "_skipped": True})


class _Annotated(Token):
    __slots__ = ("_error", "_groups", "_skipped")

    def __init__(self, kind: Any, window: _Window, start: int, end: int) -> None:
        self.type, self._window, self._start, self._end = kind, window, start, end
        self.text = self.value = window.text[start:end]
        self._error = self._groups = None
        self._skipped = False


_Annotated.__name__ = _Annotated.__qualname__ = "Token"  # For Python's own error messages.
