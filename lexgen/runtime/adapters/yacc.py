"""What PLY and SLY have in common"""

from __future__ import annotations

from lexgen.runtime.adapters.cursor import _Cursor

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, ClassVar

    from lexgen.runtime.public.tokens import Token


class _FromToken:
    """An attribute that parsers do not read, so it is found on demand. It can be assigned."""

    def __init__(self, name: str) -> None:
        self.name = name

    def __get__(self, made: Any, owner: Any = None) -> Any:
        return self if made is None else getattr(made._token, self.name)


class _YaccToken:
    """A token for PLY or SLY. It has no slots, because they add attributes of their own."""

    type: str
    value: Any
    lineno: int
    lexpos: Any
    _token: Token
    text, column = _FromToken("text"), _FromToken("column")

    def __repr__(self) -> str:
        return f"LexToken({self.type},{self.value!r},{self.lineno},{self.lexpos})"


class _YaccLexer:
    """The base of both lexers. What PLY and SLY call a state is a mode of the spec."""

    _tokenize: Any
    _no_text: Any
    _names: ClassVar[dict[str, str]]

    def __init__(self, **options: Any) -> None:
        if {"start", "end"} & options.keys():
            raise TypeError("this lexer takes no `start` or `end`: move its position instead")
        self._options, self._types = options, self._names
        self._raises = options.get("errors", "raise") == "raise"
        self._open(self._no_text)

    def _open(self, source: Any, keeps_modes: bool = False) -> None:
        # An error that is raised would end the scan, and a parser may want to go on.
        options = {**self._options, "errors": "token"} if self._raises else self._options
        tokens = self._tokenize(source, **options)
        options = {**options, "context": tokens.scanner.context}
        options.pop("encoding", None)
        cursor = _Cursor(tokens.scanner, source, options)
        cursor.read(tokens, [])
        if keeps_modes:
            cursor.enter(self._cursor.modes())
        self._cursor: _Cursor = cursor
        self._has_new_state = keeps_modes  # The state was set after the last token was read.

    def begin(self, state: str) -> None:
        self._change_state("begin", state)

    def push_state(self, state: str) -> None:
        self._change_state("push", state)

    def pop_state(self) -> None:
        self._change_state("pop", "INITIAL")

    def current_state(self) -> str:
        return str(self._cursor.scanner.mode)

    def _change_state(self, verb: str, state: str) -> None:
        self._cursor.move(verb, state)
        self._has_new_state = True
