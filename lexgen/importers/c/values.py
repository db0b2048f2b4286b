"""A translated expression, and C's conversions between types.

Beside the types of `declarations` there are `null`; `symbol`, a constant whose value is in a
header, and which its name stands for; and `unknown`. A `char` is its code, a `text` is a `str`,
and a `char*` is a CharPointer or None.
"""

from __future__ import annotations

import ast
from typing import NamedTuple

from lexgen.importers.c.markers import Omission

POINTER = "char*"
INTEGERS = ("int", "char", "bool")
NUMBERS = (*INTEGERS, "float")
STRINGS = ("text", POINTER)


class Value(NamedTuple):
    code: str  # Python that can stand as an operand.
    type: str
    constant: int | float | str | None = None
    name: str = ""  # Of a named constant.
    size: str = ""  # The code for an array's length, where that is known.


class Unsupported(Exception):
    """The statement at hand is outside the subset that is translated."""


VOID = Value("None", "void")
NULL = Value("None", "null", 0)


def literal(constant: int | float | str) -> Value:
    kind = {bool: "bool", int: "int", float: "float", str: "text"}[type(constant)]
    return Value(f"({constant!r})", kind, constant)


def character(char: str) -> Value:
    return Value(f"ord({char!r})", "char", ord(char))


def unknown(omission: Omission, *changed: str) -> Value:
    return Value(f"UNKNOWN{(*omission, *changed)!r}", "unknown")


def as_number(value: Value) -> str:
    if value.type == "symbol":
        return unknown(Omission("value", value.name)).code
    if value.type not in (*NUMBERS, "unknown"):
        raise Unsupported
    return value.code


def as_condition(value: Value) -> str:
    if value.type == "text":
        return "True"  # In C it is a pointer that is not null.
    return value.code if value.type in (POINTER, "null") else as_number(value)


def as_text(value: Value) -> str:
    """A string, or the string of one character."""
    if value.type in ("text", "unknown"):
        return value.code
    if value.type == POINTER:
        return f"str({value.code})"
    match ast.parse(code := as_number(value), mode="eval").body:
        case ast.Call(ast.Name("ord"), [char]):
            return ast.unparse(char)
    return f"chr({code})"


def converted(value: Value, wanted: str) -> Value:
    """The value as an assignment or a cast leaves it."""
    if value.type in (wanted, "unknown") or wanted == "auto":
        return value
    if wanted == "text":
        return Value(as_text(value), wanted)
    if wanted == POINTER and value.type == "text":
        return Value(f"CharPointer({value.code})", wanted)
    if wanted.endswith("*") and value.constant == 0:
        return NULL
    if wanted == "bool":
        is_constant = value.constant is not None and value.type in NUMBERS
        code = f"bool({as_condition(value)})"
        return literal(bool(value.constant)) if is_constant else Value(code, wanted)
    if wanted == "float":
        return Value(f"float({as_number(value)})", wanted)
    if wanted not in INTEGERS:
        raise Unsupported
    if value.type == "float":
        return Value(f"int({value.code})", wanted)
    if value.type == "symbol" or value.name:
        return value
    return value._replace(code=as_number(value), type=wanted)
