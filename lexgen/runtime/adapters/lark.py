"""For Lark"""

from __future__ import annotations

import lark as _lark

from lexgen.runtime.adapters.cursor import _Cursor
from lexgen.runtime.adapters.lark_grammar import _LarkGrammar

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any


_REACH = 1000  # How far to look for a line's end. A parse may resume very often on one long line.


class _LarkValueToken(_lark.Token):
    """A token whose value is not its text. Lark's own copies would make the text from the value."""

    __slots__ = ()

    def __reduce__(self) -> Any:
        text = str(self)
        state = {name: getattr(self, name) for name in _lark.Token.__slots__}
        return type(self), (self.type, text), (None, state)

    def __deepcopy__(self, memo: Any) -> Any:
        from copy import copy, deepcopy

        twin = copy(self)
        twin.value = deepcopy(self.value, memo)
        return twin

    def update(self, *arguments: Any, **fields: Any) -> Any:
        changed = super().update(*arguments, **fields)
        if changed.value is self.value:
            changed = self.new_borrow_pos(changed.type, str(self), self)
            changed.value = self.value
        return changed


class _LarkPlace(_lark.lexer.LineCounter):
    """Lark's own position, with the scan that stands there. So a copied parse copies its scan."""

    __slots__ = ("after_error", "cursor", "last_lines", "scanned_to")
    cursor: _Cursor
    scanned_to: int  # If `char_pos` differs from this, an error handler has moved `char_pos`.
    after_error: bool
    last_lines: tuple[Any, str]  # The last text that `lines_of` was given, and its answer.

    def __copy__(self) -> _LarkPlace:
        twin = _LarkPlace.of(self, self.cursor.copy())
        twin.scanned_to, twin.after_error = self.scanned_to, self.after_error
        twin.last_lines = self.last_lines
        return twin

    @staticmethod
    def of(counter: Any, cursor: _Cursor) -> _LarkPlace:
        place = object.__new__(_LarkPlace)
        for name in _lark.lexer.LineCounter.__slots__:
            setattr(place, name, getattr(counter, name))
        place.cursor, place.last_lines = cursor, (None, "")
        place.scanned_to, place.after_error = place.char_pos, False
        return place

    def follow_handler(self) -> None:
        old, new = self.scanned_to, self.char_pos
        # To go on after an error, Lark steps over one character, which stands for all the bad text.
        is_step = self.after_error and new == old + 1
        if new != old and not (is_step and self.cursor.inner_error is None):
            self.cursor.seek(old, new, self.after_error, keeps_modes=is_step)
        self.scanned_to, self.after_error = new, False

    def lines_of(self, window: Any) -> str:
        """The window's text, with a line feed at each line end."""
        if window.text is not self.last_lines[0]:
            self.last_lines = window.text, window.plain_lines(window.text)
        return self.last_lines[1]

    def move_to(self, offset: int, line: int, column: int) -> None:
        self.char_pos = self.scanned_to = offset
        self.line, self.column, self.line_start_pos = line, column, offset + 1 - column


class _LarkLexer(_lark.lexer.Lexer):
    __future_interface__ = 2
    _scanner: Any

    def __init__(self, lexer_conf: Any) -> None:
        self._conf = lexer_conf
        self._grammar = _LarkGrammar(lexer_conf, self._scanner)

    def _place(self, lexer_state: Any) -> _LarkPlace:
        if not isinstance(lexer_state.line_ctr, _LarkPlace):
            scanner, text = self._scanner(errors="token"), lexer_state.text
            if hasattr(text, "is_complete_text"):  # From Lark 1.3 on, this is a TextSlice.
                text = text.text[: text.end]
            cursor = _Cursor(scanner, scanner._checked(text), {"errors": "token"})
            lexer_state.line_ctr = _LarkPlace.of(lexer_state.line_ctr, cursor)
            cursor.restart(lexer_state.line_ctr.char_pos, ["INITIAL"])
        place: _LarkPlace = lexer_state.line_ctr
        return place

    def lex(self, lexer_state: Any, parser_state: Any) -> Iterator[_lark.Token]:
        has_ended = False
        while not has_ended:
            place = self._place(lexer_state)
            place.follow_handler()
            states = lexer_state, parser_state, place, place.cursor
            has_ended = yield from self._core_tokens(*states) or self._tokens(*states)

    def _core_tokens(self, lexer_state: Any, parser_state: Any, place: Any, cursor: Any) -> Any:
        """The C core's twin of `_tokens`, or None."""
        if not (twin := getattr(self._scanner._backend.core, "LarkTokens", None)):
            return None
        names = self._grammar.settled, self._grammar.settled_by_type, self._grammar.caseless
        arguments = self, lexer_state, parser_state, place, cursor, cursor.tokens, *names
        try:
            return twin(*arguments, _lark.Token, _LarkValueToken)
        except TypeError:  # This Lark's classes have other slots.
            return None

    def _tokens(self, lexer_state: Any, parser_state: Any, place: Any, cursor: Any) -> Any:
        """Yields tokens until the scan is moved or copied. Returns whether the input has ended.

        Lark's constructor of tokens costs more than the scan, so this fills in their slots.
        """
        new_token, lark_token, folds_case = str.__new__, _lark.Token, bool(self._grammar.caseless)
        by_text, by_type = self._grammar.settled.get, self._grammar.settled_by_type
        made: Any
        lines = ""
        window: Any = None
        line = before_line = line_end = 0  # A line is located once, for all of its tokens.
        for token in (tokens := cursor.tokens):
            text, value = token.text, token.value
            name = by_text(text.lower() if folds_case else text, by_type).get(token.type)
            if name is None and token._error:
                self._reject(token, lexer_state, parser_state)
                return False
            made = new_token(lark_token if value is text else _LarkValueToken, text)
            made.value = value
            start, end = token._start, token._end
            if token._window is not window:
                window, line_end = token._window, -1
                lines = "" if window.offset else place.lines_of(window)
            if not before_line < start < line_end:
                line, column = window.locate(start)
                before_line, line_end = start - column, lines.find("\n", start, end + _REACH)
                if line_end < 0 and lines:
                    line_end = end + _REACH
                place.line, place.line_start_pos = line, before_line + 1
            made.line, made.column = line, start - before_line
            if end <= line_end:
                made.start_pos, made.end_line = start, line
                made.end_column = place.column = end - before_line
                made.end_pos = place.char_pos = place.scanned_to = end
            else:
                made.end_line, made.end_column = window.locate(end)
                made.start_pos, made.end_pos, line_end = token.start, (end := token.end), -1
                place.move_to(end, made.end_line, made.end_column)
            if name is not None:
                made.type = name
            elif (made := self._named(made, token, parser_state)) is None:
                continue
            lexer_state.last_token = made
            yield made
            if place.char_pos != end or cursor.tokens is not tokens:
                return False
        return True

    def _named(self, made: Any, token: Any, parser_state: Any) -> Any:
        """`made` with its terminal, after the grammar's callbacks. None if it is ignored."""
        made.type = name = self._grammar.terminal(token.type, token.text, parser_state)
        indenter = self._grammar.indenter
        if indenter and name == indenter.NL_type and "\n" not in made:
            made = made.new_borrow_pos(name, made + "\n", made)  # Indenter looks for a "\n".
        if name in self._conf.callbacks:
            made = self._conf.callbacks[name](made)
        return None if name in self._conf.ignore else made

    def _reject(self, token: Any, lexer_state: Any, parser_state: Any) -> None:
        """Raise Lark's exception for an ERROR token, unless the grammar ignores its text."""
        place, error = lexer_state.line_ctr, token.error
        assert error
        cursor, text = place.cursor, place.cursor.text
        cursor.note_error(token)
        _, end = self._grammar.ignored_at(text, token.start)
        if end > token.start and token.text and text.startswith(token.text, token.start):
            cursor.seek(token.start, end, after_error=True)
            return
        place.move_to(token.start, token.line, token.column)
        place.after_error = True
        is_at_end = error.offset >= len(text)
        failure = _lark.UnexpectedCharacters(  # type: ignore[no-untyped-call]
            text.ljust(error.offset + 1) if is_at_end else text,  # Lark reads the character there.
            error.offset,
            error.line,
            error.column,
            allowed={name for name in self._grammar.expected(parser_state) if name.isupper()},
            state=parser_state,
            token_history=lexer_state.last_token and [lexer_state.last_token],
            terminals_by_name=self._conf.terminals_by_name,
        )
        if is_at_end:
            failure.char = ""
        raise failure from error
