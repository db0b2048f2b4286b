"""One flex rule, as lines of a spec."""

from __future__ import annotations

from typing import NamedTuple

from lexgen.diagnostics import Findings, Span, diagnose
from lexgen.diagnostics.messages.flex import omitted_parts
from lexgen.importers.c import names
from lexgen.importers.c.program import RuleFacts
from lexgen.importers.flex.actions import Action
from lexgen.importers.flex.lines import Line, as_comment
from lexgen.importers.flex.pattern_reader import ParsedPattern
from lexgen.importers.flex.patterns import SEQUENCE, PatternWriter, Piece
from lexgen.importers.flex.spec_actions import SpecActions

_MAX_LITERALS = 32


class Pattern(NamedTuple):
    text: str  # As the spec writes it.
    head: Piece  # Without its anchors and trailing context.


END_OF_INPUT = Pattern("<<EOF>>", Piece(""))


class RuleWriter:
    def __init__(self, patterns: PatternWriter, findings: Findings) -> None:
        self._patterns = patterns
        self._findings = findings

    def pattern(self, parsed: ParsedPattern) -> Pattern:
        patterns = self._patterns
        head = patterns.write(parsed, parsed.head)
        tail = r"\n" if parsed.at_line_end else ""
        if parsed.tail is not None:
            tail = patterns.write(parsed, parsed.tail).regex
        before, after = "^" * parsed.at_line_start, f"(?={tail})" * bool(tail)
        if head.nullable:
            parts = [before, f'({patterns.in_spec(head)} - "")', after and f"/{after}/"]
            return Pattern(" ".join(filter(None, parts)), head)
        if before or after:
            return Pattern(f"/{before}{head.within(SEQUENCE)}{after}/", head._replace(chars=None))
        return Pattern(patterns.in_spec(head), head)

    def facts(self, pattern: Pattern, is_in_initial: bool) -> RuleFacts:
        head = pattern.head
        regex = self._patterns.expanded(head)
        is_any_char = regex in (".", "(?s:.)", r".|\n", r"\n|.")
        last_char = (head.text or "")[-1:]
        if head.binding >= SEQUENCE and regex.endswith(r"\n") and not regex.endswith(r"\\n"):
            last_char = "\n"
        return RuleFacts(
            regex=regex,
            last_char="" if self._patterns.ignores_case and last_char.isalpha() else last_char,
            is_one_char=is_any_char or head.chars is not None,
            is_catch_all=is_any_char and is_in_initial,
            at_end=pattern is END_OF_INPUT,
        )

    def lines(self, pattern: Pattern, action: Action, found: SpecActions) -> list[Line]:
        span, omissions = action.rule.span, action.omitted.omissions
        if pattern.head.nullable and (found.type is not None or found.moves):
            self._findings.add(diagnose("flex-differs/empty-match", span))
        line = self.line(span, pattern, found)
        notes = []
        if omissions:
            key = "flex-action/skipped" if line.name == "SKIP" else "flex-action"
            parts = omitted_parts(omissions)
            self._findings.add(diagnose(key, span, parts=parts, type=line.name or pattern.text))
            notes = as_comment("Not translated in full:", action.rule.action)
        elif action.printed or any(map(_is_passed_over, action.tokens)):
            notes = as_comment("In C:", action.rule.action)
        return [*(Line(span, note) for note in notes), line]

    def line(self, span: Span, pattern: Pattern, found: SpecActions) -> Line:
        patterns, kind = self._patterns, found.type
        actions = [*found.moves, *filter(None, [found.last])]
        own = self._characters(pattern.head)
        if own and (found.is_first_char or [kind] == own):
            listed = " ".join(map(patterns.quoted, own))
            return Line(span, f"%literals {listed}", actions=", ".join(actions))
        name = f"RULE_{span.line}"
        if found.is_first_char and not found.last.startswith("call("):
            first = "chr(token.text[0])" if patterns.is_bytes else "token.text[0]"
            actions.append(f"call(lambda token, scanner: token.replace(type={first}))")
        elif kind and kind.isascii() and kind.isidentifier():
            name = kind
        elif kind:
            actions.append(f"type({patterns.quoted(kind)})")
        elif found.last == "more":
            name = "MORE"
        elif found.last.startswith("error("):
            name = "INVALID"
        elif kind is None:
            name, actions = "SKIP", ["skip", *actions]
        return Line(span, pattern.text, name, ", ".join(actions))

    def _characters(self, head: Piece) -> list[str]:
        """All that the pattern matches, if that is a few single characters."""
        ranges = head.chars.ranges if head.chars and len(head.chars) <= _MAX_LITERALS else ()
        found = [chr(point) for low, high in ranges for point in range(low, high + 1)]
        return [] if self._patterns.ignores_case and any(map(str.isalpha, found)) else found


def _is_passed_over(name: str) -> bool:
    """Whether C with this name in it counts positions or prints, which the spec does not do."""
    tests = (names.updates_position, names.prints, names.reports_error)
    return not name.isupper() and any(test(name) for test in tests)
