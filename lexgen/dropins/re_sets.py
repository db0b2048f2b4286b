"""The characters that one item of `re`'s parse tree matches."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import Any

from lexgen.regex.charset import ANYTHING, LINE_FEED, CharSet
from lexgen.regex.unicode import every_character, fold_case, shorthand

_LETTERS = {"DIGIT": "d", "SPACE": "s", "WORD": "w"}


def category_letter(category: Any) -> str:
    letter = _LETTERS[str(category).rpartition("_")[2]]
    return letter.upper() if "_NOT_" in str(category) else letter


def chars_of(operation: str, operand: Any, flags: int, engine: Any, escapes: Any) -> CharSet:
    r"""`engine` is `re` or `regex`. `escapes` maps stand-in code points to their `\p{...}`."""
    if operation == "ANY":
        return ANYTHING if flags & re.DOTALL else ~LINE_FEED
    members, is_negated = _members(operation, operand)
    ascii_only, ignores_case = not flags & re.UNICODE, bool(flags & re.IGNORECASE)
    letters = [category_letter(value) for kind, value in members if kind == "CATEGORY"]
    ranges = [
        value if kind == "RANGE" else (value, value)
        for kind, value in members
        if kind != "CATEGORY"
    ]

    # Where the engine's Unicode data or case folding may differ from ours, run it on every
    # character.
    if engine is re:
        must_ask = ignores_case and any(high > 0xFFFF for _, high in ranges)
    else:
        must_ask = ignores_case or bool(letters) or any(low in escapes for low, _ in ranges)
    if must_ask:
        inline_flags = ("a" if ascii_only else "u") + ("i" if ignores_case else "")
        return _matched_by(engine, f"(?{inline_flags}){_written(members, is_negated, escapes)}+")
    return _computed(CharSet(ranges), "".join(letters), is_negated, ascii_only, ignores_case)


def caseless_in_a_union(
    operation: str, operand: Any, flags: int, engine: Any, escapes: Any
) -> CharSet | None:
    """What `regex` matches with this item as a member of a set that ignores case.

    None if the item only lists characters, since ignoring case can only add to those.
    """
    members, is_negated = _members(operation, operand)
    if not (is_negated or any(kind == "CATEGORY" or value in escapes for kind, value in members)):
        return None
    # `regex` joins such a choice into one set. U+10FFFE is a noncharacter, and only fills it out.
    choice = rf"{_written(members, is_negated, escapes)}|\U0010fffe"
    run = f"(?{'u' if flags & re.UNICODE else 'a'}i)(?:{choice})+"
    alone = chars_of(operation, operand, flags, engine, escapes)
    return _matched_by(engine, run) - (CharSet([(0x10FFFE, 0x10FFFE)]) - alone)


def _members(operation: str, operand: Any) -> tuple[list[tuple[str, Any]], bool]:
    """The members of a character set, and whether it is negated."""
    listed = operand if operation == "IN" else [("LITERAL", operand)]
    members = [(str(kind), value) for kind, value in listed if str(kind) != "NEGATE"]
    return members, operation == "NOT_LITERAL" or len(members) < len(listed)


def _written(members: list[tuple[str, Any]], is_negated: bool, escapes: Any) -> str:
    parts = ["^"] if is_negated else []
    for kind, value in members:
        if kind == "CATEGORY":
            parts.append(f"\\{category_letter(value)}")
        else:
            ends = value if kind == "RANGE" else [value]
            parts.append(escapes.get(value) or "-".join(f"\\U{end:08x}" for end in ends))
    return f"[{''.join(parts)}]"


@lru_cache(maxsize=4096)
def _computed(
    chars: CharSet, letters: str, is_negated: bool, ascii_only: bool, ignores_case: bool
) -> CharSet:
    folded = fold_case(chars, ascii_only) if ignores_case else chars
    members = CharSet.union([folded, *(shorthand(letter, ascii_only) for letter in letters)])
    return ~members if is_negated else members


@lru_cache(maxsize=1024)
def _matched_by(engine: Any, run: str) -> CharSet:
    runs = engine.finditer(run, every_character())
    return CharSet((found.start(), found.end() - 1) for found in runs)


def word_chars(flags: int, engine: Any) -> CharSet:
    return chars_of("IN", [("CATEGORY", "CATEGORY_WORD")], flags & ~re.IGNORECASE, engine, {})
