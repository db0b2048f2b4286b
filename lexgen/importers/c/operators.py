"""C's operators, on values."""

from __future__ import annotations

from lexgen.importers.c.types import BOOL, INT, LONG, SIGN, STRING, Type
from lexgen.importers.c.values import Value, literal, wrapped

_COMPARISONS = ("==", "!=", "<", "<=", ">", ">=")
_LARGEST_STEP = 1 << 16


def unary(operator: str, operand: Value) -> Value:
    if operator == "!":
        return Value(f"(not {operand.test()})", BOOL).folded(operand)
    if operator == "~":
        return binary(operand, "^", literal(-1))
    return binary(operand, "*", literal(-1 if operator == "-" else 1))


def binary(left: Value, operator: str, right: Value) -> Value:
    if operator in _COMPARISONS:
        is_nonzero = right.constant is not None and operator == ("==" if right.constant else "!=")
        result = Value(f"({_comparison(left, operator, right)})", BOOL).folded(left, right)
        return result._replace(nonzero=(left.code,)) if is_nonzero else result
    if operator == "+" and STRING in (left.type, right.type):
        first, second = (v.character() if v.type.is_number else v.text() for v in (left, right))
        return Value(f"({first} + {second})", STRING)
    if left.type.target and right.type.target and operator == "-":
        return Value(f"({left.code} - {right.code})", LONG)
    if left.type.target and operator in ("+", "-"):
        code = f"({left.code} {operator} {right.number().code})"
        return Value(code, left.type.decayed(), is_lasting=left.is_lasting)
    if operator in ("+", "-") and is_counting(left, right):
        return Value(f"({left.code} {operator} {right.code})", left.type)
    is_shift = operator in ("<<", ">>")
    own_type = left.number().type.common(INT if is_shift else right.number().type)
    left, right = left.to(own_type), right.number() if is_shift else right.to(own_type)
    if own_type.kind != "float":
        return _integers(left, operator, right, own_type).folded(left, right)
    form = "c_quotient({0}, {2})" if operator == "/" else "({0} {1} {2})"
    code = form.format(left.code, operator, right.code)
    return Value(code if own_type.bits == 64 else f"c_single({code})", own_type).folded(left, right)


def is_counting(variable: Value, step: Value) -> bool:
    """Whether this adds a small step to a signed variable. Such a sum is not wrapped round.

    C leaves its overflow undefined, and a counter reads better without the wrapping.
    """
    is_small = step.bounds is not None and max(map(abs, step.bounds)) <= _LARGEST_STEP
    is_counter = bool(variable.place) and variable.type in (INT, LONG)
    return is_counter and step.type == INT and (is_small or step.name == "yyleng")


def _integers(left: Value, operator: str, right: Value, own_type: Type) -> Value:
    (low, high), (least, most) = (each.bounds or each.type.bounds for each in (left, right))
    code = f"({left.code} {operator} {right.code})"
    match operator:
        case "+":
            return wrapped(code, (low + least, high + most), own_type)
        case "-":
            return wrapped(code, (low - most, high - least), own_type)
        case "*":
            products = [one * other for one in (low, high) for other in (least, most)]
            return wrapped(code, (min(products), max(products)), own_type)
        case "<<" | ">>" if not 0 <= least <= most < own_type.bits:
            count = binary(right, "&", literal(own_type.bits - 1))  # Any other is undefined.
            return _integers(left, operator, count, own_type)
        case "<<":
            return wrapped(code, (min(low, 0) << most, max(high, 0) << most), own_type)
        case "/" | "%":
            function = "c_divide" if operator == "/" else "c_remainder"
            return Value(f"{function}({left.code}, {right.code})", own_type)
    return Value(code, own_type, bounds=(0, most) if operator == "&" and least >= 0 else None)


def _comparison(left: Value, operator: str, right: Value) -> str:
    is_equality = operator in ("==", "!=")
    for one, other in ((left, right), (right, left)):
        if other.constant == 0 and one.type == SIGN:
            return f"{left.code} {operator} {right.code}"
        if other.constant == 0 and is_equality and not one.type.is_number:
            return f"not {one.test()}" if operator == "==" else f"bool({one.test()})"
    if STRING in (left.type, right.type):
        return f"c_compare({left.text()}, {right.text()}) {operator} 0"
    if left.type.target and right.type.target:
        order = f"{left.code} - {right.code} {operator} 0"
        return f"{left.code} {operator} {right.code}" if is_equality else order
    own_type = left.number().type.common(right.number().type)
    return f"{left.to(own_type).code} {operator} {right.to(own_type).code}"
