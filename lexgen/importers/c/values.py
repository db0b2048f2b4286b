"""A translated expression, and C's conversions between types."""

from __future__ import annotations

import math
from typing import NamedTuple

from lexgen.importers.c import library, types
from lexgen.importers.c.markers import Omission
from lexgen.importers.c.types import BOOL, CHAR, INT, STRING, SYMBOL, UNKNOWN, Type


class Unsupported(Exception):
    """The C at hand has no exact translation. `because` is the value that is to blame."""

    def __init__(self, because: Value | None = None) -> None:
        self.omission = because.omission if because else None
        if because and not self.omission and because.type in (SYMBOL, UNKNOWN) and because.name:
            self.omission = Omission("value", because.name)


class Value(NamedTuple):
    code: str  # Python without side effects, which can stand as an operand.
    type: Type
    constant: int | float | str | None = None
    name: str = ""  # Of the constant or the variable, as the C has it.
    place: str = ""  # If it can be assigned: what an assignment changes.
    bounds: tuple[int, int] | None = None  # Of an integer, where narrower than those of its type.
    is_character: bool = False  # An integer that is meant as one, such as `'a'`.
    is_lasting: bool = False  # A pointer that cannot point into `yytext`.
    nonzero: tuple[str, ...] = ()  # For a condition: expressions that are not 0 where it holds.
    omission: Omission | None = None  # Why it is unknown.
    referent: Value | None = None  # For `&x`, this is `x`. Only some library functions take one.

    def number(self) -> Value:
        if not self.type.is_number:
            raise Unsupported(self)
        return self

    def test(self) -> str:
        is_testable = self.type.target or self.type in (types.SIGN, types.TRUTH, types.ANY_POINTER)
        return self.code if is_testable else self.number().code

    def text(self) -> str:
        """The code for a string as a `str`."""
        if isinstance(self.constant, str):
            return repr(library.c_string(self.constant))
        return self.code if self.type == STRING else f"str({self.to(types.CHAR_POINTER).code})"

    def character(self) -> str:
        """The code for a character as a `str`."""
        char = self.number().to(CHAR)
        if isinstance(char.constant, int):
            return repr(library.c_chr(char.constant))
        return f"c_chr({self.code if self.type.kind == 'integer' else char.code})"

    def to(self, wanted: Type) -> Value:
        """The value as an assignment or a cast leaves it."""
        if wanted.target:
            return self._to_pointer(wanted, wanted.target)
        if self.type == wanted and (wanted.is_number or wanted in (STRING, SYMBOL)):
            return self
        if wanted == BOOL:
            return Value(f"bool({self.test()})", BOOL).folded(self)
        if wanted == STRING:
            return Value(self.text(), STRING)
        is_small = self.type == CHAR or (self.type == INT and self.constant in range(128))
        if (wanted == SYMBOL and is_small) or (self.type == SYMBOL and wanted in (INT, types.LONG)):
            return self  # It fits whichever integer type a header has chosen.
        code = self.number().code
        if wanted.kind == "float":
            function = "float" if wanted.bits == 64 else "c_single"
            return Value(f"{function}({code})", wanted).folded(self)
        if wanted.kind != "integer":
            raise Unsupported
        if self.type.kind != "integer":
            bounds = (0, 1) if self.type == BOOL else (-(2**63), 2**64 - 1)
            return wrapped(f"int({code})", bounds, wanted).folded(self)
        result = wrapped(code, self.bounds or self.type.bounds, wanted).folded(self)
        is_unchanged = self.constant is not None and result.constant == self.constant
        return self._replace(type=wanted) if is_unchanged else result

    def _to_pointer(self, wanted: Type, target: Type) -> Value:
        if self.constant == 0:
            return Value("None", wanted, is_lasting=True)
        is_new = self.type == types.ANY_POINTER and target.kind == "integer"
        if not is_new and self.type.target != target:
            raise Unsupported(self)
        return self._replace(type=wanted, place="")

    def folded(self, *operands: Value) -> Value:
        """The value as a constant, if all its operands are. Its code then has only literals."""
        if any(each.constant is None for each in operands):
            return self
        try:
            return literal(eval(self.code, vars(library).copy()), self.type)
        except (ArithmeticError, ValueError):
            raise Unsupported from None


NOTHING = Value("None", types.VOID)


def unknown(cause: str, name: str) -> Value:
    return Value(f"UNKNOWN{(cause, name)!r}", UNKNOWN, name=name, omission=Omission(cause, name))


def literal(constant: int | float, own_type: Type = INT) -> Value:
    if not math.isfinite(constant):
        raise Unsupported
    bounds = (constant, constant) if isinstance(constant, int) else None
    return Value(f"({constant!r})", own_type, constant, bounds=bounds)


def wrapped(code: str, bounds: tuple[int, int], own_type: Type) -> Value:
    """An integer within `bounds`, which wraps round if its type may not hold it."""
    low, high = own_type.bounds
    if low <= bounds[0] and bounds[1] <= high:
        return Value(code, own_type, bounds=bounds)
    if own_type.is_char:
        return Value(f"c_char({code}{'' if own_type.is_signed else ', 0'})", own_type)
    return Value(f"c_{'' if own_type.is_signed else 'un'}signed({code}, {own_type.bits})", own_type)
