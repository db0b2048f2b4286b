r"""Named sets of characters, and case folding.

`\d`, `\s`, `\w` and folding are those of the running Python: `re` itself is asked. The drop-ins
need that. Specs go by unicode_versions.py.
"""

from __future__ import annotations

import re
import string
from collections.abc import Iterable
from functools import cache, lru_cache

from lexgen.regex.charset import ASCII, LAST_CODE_POINT, CharSet

POSIX_CLASSES = {
    "alnum": string.ascii_letters + string.digits,
    "alpha": string.ascii_letters,
    "ascii": "".join(map(chr, range(128))),
    "blank": " \t",
    "cntrl": "".join(map(chr, [*range(32), 127])),
    "digit": string.digits,
    "graph": "".join(map(chr, range(33, 127))),
    "lower": string.ascii_lowercase,
    "print": "".join(map(chr, range(32, 127))),
    "punct": string.punctuation,
    "space": string.whitespace,
    "upper": string.ascii_uppercase,
    "word": string.ascii_letters + string.digits + "_",
    "xdigit": string.hexdigits,
}


@cache
def every_character() -> str:
    """All code points in order. Strided byte copies build it far faster than `chr` does."""
    count = LAST_CODE_POINT + 1
    units = bytearray(4 * count)
    units[0::4] = bytes(range(256)) * (count >> 8)
    units[1::4] = b"".join(bytes([row]) * 256 for row in range(256)) * (count >> 16)
    units[2::4] = b"".join(bytes([plane]) * 65536 for plane in range(count >> 16))
    return units.decode("utf-32-le", "surrogatepass")


def _from_runs(runs: Iterable[tuple[int, int]]) -> CharSet:
    return CharSet((start, end - 1) for start, end in runs)


@cache
def shorthand(letter: str, ascii_only: bool) -> CharSet:
    r"""The set of `\d`, `\s` or `\w`, or with a capital letter its complement."""
    if letter.isupper():
        return ~shorthand(letter.lower(), ascii_only)
    # `re` passes over the others twice as fast within a match as between two matches.
    pattern = re.compile(rf"\{letter.upper()}*(\{letter}*)", re.ASCII if ascii_only else 0)
    candidates = POSIX_CLASSES["ascii"] if ascii_only else every_character()
    return _from_runs(run.span(1) for run in pattern.finditer(candidates) if run[1])


@cache
def unicode_property(name: str) -> CharSet | None:
    r"""The set of `\p{name}`, or None for an unknown name."""
    import regex

    if not re.fullmatch(r"\^?[\w &=:./-]+", name):
        return None
    try:
        pattern = regex.compile(rf"\p{{{name}}}+")
    except (regex.error, ValueError, OverflowError):
        return None
    return _from_runs(run.span() for run in pattern.finditer(every_character()))


@cache
def _cased_characters() -> str:
    text = every_character()
    blocks = (text[start : start + 256] for start in range(0, len(text), 256))
    return "".join(
        char
        for block in blocks
        if block.lower() != block or block.upper() != block
        for char in block
        if char.lower() != char or char.upper() != char
    )


@lru_cache(maxsize=4096)
def fold_case(chars: CharSet, ascii_only: bool) -> CharSet:
    """`chars`, and all that they match when case is ignored."""
    if ascii_only:
        letters = (letter for letter in string.ascii_letters if letter in chars)
        return chars | CharSet.of(letter.swapcase() for letter in letters)
    if len(chars) == 1 and chr(chars.ranges[0][0]) not in _cased_characters():
        return chars
    # Only cased members are named: `re` takes time for each member of a wide range.
    cased = _cased_characters()
    if len(chars) == 1:
        members = chr(chars.ranges[0][0])
    else:
        candidates = string.ascii_letters if chars <= ASCII else cased
        members = "".join(char for char in candidates if char in chars)
    if not members:
        return chars
    # Beyond U+FFFF, some versions of `re` fold a range in a class but not a single member.
    listed = "".join(f"{char}-{char}" if char > "\uffff" else char for char in members)
    return chars | CharSet.of(re.findall(f"[{listed}]", cased, re.IGNORECASE))


@cache
def property_data_version() -> str:
    from importlib.metadata import metadata

    package = metadata("regex")
    stated = re.search(r"Unicode (\d+\.\d+(\.\d+)?)", str(package.json.get("description")))
    return f"Unicode {stated[1]}" if stated else f"Unicode data of regex {package['Version']}"
