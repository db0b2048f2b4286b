"""Cutting a spec into statements, each a list of tokens."""

from __future__ import annotations

import re
from collections.abc import Iterator

from lark import Token

from lexgen.limits import MAX_NESTING
from lexgen.readers.parsing import Reading
from lexgen.readers.python_code import end_of_block, end_of_expression

_BLANK_LINES = re.compile(r"(?:[^\S\n]*(?:#[^\n]*)?\n)*[^\S\n]*")
_REST_OF_COMPOUND = re.compile(r"(?:[-.]\w+)+")
_NEW_STATEMENT = re.compile(r"[%}]|\w+[^\S\n]*[=:]")


def split_statements(reading: Reading) -> Iterator[list[Token]]:
    statement: list[Token] = []
    depth, has_actions = 0, False
    for token in reading.tokens():
        if token.type == "NEWLINE":
            if end := statement and _end_of_code(statement, reading):
                statement.append(_python(reading, end))
            blank = _BLANK_LINES.match(reading.text, reading.position)
            reading.skip_to(blank.end() if blank else reading.position)
            ends = bool(statement) and (bool(end) or not _continues(statement, depth, reading))
        elif token.type == "CLOSE_BLOCK" and not _in_braces(statement):
            yield from filter(None, [statement, [token]])
            statement, ends = [], True
        else:
            statement.append(token)
            depth += (token.type == "_OPEN") - (token.type == "_CLOSE")
            has_actions |= token.type == "_ARROW"
            if token.type == "_OPEN" and _opens_python(statement, has_actions):
                statement.append(
                    _python(reading, end_of_expression(reading.text, reading.position))
                )
            elif token.type == "NAME" and statement[0].type == "DIRECTIVE" and not has_actions:
                statement[-1] = _compound(token, reading)
            elif token.type == "CODE":
                statement += _code_block(reading)
            elif token.type == "STRAY" or depth > MAX_NESTING:
                reading.skip_line()  # What follows would only be misread.
                depth = 0
            ends = token.type == "CODE" or (token == "{" and statement[0].type == "_MODE")
        if ends:
            if statement:
                yield statement
            statement, depth, has_actions = [], 0, False
    if statement:
        yield statement


def _opens_python(statement: list[Token], has_actions: bool) -> bool:
    """Whether the `(` that ends the statement so far holds a callable, or a test's value."""
    return statement[0].type == "_TEST" or (has_actions and statement[-2] in ("value", "call"))


def _end_of_code(statement: list[Token], reading: Reading) -> int | None:
    """Where a C action or a function ends, if one starts on the line that was just read.

    All of it is one mistake: the lines that are indented further, and then a `}`.
    """
    text, start = reading.text, reading.position
    line = text[text.rfind("\n", 0, start - 1) + 1 : start]
    if line.rfind("{") > line.rfind("}"):
        is_code = statement[-1].type == "STRAY" or _in_braces(statement[-50:])
    else:
        is_code = statement[0] in ("def", "class") and [t.type for t in statement[1:2]] == ["NAME"]
    if not is_code:
        return None
    margin = rf"[ \t]{{{len(line) - len(line.lstrip())}}}"
    code = re.compile(rf"(?:{margin}[ \t].*\n?|[ \t]*\n)*(?:{margin}\}};?)?").match(text, start)
    return code.end() if code and code[0].strip() else None


def _continues(statement: list[Token], depth: int, reading: Reading) -> bool:
    """Whether the next line belongs to the same statement."""
    text, position = reading.text, reading.position
    if statement[0].type == "_MODE":
        return text.startswith("{", position)
    if depth > 0:
        # A parenthesis that is never closed must not swallow the rules after it.
        return not _NEW_STATEMENT.match(text, position)
    return text.startswith(("|", "->"), position)


def _in_braces(statement: list[Token]) -> bool:
    """Whether a `}` belongs to a mistake such as `{digit}`, and so ends no block."""
    braces = (token.type for token in reversed(statement) if token.type.endswith("_BLOCK"))
    return next(braces, None) == "_OPEN_BLOCK"


def _compound(name: Token, reading: Reading) -> Token:
    """Extend a name to a word such as `never-wins` or `Name.Builtin`."""
    if not (rest := _REST_OF_COMPOUND.match(reading.text, reading.position)):
        return name
    reading.skip_to(rest.end())
    return Token("COMPOUND", name + rest[0], start_pos=name.start_pos)


def _python(reading: Reading, end: int) -> Token:
    start = reading.position
    reading.skip_to(end)
    return Token("PYTHON", reading.text[start:end], start_pos=start)


def _code_block(reading: Reading) -> list[Token]:
    """The block's Python, or nothing when the block is never closed."""
    end = end_of_block(reading.text, reading.position)
    if end is None:
        reading.skip_to(len(reading.text))
        return []
    code = _python(reading, end)
    reading.skip_to(end + len("%}"))
    return [code]
