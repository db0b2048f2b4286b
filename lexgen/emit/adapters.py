"""What the adapters' templates need to know of a spec."""

from __future__ import annotations

from pathlib import PurePath

from lexgen.emit.styles import token_styles
from lexgen.spec.model import Spec

_SIGN_NAMES = {
    "!": "BANG", '"': "QUOTE", "#": "HASH", "$": "DOLLAR", "%": "PERCENT", "&": "AMPERSAND",
    "'": "APOSTROPHE", "(": "LPAREN", ")": "RPAREN", "*": "STAR", "+": "PLUS", ",": "COMMA",
    "-": "MINUS", ".": "DOT", "/": "SLASH", ":": "COLON", ";": "SEMICOLON", "<": "LESS",
    "=": "EQUAL", ">": "GREATER", "?": "QUESTION", "@": "AT", "[": "LBRACKET", "]": "RBRACKET",
    "\\": "BACKSLASH", "^": "CARET", "`": "BACKTICK", "{": "LBRACE", "|": "BAR", "}": "RBRACE",
    "~": "TILDE", " ": "", "_": "", "\n": "NEWLINE",
}  # fmt: skip


def adapter_context(spec: Spec, chosen: list[str]) -> dict[str, object]:
    parts = list(chosen)
    if yacc := [index for index, name in enumerate(chosen) if name in ("ply", "sly")]:
        parts.insert(yacc[0], "yacc")
    names = _yacc_names(spec.token_types) if yacc else {}
    types = [names.get(kind, kind) for kind in spec.token_types]
    return {
        "adapter_parts": parts,
        "yacc_names": names,
        "yacc_tokens": [kind for kind in types if _is_name(kind)],
        "styles": token_styles(spec) if "pygments" in chosen else {},
        "language": PurePath(spec.source.name).stem,
    }


def _is_name(kind: str) -> bool:
    return kind.isascii() and kind.isidentifier() and kind != "error"  # yacc reserves `error`.


def _yacc_names(types: list[str]) -> dict[str, str]:
    """Names such as EQUAL_EQUAL, for the types that a yacc grammar cannot spell."""
    names: dict[str, str] = {}
    taken = set(types)
    for kind in types:
        if len(kind) > 1 and not _is_name(kind):
            words = (
                char.upper()
                if char.isascii() and char.isalnum()
                else f" {_SIGN_NAMES.get(char, f'U{ord(char):04X}')} "
                for char in kind
            )
            name = "_".join("".join(words).split())
            name = name if name[:1].isalpha() else f"T_{name}"
            while name in taken:
                name += "_"
            taken.add(name)
            names[kind] = name
    return names
