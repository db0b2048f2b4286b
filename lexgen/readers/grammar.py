"""A regular grammar, read and checked. A left-linear one is turned into a right-linear one."""

from __future__ import annotations

import re
from typing import Any, NamedTuple

from lark import Token, UnexpectedInput

from lexgen.diagnostics import Findings, Source, Span, diagnose, fail
from lexgen.readers.grammar_frame import unframed
from lexgen.readers.grammar_signs import (
    check_bodies,
    check_comment,
    check_terminals,
    straightened,
    with_bars,
    without_comments,
)
from lexgen.readers.jflap_file import is_xml, read_structure
from lexgen.readers.parsing import Reading, first_valid, parser
from lexgen.regex.charset import CharSet
from lexgen.regex.grammar import Grammar, Production


class _LocatedProduction(NamedTuple):
    head: int
    symbols: list[int | CharSet]  # A number is a nonterminal.
    text: str
    span: Span

    @property
    def production(self) -> Production:
        terminals = tuple(symbol for symbol in self.symbols if isinstance(symbol, CharSet))
        tail = next((symbol for symbol in self.symbols if isinstance(symbol, int)), None)
        return Production(self.head, terminals, tail)


def read_grammar(source: Source, findings: Findings | None = None) -> Grammar:
    """Warnings go to `findings`."""
    findings = findings or Findings()
    if is_xml(source.text):
        return _read_jflap(source, findings)
    source, text, start = unframed(source)

    def as_meant(findings: Findings) -> Grammar:
        return _read(source, straightened(source, text, findings), start, findings)

    def with_comments(findings: Findings) -> Grammar:
        bare = without_comments(source, straightened(source, text, findings), findings)
        return _read(source, bare, start, findings)

    def as_written(findings: Findings) -> Grammar:
        return _read(source, without_comments(source, text, findings), start, findings)

    def with_slashes(findings: Findings) -> Grammar:
        barred = with_bars(source, straightened(source, text, findings), findings)
        return _read(source, barred, start, findings)

    # In `S -> aS#note`, the `#` can only start a comment. In `S -> aS/b`, the `/` can only be `|`.
    return first_valid([as_meant, with_comments, as_written, with_slashes], findings)


def _read_jflap(source: Source, findings: Findings) -> Grammar:
    """Each capital letter is a nonterminal, and any other character is a terminal."""
    kind, root = read_structure(source)
    if kind != "grammar":
        raise fail("bad-automaton/not-grammar", root.span)
    rows = [(each, "left", "right") for each in root.all("production")]
    rows += [(each, "lhs", "rhs") for each in root.members("production_set", "production")]
    sides = [(row.text_of(left), row.text_of(right), row.span) for row, left, right in rows]
    if not (sides := [side for side in sides if side[0]]):
        raise fail("no-rules/grammar", root.span)
    # Version 8 names the start. Before it, that is the first left side.
    starts = [each.text for each in root.members("start_var", "value")]
    capitals = (char for head, body, _ in sides for char in head + body if char.isupper())
    names = list(dict.fromkeys([*starts, *capitals]))
    written = []
    for head, body, span in sides:
        text = f"{head[:20]} -> {body[:60] or 'ε'}"
        if len(head) > 1 or not head.isupper():
            raise fail("not-regular/left-side", span, production=text)
        if body in ("λ", "ε"):
            findings.add(diagnose("foreign-pattern/jflap-epsilon", span, found=body))
            body = ""
        elif doubtful := re.search(r"[\s|λε]|^!$", body):
            findings.add(diagnose("foreign-pattern/jflap-terminal", span, found=doubtful[0]))
        symbols: list[int | CharSet] = [
            names.index(char) if char.isupper() else CharSet.of(char) for char in body
        ]
        written.append(_LocatedProduction(names.index(head), symbols, text, span))
    return _regular(names, written, findings)


def _read(source: Source, text: str, start: str, findings: Findings) -> Grammar:
    reading = Reading(parser("grammar", "basic"), source.span(), text)
    lines = _parse(reading, findings).children
    if not lines:
        raise fail("no-rules/grammar", source.span(0, 0))
    names = list(dict.fromkeys(str(line.children[0]) for line in lines))
    names.sort(key=lambda name: name != start)
    splitter = _Splitter(names, reading)
    written = []
    for line in lines:
        for body in line.children[1:]:
            with findings.collecting():
                written.append(splitter.production(line.children[0], body.children))
    check_bodies(reading, [body.children for line in lines for body in line.children[1:]], findings)
    return _regular(names, written, findings)


def _regular(names: list[str], written: list[_LocatedProduction], findings: Findings) -> Grammar:
    sides: dict[str, _LocatedProduction] = {}
    for each in written:
        with findings.collecting():
            _check_linear(each, sides)
    findings.raise_errors()
    grammar = Grammar(names, [each.production for each in written])
    return _as_right_linear(grammar) if "left" in sides else grammar


def _parse(reading: Reading, findings: Findings) -> Any:
    previous = Token("_END", "")
    try:
        for token in reading.tokens():
            if token.type == "COMMENT":
                check_comment(reading.place(token), previous, findings)
                continue
            if token.type == "WORD":
                check_terminals(reading.place(token), token, findings)
            reading.feed(token)
            previous = token
        return reading.finish()
    except UnexpectedInput as error:
        raise reading.unexpected(error, "unexpected-text/production") from None


class _Splitter:
    """Cuts bodies into symbols. A capital letter is a nonterminal, defined or not."""

    def __init__(self, names: list[str], reading: Reading) -> None:
        self._numbers = {name: number for number, name in enumerate(names)}
        self._lengths = sorted({len(name) for name in names}, reverse=True)
        self._reading = reading

    def production(self, head: Token, body: list[Token]) -> _LocatedProduction:
        place = self._reading.place
        span = place(body[0]).to(place(body[-1])) if body else place(head)
        symbols: list[int | CharSet] = []
        for token in body:
            if token.type == "QUOTED":
                symbols += map(CharSet.of, token[1:-1])
            elif token.type != "EPSILON":
                symbols += self._split(token)
        text = f"{head} -> {span.text[:60] if body else 'ε'}"
        return _LocatedProduction(self._numbers[head], symbols, text, span)

    def _split(self, word: Token) -> list[int | CharSet]:
        symbols: list[int | CharSet] = []
        at = 0
        while at < len(word):
            pieces = (word[at : at + length] for length in self._lengths)
            if name := next((piece for piece in pieces if piece in self._numbers), None):
                symbols.append(self._numbers[name])
            elif word[at].isupper() or word.type == "BRACKETED":
                name = re.split(r"(?<=[^<])(?=[^\d'])", word[at:], maxsplit=1)[0]
                name = str(word) if word.type == "BRACKETED" else name
                place = self._reading.place(word).part(at, at + len(name))
                raise fail("undefined-nonterminal", place, name=name)
            else:
                symbols.append(CharSet.of(word[at]))
            at += len(name) if name else 1
        return symbols


def _check_linear(written: _LocatedProduction, sides: dict[str, _LocatedProduction]) -> None:
    """`sides` collects the first left-linear and the first right-linear production."""
    places = [at for at, symbol in enumerate(written.symbols) if isinstance(symbol, int)]
    if not places or len(written.symbols) == 1:
        return
    side = {0: "left", len(written.symbols) - 1: "right"}.get(places[0])
    other = "left" if side == "right" else "right"
    if len(places) > 1:
        raise fail("not-regular", written.span, production=written.text)
    if side is None:
        raise fail("not-regular/middle", written.span, production=written.text)
    if other in sides:
        details = {"production": written.text, "side": side, "other": other}
        raise fail("not-regular/mixed", written.span, related=sides[other].span, **details)
    sides.setdefault(side, written)


def _as_right_linear(grammar: Grammar) -> Grammar:
    """The right-linear form of a left-linear grammar.

    `A -> Bx` becomes `B -> xA`, and `A -> x` becomes `Start -> xA` for a new start symbol. The old
    start symbol derives ε.
    """
    start = "Start"
    while start in grammar.names:
        start += "'"
    productions = [
        Production(0 if tail is None else tail + 1, terminals, head + 1)
        for head, terminals, tail in grammar.productions
    ]
    productions.append(Production(1, (), None))
    return Grammar([start, *grammar.names], sorted(productions, key=lambda each: each.head))
