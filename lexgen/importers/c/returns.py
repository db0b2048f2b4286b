"""What `return` means: a token in an action, and a result in a function."""

from __future__ import annotations

import re

from lexgen.importers.c import external_calls, yylval
from lexgen.importers.c.expressions import expression
from lexgen.importers.c.frame import Frame
from lexgen.importers.c.parser import Node, Tree, text_of
from lexgen.importers.c.tokenizer import Tokens, is_name
from lexgen.importers.c.types import INT, VOID
from lexgen.importers.c.values import Unsupported, Value, literal, unknown

_TYPE_NAME = re.compile(r"(?:.*::)?(?:make_)?(?!YY|NULL)([A-Z][A-Z0-9_]*|[A-Z]_\w+)(?:@.*)?|'(.)'")


def translate_return(frame: Frame, node: Node | None) -> None:
    parts = node.children if isinstance(node, Tree) and node.data == "call" else []
    if parts[:1] == ["yylex"] and not frame.result:
        return frame.emit("return None")
    value = literal(0) if node is None else expression(frame, node)
    if frame.result:
        result = frame.stored(value, frame.result, f"{frame.owner}()", frame.owner)
        return frame.emit("return" if frame.result == VOID else f"return {result.code}")
    is_character = value.is_character or value.type.is_char or "'" in text_of(node)
    try:
        return _return_token(frame, value.to(INT), is_character)
    except Unsupported as problem:
        why = unknown(*problem.omission or ("statement", f"return {text_of(node)}"))
    guess(frame, why, [each for each in parts[1:] if isinstance(each, str)])
    return _give(frame, why.code)


def guess(frame: Frame, why: Value, tokens: Tokens) -> None:
    """Mark each type in these tokens as one that code which is not translated may return."""
    for match in filter(None, map(_TYPE_NAME.fullmatch, tokens)):
        frame.emit(f"if {why.code}: return TOKEN({match[1] or match[2]!r})")


def _return_token(frame: Frame, number: Value, is_character: bool) -> None:
    program, constant = frame.program, number.constant
    if frame.target != "spec":
        _give(frame, _exact_type(frame, number, is_character))
    elif number.code == repr(number.name) or (constant is not None and is_name(number.name)):
        if number.name in program.options.modes or (isinstance(constant, int) and constant <= 0):
            frame.warn("mode" if number.name in program.options.modes else "zero", number.name)
        _give(frame, repr(number.name))
    elif not isinstance(constant, int):
        kind = frame.saved(number, "kind") if program.reset_by_tokens else number
        _give(frame, f"c_return(token, scanner, {kind.code})")
    elif constant <= 0:
        if constant and not frame.rule.at_end:  # A hand-written parser may take it for an error.
            frame.warn("zero", str(constant))
        external_calls.end_scan(frame)
    elif is_character and constant < 128:
        _give(frame, number.character())
    else:
        _give(frame, repr(program.returned_numbers.setdefault(constant, str(constant))))


def _exact_type(frame: Frame, number: Value, is_character: bool) -> str:
    """The code for a name, a character, or else the number that `yylex` returns."""
    constant, name = number.constant, number.name
    if number.code == repr(name):
        return number.code
    if not isinstance(constant, int):
        kind = frame.saved(number, "kind") if frame.program.reset_by_tokens else number
        return f"scanner.type_of({kind.code})"
    if constant > 0 and is_name(name) and name not in frame.program.options.modes:
        frame.program.type_numbers[name] = constant
        return repr(name)
    return number.character() if is_character and 0 < constant < 128 else str(int(constant))


def _give(frame: Frame, kind: str) -> None:
    yylval.finish(frame)
    for name in frame.program.reset_by_tokens:
        frame.emit(f"state[{name!r}] = {frame.program.initial_values[name]}")
    frame.emit(f"return TOKEN({kind})")
