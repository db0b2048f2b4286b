"""What is said beside the transitions, such as `start: q0` and `F = {q2}`."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from lexgen.diagnostics import Span
from lexgen.readers.automaton.cells import Cell
from lexgen.readers.automaton.signs import ARROW, BULLET, FINAL_WORDS, SET, START_WORDS, cleaned

_STATES = r"(?:states?|estados?|[ée]tats?)(?:\(s\))?"
_WORDS = {
    "start": START_WORDS,
    "final": FINAL_WORDS,
    "states": rf"{_STATES}|zustände",
    "alphabet": r"(?:input )?(?:alphabet|symbols)|alfabeto|sigma|inputs",
    "transitions": r"transi\w+(?: function| relation)?|delta",
}
# Books disagree on the letter for the start, and `q0 = ...` may also say what q0 stands for.
_LETTERS = {
    "likely_start": r"[qQsS]_?[0₀]|[sSI]",
    "final": "F",
    "states": "[QK]",
    "alphabet": "[Σ∑]",
    "transitions": "[δΔ]",
}
_WORD_KEY = "|".join(f"(?P<{role}>{words})" for role, words in _WORDS.items())
_LETTER_KEY = "|".join(f"(?P<{role}>{letters})" for role, letters in _LETTERS.items())
_ALSO = rf"(?: *\(\w+\)| +(?:{'|'.join(_LETTERS.values())})(?= *=))?"  # `Final states (F):`
_KEYS = [
    rf"(?i:(?:the |set of |only )*(?:{_STATES} (?:de )?)?(?:{_WORD_KEY})(?:[ _]?{_STATES})?)"
    rf"{_ALSO}(?:\s*[:=](?![:=>])| (?:is|are) )",
    rf"(?:{_LETTER_KEY}) *(?:=|(?<=[FQΣδΔ]):|(?<=[FQΣ] ):)(?![:=>])",
    # Without the word "state", this could be the row of a state that is named `start`.
    rf"(?i:(?P<start>{START_WORDS})|(?P<final>{FINAL_WORDS}))(?i: {_STATES})\"?"
    rf"(?: *(?:{ARROW}|[-–—,;])|\s)",
]
_KEY_PATTERNS = [re.compile(key) for key in _KEYS]
_ANY_KEY = re.sub(r"\?P<\w+>", "?:", "|".join(_KEYS))
_VALUE = re.compile(
    rf"\s*(?:(?:{'|'.join(_LETTERS.values())}) *= *)?"
    rf"(?P<value>{SET}(?:(?:,| and)? ?{SET})*|"
    rf"(?:(?!(?<!\w)(?:{_ANY_KEY})|\w{{0,12}}\([^()]*\) *=| #| //)(?:{SET}|[^{{}}]))*)"
)
_NAME = rf"(?:{SET}|[\w'′]+)"
_SENTENCE = re.compile(
    rf"(?P<value>{_NAME}(?:(?:, ?|,? and ){_NAME}){{0,50}}) (?:is|are) (?i:(?:the |an? |only )*"
    rf"(?:(?P<start>{START_WORDS})|(?P<final>{FINAL_WORDS}))(?: {_STATES})?)\b"
)
_TUPLE = re.compile(rf"(?:\w+ ){{0,3}}\w+ *= *[(<⟨]((?: *{_NAME} *,){{4}} *{_NAME}) *[)>⟩]")
_REMARK = r"(?:#|//).*|(?<=[})] )[-–(]? *[a-zδ ]{6,99}[):.]*$|(?<=[:→] )Q ?[×x].*"
_GAP = re.compile(rf"(?:{_REMARK}|[\s\",;.]|(?:and|where|with)\b)*(?:{BULLET})?")
_HEADER = re.compile(r"\s*(?:[δΔQS]|(?i:states?))\s+=\s+[<>:!+*/](?!\S)")  # `=` is a symbol here.
_HAS_ARROW = re.compile(ARROW)


class Declaration(NamedTuple):
    role: str  # A key of _WORDS, or likely_start.
    value: Cell


def split_declarations(lines: Iterable[Span]) -> tuple[list[Declaration], list[Span]]:
    """The declarations, and what is left of the lines."""
    declarations: list[Declaration] = []
    others = []
    for line in lines:
        text, at = line.text, 0
        while not _HEADER.match(text) and (found := _declared_at(line, text, _skip_gap(text, at))):
            declarations += found[0]
            at = found[1]
        if not at:
            others.append(line)
        elif (at := _skip_gap(text, at)) < len(text):
            others.append(line.part(at, len(text)))
    return declarations, others


def _skip_gap(text: str, at: int) -> int:
    gap = _GAP.match(text, at)
    return gap.end() if gap else at


def _declared_at(line: Span, text: str, at: int) -> tuple[Iterable[Declaration], int] | None:
    def cell(found: re.Match[str]) -> Cell:
        value = re.sub(r"\band\b", ",", cleaned(found["value"]))
        return Cell(value.strip('",;. \t'), line.part(*found.span("value")))

    if found := _TUPLE.match(text, at):
        return _from_tuple(found[1], line.part(*found.span())), found.end()
    if found := _SENTENCE.match(text, at):
        return [Declaration(str(found.lastgroup), cell(found))], found.end()
    for pattern in _KEY_PATTERNS:
        if key := pattern.match(text, at):
            if key.lastgroup == "transitions":
                return [], key.end()
            # In `F: a -> G`, F is a state.
            if (found := _VALUE.match(text, key.end())) and not _HAS_ARROW.search(found[0]):
                return [Declaration(str(key.lastgroup), cell(found))], found.end()
    return None


def _from_tuple(parts: str, span: Span) -> Iterator[Declaration]:
    """Books put δ in different places of `(Q, Σ, δ, q0, F)`, and any part may be only a name."""
    rest = [part for part in re.findall(_NAME, parts)[2:] if not re.match("[δΔ]|delta", part)]
    start, final = rest[-2:] if len(rest) > 1 else ("", "")
    yield Declaration("likely_start", Cell(start, span))
    if final.startswith("{"):
        yield Declaration("final", Cell(final, span))
