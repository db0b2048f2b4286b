"""A regex in Python's syntax, read into the located tree."""

from __future__ import annotations

import re
from typing import Any

from lark import Token, UnexpectedInput

from lexgen.diagnostics import Findings, Span, SpecError, fail
from lexgen.spec import syntax
from lexgen.spec.classes import named_class, read_class
from lexgen.spec.literals import escaped_character, repeated
from lexgen.spec.parsing import Reading, describe, parser

FLAGS = "isxa"
_INLINE_FLAGS = FLAGS + "mu"  # `m` and `u` ask for what lexgen always does.
_FLAG_GROUP = re.compile(r"\(\?([A-Za-z]*)(?:-([A-Za-z]+))?([:)])")


def read_regex(body: Span, flags: str, findings: Findings) -> syntax.Pattern:
    reader = _RegexReader(body, flags, findings)
    pattern = reader.pattern(reader.parse())
    return syntax.Regex(body, syntax.Flagged(body, pattern, reader.flags))


def check_flags(flags: Span, known: str = FLAGS) -> str:
    for index, flag in enumerate(flags.text):
        if flag not in known:
            hint = "`^` and `$` always work on lines: remove it" if flag == "m" else ""
            place = flags.part(index, index + 1)
            raise fail("unknown-flag", place, name=flag, known=", ".join(FLAGS), hint=hint)
    return flags.text


class _RegexReader:
    def __init__(self, body: Span, flags: str, findings: Findings) -> None:
        self.reading = Reading(parser("regex"), body)
        self.flags = flags
        self.findings = findings
        self._verbose = ["x" in flags]  # For each open group.
        self._open_class: Token | None = None

    def parse(self) -> Any:
        reading, started = self.reading, False
        try:
            for token in reading.tokens():
                if token.type == "OPEN_GROUP" and token.endswith(")") and token != "(?)":
                    self._set_flags(token, started)
                elif self._keeps(token):
                    reading.feed(token)
                    started = True
            if self._open_class:
                place = reading.place(self._open_class).part(0, 1)
                raise fail("unclosed-bracket", place, opener="[", closer="]")
            return reading.finish()
        except UnexpectedInput as error:
            raise self._fault(reading.place_of_fault(error)) from None

    def _fault(self, found: Span) -> SpecError:
        if found.text == "\\":
            return fail("bad-escape", found, found="\\")
        if found.text == ")":
            return fail("unopened-bracket", found, opener="(", closer=")")
        if found.text[:1] in ("*", "+", "?", "{"):
            return fail("bad-repeat", found, problem=f"`{found.text}` has nothing to repeat")
        return fail("unexpected-text", found, expected="a pattern", found=describe(found))

    def _keeps(self, token: Token) -> bool:
        """Follow the nesting, and tell whether the parser needs this token."""
        if token.type == "BACK_REFERENCE":
            raise fail("back-reference", self.reading.place(token), found=token)
        if token.type == "OPEN_GROUP":
            self.reading.open_group(token)
            on, off = self._flags_of(token)
            self._verbose.append("x" in on or (self._verbose[-1] and "x" not in off))
        elif token.type == "CLOSE_GROUP":
            self.reading.close_group(token)
            self._verbose.pop()
        elif token.type in ("OPEN_CLASS", "CLOSE_CLASS"):
            self._open_class = token if token.type == "OPEN_CLASS" else None
        elif self._verbose[-1] and token.type in ("BLANK", "HASH") and token in "# \t\n\r\f\v":
            if token == "#":
                self.reading.skip_line()
            return False
        return token.type != "COMMENT"

    def _flags_of(self, opener: Token) -> tuple[str, str]:
        """The flags that a group turns on and off."""
        place = self.reading.place(opener)
        if match := _FLAG_GROUP.fullmatch(opener):
            on = check_flags(place.part(*match.span(1)), _INLINE_FLAGS)
            off = check_flags(place.part(*match.span(2)), "isx") if match[2] else ""
            return on, off + "a" * ("u" in on)
        if opener == "(?>":
            raise fail("possessive-repeat", place, found=opener)
        if opener in ("(?<=", "(?<!"):
            raise fail("look-around", place, found=f"{opener}...)")
        if opener not in ("(", "(?=", "(?!") and not opener.startswith("(?P<"):
            raise fail("bad-group", place, found=opener)
        return "", ""

    def _set_flags(self, token: Token, started: bool) -> None:
        if started:
            hint = f"move it to the start of the regex, or write {token[:-1]}:...)"
            raise fail("bad-group", self.reading.place(token), found=token, hint=hint)
        self.flags += self._flags_of(token)[0]
        self._verbose[0] = "x" in self.flags

    def pattern(self, node: Any) -> syntax.Pattern:
        if isinstance(node, Token):
            return self._atom(node)
        place, children = self.reading.place, node.children
        if node.data == "class":
            return read_class([place(token) for token in children], self.findings)
        if node.data == "repeat":
            return repeated(self.pattern(children[0]), [place(sign) for sign in children[1:]])
        if node.data == "group":
            opener, item = children[0], self.pattern(children[1])
            span = place(opener).to(place(children[2]))
            if opener in ("(?=", "(?!"):
                return syntax.LookAhead(span, item, negated=opener == "(?!")
            return syntax.Flagged(span, item, *self._flags_of(opener))
        items = list(map(self.pattern, children))
        if len(items) == 1:
            return items[0]
        kind = syntax.Choice if node.data == "choice" else syntax.Sequence
        written = [item.span for item in items if item.span is not self.reading.span]
        return kind(written[0].to(written[-1]) if written else self.reading.span, items)

    def _atom(self, token: Token) -> syntax.Pattern:
        span = self.reading.place(token)
        if re.fullmatch(r"\\[1-9]", token):
            raise fail("back-reference", span, found=token)
        if token.type == "ANCHOR" or token == r"\b":
            return syntax.Anchor(span)
        if token in (r"\A", r"\B", r"\Z", r"\z"):
            raise fail("look-around", span, found=token)
        if token.type == "ESCAPE":
            return named_class(span) or syntax.Text(span, escaped_character(span, self.findings))
        if token.type == "REFERENCE":
            return syntax.Reference(span)
        return syntax.Dot(span) if token.type == "DOT" else syntax.Text(span, str(token))
