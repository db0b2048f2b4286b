"""Other lexers. Each has `build(workload, folder) -> Peer`, and follows its own manual."""

from collections.abc import Callable
from typing import NamedTuple


class Peer(NamedTuple):
    tokenize: Callable  # From text to an iterable of tokens.
    read: Callable  # From text to nothing: reads each token's type, value, line and column.
    listed: Callable  # From text to those four of each token, for the check.
    is_native: bool = False


class Token(NamedTuple):
    type: str
    value: object
    line: int
    column: int


def plain_peer(tokenize):
    """For tokens that have the four attributes themselves."""

    def read(text):
        for token in tokenize(text):
            _ = token.type, token.value, token.line, token.column

    def listed(text):
        return [(token.type, token.value, token.line, token.column) for token in tokenize(text)]

    return Peer(tokenize, read, listed)


def with_blocks(tokens, layout_token, opening="([{", closing=")]}"):
    """The usual filter for indentation. A NEWLINE token holds the blanks after it."""
    nesting = dict.fromkeys(opening, 1) | dict.fromkeys(closing, -1)
    widths, depth, line_end, in_line = [0], 0, None, False
    for token in tokens:
        kind = token.type
        if kind == "NEWLINE":
            if not depth:
                if in_line:
                    yield token
                line_end, in_line = token, False
            continue
        if not in_line:
            in_line = True
            width = len(line_end.value[1:].expandtabs()) if line_end else 0
            if width > widths[-1]:
                widths.append(width)
                yield layout_token("INDENT")
            while width < widths[-1]:
                widths.pop()
                yield layout_token("DEDENT")
        if kind in nesting:
            depth += nesting[kind]
        yield token
    for _ in widths[1:]:
        yield layout_token("DEDENT")
