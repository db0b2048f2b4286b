"""What translated actions call. Each definition is copied into the specs that need it.

A C string is a `str`. A character of the input stays whole in it, even beyond ASCII. Any other
byte above 127 is a *raw byte*, which is written as Python's `surrogateescape` writes it.
"""

from __future__ import annotations

import array
import functools
import math
import re
from collections.abc import Callable
from typing import Any

# Placeholders: an imported spec defines these three itself.
LexError = ValueError
TYPE_NAMES: dict[int, str] = {}
END_ACTIONS: dict[str, Callable[[Any, Any], Any]] = {}


class WideCode(int):
    """The first byte of a character beyond ASCII. A copy of it stands for all of `char`."""

    char = ""


def c_code(char: str) -> int:
    """A character as a `char`, which is negative beyond ASCII."""
    if char.isascii():
        return ord(char)
    code = WideCode(c_bytes(char)[0] - 256)
    code.char = char
    return code


def c_chr(code: int) -> str:
    return getattr(code, "char", "") or bytes([code % 256]).decode("ascii", "surrogateescape")


def c_bytes(text: str) -> bytes:
    return text.encode("utf-8", "surrogateescape")


def c_at(text: str, index: int) -> int:
    """`text[index]`. A C string has a 0 after its last character."""
    if not 0 <= index <= len(text):
        raise LexError("the action reads outside the token's text")
    return c_code(text[index : index + 1] or "\0")


def c_string(text: str) -> str:
    """A C string ends at its first NUL."""
    return text.partition("\0")[0]


def c_value(value: Any) -> Any:
    """`yylval` as a token's value. Raw bytes that spell a character become that character."""
    if not isinstance(value, (str, Pointer)):
        return value
    return c_bytes(str(value)).decode("utf-8", "surrogateescape")


def c_char(number: int, lowest: int = -128) -> int:
    """As a conversion to `char`, or with 0 as its lowest value, to `unsigned char`."""
    byte = (number - lowest) % 256 + lowest
    if isinstance(number, WideCode):
        byte = WideCode(byte)
        byte.char = number.char
    return byte


def c_unsigned(number: int, bits: int) -> int:
    return number & (1 << bits) - 1


def c_signed(number: int, bits: int) -> int:
    half = 1 << bits - 1
    return number if -half <= number < half else (number + half) % (2 * half) - half


def c_single(number: float) -> float:
    """As a conversion to C's `float`, which has fewer digits than Python's."""
    return array.array("f", [number])[0]


def c_divide(dividend: int, divisor: int) -> int:
    """C rounds toward zero."""
    quotient = abs(dividend) // abs(divisor)
    return quotient if (dividend < 0) == (divisor < 0) else -quotient


def c_remainder(dividend: int, divisor: int) -> int:
    return dividend - divisor * c_divide(dividend, divisor)


def c_quotient(dividend: float, divisor: float) -> float:
    return dividend / divisor if divisor else dividend * math.copysign(math.inf, divisor)


def c_integer(text: str, base: int = 10) -> int | None:
    """The integer at the start of a text, as C's library reads it. None if there is none."""
    rest = c_bytes(text).lstrip().lower()
    sign = -1 if rest.startswith(b"-") else 1
    rest = rest[1:] if rest.startswith((b"-", b"+")) else rest
    if base in (0, 16) and re.match(b"0x[0-9a-f]", rest):
        rest, base = rest[2:], 16
    base = base or (8 if rest.startswith(b"0") else 10)
    digits = rest.removesuffix(rest.lstrip(b"0123456789abcdefghijklmnopqrstuvwxyz"[:base]))
    return sign * int(digits.lstrip(b"0")[:65] or b"0", base) if digits else None


def c_strtol(text: str, base: int = 10) -> int:
    return max(-(2**63), min(c_integer(text, base) or 0, 2**63 - 1))


def c_strtoul(text: str, base: int = 10) -> int:
    number = c_integer(text, base) or 0
    return number % 2**64 if abs(number) < 2**64 else 2**64 - 1


def c_atoi(text: str) -> int:
    return c_signed(c_strtol(text), 32)


def c_stoi(text: str, base: int = 10, bits: int = 32) -> int:
    number = c_integer(text, base)
    if number is None or number != c_signed(number, bits):
        raise LexError("this is no integer, or one that is too large")
    return number


def c_float(text: str, default: float | None = 0.0) -> float | None:
    """The number at the start of a text, as C's library reads it."""
    rest = c_bytes(text).lstrip().lower().decode("latin-1")
    if match := re.match(r"[-+]?0x([0-9a-f]+\.?[0-9a-f]*|\.[0-9a-f]+)(p[-+]?[0-9]+)?", rest):
        return float.fromhex(match[0])
    match = re.match(r"[-+]?(([0-9]+\.?[0-9]*|\.[0-9]+)(e[-+]?[0-9]+)?|inf|nan)", rest)
    return float(match[0]) if match else default


def c_is(character_class: str, code: int) -> bool:
    """As the tests of <ctype.h>."""
    return 0 <= code < 128 and bool(re.match(character_class, chr(code)))


def c_lower(code: int) -> int:
    return code + 32 if ord("A") <= code <= ord("Z") else code


def c_upper(code: int) -> int:
    return code - 32 if ord("a") <= code <= ord("z") else code


def c_compare(first: str, second: str, ignores_case: bool = False) -> int:
    one, other = (c_bytes(t).lower() if ignores_case else c_bytes(t) for t in (first, second))
    return (one > other) - (one < other)


def c_find_any(text: str, chars: str, start: int = 0) -> int:
    """Where the first of `chars` is, or C++'s `npos`."""
    return next((at for at in range(start, len(text)) if text[at] in chars), 2**64 - 1)


def without_directives(template: str) -> str:
    """A text that is given to `printf` as its format."""
    if "%" in template:
        raise LexError("the text is used as a format, and has a `%`")
    return template


class Pointer:
    """A place in an array. The array grows as it is written, and is 0 where it is not."""

    def __init__(self, items: str | list[Any] = "", at: int = 0) -> None:
        self.items = list(map(c_code, items)) if isinstance(items, str) else items
        self.at = at

    def __getitem__(self, index: int) -> Any:
        index += self.at
        return self.items[index] if 0 <= index < len(self.items) else 0

    def __setitem__(self, index: int, item: Any) -> None:
        index += self.at
        self.items += [0] * (index + 1 - len(self.items))
        self.items[index] = item

    def __add__(self, count: int) -> Pointer:
        return Pointer(self.items, self.at + count)

    def __sub__(self, other: Pointer | int) -> Pointer | int:
        return self.at - other.at if isinstance(other, Pointer) else self + -other

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Pointer) and other.items is self.items and other.at == self.at

    def __str__(self) -> str:
        return self.read(self.length())

    def length(self) -> int:
        try:
            return self.items.index(0, self.at) - self.at
        except ValueError:
            return max(len(self.items) - self.at, 0)

    def read(self, count: int) -> str:
        return "".join(map(c_chr, self.items[self.at : self.at + count])).ljust(count, "\0")

    def find(self, text: str) -> Pointer | None:
        index = f"{self}\0".find(text)
        return self + index if index >= 0 else None

    def write(self, text: str) -> None:
        self.items += [0] * (self.at - len(self.items))
        self.items[self.at : self.at + len(text)] = map(c_code, text)

    def copy(self, text: str) -> None:
        self.write(text + "\0")

    def append(self, text: str) -> None:
        (self + self.length()).copy(text)


@functools.cache
def c_literal(text: str) -> Pointer:
    """gcc gives equal literals one address."""
    return Pointer(text)


def c_give_back(token: Any, scanner: Any, count: int) -> None:
    """Without this, a value that is a copy of the text would be cut short with the text."""
    value = token.value
    scanner.give_back(count)
    token.value = value


def c_return(token: Any, scanner: Any, kind: int | str) -> Any:
    """Give the token the type that an action has computed. 0 ends the scan."""
    if isinstance(kind, str) or hasattr(kind, "char"):
        return token.replace(type=getattr(kind, "char", kind))
    if kind <= 0:
        return scanner.begin("YY_FINISHED")
    return token.replace(type=TYPE_NAMES.get(kind, chr(kind) if kind < 256 else str(kind)))


def first_character(token: Any, scanner: Any) -> Any:
    """As `return yytext[0]`."""
    char = token.text[0] if isinstance(token.text, str) else chr(token.text[0])
    return scanner.begin("YY_FINISHED") if char == "\0" else token.replace(type=char)


def reads_input(action: Callable[[Any, Any], Any]) -> Callable[[Any, Any], Any]:
    """For an action in which `yield` stands for `input()`."""

    def start(token: Any, scanner: Any) -> Any:
        scanner.context["yy_action"] = action(token.replace(), scanner)
        return resume_action(token, scanner, None)

    return start


def resume_action(token: Any, scanner: Any, code: int | None) -> Any:
    """Run the action until it wants another character, which the mode YY_INPUT will bring."""
    try:
        scanner.context["yy_action"].send(code)
    except StopIteration as stop:
        made = stop.value
        return None if made is None else token.replace(type=made.type, value=made.value)
    return scanner.push("YY_INPUT")


def next_input(token: Any, scanner: Any) -> Any:
    scanner.pop()
    code = token.text[0] if isinstance(token.text, bytes) else c_char(c_code(token.text), 0)
    return resume_action(token, scanner, code)


def no_more_input(token: Any, scanner: Any) -> list[Any]:
    """`input()` gives 0 at the end. Before flex 2.6.1 it gave EOF, which some loops wait for."""
    for code in [0] * 1000 + [-1] * 1000:
        scanner.pop()
        result = resume_action(token, scanner, code)
        if scanner.mode != "YY_INPUT":
            return ([] if result is None else [result]) + end_of_input(token, scanner)
    raise LexError("the input ends while an action is still reading it")


def end_of_input(token: Any, scanner: Any) -> list[Any]:
    """flex runs an <<EOF>> action each time it is called. That matters while something changes."""
    results: dict[object, object] = {}
    while scanner.mode in END_ACTIONS and len(results) < 100_000:
        now = (scanner.mode, *(each for each in scanner.context.values() if isinstance(each, int)))
        if now in results:
            break
        results[now] = END_ACTIONS[scanner.mode](token.replace(), scanner)
    return [result for result in results.values() if result is not None]
