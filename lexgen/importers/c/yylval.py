"""`yylval`, which becomes the token's value. An action may set one of its members."""

from __future__ import annotations

import re

from lexgen.importers.c import naming, types
from lexgen.importers.c.frame import Frame
from lexgen.importers.c.types import CHAR_POINTER, DOUBLE, LONG, STRING, UNKNOWN, Type
from lexgen.importers.c.values import Unsupported, Value, unknown

PLACE = "yylval"
# Where a header declares a member, only its name can say what C converts a number to.
_BY_NAME = dict.fromkeys(["i", "l", "n", "int", "integer", "long"], LONG)
_BY_NAME |= dict.fromkeys(["f", "float", "double", "dbl", "real"], DOUBLE)
_SUFFIX = re.compile(r"_?(?:val(?:ue)?|const(?:ant)?|lit(?:eral)?|num(?:ber)?)$")


def load(frame: Frame, path: str) -> Value:
    """A member's value. It is unknown unless this action has set it, or `carries_yylval`."""
    frame.accesses.append((PLACE, False))
    if frame.yylval and frame.yylval.name == path:
        return frame.yylval
    if frame.rule.carries_yylval and path in frame.program.known_types:
        return Value(_variable(frame), frame.program.known_types[path], name=path, place=PLACE)
    return unknown("value", path)._replace(place=PLACE)


def as_buffer(frame: Frame, value: Value) -> Value:
    """`value`, made an array of `char` if it is an unset member, as in `strcpy(yylval.s, ...)`."""
    if value.place != PLACE or value.type != UNKNOWN:
        return value
    return store(frame, value.name, Value("Pointer()", CHAR_POINTER, is_lasting=True), True)


def store(frame: Frame, path: str, value: Value, is_array: bool = False) -> Value:
    earlier, variable = frame.yylval, _variable(frame)
    if naming.is_position(path.partition(".")[2]) and (earlier or naming.is_position(value.name)):
        return value  # A position is not stored, since a token knows its own.
    if earlier and earlier.name != path:
        frame.omit("second-value", path)
        return value
    declared = _declared_type(frame, path)
    member = declared or _BY_NAME.get(_SUFFIX.sub("", path.rpartition(".")[2].lower()))
    if member and value.type == types.SYMBOL:
        frame.warn("value", value.name)
    elif member == LONG and not declared and value.type.kind == "float":
        frame.warn("member", path)
        member = None
    was_pointer = earlier and earlier.type == CHAR_POINTER
    if value.type.is_number:
        code, stored = _number(value, member, variable)
    elif value.type == types.SYMBOL or (value.constant == 0 and not was_pointer):
        code, stored = value.code, Value(variable, UNKNOWN)
    elif value.type == STRING:
        code, stored = f"c_value({value.code})", Value(variable, UNKNOWN)
    else:
        code, stored = value.to(CHAR_POINTER).code, Value(variable, CHAR_POINTER)
        frame.has_pointer_value = True
        if frame.rule.carries_yylval and not value.is_lasting:
            raise Unsupported(unknown("pointer", path))
    if earlier and earlier.type not in (stored.type, UNKNOWN):
        raise Unsupported
    frame.emit(f"{variable} = {code}")
    name = PLACE + "".join(path.partition(".")[1:]) + ("[]" if is_array else "")
    frame.program.members.setdefault(frame.owner, set()).add(name)
    frame.accesses.append((PLACE, True))
    frame.yylval = stored._replace(name=path, place=PLACE)
    if frame.rule.carries_yylval:
        found = frame.program.found_types
        is_alike = stored.code == variable and found.get(path, stored.type) == stored.type
        found[path] = stored.type if is_alike else UNKNOWN
    return frame.yylval


def finish(frame: Frame) -> None:
    """The action gives its token, so the characters that `yylval` points at are final."""
    may_be_set_later = frame.loops and any(map(frame.program.is_yylval, frame.reached))
    if frame.has_pointer_value or may_be_set_later or frame.rule.carries_yylval:
        frame.emit(f"token.value = c_value({_variable(frame)})")


def _variable(frame: Frame) -> str:
    frame.program.initial_values.setdefault(PLACE, "Pointer()")
    return f"state[{PLACE!r}]" if frame.rule.carries_yylval else "token.value"


def _number(value: Value, member: Type | None, variable: str) -> tuple[str, Value]:
    """The code to store, and what reading the member then gives."""
    if member.is_char if member else value.is_character or value.type.is_char:
        return value.character(), Value(f"c_code({variable})", types.CHAR)
    own_type = member or (DOUBLE if value.type.kind == "float" else LONG)
    return value.to(member).code if member else value.code, Value(variable, own_type)


def _declared_type(frame: Frame, path: str) -> Type | None:
    root, *members = path.split(".")
    declared = frame.program.scope.get(root) or frame.program.scope.get("YYSTYPE")
    found = declared.type if isinstance(declared, Value) else declared
    for member in members:
        found = dict(found.members).get(member) if found else None
    return found if found and found.is_number else None
