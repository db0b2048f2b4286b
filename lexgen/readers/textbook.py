"""A regular expression in the notation of textbooks, read into the located tree."""

from __future__ import annotations

import re
from typing import Any

from lark import Token, UnexpectedInput

from lexgen.diagnostics import Findings, Source, Span, diagnose
from lexgen.readers import syntax, typography
from lexgen.readers.parsing import Reading, first_valid, parser

_LOOK_ALIKES = [
    (typography.one_of(""), " "),
    *((typography.one_of(sign), sign) for sign in "|+()"),
    (f"(?!∗){typography.one_of('*')}", "*"),  # The notation itself has ∗.
    ("([⋃])", "∪"),
    ("([⋅∙•∘◦])", "·"),
    (rf"([{typography.EPSILON_SIGNS}])|(?<!\w)([{typography.EPSILON_LETTERS}])(?!\w)", "ε"),
    (r"([⌀⦰𝜙𝜑])|(?<!\w)([Øø])(?!\w)", "∅"),
]
# Symbols that have another meaning in most courses. `U` is how ∪ is typed.
_ALPHABET = re.compile("[Σ∑Ʃ𝚺𝛴]")
_OPERATOR = re.compile(r"[&∩∧∨~∼˜¬∖]|(?<=[\s)*])U(?=[\s(])")


def read_textbook(span: Span, findings: Findings) -> syntax.Pattern:
    def straightened(findings: Findings) -> syntax.Pattern:
        key = "look-alike/textbook"
        text = typography.straighten(span, span.text, _LOOK_ALIKES, r"\\.", key, findings)
        return _read(span, text, findings)

    def as_written(findings: Findings) -> syntax.Pattern:
        return _read(span, span.text, findings)

    # In `a∣`, the look-alike can only be a symbol.
    return first_valid([straightened, as_written], findings)


class JflapRegex(Source):
    """The expression of a JFLAP file, which has JFLAP's syntax whatever `--syntax` says."""


def read_jflap_regex(span: Span, findings: Findings) -> syntax.Pattern:
    """JFLAP has `+`, `*`, parentheses, `!` or λ or ε, and `ø`. All else is a symbol."""
    if doubtful := re.search(r"[\s|∪?\[]|(?<=[\w)])\^", span.text):
        place = span.part(*doubtful.span())
        findings.add(diagnose("foreign-pattern/jflap-symbol", place, found=place.text))
    signs = {"!": "ε", "ø": "∅", **{sign: sign for sign in "+*()λε∅"}}
    return _read(span, "".join(signs.get(char, "a") for char in span.text), Findings())


def _read(span: Span, text: str, findings: Findings) -> syntax.Pattern:
    reading = Reading(parser("textbook", "basic"), span, text)
    symbols: set[str] = set()
    try:
        for token in reading.tokens():
            if token.type == "_OPEN":
                reading.open_group(token)
            elif token.type == "_CLOSE":
                reading.close_group(token)
            elif token.type == "SYMBOL" and token not in symbols:
                symbols.add(str(token))
                _check_symbol(reading.place(token), findings)
            reading.feed(token)
        return _pattern(reading.finish(), reading)
    except UnexpectedInput as error:
        raise reading.unexpected(error, "unexpected-text/textbook") from None


def _check_symbol(place: Span, findings: Findings) -> None:
    if _ALPHABET.match(place.text):
        findings.add(diagnose("foreign-pattern/alphabet", place, found=place.text))
    elif _OPERATOR.match(place.source.text, place.start):
        findings.add(diagnose("foreign-pattern/operator", place, found=place.text))
    elif place.text in typography.PLAIN_FORMS:
        findings.add(typography.describe_look_alike("look-alike/symbol", place))


def _pattern(node: Any, reading: Reading) -> syntax.Pattern:
    if isinstance(node, Token):
        span = reading.place(node)
        if node.type == "SYMBOL":
            return syntax.Text(span, span.text[-1])
        return syntax.Text(span, "") if node.type == "EPSILON" else syntax.Choice(span, [])
    if node.data == "repeat":
        item, star = _pattern(node.children[0], reading), reading.place(node.children[-1])
        return syntax.Repeat(item.span.to(star), item, 0, None, star)
    items = [_pattern(child, reading) for child in node.children]
    kind = syntax.Choice if node.data == "choice" else syntax.Sequence
    return kind(items[0].span.to(items[-1].span), items)
