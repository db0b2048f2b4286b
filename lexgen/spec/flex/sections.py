"""The layout of a flex file: its definitions, start conditions and rules."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from lexgen.diagnostics import Findings, Source, Span, diagnose, fail, suggestion
from lexgen.spec.flex.c_code import end_of_action
from lexgen.spec.flex.pattern_reader import ParsedPattern, read_pattern

_CASE_OPTIONS = {
    "caseless": True,
    "case-insensitive": True,
    "caseful": False,
    "case-sensitive": False,
}
_CHANGES_PATTERNS = ("lex-compat", "posix-compat", "posix", "lex")


class FlexRule(NamedTuple):
    span: Span  # Of the pattern.
    conditions: list[str]  # Empty where the rule names none.
    pattern: ParsedPattern | None  # None for <<EOF>>.
    action: Span


@dataclass
class FlexFile:
    separator: Span
    definitions: dict[str, Span] = field(default_factory=dict)
    is_inclusive: dict[str, bool] = field(default_factory=lambda: {"INITIAL": True})
    caseless: bool = False
    echoes: bool = True
    rules: list[FlexRule] = field(default_factory=list)


def read_sections(source: Source, findings: Findings) -> FlexFile:
    reader = _SectionReader(source, findings)
    reader.read_definitions()
    reader.read_rules()
    return reader.file


def _not_a_rule_of_ours(rest: Span) -> Span:
    """`rest` follows a name or a pattern."""
    if re.match(r"= +(?!/\*|//)\S", rest.text):
        problem = "this looks like a rule of a lexgen spec, but `%%` makes this a flex file"
        raise fail("flex-syntax", rest, problem=problem, hint="a spec has no sections: remove `%%`")
    return rest


class _SectionReader:
    def __init__(self, source: Source, findings: Findings) -> None:
        self.file = FlexFile(source.span(0, 0))
        self._source = source
        self._text = source.text
        self._findings = findings
        self._at = 0

    def _take(self, pattern: str) -> Span | None:
        """Move over `pattern`, if it comes next."""
        if not (match := re.compile(pattern).match(self._text, self._at)):
            return None
        self._at = match.end()
        return self._source.span(*match.span())

    def _rest_of_line(self) -> Span:
        start, end = self._at, self._text.find("\n", self._at)
        self._at = len(self._text) if end < 0 else end
        return self._source.span(start, self._at)

    def _enclosed(self, opener: str, closer: str) -> Span | None:
        if not (opened := self._take(r"[ \t]*" + re.escape(opener))):
            return None
        end = self._text.find(closer, self._at)
        self._at = len(self._text) if end < 0 else end + len(closer)
        if end < 0:
            raise fail("unclosed-bracket", opened, opener=opener, closer=closer)
        return self._source.span(opened.end, end)

    def _code(self) -> Span:
        start, end = self._at, end_of_action(self._text, self._at)
        self._at = len(self._text) if end is None else end
        if end is None:
            raise fail(
                "unclosed-bracket", self._source.span(start, start + 1), opener="{", closer="}"
            )
        return self._source.span(start, end)

    def _next_line(self) -> bool:
        """Move to the next line that is not blank, unless the section ends there."""
        self._take(r"(?:[ \t]*\n)*(?:[ \t]*\Z)?")
        return self._at < len(self._text) and not self._text.startswith("%%", self._at)

    def read_definitions(self) -> None:
        while self._next_line():
            with self._findings.collecting():
                self._definition_line()
        self.file.separator = self._rest_of_line()

    def _definition_line(self) -> None:
        if self._enclosed("%{", "%}") or self._enclosed("/*", "*/") or self._take(r"[ \t#].*|//.*"):
            self._rest_of_line()
        elif self._take(r"%top[ \t]*(?=\{)"):
            self._code()
        elif directive := self._take(r"%\w*"):
            self._directive(directive, self._rest_of_line())
        elif name := self._take(r"[A-Za-z_][A-Za-z0-9_-]*[ \t]*"):
            self.file.definitions[name.text.strip()] = _not_a_rule_of_ours(self._rest_of_line())
        else:
            problem = "expected a definition, an option or `%%`"
            raise fail("flex-syntax", self._rest_of_line(), problem=problem)

    def _directive(self, directive: Span, rest: Span) -> None:
        words = re.findall(r"[\w-]+", re.sub(r'/\*.*|//.*|=\s*"[^"]*"', "", rest.text))
        if directive.text[1:2] in ("s", "S", "x", "X"):
            self.file.is_inclusive |= dict.fromkeys(words, directive.text[1] in "sS")
        for word in words if directive.text == "%option" else ():
            option, is_on = word.removeprefix("no"), not word.startswith("no")
            if option in _CASE_OPTIONS:
                self.file.caseless = _CASE_OPTIONS[option] == is_on
            elif option == "default":
                self.file.echoes = is_on
            elif word in _CHANGES_PATTERNS:
                problem = (
                    f"`{word}` is not followed: patterns are read as flex reads them by default"
                )
                self._findings.add(diagnose("flex-differs", rest, problem=problem))

    def read_rules(self) -> None:
        scopes: list[tuple[Span, list[str]]] = []
        while self._next_line():
            with self._findings.collecting():
                try:
                    self._rule_line(scopes)
                finally:
                    self._rest_of_line()
        for opener, _ in scopes:
            self._findings.add(diagnose("unclosed-bracket", opener, opener="{", closer="}"))

    def _rule_line(self, scopes: list[tuple[Span, list[str]]]) -> None:
        if self._enclosed("/*", "*/"):
            return
        # Before the first rule, an indented line is C. After it, flex takes one for a rule.
        is_first = not (self.file.rules or scopes)
        if code := self._enclosed("%{", "%}") or (self._take(r"[ \t]+.*") if is_first else None):
            if re.search(r"\b(BEGIN|return)\b", code.text):
                problem = "this C runs whenever the scanner is called, and is not translated"
                self._findings.add(diagnose("flex-differs", code, problem=problem))
            return
        self._take(r"[ \t]*")
        if scopes and self._take(r"\}(?=\s|/\*|\Z)"):
            scopes.pop()
            return
        conditions = list(dict.fromkeys([*(scopes[-1][1] if scopes else []), *self._conditions()]))
        if conditions and (opener := self._take(r"\s*\{(?=[ \t]*(\n|/\*|//))")):
            scopes.append((opener, conditions))
            return
        pattern = None
        if not (span := self._take(r"<<EOF>>")):
            pattern = read_pattern(self._source.span(self._at))
            span, self._at = pattern.span, pattern.span.end
        self._take(r"[ \t]*")
        action = self._enclosed("%{", "%}") or self._code()
        self.file.rules.append(FlexRule(span, conditions, pattern, _not_a_rule_of_ours(action)))

    def _conditions(self) -> list[str]:
        if not (listed := self._take(r"<(?!<EOF>>)[^>]{0,2000}>")):
            return []
        known = self.file.is_inclusive
        names = re.findall(r"[^\s,]+", listed.text[1:-1])
        for name in names:
            if name not in known and name != "*":
                hint = suggestion(name, known) or f"declare it: `%x {name}`"
                self._findings.add(diagnose("unknown-mode", listed, name=name, hint=hint))
        return list(known) if "*" in names else [name for name in names if name in known]
