"""Regexes that lexgen reads back to the same language. Those of `notation` are only for people."""

from __future__ import annotations

import re
from contextlib import suppress

from lexgen.diagnostics import Findings, Source, SpecError, fail
from lexgen.explain.automata import Describer
from lexgen.readers.typography import EPSILON_SIGNS, PLAIN_FORMS
from lexgen.regex import expr as tree
from lexgen.regex.charset import CharSet
from lexgen.regex.expr import Expr
from lexgen.regex.notation import class_members, show_chars, show_expr
from lexgen.rules.lone_regex import read_lone_regex

TEXTBOOK_SIGN = re.compile(rf"(?<!\\)[εϵ∅∪{EPSILON_SIGNS}]")  # It gets a warning in Python syntax.
_LARGEST_UNION = 256


class RegexWriter:
    """Writes unions, concatenations and stars in the describer's syntax."""

    def __init__(self, describer: Describer) -> None:
        self._describer = describer
        self._is_textbook = describer.textbook
        self._spellings: dict[CharSet, str] = {}
        self._shapes = tree.Shapes()
        self._abbreviations: dict[Expr, Expr] = {}

    def label(self, mask: int) -> Expr:
        """A regex for one character of `mask`. Textbook syntax has no classes, and no `\\n`."""
        chars = self._describer.chars(mask)
        if not self._is_textbook:
            return tree.one_of(chars)
        if len(chars) > _LARGEST_UNION or not all(map(str.isprintable, members(chars))):
            raise fail("cannot-express/textbook", "lexgen", label=show_chars(chars))
        return tree.union(map(tree.character, members(chars)))

    def part(self, expr: Expr) -> str:
        """The text of an intermediate label. It may have ε and ∅, in either syntax."""
        self._describer.spend(4 * expr.size)
        shown = expr if self._is_textbook else self._abbreviated(expr)
        return show_expr(shown, plus=self._is_textbook, name=self._spelling)

    def whole(self, expr: Expr) -> str:
        text = self.part(expr)
        if not self._is_textbook:
            text = {"ε": "()", "∅": r"[^\s\S]"}.get(text, text)
        # A command line would take a leading `-` for an option.
        return "\\" + text if text.startswith("-") else text

    def _spelling(self, node: Expr) -> str | None:
        if not isinstance(node, tree.Chars):
            return None
        if node.chars not in self._spellings:
            self._describer.spend(200)
            *plainer, safest = self._candidates(node.chars)
            valid = (text for text in plainer if self._reads_as(text, node.chars))
            self._spellings[node.chars] = next(valid, safest)
        return self._spellings[node.chars]

    def _candidates(self, chars: CharSet) -> list[str]:
        first = chr(chars.ranges[0][0])
        if self._is_textbook:
            # A blank at the end of a line would be lost.
            return [r"(\ )"] if first == " " else [first, "\\" + first]
        if len(chars) == 1:
            escaped = "\\" + first if first.isascii() else ascii(first)[1:-1]
            return [show_chars(chars), escaped]
        listing = class_members(chars.ranges)
        return [show_chars(chars), f"[{listing.encode('ascii', 'backslashreplace').decode()}]"]

    def _reads_as(self, text: str, chars: CharSet) -> bool:
        """Whether the reader takes `text` for `chars`, with no warning."""
        if not self._is_textbook and TEXTBOOK_SIGN.search(text):
            return False
        if any(char in PLAIN_FORMS for char in text):
            return False  # Whether a look-alike gets a warning depends on its neighbours.
        findings = Findings()
        with suppress(SpecError):
            syntax = "textbook" if self._is_textbook else "python"
            read = read_lone_regex(Source("", text), syntax, findings)
            return isinstance(read, tree.Chars) and read.chars == chars and not findings.diagnostics
        return False

    def _abbreviated(self, expr: Expr) -> Expr:
        """`expr` with r? in place of r|ε, and r+ in place of rr*."""
        if expr not in self._abbreviations:
            items = list(map(self._abbreviated, expr.items))
            if isinstance(expr, tree.Union) and tree.EPSILON in items:
                others = (item for item in items if item is not tree.EPSILON)
                short = tree.repeat(tree.union(others), 0, 1)
            else:
                is_sequence = isinstance(expr, tree.Concat)
                short = expr.with_items(self._with_pluses(items) if is_sequence else items)
            self._abbreviations[expr] = short
        return self._abbreviations[expr]

    def _with_pluses(self, factors: list[Expr]) -> list[Expr]:
        joined: list[Expr] = []
        for factor in factors:
            if isinstance(factor, tree.Repeat) and (factor.low, factor.high) == (0, None):
                body = list(map(self._shapes.number, tree.factors(factor.items[0])))
                if list(map(self._shapes.number, joined[-len(body) :])) == body:
                    joined[-len(body) :] = [tree.repeat(factor.items[0], 1, None)]
                    continue
            joined.append(factor)
        return joined


def members(chars: CharSet) -> list[str]:
    return [chr(point) for low, high in chars.ranges for point in range(low, high + 1)]
