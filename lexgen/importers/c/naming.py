"""What a C name says about the thing, where the file does not define it."""

from __future__ import annotations

import re
from functools import lru_cache

_WORD = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+")
_LINE = "lines?|ln|rows?|linhas?|lineas?|lignes?|zeilen?"
_PLACE = f"{_LINE}|cols?|columns?|colunas?|columnas?|colonnes?|pos|position|offset|l?loc|location"
_MODIFIER = (
    "yy|em|n|nb|nbr|nr|no|num|number|count|counter|cnt|cur|curr|current|first|last|prev|next|new"
    "|start|begin|end|char|tok|token|lex|lexer|src|source|file|total|the|my|g|m|of"
)
_POSITION = re.compile(rf"(?:(?:{_MODIFIER}) ?)*(?:{_PLACE}) ?(?:(?:{_MODIFIER}|{_PLACE}) ?)*")
_LONGEST = 40  # Keeps that regex from backtracking for long.

# These are in the headers that come with textbooks and courses, or with C's library.
_BY_NAME = {
    "copy": r"(?:_|x|e|p|g_)?strn?dup|String|copyString|S_Symbol|\w+table\.add_string",
    "allocate": r"(?:x|e|checked_)?(?:malloc|calloc)|yyalloc",
    "position": r"adjust|count|EM_newline|errormsg_?\.Newline",
}
_BY_WORDS = {
    "": r"\b(?:clear|reset|init|has|is|get|check|no|format|make|skip|and)\b",
    "exit": r"\b(?:fatal|panic|die|fail|abort|exit|errx?|complain|illegal|bad ?(?:char|token))\b",
    "error": r"(?:error|erro|erreur)s?\b",
    "print": r"^print\b",
    "trace": r"^(?:debug|trace)\b",
}
_UPDATE = r"\b(?:set|update|inc|increment|advance|adjust|track)\b"
_BISON_METHODS = ("step", "lines", "columns")
_STANDARD_CONSTANT = re.compile(r"_.*|YY.*|M_.*|\w+_(?:MAX|MIN|BIT|EPSILON|VAL)|BUFSIZ|ERANGE")


def words(name: str) -> list[str]:
    return [word.lower() for word in _WORD.findall(name)]


@lru_cache(maxsize=1000)
def is_position(path: str) -> bool:
    """Whether a variable, or a struct around it, holds a line, a column or an offset."""
    parts = (" ".join(words(part)) for part in re.split("[.:]", path) if len(part) <= _LONGEST)
    return any(map(_POSITION.fullmatch, parts))


def is_symbol(name: str) -> bool:
    """Whether it looks like a constant that the parser's header defines."""
    is_constant = name[0].isupper() or "::" in name
    return is_constant and not _STANDARD_CONSTANT.fullmatch(name) and not is_position(name)


def function_kind(name: str) -> str:
    """What a function from another file is taken to do. Empty if it may do anything."""
    owner, _, method = name.rpartition(".")
    subject, verbs = re.subn(_UPDATE, "", " ".join(words(method)))
    if (verbs and is_position(subject)) or (is_position(owner) and method in _BISON_METHODS):
        return "position"
    kinds = [kind for kind, regex in _BY_NAME.items() if re.fullmatch(regex, name)]
    kinds += [kind for kind, regex in _BY_WORDS.items() if re.search(regex, " ".join(words(name)))]
    return kinds[0] if kinds else ""
