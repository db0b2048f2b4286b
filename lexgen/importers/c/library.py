"""What translated actions call. Each definition is copied into the specs that need it."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import Any

# A spec has its own of these three.
LexError = ValueError
TYPE_NAMES: dict[int, str] = {}
END_ACTIONS: dict[str, Callable[[Any, Any], Any]] = {}


def c_integer(text: str, base: int = 10) -> int:
    """As C's strtol: the longest prefix that is a number, or 0."""
    text = text.lstrip(" \t\n\v\f\r").lower()
    sign = text[:1] if text[:1] in "+-" else ""
    text = text[len(sign) :]
    base = base or (16 if text.startswith("0x") else 8 if text.startswith("0") else 10)
    text = text.removeprefix("0x") if base == 16 else text
    rest = text.lstrip("0123456789abcdefghijklmnopqrstuvwxyz"[:base])
    return int(f"{sign}0{text[: len(text) - len(rest)]}", base)


def c_float(text: str) -> float:
    """As C's strtod: the longest prefix that is a number, or 0."""
    text = text.lstrip(" \t\n\v\f\r").lower()
    if match := re.match(r"[-+]?0x([0-9a-f]+\.?[0-9a-f]*|\.[0-9a-f]+)(p[-+]?[0-9]+)?", text):
        return float.fromhex(match[0])
    match = re.match(r"[-+]?(([0-9]+\.?[0-9]*|\.[0-9]+)(e[-+]?[0-9]+)?|inf|nan)", text)
    return float(match[0]) if match else 0.0


def c_char(text: str, index: int) -> int:
    """The code of a character. A C string has a 0 after its last one."""
    return ord(text[index]) if 0 <= index < len(text) else 0


def c_is(character_class: str, code: int) -> bool:
    """As the tests of <ctype.h>."""
    return 0 <= code < 128 and bool(re.match(character_class, chr(code)))


def c_lower(code: int) -> int:
    return code + 32 if ord("A") <= code <= ord("Z") else code


def c_upper(code: int) -> int:
    return code - 32 if ord("a") <= code <= ord("z") else code


def c_compare(first: str, second: str) -> int:
    return (first > second) - (first < second)


def c_divide(dividend: int, divisor: int) -> int:
    """C rounds toward zero."""
    quotient = abs(dividend) // abs(divisor)
    return quotient if (dividend < 0) == (divisor < 0) else -quotient


def c_remainder(dividend: int, divisor: int) -> int:
    return dividend - divisor * c_divide(dividend, divisor)


class CharPointer:
    """A `char *`: a place in an array of character codes, which grows as it is written."""

    def __init__(self, text: str | list[int] = "", at: int = 0) -> None:
        self.codes = list(map(ord, text)) if isinstance(text, str) else text
        self.at = at

    def __getitem__(self, index: int) -> int:
        index += self.at
        return self.codes[index] if 0 <= index < len(self.codes) else 0

    def __setitem__(self, index: int, code: int) -> None:
        index += self.at
        self.codes += [0] * (index + 1 - len(self.codes))
        self.codes[index] = code if code >= 0 else code % 256

    def __add__(self, count: int) -> CharPointer:
        return CharPointer(self.codes, self.at + count)

    def __sub__(self, other: CharPointer | int) -> CharPointer | int:
        return self.at - other.at if isinstance(other, CharPointer) else self + -other

    def __eq__(self, other: object) -> bool:
        return isinstance(other, CharPointer) and other.codes is self.codes and other.at == self.at

    def __str__(self) -> str:
        return self.read(self.length())

    def length(self) -> int:
        try:
            return self.codes.index(0, self.at) - self.at
        except ValueError:
            return max(len(self.codes) - self.at, 0)

    def read(self, count: int) -> str:
        return "".join(map(chr, self.codes[self.at : self.at + count]))

    def find(self, text: str) -> CharPointer | None:
        index = f"{self}\0".find(text)
        return self + index if index >= 0 else None

    def write(self, text: str) -> CharPointer:
        self.codes += [0] * (self.at - len(self.codes))
        self.codes[self.at : self.at + len(text)] = map(ord, text)
        return self

    def copy(self, text: str) -> CharPointer:
        return self.write(text + "\0")

    def append(self, text: str) -> CharPointer:
        (self + self.length()).copy(text)
        return self


def c_value(yylval: object) -> object:
    return str(yylval) if isinstance(yylval, CharPointer) else yylval


def c_return(token: Any, scanner: Any, kind: int | str) -> Any:
    """Give the token the type that an action has computed. 0 ends the scan."""
    if isinstance(kind, str):
        return token.replace(type=kind)
    if kind <= 0:
        return scanner.begin("YY_FINISHED")
    return token.replace(type=TYPE_NAMES.get(kind, chr(kind) if 8 < kind < 256 else str(kind)))


def reads_input(action: Callable[[Any, Any], Any]) -> Callable[[Any, Any], Any]:
    """For an action in which `yield x` stands for `input()`, with x for the end of the input."""

    def start(token: Any, scanner: Any) -> Any:
        scanner.context["yy_action"] = action(token.replace(), scanner)
        return resume_action(token, scanner, None)

    return start


def resume_action(token: Any, scanner: Any, code: int | None) -> Any:
    """Run the action until it wants another character, which the mode YY_INPUT will bring."""
    try:
        scanner.context["yy_end"] = scanner.context["yy_action"].send(code)
    except StopIteration as stop:
        made = stop.value
        return None if made is None else token.replace(type=made.type, value=made.value)
    return scanner.push("YY_INPUT")


def next_input(token: Any, scanner: Any) -> Any:
    scanner.pop()
    return resume_action(token, scanner, ord(token.text))


def no_more_input(token: Any, scanner: Any) -> list[Any]:
    for _ in range(100):
        scanner.pop()
        result = resume_action(token, scanner, scanner.context["yy_end"])
        if scanner.mode != "YY_INPUT":
            return ([] if result is None else [result]) + end_of_input(token, scanner)
    raise LexError("the input ends while an action is still reading it")


def end_of_input(token: Any, scanner: Any) -> list[Any]:
    """After an <<EOF>> action that changes the mode, flex runs that of the new mode."""
    results, done = [], set()
    while scanner.mode in END_ACTIONS and scanner.mode not in done:
        done.add(scanner.mode)
        results.append(END_ACTIONS[scanner.mode](token.replace(), scanner))
    return [result for result in results if result is not None]
