"""For hand-written parsers"""

from __future__ import annotations

from collections import deque as _deque
from itertools import chain as _chain
from itertools import tee as _tee

from lexgen.runtime.automaton.labels import _one_of, _type_name
from lexgen.runtime.input.sources import _is_stored
from lexgen.runtime.public.errors import LexError, _error_at
from lexgen.runtime.public.tokens import Token

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any


class _Repeating:
    """An iterator that raises its error again when asked again, so that each reader gets it."""

    failure: LexError | None = None

    def __init__(self, tokens: Iterator[Token]) -> None:
        self.tokens = tokens

    def __iter__(self) -> Iterator[Token]:
        return self

    def __next__(self) -> Token:
        if self.failure:
            raise self.failure
        try:
            return next(self.tokens)
        except LexError as error:
            self.failure = error
            raise


class _TokenStream:
    _tokenize: Any
    _is_shared = False  # Whether `_tokens` is a `tee`.

    def __init__(self, source: Any, **options: Any) -> None:
        self._tokens: Iterator[Token]
        if isinstance(source, str) or _is_stored(source):
            self._tokens = self._tokenize(source, **options)
        else:
            self._tokens = self._tokens_of(iter(source), options)
        self._ahead: _deque[Token] = _deque()
        self._failure: LexError | None = None
        no_text: Any = ""
        self._last = Token("", no_text, filename=options.get("filename"))

    def _tokens_of(self, items: Iterator[Any], options: dict[str, Any]) -> Iterator[Token]:
        for first in items:
            again = _chain([first], items)
            yield from again if isinstance(first, Token) else self._tokenize(again, **options)

    def peek(self, ahead: int = 0) -> Token | None:
        """The next token, or a later one, which stays in the stream. None at the end."""
        coming = self._ahead
        while len(coming) <= ahead:
            if self._failure:
                raise self._failure  # Again, or the input would seem to end at the error.
            try:
                coming.append(next(self._tokens))
            except StopIteration:
                return None
            except LexError as error:
                self._failure = error
        return coming[ahead]

    def accept(self, *types: str) -> Token | None:
        """Take the next token if it has one of these types. With no types, take any."""
        token = self._ahead[0] if self._ahead else self.peek()
        if token is None or (types and token.type not in types):
            return None
        self._last = self._ahead.popleft()
        return token

    def expect(self, *types: str) -> Token:
        """Take the next token, or raise a LexError if it has none of these types."""
        if token := self.accept(*types):
            return token
        raise self._unexpected(_one_of(list(map(_type_name, types))) or "a token")

    def expect_end(self) -> None:
        if self.peek():
            raise self._unexpected("the end of the input")

    def error(self, message: str, token: Token | None = None) -> LexError:
        """An error to raise: at `token`, or else at the next token, or else after the last."""
        if token := token or self.peek():
            return _error_at(token._window, message, token._start)
        return _error_at(self._last._window, message, self._last._end)

    def _unexpected(self, wanted: str) -> LexError:
        if (token := self.peek()) is None:
            return self.error(f"expected {wanted}, found the end of the input")
        text = f" {token.text[:40]!r}" if token.text and token.type.isidentifier() else ""
        return token.error or self.error(f"expected {wanted}, found {_type_name(token.type)}{text}")

    def __copy__(self) -> Any:
        """A stream at the same place, which goes on by itself. The two share one scan."""
        twin = object.__new__(type(self))
        tokens = self._tokens if self._is_shared else _Repeating(self._tokens)
        self._is_shared = True
        vars(twin).update(vars(self), _ahead=self._ahead.copy())
        self._tokens, twin._tokens = _tee(tokens)
        return twin

    def __iter__(self) -> Iterator[Token]:
        return self

    def __next__(self) -> Token:
        if self._ahead:
            self._last = token = self._ahead.popleft()
            return token
        if self._failure:
            raise self._failure
        try:
            self._last = token = next(self._tokens)
        except LexError as error:
            self._failure = error
            raise
        return token
