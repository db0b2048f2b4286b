"""The text that C prints: whether it is an error message, and that message for `error(...)`."""

from __future__ import annotations

import re
from collections.abc import Sequence

from lexgen.importers.c.values import Unsupported, Value, as_number, as_text

VARIES = "\0"  # Stands in a message for a part that is only known when the scanner runs.

_CONVERSION = re.compile(r"%([-+ #0]*[0-9]{0,3}(?:\.[0-9]{1,3})?)(?:hh?|ll?|z|L)?(.?)", re.DOTALL)
_ERROR_WORDS = re.compile(
    r"(?i)\b(?:err(?:or|o|eur|ore)?s?|\w*fehler|illegal\w*|inv[aá]lid\w*|unknown|unrecogni[sz]\w+"
    r"|unexpected|unterminated|unclosed|unmatched|unfinished|undefined|unsupported|malformed|bad"
    r"|wrong|stray|mystery|missing|too (?:long|big|large|many)|out of range|overflow|fatal"
    r"|not (?:a |an )?(?:valid|allowed|recogni[sz]ed|closed|terminated|supported)|eof in"
    r"|descon\w+cid[oa]|inconnu|inesperad[oa])\b|错误|오류|ошибка"
)
_TRACE_WORDS = re.compile(r"(?i)debug|trace|token|skip|ignor|found|comment|space|newline")
_PLACE = re.compile(
    rf"(?i)[ ,(]*(?:\b(?:at or near|at|on|in|near|na|en la|en) )?"
    rf"\b(?:line|row|col|column|position|pos|linha|l[ií]nea|ligne)\b(?: no\.?| number)?[ :#=]*"
    rf"{VARIES}\)?"
)


def filled_in(template: str, arguments: Sequence[str]) -> str:
    """What `printf` would print."""
    rest = iter(arguments)
    return _CONVERSION.sub(lambda m: "%" if m[2] == "%" else next(rest, VARIES), template)


def is_error(text: str, to_stderr: bool, for_any_character: bool) -> bool:
    if _ERROR_WORDS.search(text):
        return True
    return has_words(text) and (for_any_character or (to_stderr and not _TRACE_WORDS.search(text)))


def has_words(text: str) -> bool:
    return bool(re.search(r"[^\W\d_]{2}", text))


def message(text: str) -> str:
    """Leave out the place and the offending text: a LexError shows both."""
    text = re.sub(r"\x1b\[[0-9;]*m", "", text[:500])
    text = _PLACE.sub("", " ".join(text.split()))
    text = re.sub(rf"""(?i)(?:\bthe )?['"`]?{VARIES}['"`]?(?= (?:is|was|has) )""", "this", text)
    text = re.sub(rf"""[ :=]*[-'"`<\[(\\]*{VARIES}['"`>\])]*""", "", text)
    text = re.sub(r"(?i)^\W*(?:(?:lexical|lexer|lex|scanner) )?error *[:,!-]+ *(?=\w)", "", text)
    return text.strip(" :,.*-") if has_words(text) else ""


def formatted(template: Value, arguments: Sequence[Value]) -> str:
    """Python for the text that `sprintf` makes."""
    if not isinstance(template.constant, str):
        raise Unsupported
    letters = [match[2] for match in _CONVERSION.finditer(template.constant) if match[2] != "%"]
    if len(letters) != len(arguments) or not set(letters) <= set("sciduoxXfeg"):
        raise Unsupported
    codes = [
        (as_text if letter in "sc" else as_number)(argument) + ","
        for letter, argument in zip(letters, arguments, strict=True)
    ]
    python = _CONVERSION.sub(r"%\1\2", template.constant)
    return f"({python!r} % ({''.join(codes)}))"
