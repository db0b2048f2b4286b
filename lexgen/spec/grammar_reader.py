"""A regular grammar, read and checked. A left-linear one is turned into a right-linear one."""

from __future__ import annotations

import re
from typing import Any, NamedTuple

from lark import Token, UnexpectedInput

from lexgen.diagnostics import Findings, Source, Span, fail
from lexgen.regex.charset import CharSet
from lexgen.regex.grammar import Grammar, Production
from lexgen.spec.parsing import Reading, parser

_NOTATION = "a production looks like `S -> aS | b | ε`; put signs such as `,` between quotes"


class _Written(NamedTuple):
    head: int
    symbols: list[int | CharSet]  # A number is a nonterminal.
    text: str
    span: Span

    @property
    def production(self) -> Production:
        terminals = tuple(symbol for symbol in self.symbols if isinstance(symbol, CharSet))
        tail = next((symbol for symbol in self.symbols if isinstance(symbol, int)), None)
        return Production(self.head, terminals, tail)


def read_grammar(source: Source) -> Grammar:
    reading = Reading(parser("grammar", "basic"), source.span())
    lines = _parse(reading).children
    if not lines:
        raise fail("no-rules", source.span(0, 0), where="this grammar", hint=_NOTATION)
    names = list(dict.fromkeys(str(line.children[0]) for line in lines))
    splitter = _Splitter(names, reading)
    findings, written = Findings(), []
    for line in lines:
        for body in line.children[1:]:
            with findings.collecting():
                written.append(splitter.production(line.children[0], body.children))
    sides: dict[str, _Written] = {}
    for each in written:
        with findings.collecting():
            _check_linear(each, sides)
    findings.raise_errors()
    grammar = Grammar(names, [each.production for each in written])
    return _mirrored(grammar) if "left" in sides else grammar


def _parse(reading: Reading) -> Any:
    try:
        for token in reading.tokens():
            reading.feed(token)
        return reading.finish()
    except UnexpectedInput as error:
        raise reading.unexpected(error, "a production", _NOTATION) from None


class _Splitter:
    """Cuts bodies into symbols. A capital letter is a nonterminal, defined or not."""

    def __init__(self, names: list[str], reading: Reading) -> None:
        self._numbers = {name: number for number, name in enumerate(names)}
        self._lengths = sorted({len(name) for name in names}, reverse=True)
        self._reading = reading

    def production(self, head: Token, body: list[Token]) -> _Written:
        place = self._reading.place
        span = place(body[0]).to(place(body[-1])) if body else place(head)
        symbols: list[int | CharSet] = []
        for token in body:
            if token.type == "QUOTED":
                symbols += map(CharSet.of, token[1:-1])
            elif token.type != "EPSILON":
                symbols += self._split(token)
        text = f"{head} -> {span.text[:60] if body else 'ε'}"
        return _Written(self._numbers[head], symbols, text, span)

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


def _check_linear(written: _Written, sides: dict[str, _Written]) -> None:
    """`sides` holds the first production that leans left or right."""
    places = [at for at, symbol in enumerate(written.symbols) if isinstance(symbol, int)]
    if not places or len(written.symbols) == 1:
        return
    side = {0: "left", len(written.symbols) - 1: "right"}.get(places[0])
    other = "left" if side == "right" else "right"
    related = None
    if len(places) > 1:
        problem = "has more than one nonterminal"
    elif side is None:
        problem = "has its nonterminal in the middle"
    elif other in sides:
        problem, related = f"is {side}-linear, in a {other}-linear grammar", sides[other].span
    else:
        sides.setdefault(side, written)
        return
    raise fail(
        "not-regular",
        written.span,
        production=written.text,
        problem=problem,
        side=other,
        related=related,
    )


def _mirrored(grammar: Grammar) -> Grammar:
    """`A -> Bx` says that x leads from B to A, so it becomes `B -> xA`. A new symbol starts."""
    start = "Start"
    while start in grammar.names:
        start += "'"
    productions = [
        Production(0 if tail is None else tail + 1, terminals, head + 1)
        for head, terminals, tail in grammar.productions
    ]
    productions.append(Production(1, (), None))
    return Grammar([start, *grammar.names], sorted(productions, key=lambda each: each.head))
