"""A regex that `re` has parsed, written as a spec's pattern with the same meaning.

Its own text would not do: in a spec, `^`, `$`, `/` and `{name}` mean other things.
"""

from __future__ import annotations

import re
from typing import Any

from lexgen.dropins.re_sets import category_letter
from lexgen.dropins.re_trees import Parsed, scoped_flags, upper_bound
from lexgen.regex.expr import Expr, fixed_text
from lexgen.regex.notation import escape, repeat_sign

_FLAGS = {"i": re.IGNORECASE, "s": re.DOTALL, "a": re.ASCII}
_ANCHORS = {
    "AT_BEGINNING": r"\A",
    "AT_BEGINNING_STRING": r"\A",
    "AT_END": r"(?=\n?\Z)",
    "AT_END_STRING": r"\Z",
    "AT_BOUNDARY": r"\b",
    "AT_NON_BOUNDARY": r"\B",
}
_LINE_ANCHORS = {"AT_BEGINNING": "^", "AT_END": "$"}  # The spec has "\n" as its only line end.
_CHOICE, _SEQUENCE, _ATOM = range(3)


def string_literal(text: str) -> str:
    return '"' + "".join(_escaped(char, '"\\') for char in text) + '"'


def pattern_text(expr: Expr, parsed: Parsed) -> str:
    if text := fixed_text(expr):
        return string_literal(text)
    items, flags = parsed.items, parsed.flags
    while len(items) == 1 and str(items[0][0]) == "SUBPATTERN":
        _, added, removed, items = items[0][1]
        flags = scoped_flags(flags, added, removed)
    body = _Writer(dict(parsed.escapes)).sequence(items, flags)[0]
    return f"/{body}/{_letters(flags)}"


def _letters(flags: int) -> str:
    return "".join(letter for letter, flag in _FLAGS.items() if flags & flag)


def _escaped(char: str, special: str) -> str:
    """Signs beyond ASCII are escaped too, or they would pass for look-alikes of ASCII's."""
    return escape(char, special) if char.isascii() or char.isalpha() else ascii(char)[1:-1]


class _Writer:
    """Each method gives a text, and how tightly that binds."""

    def __init__(self, escapes: dict[int, str]) -> None:
        self._escapes = escapes

    def sequence(self, items: Any, flags: int) -> tuple[str, int]:
        parts = [self._item(str(operation), operand, flags) for operation, operand in items]
        if len(parts) == 1:
            return parts[0]
        return "".join(_at_least(_SEQUENCE, *part) for part in parts), _SEQUENCE

    def _char(self, point: int, special: str) -> str:
        return self._escapes.get(point) or _escaped(chr(point), special)

    def _member(self, kind: Any, value: Any) -> str:
        if str(kind) == "NEGATE":
            return "^"
        if str(kind) == "CATEGORY":
            return f"\\{category_letter(value)}"
        points = value if str(kind) == "RANGE" else [value]
        return "-".join(self._char(point, "\\[]^-/:&|~") for point in points)

    def _item(self, operation: str, operand: Any, flags: int) -> tuple[str, int]:
        if operation == "LITERAL":
            return self._char(operand, "\\.[]()*+?|{}^$/"), _ATOM
        if operation == "NOT_LITERAL":
            return f"[^{self._member('LITERAL', operand)}]", _ATOM
        if operation == "IN":
            members = "".join(self._member(*member) for member in operand)
            return members if re.fullmatch(r"\\[dswDSW]", members) else f"[{members}]", _ATOM
        if operation == "SUBPATTERN":
            return self._group(operand[3], flags, scoped_flags(flags, *operand[1:3]))
        if operation == "BRANCH":
            return "|".join(self.sequence(items, flags)[0] for items in operand[1]), _CHOICE
        if operation.endswith("_REPEAT"):
            item = _at_least(_ATOM, *self.sequence(operand[2], flags))
            high = upper_bound(operand[1])
            ending = {"MAX_REPEAT": "", "MIN_REPEAT": "?"}.get(operation, f"(?!{item})")
            return f"{item}{repeat_sign(operand[0], high)}{ending}" if high != 0 else "", _SEQUENCE
        if operation in ("ASSERT", "ASSERT_NOT"):
            sign = ("<" if operand[0] < 0 else "") + ("=" if operation == "ASSERT" else "!")
            return f"(?{sign}{self.sequence(operand[1], flags)[0]})", _SEQUENCE
        if operation == "AT":
            anchors = _ANCHORS | _LINE_ANCHORS if flags & re.MULTILINE else _ANCHORS
            return anchors[str(operand)], _SEQUENCE
        return {"ANY": ".", "FAILURE": r"[^\s\S]"}[operation], _ATOM

    def _group(self, items: Any, outer: int, inner: int) -> tuple[str, int]:
        text, binding = self.sequence(items, inner)
        added, removed = _letters(inner & ~outer), _letters(outer & ~inner)
        if "a" in removed:
            added, removed = f"{added}u", removed.replace("a", "")
        if not (added or removed):
            return text, binding
        return f"(?{added}{'-' if removed else ''}{removed}:{text})", _ATOM


def _at_least(wanted: int, text: str, binding: int) -> str:
    return text if binding >= wanted else f"({text})"
