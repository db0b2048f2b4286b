"""One flex rule, as lines of a spec."""

from __future__ import annotations

import re
from collections import defaultdict
from typing import NamedTuple

from lexgen.diagnostics import Diagnostic, Findings, Span, diagnose
from lexgen.diagnostics.messages import flex as wording
from lexgen.importers.c import naming
from lexgen.importers.c.translation_unit import RuleFacts
from lexgen.importers.flex.actions import Action
from lexgen.importers.flex.lines import Line, as_comment
from lexgen.importers.flex.pattern_reader import ParsedPattern
from lexgen.importers.flex.patterns import SEQUENCE, PatternWriter, Piece
from lexgen.importers.flex.spec_actions import SpecActions

_MAX_LITERALS = 32
_FEWEST_FOLDED = 4
_ARGUMENT = r"""(?<=\W)(?:[A-Z0-9_]+\b|"[^"]*"?|'[^']*'?)"""
_DIGIT = r"\[[0-9]-[0-9]\]|(?<![\\{,0-9])[0-9]"
_SIGN = r"\[(?:\\?[-+]){1,2}\]|\\\+|-"
_DIGITS = r"(?:D\+|DD\*|D)"
_INTEGER = re.compile(rf"(?:S\??)?(?:{_DIGITS}|\({_DIGITS}(?:\|{_DIGITS})*\))|D\|DD\*")
_FRACTION = rf"{_DIGITS}(?:\\\.D[*+]|\(\\\.D[*+]\)\?)?|D\*\\\.D\+"
_EXPONENT = r"(?:\[Ee\]|[Ee])(?:S\??)?D\+"
_FLOAT = re.compile(rf"(?:S\??)?(?:{_FRACTION})(?:{_EXPONENT}|\({_EXPONENT}\)\?)?")


class Pattern(NamedTuple):
    text: str  # As the spec writes it.
    head: Piece  # Without its anchors and trailing context.
    context_alone: str = ""  # If the head may be empty: a pattern for the trailing context alone.


END_OF_INPUT = Pattern("<<EOF>>", Piece(""))


class RuleWriter:
    def __init__(self, patterns: PatternWriter, findings: Findings) -> None:
        self._patterns = patterns
        self._findings = findings
        self.untranslated: list[tuple[Action, str]] = []

    def pattern(self, parsed: ParsedPattern) -> Pattern:
        patterns = self._patterns
        head = patterns.write(parsed, parsed.head)
        tail = r"\n" if parsed.at_line_end else ""
        if parsed.tail is not None:
            tail = patterns.write(parsed, parsed.tail).regex
        before, after = "^" if parsed.at_line_start else "", f"(?={tail})" if tail else ""
        if not head.shortest:
            parts = [before, f'({patterns.in_spec(head)} - "")', after and f"/{after}/"]
            alone = f"/{before}(?:{tail})/" if tail else ""
            return Pattern(" ".join(filter(None, parts)), head, alone)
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
            shortest=0 if pattern is END_OF_INPUT else max(head.shortest, 1),
            last_char="" if self._patterns.ignores_case and last_char.isalpha() else last_char,
            is_one_char=is_any_char or head.chars is not None,
            may_have=head.may_have,
            number=_kind_of_number(regex),
            is_catch_all=is_any_char and is_in_initial,
            at_end=pattern is END_OF_INPUT,
        )

    def lines(self, pattern: Pattern, action: Action, found: SpecActions) -> list[Line]:
        span = action.rule.span
        if not pattern.head.shortest and (found.type is not None or found.moves):
            self._findings.add(diagnose("flex-differs/empty-match", span))
        line = self.line(span, pattern, found)
        notes = []
        if action.omitted.omissions:
            self.untranslated.append(
                (action, "" if line.name == "SKIP" else line.name or pattern.text)
            )
            notes = as_comment("Not translated in full:", action.rule.action)
        elif action.printed or any(map(_is_passed_over, action.tokens)):
            notes = as_comment("In C:", action.rule.action)
        return [*(Line(span, note) for note in notes), line]

    def warn(self) -> None:
        """Warn of each action that is not translated. Many with one cause share a warning."""
        by_cause = defaultdict(list)
        for action, given in self.untranslated:
            cause, name = action.omitted.omissions[0]
            # The uses of a macro differ in their arguments.
            shape = re.sub(_ARGUMENT, "", name)[:20] if cause == "statement" else name
            by_cause[cause, shape].append((action, given))
        for rules in by_cause.values():
            if len(rules) < _FEWEST_FOLDED:
                self._findings.add(*(_warning(*each) for each in rules))
                continue
            lines = wording.line_ranges([action.rule.span.line for action, _ in rules])
            first, _ = rules[0]
            span, parts = first.rule.span, wording.omitted_parts(first.omitted.omissions[:1])
            self._findings.add(
                diagnose("flex-action/many", span, parts=parts, count=len(rules), lines=lines)
            )

    def line(self, span: Span, pattern: Pattern, found: SpecActions) -> Line:
        patterns, kind = self._patterns, found.type
        actions = [*found.moves, *filter(None, [found.last])]
        own = self.characters(pattern.head)
        if own and ((found.is_own_char and "\0" not in own) or [kind] == own):
            listed = " ".join(map(patterns.quoted, own))
            return Line(span, f"%literals {listed}", actions=", ".join(actions))
        name = f"RULE_{span.line}"
        if found.is_first_char and not found.last.startswith("call("):
            actions.append("call(first_character)")
        elif kind and kind.isascii() and kind.isidentifier():
            name = kind
        elif kind:
            actions.append(f"type({patterns.quoted(kind)})")
        elif found.last.startswith("more"):
            name = "MORE"
        elif found.last.startswith("error("):
            name = "INVALID"
        elif kind is None:
            name, actions = "SKIP", ["skip", *actions]
        return Line(span, pattern.text, name, ", ".join(actions))

    def characters(self, head: Piece) -> list[str]:
        """All that the pattern matches, if that is a few single characters."""
        ranges = head.chars.ranges if head.chars and len(head.chars) <= _MAX_LITERALS else ()
        found = [chr(point) for low, high in ranges for point in range(low, high + 1)]
        return [] if self._patterns.ignores_case and any(map(str.isalpha, found)) else found


def _warning(action: Action, given: str) -> Diagnostic:
    """`given` is the type that the rule gives, or empty if it is skipped."""
    parts = wording.omitted_parts(action.omitted.omissions)
    guess = wording.guess(action.omitted.types)
    key = "flex-action" if given else "flex-action/skipped"
    return diagnose(key, action.rule.span, type=given, parts=parts, guess=guess)


def _is_passed_over(name: str) -> bool:
    """Whether C with this name in it counts positions or prints, which the spec does not do."""
    is_left_out = naming.function_kind(name) in ("position", "error", "print", "trace")
    return not name.isupper() and (
        is_left_out or naming.is_position(name) or name.endswith("printf")
    )


def _kind_of_number(regex: str) -> str:
    """`int` or `float`, if that function reads every match. Only the usual regexes are known."""
    if len(regex) > 200 or "D" in regex or "S" in regex:
        return ""
    shape = re.sub(_SIGN, "S", re.sub(_DIGIT, "D", regex))
    shape = re.sub(r"\((D|S|S\|S)\)", lambda match: match[1][0], shape)
    shape = re.sub(r"\((D\+|DD\*)\)(?![*+?{])", r"\1", shape)
    return "int" if _INTEGER.fullmatch(shape) else "float" if _FLOAT.fullmatch(shape) else ""
