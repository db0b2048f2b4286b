"""flex's escapes and classes. flex reads bytes, and a spec reads characters unless told not to."""

from __future__ import annotations

import re
import string

from lexgen.diagnostics import Span, fail
from lexgen.readers.literals import CONTROL_ESCAPES
from lexgen.regex.charset import ANYTHING, ASCII, BYTES, CharSet
from lexgen.regex.unicode import POSIX_CLASSES, fold_case

HIGH_BYTES = BYTES - ASCII
_ESCAPE = r"\\(?:[0-7]{1,3}|x[0-9a-fA-F]{1,2}|.)"
_MEMBER = re.compile(rf"\[:(\^?)([A-Za-z]+):\]|({_ESCAPE}|.)(?:-({_ESCAPE}|.))?")


def unescaped(text: str) -> str:
    def character(match: re.Match[str]) -> str:
        body = match[0][1:]
        if body[0] in string.octdigits:
            return chr(int(body, 8) & 0xFF)
        return chr(int(body[1:], 16)) if len(body) > 1 else CONTROL_ESCAPES.get(body, body)

    return re.sub(_ESCAPE, character, text)


def class_members(span: Span, caseless: bool) -> tuple[CharSet, CharSet, bool]:
    """What a class lists, the high bytes among those, and whether it is negated."""
    negated = span.text.startswith("[^")
    listed, escaped = [], []
    for member in _MEMBER.finditer(span.text, 1 + negated, len(span.text) - 1):
        place = span.part(*member.span())
        if name := member[2]:
            if name.lower() not in POSIX_CLASSES:
                raise fail("unknown-property", place, name=member[0])
            chars = CharSet.of(POSIX_CLASSES[name.lower()])
            chars = fold_case(chars, True) if caseless else chars
            # Where case is ignored, flex takes "not lower" and "not upper" for nothing.
            if not (caseless and member[1] and name.lower() in ("lower", "upper")):
                listed.append(ANYTHING - chars if member[1] else chars)
            continue
        low, high = ord(unescaped(member[3])), ord(unescaped(member[4] or member[3]))
        if low > high:
            raise fail("bad-range", place, found=member[0])
        listed.append(CharSet([(low, high)]))
        if member[0].isascii():
            escaped.append(listed[-1] & HIGH_BYTES)
        # flex adds the other case of a range only if both of its ends are letters.
        if caseless and {chr(low), chr(high)} <= set(string.ascii_letters):
            low, high = ord(chr(low).swapcase()), ord(chr(high).swapcase())
            listed.append(CharSet([(low, high)] if low <= high else []))
    return CharSet.union(listed), CharSet.union(escaped), negated
