"""The C outside the actions: its types, variables and functions."""

from __future__ import annotations

import re

from lexgen.importers.c.declarations import declare
from lexgen.importers.c.expressions import condition
from lexgen.importers.c.frame import Frame
from lexgen.importers.c.parser import Tree, parse
from lexgen.importers.c.tokenizer import (
    Tokens,
    closer_of,
    is_name,
    split_at_commas,
    split_statements,
)
from lexgen.importers.c.translation_unit import Function, Program
from lexgen.importers.c.values import unknown

_OLD_PARAMETER = r"(?!const;|throw|noexcept)[a-z]"  # As K&R declares one, after the brackets.


def holds(tokens: Tokens) -> bool | None:
    """The value of the condition of an `#if`. None if it cannot be computed."""
    match parse(tokens):
        case [Tree("evaluate", [node])]:
            constant = condition(Frame(Program()), node).constant
            return None if constant is None else bool(constant)
    return None


def looks_like_cpp(text: str) -> bool:
    return bool(re.search(r"std::|namespace std|include *<(string|iostream)>|\.c_str\b", text))


def find_functions(program: Program, tokens: Tokens) -> list[Tokens]:
    """Record the functions that some C defines, and give its other declarations."""
    rest = []
    for statement in split_statements(_without_scopes(tokens)):
        opener = statement.index("(") if "(" in statement else 0
        head, closer = statement[:opener], closer_of(statement, opener)
        if not head or not is_name(head[-1]) or "=" in head or "{" in head:
            rest.append(statement)
        elif statement[-1] == "}" or re.match(_OLD_PARAMETER, "".join(statement[closer + 1 :])):
            body = statement[statement.index("{") :] if "{" in statement else []
            function = Function(head, split_at_commas(statement[opener + 1 : closer]), body)
            program.functions.setdefault(head[-1].rpartition("::")[2], []).append(function)
        elif head[-2:-1] in (["string"], ["std::string"]) and statement[opener + 1][0] == '"':
            rest.append(statement)
    return rest


def declare_outside(program: Program, statement: Tokens) -> list[str] | None:
    """Declare at file scope. Gives the initialised variables, or None if it cannot be read."""
    frame = Frame(program)
    match parse(statement, frame):
        case [Tree("declare", [_, *declarators]) as node, *_]:
            declare(frame, node)
            is_string = statement[0].endswith("string")
            return [str(each.children[1]) for each in declarators if each.children[3:] or is_string]
    # Mark the name as unknown, so that it is not taken for a constant from a header.
    end = next((n for n, token in enumerate(statement) if token in "={(;["), len(statement))
    if end > 1 and is_name(name := statement[end - 1]) and statement[end - 2] != "enum":
        program.scope.setdefault(name, unknown("value", name))
    return None


def _without_scopes(tokens: Tokens) -> Tokens:
    """Drop the openers of `namespace x {` and `extern "C" {`. Their closers do no harm."""
    result: Tokens = []
    for token in tokens:
        if token == "{" and "namespace" in result[-2:]:
            del result[-1 if result[-1] == "namespace" else -2 :]
        elif result[-2:] == ["extern", '"C"']:
            result[-2:] = [] if token == "{" else [token]
        else:
            result.append(token)
    return result
