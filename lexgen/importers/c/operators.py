"""C's binary operators."""

from __future__ import annotations

import operator as python

from lexgen.importers.c.values import (
    NUMBERS,
    POINTER,
    STRINGS,
    Unsupported,
    Value,
    as_number,
    as_text,
    literal,
)

_COMPARISONS = ("==", "!=", "<", "<=", ">", ">=")
_FOLDED = {"+": python.add, "-": python.sub, "*": python.mul}


def binary(left: Value, operator: str, right: Value) -> Value:
    types = {left.type, right.type}
    if "unknown" in types:
        return Value(f"({left.code}, {right.code})", "unknown")
    if operator in _COMPARISONS:
        return Value(f"({_comparison(left, operator, right)})", "bool")
    if "text" in types and operator == "+" and types <= {*STRINGS, "char"}:
        return Value(f"({as_text(left)} + {as_text(right)})", "text")
    if left.type == POINTER and operator in ("+", "-"):
        if right.type == POINTER and operator == "-":
            return Value(f"({left.code} - {right.code})", "int")
        return Value(f"({left.code} {operator} {as_number(right)})", POINTER)
    first, second = as_number(left), as_number(right)
    if types == {"int"} and operator in _FOLDED and None not in (left.constant, right.constant):
        if abs(folded := _FOLDED[operator](left.constant, right.constant)) >= 2**64:
            raise Unsupported
        return literal(folded)
    if "float" in types:
        return Value(f"({first} {operator} {second})", "float")
    if operator in ("/", "%"):
        return Value(f"c_{'divide' if operator == '/' else 'remainder'}({first}, {second})", "int")
    return Value(f"({first} {operator} {second})", "int")


def _comparison(left: Value, operator: str, right: Value) -> str:
    types, is_equality = {left.type, right.type}, operator in ("==", "!=")
    for one, other in ((left, right), (right, left)):
        if one.type in STRINGS and other.constant == 0 and is_equality:
            return f"{one.code} {'is' if operator == '==' else 'is not'} None"
    if types == {POINTER} and not is_equality:
        return f"{left.code} - {right.code} {operator} 0"
    if types == {POINTER} or (is_equality and types <= {*NUMBERS, "symbol"}):
        return f"{left.code} {operator} {right.code}"
    if types <= set(STRINGS):
        # Only C++'s strings compare by their characters. `yytext == "a"` compares addresses.
        if all(one.constant is not None or one.code == "token.text" for one in (left, right)):
            raise Unsupported
        return f"{as_text(left)} {operator} {as_text(right)}"
    return f"{as_number(left)} {operator} {as_number(right)}"
