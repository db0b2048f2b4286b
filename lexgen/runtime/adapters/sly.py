"""For SLY"""

from __future__ import annotations

from lexgen.runtime.adapters.yacc import _FromToken, _YaccLexer, _YaccToken
from lexgen.runtime.input.window import _plain_lines

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

    from lexgen.runtime.adapters.cursor import _Cursor
    from lexgen.runtime.public.tokens import Token


class _SlyToken(_YaccToken):
    index: int
    end: int
    lexpos = _FromToken("start")


class _BlankName(str):
    """The name of a blank literal, such as NEWLINE. It also equals the literal itself."""

    literal = ""

    def __eq__(self, other: object) -> bool:
        return other in (str(self), self.literal)

    def __ne__(self, other: object) -> bool:
        return not self == other

    __hash__ = str.__hash__


def _sly_tokens(lexer: Any, tokens: Iterator[Token], shift: int, errors: Any) -> Iterator[Any]:
    """Yields SLY's tokens. If `errors` is a list, it stops at an ERROR token and appends that.

    The C core has a twin of this function.
    """
    name_of = lexer._types.get
    for token in tokens:
        kind: str = token.type
        if kind == "ERROR" and errors is not None and token._error:
            errors.append(token)
            return
        made = _SlyToken()
        made.type = name_of(kind, kind)
        made.value = token.value
        made.lineno = token.line + shift
        made.index = token.start
        made.end = token.end
        made._token = token
        yield made


class _SlyLexer(_YaccLexer):
    """As in SLY, `index` and `lineno` are current in `error`, and when the tokens have ended."""

    text: Any = None
    index, lineno = 0, 1
    _token_class = _SlyToken

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self._types = dict(self._names)
        for kind in filter(str.isspace, self._names):
            if len(kind) == 1:
                self._types[kind] = name = _BlankName(self._names[kind])
                name.literal = kind

    def tokenize(self, source: Any, lineno: int = 1, index: int = 0) -> Iterator[Any]:
        """The tokens from the offset `index` on, whose line has the number `lineno`."""
        self._open(source, self._has_new_state and self.text is None)
        cursor, shift = self._cursor, lineno - 1
        self.text, self.index, self.lineno = source, index, lineno
        if index:
            if cursor.text is None:
                raise ValueError("`index` works only with a string: read the input first")
            cursor.restart(index, cursor.modes())
            shift -= _plain_lines(source[: index + 1]).count("\n", 0, index)
        return self._tokens(cursor, shift)

    def _tokens(self, cursor: _Cursor, shift: int) -> Iterator[Any]:
        converted = getattr(cursor.scanner._backend.core, "SlyTokens", _sly_tokens)
        errors: Any = [] if self._raises else None
        last = None
        try:
            while True:
                for last in converted(self, cursor.tokens, shift, errors):  # noqa: UP028, RUF100
                    yield last
                if not errors:
                    return
                token, last = errors.pop(), None
                self.index, self.lineno = token.start, token.line + shift
                replacement = self.error(self._error_token(token))
                cursor.note_error(token)
                if self.index == token.start:  # SLY itself would loop for ever.
                    self.index = token.end
                cursor.seek(token.start, self.index, after_error=True)
                if replacement is not None:
                    replacement.end = self.index
                    yield replacement
        finally:
            if last is not None:
                self.index, self.lineno = last._token.end, last._token.end_line + shift

    def _error_token(self, token: Token) -> _SlyToken:
        made = _SlyToken()
        made.type, made.value, made._token = "ERROR", token.text, token
        made.lineno, made.index, made.end = self.lineno, token.start, token.end
        return made

    def error(self, t: Any) -> Any:
        """Raises the LexError. A subclass may advance `index` instead, and may return a token."""
        raise t._token.error
