"""For PLY"""

from __future__ import annotations

from lexgen.runtime.adapters.yacc import _FromToken, _YaccLexer, _YaccToken
from lexgen.runtime.public.errors import LexError
from lexgen.runtime.public.tokens import Token

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any


class _PlyToken(_YaccToken):
    lexer: Any
    index, end = _FromToken("start"), _FromToken("end")


class _PlyReader:
    """The methods of a PlyLexer that run for each token. The C core has a twin of this class."""

    def token(self: Any) -> Any:
        """The next token, or None at the end."""
        try:
            for token in self._tokens:
                kind: str = token.type
                if kind == "ERROR":
                    self._check_error(token)
                self._last = token
                made = _PlyToken()
                made.type = self._types.get(kind, kind)
                made.value = token.value
                made.lineno = token.line + self._line_shift
                made.lexpos = token.start
                made.lexer = self
                made._token = token
                return made
        except LexError as failure:
            self._note_failure(failure)
            raise
        return self._after_tokens()

    def __iter__(self) -> Iterator[Any]:
        return self

    def __next__(self) -> Any:
        if (token := self.token()) is None:
            raise StopIteration
        return token


class _PlyLexer(_YaccLexer):
    """`lineno` and `lexpos` are worked out from the last token, only when they are read."""

    _token_class = _PlyToken

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self._start(self._no_text, 1)

    def input(self, source: Any) -> None:
        """Starts at line 1 in the first state, unless they were set since the last token."""
        line = self.lineno if self._line_set_at is self._last else 1
        self._open(source, self._has_new_state and self._state_set_at is self._last)
        self._start(source, line)

    def _start(self, source: Any, line: int) -> None:
        self.lexdata, self.lexlen = source, len(self._cursor.text or "")
        self._tokens: Iterator[Token] = self._cursor.tokens  # Empty after an error or a move.
        self._failure: LexError | None = None
        self._target: int | None = None  # What was assigned to `lexpos`.
        self._line_shift = line - 1
        self._stand_at(0, 1)
        self._line_set_at = self._state_set_at = self._last

    def _stand_at(self, offset: int, line: int) -> None:
        no_text: Any = ""
        self._last: Token = Token("ERROR", no_text, start=offset, line=line)

    def _check_error(self, token: Token) -> None:
        if self._raises and (error := token.error):
            self._cursor.note_error(token)
            self._stand_at(token.start, token.line)
            raise error

    def _note_failure(self, failure: BaseException) -> None:
        if isinstance(failure, LexError):
            self._failure, self._tokens = failure, iter(())

    def _after_tokens(self) -> Any:
        """What `token` gives once `_tokens` is empty: at the end, or after an error or a move."""
        if self._target is not None:
            after_error = self._failure is not None and self._cursor.bad is not None
            self._cursor.seek(self._last.end, self._target, after_error)
            self._stand_at(self._target, self._last.end_line)
            self._tokens, self._target, self._failure = self._cursor.tokens, None, None
            return _PlyReader.token(self)
        if self._failure:
            raise self._failure  # Raise it again, or the input would seem to end at the error.
        return None

    @property
    def lineno(self) -> int:
        return self._last.end_line + self._line_shift

    @lineno.setter
    def lineno(self, line: int) -> None:
        self._line_shift, self._line_set_at = line - self._last.end_line, self._last

    @property
    def lexpos(self) -> int:
        return self._last.end if self._target is None else self._target

    @lexpos.setter
    def lexpos(self, offset: int) -> None:
        if offset < self._last.end and self._cursor.text is None:
            raise ValueError("`lexpos` can go back only in a string: read the input first")
        if offset != self.lexpos:
            self._target, self._tokens = offset, iter(())

    @property
    def lexstate(self) -> str:
        return str(self._cursor.scanner.mode)

    @lexstate.setter
    def lexstate(self, state: str) -> None:
        self._change_state("begin", state)

    def skip(self, n: int) -> None:
        self.lexpos += n

    def _change_state(self, verb: str, state: str) -> None:
        super()._change_state(verb, state)
        self._state_set_at = self._last

    def clone(self, object: Any = None) -> Any:
        """A lexer at the same place, in the same state. No rules are bound to `object`."""
        twin = super().__new__(type(self))
        vars(twin).update(vars(self))
        # With the core, these three are not in `vars`.
        twin._tokens, twin._last, twin._line_shift = self._tokens, self._last, self._line_shift
        twin._cursor = cursor = self._cursor.copy()
        is_unread = cursor.text is not None and not self._last.end
        if cursor.has_modes and (cursor.can_restart or is_unread):  # Each needs its own states.
            cursor.restart(self._last.end, cursor.modes())
            twin._failure = None  # The new scan finds it again.
        for lexer in (self, twin):
            if lexer._failure is None and lexer._target is None:
                lexer._tokens = lexer._cursor.tokens
        return twin

    __copy__ = clone

    def next(self: Any) -> Any:
        return _PlyReader.__next__(self)
