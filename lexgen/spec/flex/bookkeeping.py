"""Telling C that only counts, or notes a place, from C that changes what the scanner does."""

from __future__ import annotations

import re
from functools import cached_property

from lexgen.spec.flex.c_code import Statement, end_of_action

READS_INPUT = ("input", "yyinput", "unput", "yyunput", "yyless", "REJECT")
SWITCHES_MODE = ("BEGIN", "yy_push_state", "yy_pop_state")
STEERS = {*READS_INPUT, *SWITCHES_MODE, "return", "goto", "yymore", "yyterminate"}
SIGNIFICANT = STEERS | {"yylval", "ECHO"}
_PLACE = re.compile(r"(?i)line|\b(yy)?col|_col|lloc|\bloc|pos\b|position|offset|count|adjust")
_DOES_MORE = re.compile(r"(?i)skip|eat|err|warn|read|consume|emit|add_?tok")
_HARMLESS = ("if", "for", "while", "strlen", "sizeof")
_DEFINITION = re.compile(
    r"(?m)^[ \t]*#[ \t]*define[ \t]+(\w+)"
    r"|\b(?!if|for|while|switch)(\w+)\s?\([^(){};]{0,200}\)\s*(?=\{)"
)
_LONGEST_BODY = 3000


class CFile:
    """What the flex file's own C says about the names that its actions use."""

    def __init__(self, text: str) -> None:
        self._text = text

    @cached_property
    def _starts(self) -> dict[str, int]:
        return {found[1] or found[2]: found.end() for found in _DEFINITION.finditer(self._text)}

    @cached_property
    def variables(self) -> set[str]:
        declared = r"\b(?:int|char|long|auto|short)\s+(\w+)\s*[=;,]"
        return {"NULL", *re.findall(declared, self._text)}

    def body(self, name: str) -> str | None:
        """The text of the macro or function `name`."""
        if name not in self._starts:
            return None
        text = self._text[self._starts[name] :][:_LONGEST_BODY]
        return text[: end_of_action(text, 0)]

    def steers(self, name: str) -> bool:
        return not STEERS.isdisjoint(re.findall(r"\w+", self.body(name) or ""))

    def is_bookkeeping(self, statement: Statement) -> bool:
        text = "".join(statement)
        if not SIGNIFICANT.isdisjoint(statement) or re.match(r"(\+\+|--|\*)?yy(leng|text)", text):
            return False
        if re.fullmatch(r"(\+\+|--)[\w.]+|[\w.]+(\+\+|--|[-+]=(\w+|strlen\(yytext\)))", text):
            return True
        if re.fullmatch(r"(int|char\*?)\w(=\w+)?", text) and statement[0] in ("int", "char"):
            return True
        # Otherwise all that it sets or calls must be named like a place, or be a loop's counter.
        words = " ".join(token for token in statement if token[0] not in "\"'")
        spaced = re.sub(r" ?(\.|->) ?", r"\1", words)
        changed = re.findall(r"(?<!\S)(\S+) (?:[-+*/]?=|\+\+|--)(?!\S)", spaced)
        called = re.findall(r"(?<!\S)([\w.>-]*\w) \(", spaced) + statement * (len(statement) == 1)
        called = [name for name in called if name not in _HARMLESS]
        names = [name for name in changed if not re.fullmatch(r"[a-z;(){}]", name)] + called
        is_about_places = bool(names) and all(map(_PLACE.search, names))
        return is_about_places and statement[0] != "*" and not any(map(self._may_do_more, called))

    def _may_do_more(self, name: str) -> bool:
        if self.body(name) is None:
            return name.isupper() or bool(_DOES_MORE.search(name))  # A macro may hide a `return`.
        return self.steers(name) or bool(_DOES_MORE.search(name))
