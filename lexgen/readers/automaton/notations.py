"""The ways to write one transition, such as `δ(p, a) = q`, `p -a-> q` and `p a q`."""

from __future__ import annotations

import re
from typing import NamedTuple

from lexgen.diagnostics import Span
from lexgen.readers.automaton.cells import Cell
from lexgen.readers.automaton.signs import ARROW, BULLET, DASH, SET, cleaned

_NAME = rf"(?:{SET}|\[[^\[\]]{{0,200}}\]|\([^()]{{1,200}}\)|['\"]?\w{{1,80}}['\"′]{{0,3}}|∅)"
_STATE = rf"(?:(?:{ARROW}|[>*∗]) ?){{0,2}}{_NAME}[*∗]?"
_SOURCE = rf"(?P<source>{_STATE})"
_TARGET = rf"(?P<target>{_STATE})"
_SYMBOL = r"""(?:'.'|"."|\\?\w{1,12}|\\\W|[^\s\w'"\\])"""
_LABEL = (
    rf"(?P<label>{SET}|\[\S{{1,40}}?\]|{_SYMBOL}(?:(?: ?[,|/] ?| or |-|\.\.){_SYMBOL}){{0,60}})"
)
# A further target is not the start of the next transition on the line.
_FURTHER = (
    rf"(?:(?: ?[,|] ?| or | and ){_STATE}| +[a-zA-Z]_?\d+)"
    r"(?= *(?:[,;|.}&#]|//|$)| or | and | \w+\d)"
)
_NO_TARGET = rf"{DASH}+(?= *(?:[,;]|$))"
_TARGETS = rf"(?P<target>{_STATE}(?:{_FURTHER})*|{_NO_TARGET})"
_TARGETS_BEFORE_PAIR = rf"(?P<target>{_STATE}(?:{_FURTHER}(?!, ?\S ?{ARROW}))*|{_NO_TARGET})"
_PAIR = rf"(?:\w{{1,12}}['′]?:? ?)?[(\[] *{_SOURCE} *, *{_LABEL} *[)\]]"
_GIVES = rf" *&? *(?:{ARROW}|:?=|[:>]) *"
_INPUT = r"(?:on|with|reading) (?:input )?"
_GOES_TO = r"(?:go(?:es)? |moves? )?to "
_LABELLED_ARROW = re.compile(
    rf"{_SOURCE} *(?:{DASH}+|=+) *\(?(?!{DASH}|[=>]){_LABEL}\)? *{ARROW} *{_TARGETS}"
)
_NOTATIONS = [
    rf"{_PAIR}{_GIVES}(?:(?=\w{{1,12}}\([^()]*\) *=)|{_TARGETS})",  # δ(p, a) = δ(q, a) = r
    rf"\({_PAIR} *, *{_TARGET}\)",  # ((p, a), q)
    rf"\w{{0,12}}\( *{_SOURCE} *, *{_LABEL} *, *{_TARGET} *\)",  # (p, a, q)
    _LABELLED_ARROW.pattern,  # p -a-> q
    rf"{_SOURCE} *{ARROW} *{_LABEL} *{ARROW} *{_TARGETS}",  # p -> a -> q
    rf"{_SOURCE} *{ARROW} *{_TARGET}(?: *: *| {_INPUT}|, *(?=\S\s*$)){_LABEL}",  # p -> q : a
    rf'{_SOURCE} *{ARROW} *{_TARGET} +[(\[](?:label ?= ?"?)?{_LABEL}"?[)\]]',  # p -> q (a)
    rf"(?i:from )?{_SOURCE},? {_INPUT}{_LABEL},? (?:{_GOES_TO}|{ARROW} *){_TARGETS}",
    rf"{_SOURCE} ?\({_LABEL}\){_GIVES}{_TARGETS}",  # p(a) -> q
    rf"{_SOURCE} *:(?![:=]) *{_LABEL}{_GIVES}{_TARGETS}",  # p: a -> q
    rf"{_SOURCE}(?: *[,+] *| +(?!{DASH}|[:=&])){_LABEL}{_GIVES}{_TARGETS_BEFORE_PAIR}",  # p, a -> q
]
_PATTERNS = [re.compile(notation) for notation in _NOTATIONS]
_SAME_SOURCE = re.compile(rf"{_LABEL} *{ARROW} *{_TARGETS}")  # The rest of `p: a -> q, b -> r`.
_GAP = re.compile(r"(?:[\s,;.&]|\{(?=\s*(?:[(δ]|$))|[}\])]|(?:#|//).*)*")
_BULLET = re.compile(rf"\s*(?!\* *(?:\w+ *[-–—,:→]|\w+ \w )){BULLET}")


class Written(NamedTuple):
    source: Cell
    label: Cell
    target: Cell


def transitions_in(line: Span) -> tuple[list[Written], Span | None]:
    """The transitions with which the line starts, and the rest of it if there is any."""
    text = re.sub(r"\s", " ", line.text)
    if re.fullmatch(r"[\w,]+(?: +[\w,]+){0,2} *", text):
        return [], line  # The commonest line of a long file, for which no notation need be tried.
    found: list[Written] = []
    waiting: list[tuple[Cell, Cell]] = []  # For the value at the end of a chain of `=`.

    def cell(match: re.Match[str], name: str) -> Cell:
        return Cell(cleaned(re.sub(" (?:or|and) ", ",", match[name])), line.part(*match.span(name)))

    def after_gap(at: int) -> int:
        gap = _GAP.match(text, at)
        return gap.end() if gap else at

    bullet = _BULLET.match(text)
    at, is_row = after_gap(bullet.end() if bullet else 0), False
    while at < len(text):
        if is_row and (match := _SAME_SOURCE.match(text, at)):
            source = found[-1].source
        elif match := next(filter(None, (each.match(text, at) for each in _PATTERNS)), None):
            source = cell(match, "source")
            is_row = text.startswith(":", match.end("source"))
        else:
            break
        waiting.append((source, cell(match, "label")))
        at = after_gap(match.end())
        if match["target"]:
            found += (Written(*pair, cell(match, "target")) for pair in waiting)
            waiting.clear()
            if match.re == _LABELLED_ARROW and match.re.match(text, match.start("target")):
                at = match.start("target")  # p -a-> q -b-> r
    return found, line.part(at, len(text)) if at < len(text) else None
