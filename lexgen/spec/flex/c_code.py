"""Just enough of C to find where an action ends, and to cut it into statements."""

from __future__ import annotations

import re

_LITERAL = r""""(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'"""
_COMMENT = r"/\*.*?(?:\*/|\Z)|//[^\n]*"
_STRUCTURE = re.compile(rf"{_LITERAL}|{_COMMENT}|\\\n|[{{}}\n]", re.DOTALL)
_TOKEN = re.compile(rf"{_COMMENT}|({_LITERAL}|\w+|\+\+|--|->|::|<<|[-+*/|&<>=!]=|\S)", re.DOTALL)
_OPENERS, _CLOSERS = ("(", "[", "{"), (")", "]", "}")
_TYPE_WORDS = {"char", "int", "long", "unsigned", "float", "double", "const", "*"}

Statement = list[str]


def end_of_action(text: str, start: int) -> int | None:
    """The first line end outside braces, strings and comments. None if a brace stays open."""
    depth = 0
    for match in _STRUCTURE.finditer(text, start):
        depth += (match[0] == "{") - (match[0] == "}")
        if match[0] == "\n" and depth <= 0:
            return match.start()
    return len(text) if depth <= 0 else None


def statements(code: str) -> list[Statement]:
    """The statements that always run, in order. A compound one, such as an `if`, stays whole."""
    tokens = list(filter(None, _TOKEN.findall(code)))
    found: list[Statement] = [[]]
    depth = 0
    for token, following in zip(tokens, [*tokens[1:], ""], strict=False):
        current = found[-1]
        if depth == 0 and (token == "}" or (not current and token in ("{", ";"))):
            found += [[]] * bool(current)  # A bare block only groups.
            continue
        current.append(token)
        depth += (token in _OPENERS) - (token in _CLOSERS)
        goes_on = following == "else" or (following == "while" and current[0] == "do")
        if depth == 0 and token in (";", "}") and not goes_on:
            found.append([])
    return [each[:-1] if each[-1] == ";" else each for each in found if each]


def without_parentheses(tokens: Statement) -> Statement:
    """An expression without the parentheses, and the casts, around it."""
    for _ in range(8):
        if tokens[:1] != ["("] or ")" not in tokens:
            break
        first_close = tokens.index(")")
        inside = tokens[1:first_close]
        if first_close < len(tokens) - 1 and inside and set(inside) <= _TYPE_WORDS:
            tokens = tokens[first_close + 1 :]
        elif tokens[-1] == ")" and (first_close == len(tokens) - 1 or "(" in inside):
            tokens = tokens[1:-1]
        else:
            break
    return tokens
