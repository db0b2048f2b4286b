"""A flex pattern, parsed, and where it ends."""

from __future__ import annotations

from typing import Any, NamedTuple

from lark import Token, UnexpectedInput

from lexgen.diagnostics import Span, SpecError, fail
from lexgen.readers.parsing import Reading, describe, parser
from lexgen.readers.typography import look_alike_error

_LONGEST_VERBOSE = 20_000  # Only a pattern with the x flag can span lines.


class ParsedPattern(NamedTuple):
    span: Span
    reading: Reading
    head: Any
    tail: Any  # The trailing context, or None.
    at_line_start: bool
    at_line_end: bool


def flags_after(opener: str, flags: frozenset[str]) -> frozenset[str]:
    on, _, off = opener.strip("(?:").partition("-")
    return flags.union(on).difference(off)


def read_pattern(rest: Span, flags: frozenset[str] = frozenset()) -> ParsedPattern:
    """The pattern at the start of `rest`."""
    text = rest.source.text
    line_end = text.find("\n", rest.start, rest.end)
    line = rest if line_end < 0 else rest._replace(end=line_end)
    if "(?" in line.text:
        line = rest._replace(end=min(rest.end, max(line.end, rest.start + _LONGEST_VERBOSE)))
    reading = Reading(parser("flex", "basic"), line)
    try:
        tokens, end = _tokens(reading, [flags])
        at_line_start = tokens[:1] == ["^"]
        at_line_end = tokens[-1:] == ["$"]
        for token in tokens[at_line_start : len(tokens) - at_line_end]:
            reading.feed(token)
        head, *tail = reading.finish().children
    except UnexpectedInput as error:
        raise _syntax_error(reading.place_of_error(error), line) from None
    if tail and at_line_end:
        raise fail("flex-syntax/two-contexts", line.part(end - 1, end))
    span = line.part(0, end)
    return ParsedPattern(span, reading, head, tail[0] if tail else None, at_line_start, at_line_end)


def _tokens(reading: Reading, flags: list[frozenset[str]]) -> tuple[list[Token], int]:
    """The pattern's tokens and its length. `flags` holds those of each open group."""
    tokens: list[Token] = []
    for token in reading.tokens():
        is_verbose = "x" in flags[-1]
        if token.type == "BLANK" and not is_verbose:
            return tokens, token.start_pos or 0
        if is_verbose and token == "/" and reading.text.startswith("*", reading.position):
            comment_end = reading.text.find("*/", reading.position + 1)
            reading.skip_to(len(reading.text) if comment_end < 0 else comment_end + 2)
        elif token.type not in ("BLANK", "COMMENT"):
            tokens.append(token)
        if token.type == "OPEN":
            reading.open_group(token)
            flags.append(flags_after(token, flags[-1]))
        elif token.type == "_CLOSE":
            reading.close_group(token)
            flags.pop()
    return tokens, len(reading.text)


def _syntax_error(found: Span, line: Span) -> SpecError:
    if error := look_alike_error(found):
        return error
    # A no-break space does not end the pattern, so the action is read as more of it.
    before = found.source.span(max(found.start - 1, line.start), found.start)
    if before.text.isspace() and (error := look_alike_error(before)):
        return error
    if found.text == '"':
        return fail("unclosed-quote", found, quote='"')
    if found.text == "[":
        return fail("unclosed-bracket", found, opener="[", closer="]")
    if not found.text:
        return fail("flex-syntax/short-pattern", line.part(0, 1))
    return fail("flex-syntax/misplaced", found, found=describe(found))
