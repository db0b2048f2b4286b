"""C's numbers, characters and strings."""

from __future__ import annotations

import re

from lexgen.importers.c import library
from lexgen.importers.c.types import CHAR, DOUBLE, FLOAT, INT, LONG, SIZE, UNSIGNED, Type
from lexgen.importers.c.values import Unsupported, Value, literal

_INTEGER = re.compile(r"(?i)(0x[0-9a-f]{1,16}|0b[01]{1,64}|0[0-7]{0,22}|[1-9][0-9]{0,19})([ul]*)")
_FLOAT = re.compile(r"(?i)((?:[0-9]+\.[0-9]*|\.[0-9]+|[0-9]+(?=e))(?:e[-+]?[0-9]+)?)(f?)")
_ESCAPE = re.compile(r"\\(?:([0-7]{1,3})|x([0-9a-fA-F]+)|(u[0-9a-fA-F]{4}|U[0-9a-fA-F]{8})|(.))")
_CONTROLS = dict(zip("abefnrtvE", "\a\b\x1b\f\n\r\t\v\x1b", strict=True))


def number(text: str) -> Value:
    if match := _INTEGER.fullmatch(text):
        digits, suffix = match[1], match[2].lower()
        value = int(digits, 8 if re.match(r"0\d", digits) else 0)
        for each in (INT, UNSIGNED, LONG, SIZE)[2 if "l" in suffix else 0 :]:
            is_allowed = "u" not in suffix if each.is_signed else "u" in suffix or digits[0] == "0"
            if is_allowed and value <= each.bounds[1]:
                return literal(value, each)
    if match := _FLOAT.fullmatch(text):
        return literal(float(match[1]), DOUBLE).to(FLOAT if match[2] else DOUBLE)
    raise Unsupported


def string(parts: list[str]) -> Value:
    """`parts` are adjacent literals, with their quotes."""
    try:
        text = "".join(_ESCAPE.sub(_escaped, part[1:-1]) for part in parts)
        text = library.c_bytes(text).decode("ascii", "surrogateescape")
    except (ValueError, OverflowError):
        raise Unsupported from None
    own_type = Type("array", target=CHAR, length=len(text) + 1)
    return Value(f"c_literal({text!r})", own_type, text, is_lasting=True)


def character(token: str) -> Value:
    if len(char := str(string([token]).constant)) != 1:
        raise Unsupported
    value = literal(int(library.c_code(char)))._replace(is_character=True)
    return value._replace(code=f"ord({char!r})") if char.isascii() else value


def _escaped(escape: re.Match[str]) -> str:
    octal, hexadecimal, universal, other = escape.groups()
    if other or universal:
        return _CONTROLS.get(other, other) if other else chr(int(universal[1:], 16))
    return library.c_chr(int(octal, 8) if octal else int(hexadecimal, 16))
