"""What every reader needs of Lark: tokens one at a time, with their places in the source."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache
from typing import Any

from lark import Lark, Token, Tree, UnexpectedCharacters, UnexpectedInput, UnexpectedToken

from lexgen.diagnostics import Span, SpecError, fail
from lexgen.limits import MAX_NESTING, MAX_SPEC_LENGTH, MAX_TOKENS
from lexgen.resources import load_grammar

Node = Tree[Token] | Token


@cache
def parser(grammar: str, lexer: str = "contextual") -> Lark:
    return load_grammar(grammar, lexer=lexer, maybe_placeholders=False)


class Reading:
    """A parse of `span` in which the caller hands each token on, or drops it."""

    def __init__(self, grammar: Lark, span: Span) -> None:
        if span.end - span.start > MAX_SPEC_LENGTH:
            raise fail("spec-too-large", span.part(0, 1), limit=MAX_SPEC_LENGTH, unit="characters")
        self.span = span
        self.text = span.text
        self._parse: Any = grammar.parse_interactive(self.text)
        self._open: list[Span] = []

    def tokens(self) -> Iterator[Token]:
        for count, token in enumerate(self._parse.lexer_thread.lex(self._parse.parser_state)):
            if count == MAX_TOKENS:
                unit = "names, strings and signs"
                raise fail("spec-too-large", self.place(token), limit=MAX_TOKENS, unit=unit)
            yield token

    @property
    def position(self) -> int:
        return int(self._parse.lexer_thread.state.line_ctr.char_pos)

    def skip_to(self, position: int) -> None:
        self._parse.lexer_thread.state.line_ctr.feed(self.text[self.position : position])

    def skip_line(self) -> None:
        end = self.text.find("\n", self.position)
        self.skip_to(len(self.text) if end < 0 else end)

    def feed(self, token: Token) -> None:
        self._parse.feed_token(token)

    def open_group(self, token: Token) -> None:
        self._open.append(self.place(token))
        if len(self._open) > MAX_NESTING:
            raise fail("too-deep", self._open[-1], limit=MAX_NESTING)

    def close_group(self, token: Token) -> None:
        if not self._open:
            raise fail("unopened-bracket", self.place(token), opener="(", closer=")")
        self._open.pop()

    def finish(self) -> Any:
        if self._open:
            raise fail("unclosed-bracket", self._open[-1], opener="(", closer=")")
        return self._parse.feed_eof()

    def place(self, token: Token) -> Span:
        start = token.start_pos or 0
        return self.span.part(start, start + len(token))

    def place_of_fault(self, error: UnexpectedInput) -> Span:
        """The text that Lark stopped at. At the end of the input it is empty."""
        if isinstance(error, UnexpectedCharacters):
            start = error.pos_in_stream or 0
            return self.span.part(start, start + 1)
        if isinstance(error, UnexpectedToken) and error.token.type != "$END":
            return self.place(error.token)
        return self.span.part(len(self.text), len(self.text))

    def unexpected(self, error: UnexpectedInput, expected: str, hint: str) -> SpecError:
        place = self.place_of_fault(error)
        return fail("unexpected-text", place, expected=expected, found=describe(place), hint=hint)


def describe(found: Span) -> str:
    if not found.text.strip():
        return "the end of the line" if found.text else "nothing more"
    return f"`{found.text[:30]}`"
