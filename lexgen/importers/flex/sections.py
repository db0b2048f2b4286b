"""The layout of a flex file: its definitions, start conditions and rules."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from lexgen.diagnostics import Findings, Source, Span, diagnose, fail, suggestion
from lexgen.importers.c.tokenizer import end_of_action, end_of_code
from lexgen.importers.flex.pattern_reader import ParsedPattern, read_pattern
from lexgen.readers.typography import check_flex_pattern, look_alike_error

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
    counts_lines: bool = False
    prefix: str = "yy"
    rules: list[FlexRule] = field(default_factory=list)
    code: list[Span] = field(default_factory=list)  # The C of the first and the last section.
    entry_code: list[Span] = field(default_factory=list)  # It runs at each call of `yylex`.

    def place_of(self, name: str) -> Span:
        """Where a name first stands in the file's C."""
        for code in [*self.code, *self.entry_code]:
            if match := re.search(rf"\b{re.escape(name)}\b", code.text):
                return code.part(*match.span())
        return self.separator


def read_sections(source: Source, findings: Findings) -> FlexFile:
    reader = _SectionReader(source, findings)
    reader.read_definitions()
    reader.read_rules()
    return reader.file


def _refuse_spec_rule(rest: Span) -> Span:
    """Give `rest`, which follows a name or a pattern. Raise if it is `= ...`, as in a spec."""
    if re.match(r"= +(?!/\*|//)\S", rest.text):
        raise fail("flex-syntax/spec-rule", rest)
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
        if closer == "%}" and end >= 0:
            end = end_of_code(self._text, self._at) or end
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
        if self._enclosed("/*", "*/") or self._take(r"//.*"):
            self._rest_of_line()
        elif code := self._enclosed("%{", "%}") or self._take(r"[ \t#].*"):
            self._add_code(self.file.code, code)
            self._rest_of_line()
        elif self._take(r"%top[ \t]*(?=\{)"):
            code = self._code()
            self.file.code.append(code.part(1, code.text.rfind("}")))
        elif directive := self._take(r"%\w*"):
            self._directive(directive, self._rest_of_line())
        elif name := self._take(r"[A-Za-z_][A-Za-z0-9_-]*[ \t]*"):
            pattern = _refuse_spec_rule(self._rest_of_line())
            self.file.definitions[name.text.strip()] = pattern
            uncommented = re.split(r"\s/[*/]", pattern.text)[0].rstrip()
            check_flex_pattern(pattern.part(0, len(uncommented)), self._findings)
        else:
            line = self._rest_of_line()
            raise look_alike_error(line) or fail("flex-syntax/definition", line)

    def _add_code(self, blocks: list[Span], code: Span) -> None:
        """Indented lines that follow each other are one piece of C."""
        if blocks and not self._text[blocks[-1].end : code.start].strip():
            code = blocks.pop().to(code)
        blocks.append(code)

    def _directive(self, directive: Span, rest: Span) -> None:
        words = re.findall(r"[\w-]+", re.sub(r'/\*.*|//.*|=\s*"[^"]*"', "", rest.text))
        if directive.text[1:2] in ("s", "S", "x", "X"):
            self.file.is_inclusive |= dict.fromkeys(words, directive.text[1] in "sS")
        for word in words if directive.text == "%option" else ():
            option, is_on = word.removeprefix("no"), not word.startswith("no")
            if option in _CASE_OPTIONS:
                self.file.caseless = _CASE_OPTIONS[option] == is_on
            elif option == "yylineno":
                self.file.counts_lines = is_on
            elif option == "prefix" and (given := re.search(r'prefix\s*=\s*"(\w+)"', rest.text)):
                self.file.prefix = given[1]
            elif option == "default":
                self.file.echoes = is_on
            elif word in _CHANGES_PATTERNS:
                self._findings.add(diagnose("flex-differs/option", rest, name=word))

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
        self._rest_of_line()
        self.file.code.append(self._source.span(self._at))

    def _rule_line(self, scopes: list[tuple[Span, list[str]]]) -> None:
        if self._enclosed("/*", "*/"):
            return
        # Before the first rule, an indented line is C. After it, flex takes one for a rule.
        is_first = not (self.file.rules or scopes)
        if code := self._enclosed("%{", "%}") or (self._take(r"[ \t]+.*") if is_first else None):
            self._add_code(self.file.entry_code, code)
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
        if not (span := self._take(r"(?i)<<EOF>>")):
            pattern = read_pattern(self._source.span(self._at))
            span, self._at = pattern.span, pattern.span.end
            check_flex_pattern(span, self._findings)
        self._take(r"[ \t]*")
        action = self._enclosed("%{", "%}") or self._code()
        self.file.rules.append(FlexRule(span, conditions, pattern, _refuse_spec_rule(action)))

    def _conditions(self) -> list[str]:
        if not (listed := self._take(r"<(?!(?i:<EOF>>))[^>]{0,2000}>")):
            return []
        known = self.file.is_inclusive
        names = re.findall(r"[^\s,]+", listed.text[1:-1])
        for name in names:
            if name not in known and name != "*":
                hint = suggestion(name, known)
                self._findings.add(diagnose("unknown-mode/flex", listed, name=name, hint=hint))
        return list(known) if "*" in names else [name for name in names if name in known]
