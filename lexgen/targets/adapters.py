"""What the adapters' templates need to know of a spec."""

from __future__ import annotations

import re
from pathlib import PurePath
from typing import NamedTuple

from lexgen.rules.model import Spec
from lexgen.targets.styles import token_styles

_SIGN_NAMES = {
    "!": "BANG", '"': "QUOTE", "#": "HASH", "$": "DOLLAR", "%": "PERCENT", "&": "AMPERSAND",
    "'": "APOSTROPHE", "(": "LPAREN", ")": "RPAREN", "*": "STAR", "+": "PLUS", ",": "COMMA",
    "-": "MINUS", ".": "DOT", "/": "SLASH", ":": "COLON", ";": "SEMICOLON", "<": "LESS",
    "=": "EQUAL", ">": "GREATER", "?": "QUESTION", "@": "AT", "[": "LBRACKET", "]": "RBRACKET",
    "\\": "BACKSLASH", "^": "CARET", "`": "BACKTICK", "{": "LBRACE", "|": "BAR", "}": "RBRACE",
    "~": "TILDE", " ": "", "_": "", "\n": "NEWLINE",
}  # fmt: skip
_BLANK_NAMES = {" ": "SPACE", "\t": "TAB", "\n": "NEWLINE", "\r": "RETURN", "\f": "FORM_FEED"}


class _YaccTypes(NamedTuple):
    names: dict[str, str]  # A name for each type that a yacc grammar cannot spell.
    tokens: tuple[str, ...]


def adapter_context(spec: Spec, chosen: list[str]) -> dict[str, object]:
    types = spec.token_types
    long = [kind for kind in types if len(kind) > 1 and not _is_name(kind)]
    # SLY splits a rule at blanks, and reads no escapes in it.
    blanks = [kind for kind in types if len(kind) == 1 and kind.isspace()]
    language = PurePath(spec.source.name).stem
    alias = re.sub(r"\s+", "-", language.lower()) if re.fullmatch(r"\w[\w +#.-]*", language) else ""
    return {
        "ply": _yacc_types(types, long) if "ply" in chosen else None,
        "sly": _yacc_types(types, long + blanks) if "sly" in chosen else None,
        "styles": token_styles(spec) if "pygments" in chosen else {},
        "language": language,
        "aliases": [alias] if alias else [],
        "filenames": [f"*.{alias}"] if alias else [],
    }


def _is_name(kind: str) -> bool:
    return kind.isascii() and kind.isidentifier() and kind != "error"  # yacc reserves `error`.


def _yacc_types(types: list[str], unspellable: list[str]) -> _YaccTypes:
    names: dict[str, str] = {}
    taken = set(types)
    for kind in unspellable:
        name = _BLANK_NAMES.get(kind) or _spelt(kind)
        while name in taken:
            name += "_"
        taken.add(name)
        names[kind] = name
    return _YaccTypes(names, tuple(filter(_is_name, (names.get(kind, kind) for kind in types))))


def _spelt(kind: str) -> str:
    """A name for a type that is made of signs, such as EQUAL_EQUAL for "=="."""
    words = (
        char.upper()
        if char.isascii() and char.isalnum()
        else f" {_SIGN_NAMES.get(char, f'U{ord(char):04X}')} "
        for char in kind
    )
    name = "_".join("".join(words).split())
    return name if name[:1].isalpha() else f"T_{name}"
