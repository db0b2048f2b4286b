"""One flex rule, as lines of a spec."""

from __future__ import annotations

from lexgen.diagnostics import Findings, Span, diagnose
from lexgen.spec.flex.actions import OWN_TEXT, ActionReader, Translation
from lexgen.spec.flex.lines import Line, as_comment
from lexgen.spec.flex.pattern_reader import ParsedPattern
from lexgen.spec.flex.patterns import SEQUENCE, PatternWriter, Piece
from lexgen.spec.flex.sections import FlexRule

_MOST_LITERALS = 32


class RuleWriter:
    def __init__(self, patterns: PatternWriter, actions: ActionReader, findings: Findings) -> None:
        self._patterns = patterns
        self._actions = actions
        self._findings = findings

    def lines(self, rule: FlexRule) -> list[Line]:
        pattern, head = self._pattern(rule.pattern) if rule.pattern else ("<<EOF>>", Piece(""))
        regex = self._patterns.expanded(head) if rule.pattern else None
        found = self._actions.translate(rule.action.text, regex)
        if head.nullable and (found.returned or found.actions):
            problem = "in flex this rule can also match no text; here it needs a character"
            self._findings.add(diagnose("flex-differs", rule.span, problem=problem))
        line = self._line(rule.span, pattern, head, found)
        if found.doubts:
            outcome = "is skipped" if line.name == "SKIP" else f"gives `{line.name or pattern}`"
            reason = ", ".join(found.doubts[:6])
            self._findings.add(diagnose("flex-action", rule.span, reason=reason, outcome=outcome))
        title = "Not translated in full:" if found.doubts else "In C:"
        notes = as_comment(title, rule.action) if found.doubts or found.has_more else []
        return [*(Line(rule.span, note) for note in notes), line]

    def _pattern(self, parsed: ParsedPattern) -> tuple[str, Piece]:
        """The pattern as the spec writes it, and its head."""
        patterns = self._patterns
        head = patterns.write(parsed, parsed.head)
        tail = r"\n" if parsed.at_line_end else ""
        if parsed.tail is not None:
            tail = patterns.write(parsed, parsed.tail).regex
        before, after = "^" * parsed.at_line_start, f"(?={tail})" * bool(tail)
        if head.nullable:
            parts = [before, f'({patterns.in_spec(head)} - "")', after and f"/{after}/"]
            return " ".join(filter(None, parts)), head
        if before or after:
            return f"/{before}{head.within(SEQUENCE)}{after}/", head._replace(chars=None)
        return patterns.in_spec(head), head

    def _line(self, span: Span, pattern: str, head: Piece, found: Translation) -> Line:
        patterns, actions, kind = self._patterns, found.actions, found.returned
        own = self._characters(head)
        if own and (kind == OWN_TEXT or [kind] == own):
            listed = " ".join(map(patterns.quoted, own))
            return Line(span, f"%literals {listed}", actions=", ".join(actions))
        name = f"RULE_{span.line}"
        without_value = [action for action in actions if not action.startswith("value(")]
        if kind == OWN_TEXT:
            first = "chr(token.text[0])" if patterns.is_bytes else "token.text[0]"
            actions = [*actions, f"call(lambda token, scanner: token.replace(type={first}))"]
        elif kind and kind.isascii() and kind.isidentifier():
            name = kind
        elif kind:
            actions = [*actions, f"type({patterns.quoted(kind)})"]
        elif "more" in actions:
            name, actions = "MORE", without_value
        elif not found.may_return:
            name, actions = "SKIP", ["skip", *without_value]
        return Line(span, pattern, name, ", ".join(actions))

    def _characters(self, head: Piece) -> list[str]:
        """All that the pattern matches, if that is a few single characters."""
        ranges = head.chars.ranges if head.chars and len(head.chars) <= _MOST_LITERALS else ()
        found = [chr(point) for low, high in ranges for point in range(low, high + 1)]
        return [] if self._patterns.ignores_case and any(map(str.isalpha, found)) else found
