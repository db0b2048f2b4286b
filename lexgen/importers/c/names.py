"""What the words in a C name say about it, where the file does not define it."""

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
_UPDATE = "set|upd|update|inc|incr|increment|advance|adjust|track|step|reset|move"
_POSITION = re.compile(rf"(?:(?:{_MODIFIER}) ?)*(?:{_PLACE}) ?(?:(?:{_MODIFIER}|{_PLACE}) ?)*")
_TRACES = {"debug", "dbg", "trace"}
_PRINTS = {"print", "printf", "log", *_TRACES}
_QUERIES = {"clear", "reset", "init", "has", "is", "get", "check", "no"}
_ERRORS = re.compile(
    r"\w*(?:error|erro|erreur)s?|err|errx|fatal|panic|die|fail|complain|illegal|bad(?:char|token)"
)
_COPIES = re.compile(
    r"\w*str ?n? ?dup|.*(?:copy ?(?:of )?str(?:ing)?|str(?:ing)? ?copy ?(?:of)?|add string)"
    r"|(?:std |new |make |mk |jv )?string(?: sized)?|s symbol|(?:id|int|string) entry|intern"
)
_LONGEST = 40  # Keeps the regexes above from backtracking for long.


def words(name: str) -> list[str]:
    return [word.lower() for word in _WORD.findall(name)]


@lru_cache(maxsize=1000)
def is_position(path: str) -> bool:
    """Whether a variable, or a struct around it, holds a line, a column or an offset."""
    parts = (" ".join(words(part)) for part in path.split(".") if len(part) <= _LONGEST)
    return any(map(_POSITION.fullmatch, parts))


def is_line(name: str) -> bool:
    return is_position(name) and bool(re.search(_LINE, name.lower()))


def updates_position(function: str) -> bool:
    if function.isupper():
        return False  # A macro may hide a `return`.
    owner, _, name = function.rpartition(".")
    rest = [word for word in words(name) if not re.fullmatch(_UPDATE, word)]
    return name in ("count", "adjust") or is_position(owner) or is_position("_".join(rest))


def prints(function: str) -> bool:
    return not _PRINTS.isdisjoint(words(function))


def reports_error(function: str) -> bool:
    return any(map(_ERRORS.fullmatch, words(function))) and _QUERIES.isdisjoint(words(function))


def traces(function: str) -> bool:
    return not _TRACES.isdisjoint(words(function))


def copies_string(function: str) -> bool:
    """Whether it gives its first argument back as a new string or an entry of a string table."""
    return bool(_COPIES.fullmatch(" ".join(words(function.rpartition(".")[2][-_LONGEST:]))))


def is_yylval(name: str) -> bool:
    return bool(re.fullmatch(r"\w*lval|lvalp|yylval_param", name))
