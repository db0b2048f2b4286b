r"""`\d`, `\s`, `\w` and case folding in one version of Unicode, whichever Python runs lexgen.

unicode_versions.txt has what `re` does in a Python of each version.
"""

from __future__ import annotations

import unicodedata
from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple

from lexgen.regex import unicode
from lexgen.regex.charset import CharSet

DATA = Path(__file__).with_suffix(".txt")
RE_DATA = r"\w, \d, \s and case"  # What a scanner's header calls it.


@cache
def _changes() -> dict[str, dict[str, str]]:
    """For each version, oldest first, and each name: the words that differ from the last one's."""
    changes: dict[str, dict[str, str]] = {}
    for paragraph in DATA.read_text("ascii").split("\n\n")[1:]:
        version, name, words = paragraph.split(maxsplit=2)
        changes.setdefault(version, {})[name] = words
    return changes


def known_versions() -> list[str]:
    return list(_changes())


def words_of(version: str, name: str) -> set[str]:
    words: set[str] = set()
    for each, changes in _changes().items():
        words ^= {word.lstrip("!") for word in changes.get(name, "").split()}
        if each == version:
            break
    return words


@cache
def _set_of(version: str, name: str) -> CharSet:
    bounds = (word.partition("-") for word in words_of(version, name))
    return CharSet((int(low, 16), int(high or low, 16)) for low, _, high in bounds)


@cache
def _same_but_for_case(version: str) -> dict[str, str]:
    groups = (
        "".join(chr(int(point, 16)) for point in word.split(","))
        for word in words_of(version, "case")
    )
    return {char: group for group in groups for char in group}


@lru_cache(maxsize=4096)
def _folded(version: str, chars: CharSet) -> CharSet:
    groups = _same_but_for_case(version)
    if len(chars) < len(groups):
        points = (point for low, high in chars.ranges for point in range(low, high + 1))
        found = [groups.get(chr(point), "") for point in points]
    else:
        found = [group for char, group in groups.items() if char in chars]
    return chars | CharSet.of("".join(found))


class Unicode(NamedTuple):
    """A version such as "15.1.0". Only that of the running Python may be an unknown one."""

    version: str

    @classmethod
    def named(cls, name: str) -> Unicode | None:
        """For "15.1.0", "15.1", or "15" for "15.0". None if lexgen lacks the version's data."""
        for version in (name, f"{name}.0", f"{name}.0.0"):
            if version in _changes():
                return cls(version)
        return None

    @classmethod
    def oldest(cls) -> Unicode:
        return cls(known_versions()[0])

    def shorthand(self, letter: str, ascii_only: bool = False) -> CharSet:
        r"""The set of `\d`, `\s` or `\w`, or with a capital letter its complement."""
        if ascii_only or self.version not in _changes():
            return unicode.shorthand(letter, ascii_only)
        chars = _set_of(self.version, letter.lower())
        return ~chars if letter.isupper() else chars

    def fold_case(self, chars: CharSet, ascii_only: bool = False) -> CharSet:
        """`chars`, and all that they match when case is ignored."""
        if ascii_only or self.version not in _changes():
            return unicode.fold_case(chars, ascii_only)
        return _folded(self.version, chars)


PYTHONS_UNICODE = Unicode(unicodedata.unidata_version)


@cache
def always_printable() -> CharSet:
    """The characters that every Python takes for printable."""
    return _set_of(Unicode.oldest().version, "printable")
