"""C's types, as gcc has them on x86-64 Linux: `char` is signed, and `long` has 64 bits."""

from __future__ import annotations

from typing import NamedTuple


class Type(NamedTuple):
    kind: str
    bits: int = 0
    is_signed: bool = True
    target: Type | None = None  # What a pointer points at, or an array holds.
    length: int | None = None  # Of an array, if it is known.
    members: tuple[tuple[str, Type], ...] = ()

    @property
    def bounds(self) -> tuple[int, int]:
        low = -(1 << self.bits - 1) if self.is_signed else 0
        return low, low + (1 << self.bits) - 1

    @property
    def is_number(self) -> bool:
        return self.kind in ("integer", "bool", "float")

    @property
    def is_char(self) -> bool:
        return self.kind == "integer" and self.bits == 8

    def pointer(self) -> Type:
        is_known = self.is_number or self.kind in ("pointer", "struct")
        return Type("pointer", 64, target=self) if is_known else UNKNOWN

    def decayed(self) -> Type:
        return self.target.pointer() if self.target else self

    def common(self, other: Type) -> Type:
        """The type in which C computes with two numbers."""
        floats = [each for each in (self, other) if each.kind == "float"]
        promoted = [each if each.bits >= 32 else INT for each in floats or (self, other)]
        return max(promoted, key=lambda each: (each.bits, not each.is_signed))


CHAR, INT, LONG = (Type("integer", bits) for bits in (8, 32, 64))
UNSIGNED, SIZE = (Type("integer", bits, False) for bits in (32, 64))
BOOL, FLOAT, DOUBLE = Type("bool", 8), Type("float", 32), Type("float", 64)
CHAR_POINTER, VOID = CHAR.pointer(), Type("void")
STRING = Type("string")  # C++'s. In Python it is a `str`.
ANY_POINTER = Type("any pointer")  # `NULL`, or what `malloc` gives.
SYMBOL = Type("symbol")  # A constant from a header. Its name stands in for its unknown number.
SIGN = Type("sign")  # What `strcmp` gives: only the sign is defined.
TRUTH = Type("truth")  # What `isdigit` gives: only zero or not zero is defined.
UNKNOWN = Type("unknown")

_NAMED = {
    "void": VOID, "bool": BOOL, "_Bool": BOOL, "float": FLOAT, "double": DOUBLE,
    "std::string": STRING, "ssize_t": LONG, "auto": Type("auto"),
    "size_t": SIZE, "yy_size_t": SIZE, "std::size_t": SIZE,
    "string::size_type": SIZE, "std::string::size_type": SIZE,
    **{f"{u}int{n}_t": Type("integer", n, not u) for n in (8, 16, 32, 64) for u in ("", "u")},
}  # fmt: skip


def standard_type(words: list[str]) -> Type | None:
    if named := next((_NAMED[word] for word in words if word in _NAMED), None):
        return UNKNOWN if "long" in words else named
    if {"char", "short", "int", "long", "signed", "unsigned"}.isdisjoint(words):
        return None
    bits = 8 if "char" in words else 16 if "short" in words else 64 if "long" in words else 32
    return Type("integer", bits, "unsigned" not in words)
