"""The many spellings of a typed automaton's signs."""

from __future__ import annotations

import re
import unicodedata
from typing import NamedTuple

from lexgen.readers.automaton.model import EPSILON
from lexgen.readers.typography import EPSILON_SIGNS, LOOK_ALIKES

EPSILONS = (*"εϵλɛΛ", *EPSILON_SIGNS)
_EPSILON_WORDS = r"\\?(?:var)?(?:eps(?:ilon)?|lam(?:b|bd|d)a)|null|empty(?: string| word)?"
_NAMED_SYMBOLS = {"space": " ", "␣": " ", r"\n": "\n", r"\t": "\t", r"\r": "\r"}
_LONGEST_RANGE = 256

DASH = f"[-{LOOK_ALIKES['-']}]"
# A PDF made by TeX gives `/0` for ∅. Word's fonts give Æ for it, and à or ® for an arrow.
NO_STATE = re.compile(rf"{DASH}*|[∅Øø⌀φϕɸΦÆ_/.·⊥]|/0|(?i:none|empty|null|n/a|phi)")
_RIGHT_ARROWS = LOOK_ALIKES["->"] + LOOK_ALIKES["=>"] + "↦⟼▶►▷➡®"
ARROW = rf"(?:(?:{DASH}{{1,9}}|={{1,9}})>|{DASH}{{0,9}}[{_RIGHT_ARROWS}]\ufe0f?|(?<!\w)à)"
BULLET = r"(?:\(?\d{1,3}[.)]\s*|\(?[a-z]\)\s+|[-–*+]\s+|[•·◦▪\uf0b7]\s*)"
SET = r"\{(?:[^{}]|\{[^{}]*\})*\}"

START_WORDS = r"start(?:ing|zustand)?|ini[tc]ial(?:es)?|anfangszustand"
FINAL_WORDS = r"final(?:s|es)?|finais|finaux|accept(?:ing|s|ed|ance)?|aceptación|endzust[aä]nde?"
# Some books mark the start with a minus and a final state with a plus. In `-1` it is no mark.
_MARK = re.compile(
    rf"(?P<both><{DASH}+>|[↔⇔⇄⇆⟷±])"
    rf"|(?P<start>{ARROW}|>|\((?i:(?:{START_WORDS})(?: state)?)\)|(?<=[\w ])\(S\)|-(?!\d))"
    rf"|(?P<final>\\?\*|[{LOOK_ALIKES['*']}★☆＊←⟵⇐]|<{DASH}+"
    rf"|\((?i:(?:{FINAL_WORDS})(?: state)?)\)|(?<=[\w ])\(F\)|\+(?!\d))"
)
MARKS = re.sub(r"\?P<\w+>", "?:", _MARK.pattern)
_LEADING_MARK = re.compile(rf"['\s]*(?:{_MARK.pattern})\s*")  # `'` makes a spreadsheet's cell text.
_TRAILING_MARK = re.compile(rf"(?:{_MARK.pattern})$")
_WRAPPED = re.compile(
    r"(?:δ|delta)\(\w+, ?(.+)\)|(?i:(?:\w+ ){0,4}(?:input|on|symbol)[ =:]+|[a-z] ?= ?)(\S+)"
    r"|(\w+)[- ](?i:moves?|transitions?)"
)
_MOST_MARKS = 4
_LONGEST_MARK = 20


class Marked(NamedTuple):
    name: str
    is_start: bool
    is_final: bool


def cleaned(text: str) -> str:
    """A cell's text without invisible characters, escapes, or the `$` around a formula."""
    text = unicodedata.normalize("NFC", re.sub(f"[\a{LOOK_ALIKES['']}]", "", text)).strip()
    if len(text) > 1:
        text = re.sub(r"\\([{}|_])", r"\1", re.sub(r"([`$])([^`$]+)\1", r"\2", text))
    return text.strip()


def without_marks(text: str) -> Marked:
    """A state's name, and what the marks before and after it say."""
    found = set()
    for _ in range(_MOST_MARKS):
        if mark := _LEADING_MARK.match(text):
            text = text[mark.end() :]
        elif mark := _TRAILING_MARK.search(text, max(0, len(text) - _LONGEST_MARK)):
            text = text[: mark.start()].rstrip()
        else:
            break
        found.add(mark.lastgroup)
    if circled := re.fullmatch(r"\(\(([^()]+)\)\)", text):
        text = circled[1].strip()
        found.add("final")
    return Marked(text, bool(found & {"start", "both"}), bool(found & {"final", "both"}))


def character_range(first: str, last: str) -> list[str]:
    """Empty if the range runs backwards, or is too long to be meant."""
    points = range(ord(first), ord(last) + 1)
    return list(map(chr, points)) if len(points) <= _LONGEST_RANGE else []


def symbols_of(heading: str) -> list[str]:
    """The symbols that a column's heading stands for. Empty if it is no heading."""
    if wrapped := _WRAPPED.fullmatch(heading):
        heading = wrapped[wrapped.lastindex or 0]
    if single := _one_item(heading):
        return single
    if re.fullmatch(r"\[[^^].*\]", heading) and "," not in heading:
        items = re.findall(r"\\[nrt]|.-.|.", heading[1:-1])
    else:
        items = [item.strip() for item in re.split("[,|]", heading.strip("{}[]"))]
    parts = list(map(_one_item, items))
    return list(dict.fromkeys(each for part in parts for each in part)) if all(parts) else []


def is_epsilon(text: str) -> bool:
    return text in EPSILONS or bool(re.fullmatch(_EPSILON_WORDS, text, re.IGNORECASE))


def is_quoted(heading: str) -> bool:
    return bool(re.search(r"""['"‘“].['"’”]|\\\W""", heading))


def _one_item(text: str) -> list[str]:
    if is_epsilon(text):
        return [EPSILON]
    if text in _NAMED_SYMBOLS:
        return [_NAMED_SYMBOLS[text]]
    if one := re.fullmatch(r"""(.)|['"‘“](.)['"’”]|\\(\W)""", text):
        return [one[1] or one[2] or one[3]]
    ends = re.fullmatch(rf"(\w) ?(?:{DASH}|\.\.\.?|…) ?(\w)", text)
    return character_range(ends[1], ends[2]) if ends else []
