"""Which files are hand-ins: those that `--only` names, or those that are like the reference."""

from __future__ import annotations

import os
import re
import unicodedata
from collections.abc import Sequence
from enum import IntEnum
from fnmatch import fnmatchcase

from lexgen.diagnostics import Source, SpecError
from lexgen.grading.hand_ins.platforms import own_names
from lexgen.readers.automaton import read_automaton
from lexgen.readers.kinds import SCANNER_KINDS, SUFFIXES, Kind, kind_of
from lexgen.readers.other_tools import find_tool

_KINDS_BY_SUFFIX = {suffix: kind for kind, suffixes in SUFFIXES.items() for suffix in suffixes}
_SHARED_SUFFIXES = (".ll", ".csv", ".tsv", ".cfg")  # LLVM, spreadsheets and settings have them too.
_PLAIN_SUFFIXES = ("", ".txt", ".text", ".xml")
_BACKUP = re.compile(r"(?i)(?:~|#|\.(?:bak|backup|old|orig|save|swp|tmp))\Z|^~\$")
_NEVER_HAND_INS = re.compile(
    r"(?i)(?:read_?me|licen[cs]e|copying|authors|(?:gnu)?makefile|dockerfile|cmakelists"
    r"|requirements)(?:\.txt)?\Z|.*\.(?:ya?ml|y|yy|ypp|o|exe|jar)\Z"
)
_DOCUMENT = re.compile(r"(?i)\.(?:html?|pdf|docx?|png|jpe?g)\Z")


class Likeness(IntEnum):
    """How sure it is that a file is meant as a hand-in, whether or not it is a correct one."""

    NONE = 0
    FAINT = 1
    FAIR = 2
    CLEAR = 3


def _folded(name: str) -> str:
    return unicodedata.normalize("NFC", name).casefold()


def matches(globs: Sequence[str], path: str) -> bool:
    """Whether a glob matches the end of the path, name by name. `**` stands for any folders."""
    parts = [list(map(_folded, own_names(part))) for part in re.split(r"[/\\]", path)]
    for glob in globs:
        ends = set(range(len(parts)))  # Where the next piece may start.
        for piece in re.split(r"[/\\]", _folded(glob)):
            if piece == "**":
                ends = set(range(min(ends), len(parts) + 1)) if ends else ends
            elif piece not in ("", "."):
                ends = {
                    at + 1
                    for at in ends - {len(parts)}
                    if any(name == piece or fnmatchcase(name, piece) for name in parts[at])
                }
        if len(parts) in ends:
            return True
    return False


def is_backup(name: str) -> bool:
    return bool(_BACKUP.search(name))


def best_likeness(name: str, reference: Kind) -> Likeness:
    """The highest likeness that a file of this name can have. So most files need not be read."""
    suffix = os.path.splitext(name)[1].lower()
    if is_backup(name) or not name or _NEVER_HAND_INS.match(name) or _DOCUMENT.search(name):
        return Likeness.NONE
    if kind := _KINDS_BY_SUFFIX.get(suffix):
        return Likeness.CLEAR if _are_comparable(kind, reference) else Likeness.NONE
    return Likeness.CLEAR if suffix in _PLAIN_SUFFIXES else Likeness.FAINT


def likeness(source: Source, reference: Kind) -> Likeness:
    suffix = os.path.splitext(source.name)[1].lower()
    if suffix in _KINDS_BY_SUFFIX and suffix not in _SHARED_SUFFIXES:
        # A course's skeleton may have a JFlex file beside the flex one.
        return Likeness.FAIR if find_tool(source) else Likeness.CLEAR
    kind = kind_of(source, reference)
    if "\0" in source.text or not _are_comparable(kind, reference) or find_tool(source):
        return Likeness.NONE
    if kind in ("flex", "grammar") or (kind == "automaton" and _is_automaton(source)):
        return Likeness.CLEAR
    if suffix not in (*_PLAIN_SUFFIXES, ".csv", ".tsv"):
        return Likeness.NONE
    # Almost any line is a regex, and a test input can look like a spec.
    return Likeness.FAINT if kind == "automaton" else Likeness.FAIR


def why_not(name: str, reference: Kind) -> str:
    """Why a file of this name has no likeness, as a key of the wording `WHY_NOT`."""
    if _DOCUMENT.search(name):
        return "document"
    if is_backup(name) or _NEVER_HAND_INS.match(name):
        return "name"
    return "scanner" if reference in SCANNER_KINDS else "language"


def _are_comparable(kind: Kind, other: Kind) -> bool:
    return (kind in SCANNER_KINDS) == (other in SCANNER_KINDS)


def _is_automaton(source: Source) -> bool:
    try:
        read_automaton(source)
    except SpecError:
        return False
    return True
