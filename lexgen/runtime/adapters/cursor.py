"""A scan that a parser can move and copy"""

from __future__ import annotations

from itertools import chain as _chain
from itertools import tee as _tee

from lexgen.runtime.public.errors import LexError
from lexgen.runtime.public.tokens import _Annotated

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

    from lexgen.runtime.public.tokens import Token


class _Cursor:
    """A place in a scan, which a parser can move or copy. `options` are those of a Scanner.

    The tokens from there on are in `tokens`. `seek` and `copy` replace that iterator.
    """

    def __init__(self, scanner: Any, source: Any, options: dict[str, Any]) -> None:
        self.scanner, self.options = scanner, options
        self.text: Any = source if isinstance(source, (str, bytes)) else None
        self.has_modes = len(scanner._backend.tables["modes"]) > 1
        # A new scan could not read a file again, and would not know the open blocks of %indent.
        self.can_restart = self.text is not None and "indentation" not in scanner._backend.tables
        self.newest = [self.text]  # The text, or later its newest scan. Copies share this list.
        self.bad: Any = None  # The scan's last ERROR token.
        self.inner_error: Token | None = None  # An error that `seek` has found within `bad`.
        self.read(iter(()), [])

    def read(self, scanned: Iterator[Token], first: list[Token]) -> None:
        self.first, self.scanned = iter(first), scanned
        self.tokens = _chain(self.first, scanned) if first else scanned

    def copy(self) -> _Cursor:
        """The two give the same tokens, from one scan, until either has to start a new one."""
        twin = object.__new__(_Cursor)
        vars(twin).update(vars(self))
        first = list(self.first)
        for cursor, scanned in zip((self, twin), _tee(self.scanned)):
            cursor.read(scanned, first)
        return twin

    def note_error(self, token: Token) -> None:
        if token is not self.inner_error:
            self.bad, self.inner_error = token, None

    def seek(self, old: int, new: int, after_error: bool, keeps_modes: bool = True) -> None:
        """Go on at the offset `new`. `after_error` is true if the last token was an error."""
        new = max(new, 0)
        start, end = (self.bad.start, self.bad.end) if after_error else (-2, -1)
        if start == end and old <= new <= old + 1:
            return  # The error has no text to step over.
        if new >= old and not self.can_restart:
            self._drop_before(new)
        elif new == end and keeps_modes:
            self.read(self.scanned, [])
        else:
            modes = self.modes() if keeps_modes else ["INITIAL"]
            # A new scan would read all the rest of a long run of bad text, after each small step.
            self.inner_error = self._error_token(new, modes[-1]) if start < new < end else None
            if self.inner_error:
                self.read(self.scanned, [self.inner_error])
            else:
                self.restart(new, modes)

    def _drop_before(self, offset: int) -> None:
        kept = []
        for token in self.tokens:
            if token.start >= offset or token.start == token.end:  # INDENT and DEDENT must pair.
                kept.append(token)
            if token.start >= offset:
                break
        self.read(self.scanned, [*kept, *self.first])

    def _error_token(self, offset: int, mode: str) -> Token | None:
        """An ERROR token of one character, if a scan from `offset` fails right there."""
        scanner = type(self.scanner)(**{**self.options, "errors": "raise", "mode": mode})
        window = self.bad._window
        try:
            next(self._tokens_from(scanner, offset), None)
        except LexError as error:
            if (found := error).offset == offset:
                token = _Annotated(
                    "ERROR", window, offset - window.offset, offset + 1 - window.offset
                )
                token._error = lambda: found
                return token
        return None

    def restart(self, offset: int, modes: list[str]) -> None:
        self.scanner = type(self.scanner)(**self.options)
        tokens = self._tokens_from(self.scanner, offset)
        self.read(tokens if offset <= len(self.text) else iter(()), [])
        self.enter(modes)

    def _tokens_from(self, scanner: Any, offset: int) -> Iterator[Token]:
        tokens: Iterator[Token] = scanner._scan.tokens_from(self.newest[0], offset, scanner)
        self.newest[0], scanner._takes_input = scanner._scan, False
        return tokens

    def modes(self) -> list[str]:
        """The pushed modes, outermost first, and then the current one."""
        return [*self.scanner._scan.pushed_modes, self.scanner.mode]

    def enter(self, modes: list[str]) -> None:
        for depth, mode in enumerate(modes):
            self.move("push" if depth else "begin", mode)

    def move(self, verb: str, mode: str = "INITIAL") -> None:
        self.scanner._known(mode)
        if self.has_modes and not self.scanner._scan.move(verb, mode):
            raise IndexError("there is no state to return to")
