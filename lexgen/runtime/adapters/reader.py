"""Reading tokens with look-ahead"""

from __future__ import annotations

from collections import deque as _deque

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

    from lexgen.runtime.aliases import TokenType
    from lexgen.runtime.public.tokens import Token

_NO_TOKENS: Iterator[Token] = iter(())


class _Reader:
    """The methods that a parser calls for each token. The C core has a twin of this class.

    From the first mark on, tokens pass through a linked list. A cell is `[token, next cell]`, or
    empty until that token is read. Earlier cells are freed when no mark points at them.

    Only one thread at a time may change the fields. A method takes the one item out of `_idle`, and
    puts it back when done. No two threads can both get it, and it costs far less than a lock.
    """

    _idle: _deque[bool]
    _unexpected: Any
    _unknown_type: Any

    def _open(
        self, tokens: Iterator[Token], types: frozenset[str], failures: list[Any], overrides: bool
    ) -> None:
        """Readers that share `tokens` also share `failures`, so that each gets the error."""
        self._all_types, self._failures = types, failures
        self._calls_overrides = overrides  # If so, `expect` calls `accept`, which calls `peek`.
        # `_direct` is the source while no token waits in `_peeked` or in a cell.
        self._recorded = self._direct = _recording(tokens, failures)
        self._coming: Token | None = None  # The next token, if it has been read.
        self._peeked: _deque[Token] = _deque()  # Those after it.
        self._cell: Any = None
        self._taken: Token | None = None  # The last token that was taken.

    def peek(self, ahead: int = 0) -> Token | None:
        """The next token, or a later one, which stays in the stream. None at the end."""
        if not ahead and (token := self._coming):
            return token
        if ahead and range(ahead).stop < 0:  # `range` takes only an integer.
            raise ValueError("`peek` cannot look back: use `mark`")
        self._idle.pop() if self._idle else _refuse()
        try:
            self._coming = token = self._coming or next(self._direct, None) or self._read()
            if not ahead:
                return token
            while token and len(self._peeked) < ahead:
                if token := self._pull():
                    self._peeked.append(token)
                    self._direct = _NO_TOKENS
            return token and self._peeked[ahead - 1]
        finally:
            self._idle.append(True)

    def at(self, *types: TokenType) -> bool:
        """Whether the next token has one of these types. With no types, whether there is one."""
        if not (token := self._coming):
            self._idle.pop() if self._idle else _refuse()
            try:
                self._coming = token = self._coming or next(self._direct, None) or self._read()
            finally:
                self._idle.append(True)
        if not self._all_types.issuperset(types):
            self._warn(types, token)
        return token is not None and (token.type in types or not types)

    def accept(self, *types: TokenType) -> Token | None:
        """Take the next token if it has one of these types. With no types, take any."""
        if self._calls_overrides and not self._coming:
            self.peek()
        self._idle.pop() if self._idle else _refuse()
        try:
            self._coming = token = self._coming or next(self._direct, None) or self._read()
            if not self._all_types.issuperset(types):
                self._warn(types, token)
            if token and (token.type in types or not types):
                self._coming, self._taken = None, token
                return token
            return None
        finally:
            self._idle.append(True)

    def expect(self, *types: TokenType) -> Token:
        """Take the next token, or raise a LexError if it has none of these types."""
        if self._calls_overrides:
            if accepted := self.accept(*types):
                return accepted
            raise self._unexpected(types)
        self._idle.pop() if self._idle else _refuse()
        try:  # This repeats `accept`, to save a call for each token.
            self._coming = token = self._coming or next(self._direct, None) or self._read()
            if not self._all_types.issuperset(types):
                self._warn(types, token)
            if token and (token.type in types or not types):
                self._coming, self._taken = None, token
                return token
        finally:
            self._idle.append(True)
        raise self._unexpected(types)

    def skip_to(self, *types: TokenType) -> Token | None:
        """Drop the tokens before one of these types, which stays in the stream. None at the end."""
        self._idle.pop() if self._idle else _refuse()
        try:
            self._coming = token = self._coming or self._read()
            if not self._all_types.issuperset(types):
                self._warn(types, token)
            while token and types and token.type not in types:
                self._coming, self._taken = None, token
                self._coming = token = self._read()
            return token
        finally:
            self._idle.append(True)

    def __iter__(self) -> Iterator[Token]:
        return self

    def __next__(self) -> Token:
        self._idle.pop() if self._idle else _refuse()
        try:
            if token := self._coming or next(self._direct, None) or self._read():
                self._coming, self._taken = None, token
                return token
        finally:
            self._idle.append(True)
        raise StopIteration

    def _read(self) -> Token | None:
        if self._peeked:
            return self._peeked.popleft()
        if self._cell is None:
            self._direct = self._recorded
        return self._pull()

    def _pull(self) -> Token | None:
        """The token after all that have been peeked at."""
        if not (cell := self._cell):
            if self._failures:
                raise self._failures[0]  # Raise it again, or the input would seem to end here.
            token = next(self._recorded, None)
            if cell is None or token is None:
                return token
            cell += token, []
        listed: Token = cell[0]
        self._cell = cell[1]
        return listed

    def _place(self) -> tuple[Any, ...]:
        self._idle.pop() if self._idle else _refuse()
        try:
            self._cell, self._direct = [] if self._cell is None else self._cell, _NO_TOKENS
            while self._peeked:
                self._cell = [self._peeked.pop(), self._cell]
            return self._coming, self._taken, self._cell
        finally:
            self._idle.append(True)

    def _move_to(self, place: tuple[Any, ...]) -> None:
        self._idle.pop() if self._idle else _refuse()
        self._coming, self._taken, self._cell = place
        self._direct = _NO_TOKENS
        self._peeked.clear()
        self._idle.append(True)

    def _warn(self, types: tuple[Any, ...], token: Token | None) -> None:
        import warnings

        for kind in types:
            if kind not in self._all_types and not (token and token.type == kind):
                warnings.warn(self._unknown_type(kind), RuntimeWarning, stacklevel=3)


def _refuse() -> None:
    raise ValueError("generator already executing")  # The scan itself has this message.


def _recording(tokens: Iterator[Token], failures: list[Any]) -> Iterator[Token]:
    try:
        for token in tokens:  # noqa: UP028, RUF100 - `yield from` would close the caller's tokens.
            yield token
    except Exception as error:
        failures.append(error)
        raise
