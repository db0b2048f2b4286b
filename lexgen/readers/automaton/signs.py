"""The many spellings of a transition table's signs."""

from __future__ import annotations

import re
import unicodedata
from typing import NamedTuple

from lexgen.readers.automaton.model import EPSILON
from lexgen.readers.typography import EPSILON_SIGNS, LOOK_ALIKES

EPSILONS = (*"εϵλɛΛ", *EPSILON_SIGNS)
STAND_INS = "Ee^&$~!#@_?*-L€£"  # Symbols that people also type for ε.
_EPSILON_WORDS = r"\\?(?:var)?(?:eps(?:ilon)?|lambda)"
_NAMED_SYMBOLS = {"space": " ", "␣": " ", r"\n": "\n", r"\t": "\t", r"\r": "\r"}
_LONGEST_RANGE = 256

_DASH = f"[-{LOOK_ALIKES['-']}]"
NO_STATE = re.compile(
    rf"{_DASH}*|[∅Øø⌀φϕΦ_/.·⊥]|\\(?:emptyset|varnothing|phi)|(?i:none|empty|null|n/a)"
)

START_WORDS = r"start(?:ing)?|initial"
FINAL_WORDS = r"final|accept(?:ing|s)?"
_RIGHT_ARROWS = LOOK_ALIKES["->"] + LOOK_ALIKES["=>"] + "↦⟼▶►▷➡"
# Some books mark the start with a minus and a final state with a plus. In `-1` it is no mark.
_MARK = re.compile(
    rf"(?P<both><{_DASH}+>|[↔⇔⇄⇆⟷±])"
    rf"|(?P<start>(?:{_DASH}{{1,3}}|==?)?(?:>|&gt;)|[{_RIGHT_ARROWS}]\ufe0f?|&rarr;"
    rf"|\\(?:to|[Rr]ightarrow)\b|\((?i:{START_WORDS})\)|-(?!\d))"
    rf"|(?P<final>\\?\*|[{LOOK_ALIKES['*']}★☆＊←⟵⇐]|<{_DASH}+|\\(?:ast|star)\b"
    rf"|\((?i:{FINAL_WORDS})\)|\+(?!\d))"
)
MARKS = re.sub(r"\?P<\w+>", "?:", _MARK.pattern)
_LEADING_MARK = re.compile(rf"['\s]*(?:{_MARK.pattern})\s*")  # `'` makes a spreadsheet's cell text.
_TRAILING_MARK = re.compile(rf"(?:{_MARK.pattern})$")
_MOST_MARKS = 4
_LONGEST_MARK = 12


class Marked(NamedTuple):
    name: str
    is_start: bool
    is_final: bool


def plain(text: str) -> str:
    """A cell's text without invisible characters, and without Markdown's or LaTeX's markup."""
    text = unicodedata.normalize("NFC", re.sub(f"[{LOOK_ALIKES['']}]", "", text)).strip()
    if len(text) > 1:
        text = re.sub(r"\\([{}|_])", r"\1", re.sub(r"([`$])([^`$]+)\1", r"\2", text))
        text = re.sub(r"\*\*([^*]+)\*\*", r"\1", text)
        text = re.sub(r"(?<=\w)_\{(\w+)\}", r"_\1", text)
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
    if wrapped := re.fullmatch(r"(?:δ|delta)\(\w+, ?(.+)\)|(?i:input|on)[ =]+(\S+)", heading):
        heading = wrapped[1] or wrapped[2]
    if single := _one_item(heading):
        return single
    if re.fullmatch(r"\[[^^].*\]", heading) and "," not in heading:
        items = re.findall(r"\\[nrt]|.-.|.", heading[1:-1])
    else:
        items = [item.strip() for item in re.split("[,|]", heading.strip("{}[]"))]
    parts = list(map(_one_item, items))
    return list(dict.fromkeys(each for part in parts for each in part)) if all(parts) else []


def _one_item(text: str) -> list[str]:
    if text in EPSILONS or re.fullmatch(_EPSILON_WORDS, text, re.IGNORECASE):
        return [EPSILON]
    if text in _NAMED_SYMBOLS:
        return [_NAMED_SYMBOLS[text]]
    if one := re.fullmatch(r"""(.)|['"‘“](.)['"’”]|\\(\W)""", text):
        return [one[1] or one[2] or one[3]]
    ends = re.fullmatch(rf"(\w) ?(?:{_DASH}|\.\.\.?|…) ?(\w)", text)
    return character_range(ends[1], ends[2]) if ends else []
