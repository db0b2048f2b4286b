"""A regular expression in the notation of textbooks, read into the located tree."""

from __future__ import annotations

from typing import Any

from lark import Token, UnexpectedInput

from lexgen.diagnostics import Span
from lexgen.spec import syntax
from lexgen.spec.parsing import Reading, parser

_NOTATION = (
    "textbook syntax has symbols, `+` for union, `*`, parentheses, ε and ∅;\n"
    "put `\\` before any other sign"
)


def read_textbook(span: Span) -> syntax.Pattern:
    reading = Reading(parser("textbook", "basic"), span)
    try:
        for token in reading.tokens():
            if token.type == "_OPEN":
                reading.open_group(token)
            elif token.type == "_CLOSE":
                reading.close_group(token)
            reading.feed(token)
        return _pattern(reading.finish(), reading)
    except UnexpectedInput as error:
        raise reading.unexpected(error, "a symbol or `(`", _NOTATION) from None


def _pattern(node: Any, reading: Reading) -> syntax.Pattern:
    if isinstance(node, Token):
        span = reading.place(node)
        if node.type == "SYMBOL":
            return syntax.Text(span, node[-1])
        return syntax.Text(span, "") if node.type == "EPSILON" else syntax.Choice(span, [])
    if node.data == "repeat":
        item, star = _pattern(node.children[0], reading), reading.place(node.children[-1])
        return syntax.Repeat(item.span.to(star), item, 0, None, star)
    items = [_pattern(child, reading) for child in node.children]
    kind = syntax.Choice if node.data == "choice" else syntax.Sequence
    return kind(items[0].span.to(items[-1].span), items)
