"""Handing out tokens and errors"""

from __future__ import annotations

from itertools import chain as _chain

from lexgen.runtime.automaton.labels import _label
from lexgen.runtime.indentation import _Indentation
from lexgen.runtime.input.window import _MARGIN
from lexgen.runtime.public.errors import LexError, _error_at
from lexgen.runtime.public.tokens import _Annotated

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator
    from typing import Any

    from lexgen.runtime.input.buffer import _Buffer
    from lexgen.runtime.modes import _Modes
    from lexgen.runtime.public.tokens import Token
    from lexgen.runtime.steps.match import _Match


class _Output:
    """Each method gives the tokens that its caller must now yield."""

    # The start and last state of the first match that more input might have made longer.
    cut_short: Any = None
    unmatched: Any = None  # In unmatched text: a function that gives its error.
    held_error: Any = None  # The same, for the first error in this token.  # only: hold text
    undecodable: Any = None  # If bytes have failed to decode: an `_Undecodable`.  # only: text

    def __init__(self, buffer: _Buffer, modes: _Modes, errors: str, keep_skipped: bool) -> None:
        self.buffer, self.modes, self.errors, self.keeps = buffer, modes, errors, keep_skipped
        self.previous = 0  # For `after`: the last token, as an index of start states.
        self.after = buffer.dfa.tables.get("after", {})  # only: after
        self.indentation: Any = None  # only: indentation
        if "indentation" in buffer.dfa.tables:  # only: indentation
            self.indentation = _Indentation(buffer, modes, self._misindented)

    def emit(self, token: Token, place: Token) -> Iterable[Token]:
        # Indentation measures `place`, the match's own token. A callable may have made `token`.
        before: Any = ()  # only: indentation
        if self.indentation:  # only: indentation
            before = self.indentation.before(token.type, place)
        if before is None:  # A line end that ends no statement.  # only: indentation
            return self.emit_skipped(token)
        if self.after:  # only: after
            self.previous = self.after.get(token.type, 0) if isinstance(token.type, str) else 0
        if before:  # only: indentation
            return _chain(before, (token,))
        return (token,)

    def emit_skipped(self, token: Token) -> Iterable[Token]:
        if self.keeps and not token._skipped:  # only: indentation foreign
            token = token._as_skipped()
        return (token,) if self.keeps else ()

    def emit_made(self, match: _Match) -> Iterable[Token]:  # only: call
        """The tokens that a `call` has returned, and then those of the sources that it included."""
        token, parts = match.token, [self.emit(each, match.token) for each in match.made]
        # With `keep_skipped`, the texts must add up to the input. So a dropped token is kept too.
        if self.keeps and not (parts or match.is_held) and token._start < token._end:
            skipped = _Annotated(token.type, token._window, token._start, token._end)
            skipped.value = skipped.text if token.value is token.text else token.value
            skipped._groups, skipped._skipped, parts = token._groups, True, [(skipped,)]
        if match.may_end_blank_line and not match.is_held:  # only: indentation
            self.indentation.note_blank_line(self.buffer.window, match.start, self.buffer.start)
        return _chain(*parts, *match.included)

    def emit_blank_line(self, match: _Match) -> Iterable[Token]:  # only: indentation
        token = match.token
        tokens = self.emit_skipped(token) if match.is_skipped else self.emit(token, token)
        self.indentation.note_blank_line(self.buffer.window, match.start, match.end)
        return tokens

    def close_blocks(self, end: int) -> Iterable[Token]:  # only: indentation
        place = _Annotated("", self.buffer.window, end, end)
        # The source may be an included one, which more tokens follow.
        return self._noting(self.indentation.end_input(place)) if self.indentation else ()

    def no_match(self, at: int, stop: tuple[int, int]) -> Iterable[Token]:
        """No rule matches at `at`. `stop` is the offset and the state where the DFA stopped."""
        buffer, mode = self.buffer, self.modes.current
        error = buffer.dfa.unmatched(buffer.window, mode, at, stop, bool(self.cut_short))
        if not buffer.step_over(at + 1):
            return ()
        if self.undecodable and not self.unmatched:  # only: text
            # Blame bad bytes here, or for "raise" anywhere in what the DFA has read.
            end = (stop[0] if self.errors == "raise" else at) + 1
            if cause := self.undecodable(buffer.window, at, min(end, len(buffer.symbols))):
                error = lambda: cause  # noqa: E731, RUF100
        if self.errors == "raise" and buffer.whole_window:  # only: resuming
            raise error()  # A parser that steps through bad text asks about each place in turn.
        # In text that `more` holds, the whole token is the error. Its rest must not seem valid.
        if buffer.held and not self.unmatched:  # only: hold
            if self.errors == "raise":
                raise error()
            self.held_error = self.held_error or error
            return ()
        if self.errors != "skip":
            self.unmatched = self.unmatched or error
            buffer.hold(at, until_match=True)
        if self.errors == "raise":  # Read no more bad text than the error can show.
            window, start = buffer.held
            length = buffer.window.offset + at + 1 - window.offset - start
            if length >= _MARGIN or ord(buffer.window.text[at : at + 1]) == 10:
                return self.end_unmatched(at + 1)
        return ()

    def check_decoded(self, start: int, end: int) -> None:  # only: text
        """Bad bytes in a match make an error of its token."""
        if not self.held_error and (error := self.undecodable(self.buffer.window, start, end)):
            if self.errors == "raise":  # It does not wait for the token's end.  # only: hold
                raise error
            self.held_error = lambda: error

    def end_unmatched(self, end: int) -> Iterable[Token]:
        token = self.buffer.take("ERROR", end, end)
        token._error = self.buffer.dfa.covering(self.unmatched, token._window, token._end)
        self.unmatched = None
        if self.errors == "raise":
            raise token._error()
        return self.emit(token, token)

    def left_open(self, end: int) -> Iterable[Token]:  # only: hold modes
        """At the input's end: the error for held text or a pushed mode, if there is any."""
        buffer, mode = self.buffer, self.modes.current
        label = _label(buffer.dfa.tables, mode)
        message = f"the input ends inside {label or f'the {mode}'} that starts here"
        if buffer.held:  # only: hold
            if mode == "INITIAL":
                message = "the input ends inside this token"
            elif not label:
                message = f"the input ends inside this token, in mode {mode}"
            return self.reject(buffer.take("ERROR", end, end), message)
        if self.modes.stack:  # only: modes
            _, window, at = self.modes.stack[-1]
            error = _error_at(window, message, at, end, buffer.window)
            return self.reject(buffer.take("ERROR", end, end), error)
        return ()

    def reject(self, token: Token, error: Any) -> Iterable[Token]:  # only: failing text
        """`error` is a LexError, or a message about all of the token."""
        if isinstance(error, str):
            error = _error_at(token._window, error, token._start, token._end)
        error.incomplete = bool(self.cut_short) and self.cut_short[0] < token.start
        if self.buffer.held and self.errors != "raise":  # The token goes on.  # only: hold
            self.held_error = self.held_error or (lambda: error)
            return ()
        if self.held_error:  # The first error in its text counts.  # only: hold text
            error, self.held_error = self.held_error(), None
        if self.errors == "raise":
            raise error
        invalid = _Annotated("ERROR", token._window, token._start, token._end)
        invalid._error = lambda: error
        if self.indentation and self.errors == "skip":  # only: indentation
            self.indentation.note_blank_line(token._window, token._start, token._end)
        if self.indentation and self.indentation.ends_line(invalid):  # only: indentation
            return self._ending_line(invalid)
        return self.emit(invalid, invalid) if self.errors == "token" else ()

    def _ending_line(self, error: Token) -> Iterator[Token]:  # only: indentation
        """An error, and then its line end. In between, the parser may call `close_brackets`."""
        if self.errors == "token":
            yield from self.emit(error, error)
        yield from self._noting(self.indentation.end_statement(error))

    def _noting(self, tokens: Iterable[Token]) -> Iterator[Token]:  # only: indentation
        after = self.buffer.dfa.tables.get("after", {})
        for token in tokens:
            self.previous = after.get(token.type, 0)
            yield token

    def _misindented(self, problem: Any, token: Token) -> Iterable[Token]:  # only: indentation
        """Report an error of indentation, without passing its token through indentation again.

        The error is raised only when its turn comes, so the DEDENTs before it come out first.
        """
        indentation, self.indentation = self.indentation, None
        try:
            return self.reject(token, problem)
        except LexError as error:
            return _raising(error)
        finally:
            self.indentation = indentation


def _raising(error: LexError) -> Iterator[Token]:
    yield from ()
    raise error
