"""A regex in Python's syntax, read into the located tree."""

from __future__ import annotations

import re
from typing import Any

from lark import Token, UnexpectedInput

from lexgen.diagnostics import Findings, Span, SpecError, diagnose, fail
from lexgen.readers import syntax
from lexgen.readers.classes import named_class, read_class
from lexgen.readers.literals import escaped_character, repeated
from lexgen.readers.parsing import Reading, describe, first_valid, parser
from lexgen.readers.typography import check_regex

FLAGS = "isxa"
_INLINE_FLAGS = FLAGS + "mu"  # `m` and `u` ask for what lexgen always does.
_FLAG_GROUP = re.compile(r"\(\?([A-Za-z]*)(?:-([A-Za-z]+))?([:)])")
_LOOK_AROUNDS = ("(?=", "(?!", "(?<=", "(?<!")
_ANCHORS = ("^", "$", r"\b", r"\B", r"\A", r"\Z", r"\z")
_COUNT = re.compile(r"\{(?:[0-9]+|[0-9]*,[0-9]*)\}")
_REST_OF_COMMENT = re.compile(r"(?:\\.|[^\\)])*\)", re.DOTALL)
_UP_TO_PARENTHESIS = re.compile(r"[^)]*\)")


def read_regex(body: Span, flags: str, findings: Findings) -> syntax.Pattern:
    def as_re_reads_it(findings: Findings) -> syntax.Pattern:
        return _RegexReader(body, flags, findings, _REST_OF_COMMENT).read()

    def with_short_comments(findings: Findings) -> syntax.Pattern:
        reader = _RegexReader(body, flags, findings, _UP_TO_PARENTHESIS)
        reader.warn("nonstandard-regex/comment-end", body)
        return reader.read()

    # `re` skips `\)` in a comment. A regex that is valid only if `\)` ends one is taken too.
    if "(?#" in body.text:
        return first_valid([as_re_reads_it, with_short_comments], findings)
    return as_re_reads_it(findings)


def check_flags(flags: Span, known: str = FLAGS) -> str:
    for index, flag in enumerate(flags.text):
        if flag not in known:
            key = "unknown-flag/multiline" if flag == "m" else "unknown-flag"
            raise fail(key, flags.part(index, index + 1), name=flag, known=", ".join(FLAGS))
    return flags.text


def _group_name(opener: str) -> str:
    """The name in `(?P<name>`, or nothing."""
    name = opener[4:-1] if opener.startswith("(?P<") else ""
    return name if name.isidentifier() or re.fullmatch(r"[^\W\d]\w*", name) else ""


class _RegexReader:
    def __init__(
        self, body: Span, flags: str, findings: Findings, rest_of_comment: re.Pattern[str]
    ) -> None:
        self._rest_of_comment = rest_of_comment
        self._group_names: set[str] = set()
        self.reading = Reading(parser("regex"), body)
        self.flags = flags
        self.findings = findings
        self._verbose = ["x" in flags]  # Whether the flag `x` is on, in each open group.
        self._open_class: Token | None = None

    def warn(self, key: str, place: Span) -> None:
        self.findings.add(diagnose(key, place, found=place.text[:40]))

    def read(self) -> syntax.Pattern:
        body, pattern = self.reading.span, self.pattern(self._parse())
        check_regex(body, self.findings, verbose="x" in self.flags)
        return syntax.Regex(body, syntax.Flagged(body, pattern, self.flags))

    def _parse(self) -> Any:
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
            raise self._syntax_error(reading.place_of_error(error)) from None

    def _syntax_error(self, found: Span) -> SpecError:
        if found.text == "\\":
            return fail("bad-escape", found, found="\\")
        if found.text == ")":
            return fail("unopened-bracket", found, opener="(", closer=")")
        if found.text[:1] in ("*", "+", "?", "{"):
            return fail("bad-repeat", found, found=found.text)
        return fail("unexpected-text/pattern", found, found=describe(found))

    def _keeps(self, token: Token) -> bool:
        """Track open groups and classes. False for a comment, or a blank that `x` ignores."""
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
                self._skip_line_comment(token)
            return False
        elif token.type == "COMMENT":
            if not (rest := self._rest_of_comment.match(self.reading.text, self.reading.position)):
                raise fail("unclosed-bracket", self.reading.place(token), opener="(?#", closer=")")
            self.reading.skip_to(rest.end())
            return False
        return True

    def _skip_line_comment(self, opener: Token) -> None:
        reading = self.reading
        reading.skip_line()
        comment = reading.text[opener.start_pos : reading.position]
        if (len(comment) - len(comment.rstrip("\\"))) % 2:
            backslash = reading.span.part(reading.position - 1, reading.position)
            self.warn("nonstandard-regex/comment-backslash", backslash)

    def _flags_of(self, opener: Token) -> tuple[str, str]:
        """The flags that a group turns on and off."""
        place = self.reading.place(opener)
        if match := _FLAG_GROUP.fullmatch(opener):
            on = check_flags(place.part(*match.span(1)), _INLINE_FLAGS)
            off = check_flags(place.part(*match.span(2)), "isx") if match[2] else ""
            all_on = on + self.flags if match[3] == ")" else on  # `(?a)` adds to the regex's own.
            if set(on) & set(off) or {"a", "u"} <= set(all_on):
                self.warn("nonstandard-regex/flags", place)
            return on, (off + "a" if "u" in on else off)
        if opener == "(?>":
            raise fail("possessive-repeat", place, found=opener)
        if opener not in ("(", *_LOOK_AROUNDS) and not _group_name(opener):
            raise fail("bad-group", place, found=opener)
        return "", ""

    def _set_flags(self, token: Token, started: bool) -> None:
        if started:
            place = self.reading.place(token)
            raise fail("bad-group/late-flags", place, found=token, opener=token[:-1])
        self.flags += self._flags_of(token)[0]
        self._verbose[0] = "x" in self.flags

    def pattern(self, node: Any) -> syntax.Pattern:
        if isinstance(node, Token):
            return self._atom(node)
        place, children = self.reading.place, node.children
        if node.data == "class":
            return read_class([place(token) for token in children], self.findings)
        if node.data == "repeat":
            if children[0] in _ANCHORS:
                self.warn(
                    "nonstandard-regex/repeated-anchor", place(children[0]).to(place(children[1]))
                )
            return repeated(self.pattern(children[0]), [place(sign) for sign in children[1:]])
        if node.data == "group":
            opener, item = children[0], self.pattern(children[1])
            span = place(opener).to(place(children[2]))
            if name := _group_name(opener):
                if name in self._group_names or not name.isidentifier():
                    self.warn("nonstandard-regex/group-name", place(opener))
                self._group_names.add(name)
                return syntax.Group(span, item, name)
            if opener in _LOOK_AROUNDS:
                return syntax.LookAround(span, item, negated="!" in opener, behind="<" in opener)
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
        if token.type in ("ANCHOR", "ESCAPE") and token in _ANCHORS:
            return syntax.Anchor(span)
        if token.type == "ESCAPE":
            return named_class(span) or syntax.Text(span, escaped_character(span, self.findings))
        if token == "{" and (count := _COUNT.match(self.reading.text, token.start_pos or 0)):
            self.warn("nonstandard-regex/count", self.reading.span.part(*count.span()))
        if token.type == "REFERENCE":
            return syntax.Reference(span)
        return syntax.Dot(span) if token.type == "DOT" else syntax.Text(span, str(token))
