r"""Named sets of characters, and case folding.

`\d`, `\s`, `\w` and folding are those of the running Python: `re` itself is asked. The drop-ins
need that, to match as `re` does. A spec may name another version: see unicode_versions.py.
"""

from __future__ import annotations

import re
import string
from collections.abc import Iterable
from contextlib import suppress
from functools import cache, lru_cache
from pathlib import Path

from lexgen.cache import name_for, read_json, write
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
_VERSION = r"Unicode \d+\.\d+(\.\d+)?"


@cache
def every_character() -> str:
    """All code points in order. Strided byte copies build it far faster than `chr` does."""
    units, planes = bytearray(4 * 65536), []  # One plane, in UTF-32.
    units[0::4] = bytes(range(256)) * 256
    units[1::4] = b"".join(bytes([row]) * 256 for row in range(256))
    for plane in range((LAST_CODE_POINT >> 16) + 1):
        units[2::4] = bytes([plane]) * 65536
        planes.append(units.decode("utf-32-le", "surrogatepass"))
    return "".join(planes)


def _from_runs(runs: Iterable[tuple[int, int]]) -> CharSet:
    return CharSet((start, end - 1) for start, end in runs)


@cache
def shorthand(letter: str, ascii_only: bool) -> CharSet:
    r"""The set of `\d`, `\s` or `\w`, or with a capital letter its complement."""
    if letter.isupper():
        return ~shorthand(letter.lower(), ascii_only)
    # The pattern consumes the characters outside the set too: that is twice as fast as searching.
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
    # Trying each code point takes milliseconds, so the answer is kept in the user's cache.
    entry = name_for("property", regex.__version__, name)
    with suppress(OSError, ValueError, TypeError):
        return _from_runs(read_json(entry))
    runs = [run.span() for run in pattern.finditer(every_character())]
    write(entry, runs)
    return _from_runs(runs)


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
    r"""The version of Unicode behind `\p{...}`. `regex` states it only in its description."""
    import regex

    # `importlib.metadata` takes 10 ms to import, so first look where an installer puts that text.
    files = list(Path(regex.__file__).parent.parent.glob("regex-*.dist-info/METADATA"))
    if len(files) == 1 and (stated := re.search(_VERSION, files[0].read_text("utf-8"))):
        return stated[0]
    from importlib.metadata import metadata

    package = metadata("regex")
    stated = re.search(_VERSION, str(package.json.get("description")))
    return stated[0] if stated else f"Unicode data of regex {package['Version']}"
