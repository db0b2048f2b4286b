"""What C prints. It is left out, unless it is an error message, which becomes `error(...)`."""

from __future__ import annotations

import re
from collections.abc import Sequence

from lexgen.importers.c import library, naming
from lexgen.importers.c.frame import Frame
from lexgen.importers.c.values import Value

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


def note(frame: Frame, text: str, arguments: Sequence[Value], reporter: str = "") -> None:
    """Record what is printed. `reporter` is the function's name, if that speaks of errors."""
    to_stderr = any(each.name in ("stderr", "cerr") for each in arguments)
    if reporter or _is_error(text, to_stderr, frame.rule.is_catch_all):
        fallback = " ".join(naming.words(re.split(r"::|\.", reporter)[-1]))
        frame.emit(f"REPORT({message(text) or ('' if 'error' in fallback else fallback)!r})")
    else:
        frame.printed.append(text)


def shown(frame: Frame, value: Value) -> str:
    if isinstance(value.constant, str):
        return str(library.c_value(value.constant.replace(VARIES, "")))
    return frame.messages.get(value.code, VARIES)


def filled_in(frame: Frame, arguments: Sequence[Value]) -> str:
    """What a function like `printf` would print. The first known text is its format."""
    rest = (shown(frame, each) for each in arguments)
    template = next((text for text in rest if text != VARIES), "")
    return _CONVERSION.sub(lambda m: "%" if m[2] == "%" else next(rest, VARIES), template)


def _is_error(text: str, to_stderr: bool, for_any_character: bool) -> bool:
    if _ERROR_WORDS.search(text):
        return True
    return has_words(text) and (for_any_character or (to_stderr and not _TRACE_WORDS.search(text)))


def has_words(text: str) -> bool:
    return bool(re.search(r"[^\W\d_]{2}", text))


def message(text: str) -> str:
    """A printed error as a message, without the place and the bad text, which LexError shows."""
    text = re.sub(r"\x1b\[[0-9;]*m|[\ud800-\udfff]", "", text[:500])
    text = _PLACE.sub("", " ".join(text.split()))
    text = re.sub(rf"""(?i)(?:\bthe )?['"`]?{VARIES}['"`]?(?= (?:is|was|has) )""", "this", text)
    text = re.sub(rf"""[ :=]*[-'"`<\[(\\]*{VARIES}['"`>\])]*""", "", text)
    text = re.sub(r"(?i)^\W*(?:(?:lexical|lexer|lex|scanner) )?error *[:,!-]+ *(?=\w)", "", text)
    return text.strip(" :,.*-") if has_words(text) else ""
