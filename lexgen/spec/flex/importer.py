"""A flex file, written out as a spec whose lines remember where they came from."""

from __future__ import annotations

import os
import re
import textwrap
from itertools import groupby
from typing import NamedTuple

from lexgen.diagnostics import Findings, Source, Span, diagnose, fail
from lexgen.diagnostics.render import printable
from lexgen.regex.notation import escape
from lexgen.spec.checker import read_spec
from lexgen.spec.flex.actions import OWN_TEXT, Translation, translate_action
from lexgen.spec.flex.pattern_reader import ParsedPattern
from lexgen.spec.flex.patterns import SEQUENCE, NeedsBytes, PatternWriter, Piece
from lexgen.spec.flex.sections import FlexFile, FlexRule, read_sections
from lexgen.spec.model import INITIAL, Spec

_MOST_LITERALS = 32
_WIDEST_ALIGNED = 44


class _Line(NamedTuple):
    origin: Span
    name: str = ""  # With no name, the line is `body` alone.
    body: str = ""
    actions: str = ""


def read_flex(source: Source) -> Spec:
    findings = Findings()
    file = read_sections(source, findings)
    findings.raise_errors()
    try:
        writer = _SpecWriter(file, is_bytes=False)
    except NeedsBytes as reason:
        problem = "this class picks out bytes of UTF-8, so the scanner reads bytes, not text"
        findings.add(diagnose("flex-differs", reason.args[0], problem=problem))
        writer = _SpecWriter(file, is_bytes=True)
    findings.add(*writer.findings.diagnostics)
    findings.raise_errors()
    lines = writer.lines(os.path.basename(source.name))
    origins = {number: line.origin for number, line in enumerate(lines, 1)}
    spec = read_spec(Source(source.name, _aligned(lines), origins), findings)
    spec.default_rule = file.separator if file.echoes else None
    return spec


class _SpecWriter:
    def __init__(self, file: FlexFile, is_bytes: bool) -> None:
        self.findings = Findings()
        self._file = file
        self._is_bytes = is_bytes
        self._patterns = PatternWriter(file.definitions, file.caseless, is_bytes)
        self._modes = {name: name.replace("-", "_") for name in file.is_inclusive}
        self._rules: list[tuple[list[str], _Line]] = []  # Each line, with its start conditions.
        self._ended: set[str] = set()  # The conditions that have an <<EOF>> rule.
        self._holds_state = False  # Whether some action pushes, or keeps text.
        action = None
        shared = []
        for rule in reversed(file.rules):
            if not re.match(r"\|\s*(/[*/]|$)", rule.action.text):
                action = rule.action
            elif action is None:
                raise fail("flex-syntax", rule.action, problem="no rule follows this `|`")
            shared.append(rule._replace(action=action))
        for rule in reversed(shared):
            with self.findings.collecting():
                self._add(rule)
        for span in self._patterns.latin_1:
            problem = "these bytes are read as the Latin-1 characters with the same numbers"
            self.findings.add(diagnose("flex-differs", span, problem=problem))

    def _add(self, rule: FlexRule) -> None:
        inclusive = self._file.is_inclusive
        at_end = rule.pattern is None
        if at_end:
            conditions = rule.conditions or [name for name in inclusive if name not in self._ended]
            self._ended.update(conditions)
        else:
            conditions = rule.conditions or [name for name in inclusive if inclusive[name]]
        found = translate_action(rule.action.text, self._modes | {"0": INITIAL}, at_end)
        self._holds_state |= any(each.startswith(("push", "more")) for each in found.actions)
        pattern, piece = self._pattern(rule.pattern) if rule.pattern else ("<<EOF>>", Piece(""))
        if piece.nullable and (found.returned or found.actions):
            problem = "in flex this rule can also match no text; here it needs a character"
            self.findings.add(diagnose("flex-differs", rule.span, problem=problem))
        lines = [self._rule(rule.span, pattern, piece, found)]
        if found.doubts or found.has_more:
            title = "Not translated in full:" if found.doubts else "In C:"
            lines[:0] = [_Line(rule.span, body=note) for note in _as_comment(title, rule.action)]
        if found.doubts:
            outcome = (
                "is skipped" if lines[-1].name == "SKIP" else f"gives `{lines[-1].name or pattern}`"
            )
            reason = ", ".join(found.doubts[:6])
            self.findings.add(diagnose("flex-action", rule.span, reason=reason, outcome=outcome))
        self._rules += [(conditions, line) for line in lines if conditions]

    def _pattern(self, parsed: ParsedPattern) -> tuple[str, Piece]:
        """The pattern as the spec writes it, and what is known of its matches."""
        head = self._patterns.write(parsed, parsed.head)
        tail = r"\n" if parsed.at_line_end else ""
        if parsed.tail is not None:
            tail = self._patterns.write(parsed, parsed.tail).regex
        before, after = "^" * parsed.at_line_start, f"(?={tail})" * bool(tail)
        if head.nullable:
            core = f'({self._written(head)} - "")'
            return " ".join(filter(None, [before, core, after and f"/{after}/"])), Piece(
                "", nullable=True
            )
        if before or after:
            return f"/{before}{head.within(SEQUENCE)}{after}/", Piece("")
        return self._written(head), head

    def _written(self, piece: Piece) -> str:
        if re.fullmatch(r"\{\w+\}", piece.regex):
            return piece.regex[1:-1]
        return f"/{piece.regex}/" if piece.text is None else self._quoted(piece.text)

    def _quoted(self, text: str) -> str:
        quoted = '"' + "".join(escape(char, '"\\') for char in text) + '"'
        return quoted.encode("ascii", "backslashreplace").decode() if self._is_bytes else quoted

    def _rule(self, span: Span, pattern: str, piece: Piece, found: Translation) -> _Line:
        actions, kind, name = list(found.actions), found.returned, f"RULE_{span.line}"
        chars = piece.chars if piece.chars and len(piece.chars) <= _MOST_LITERALS else None
        own = (
            [chr(point) for low, high in chars.ranges for point in range(low, high + 1)]
            if chars
            else []
        )
        if self._file.caseless and any(map(str.isalpha, own)):
            own = []
        if (
            kind == OWN_TEXT
            and piece.text
            and not (self._file.caseless and piece.text[0].isalpha())
        ):
            kind = piece.text[0]
        if own and (kind == OWN_TEXT or [kind] == own):
            return _Line(
                span, "", "%literals " + " ".join(map(self._quoted, own)), ", ".join(actions)
            )
        if kind == OWN_TEXT:
            first = "chr(token.text[0])" if self._is_bytes else "token.text[0]"
            actions.append(f"call(lambda token, scanner: token.replace(type={first}))")
        elif kind and kind.isascii() and kind.isidentifier():
            name = kind
        elif kind:
            actions.append(f"type({self._quoted(kind)})")
        elif "more" in actions:
            name, actions = "MORE", [each for each in actions if not each.startswith("value(")]
        elif not found.may_return:
            name, actions = "SKIP", ["skip", *(a for a in actions if not a.startswith("value("))]
        return _Line(span, name, pattern, ", ".join(actions))

    def lines(self, file_name: str) -> list[_Line]:
        file, patterns = self._file, self._patterns
        top = file.separator
        options = ["bytes"] * self._is_bytes + ["ignorecase"] * file.caseless
        options += ["ascii"] * patterns.ignores_case
        texts = [f"# Imported from the flex file {printable(file_name)}."]
        texts += [
            "# flex echoes text that no rule matches. Here such text is an error."
        ] * file.echoes
        texts += ["", f"%option {' '.join(options)}"] * bool(options) + [""] * bool(patterns.used)
        lines = [_Line(top, body=text) for text in texts]
        for name, span in file.definitions.items():
            if name in patterns.used:
                own_name, piece = patterns.used[name]
                lines.append(_Line(span, f"%define {own_name}", self._written(piece)))

        rules = self._rules + self._implied_rules()
        # A mode exists once a block names it, which `*` does not do.
        named = {
            INITIAL,
            *(name for each, _ in rules if len(each) < len(self._modes) for name in each),
        }
        for conditions, group in groupby(rules, key=lambda rule: rule[0]):
            block = [line for _, line in group]
            lines.append(_Line(top))
            if conditions == [INITIAL]:
                lines += block
                continue
            is_all = len(conditions) == len(self._modes) and named.issuperset(conditions)
            names = "*" if is_all else ", ".join(self._modes[name] for name in conditions)
            lines.append(_Line(block[0].origin, body=f"%mode {names} {{"))
            lines += [
                line._replace(name=f"    {line.name}")
                if line.name
                else line._replace(body=f"    {line.body}")
                for line in block
            ]
            lines.append(_Line(top, body="}"))
        return lines

    def _implied_rules(self) -> list[tuple[list[str], _Line]]:
        """What flex does unasked, and a spec does not."""
        top = self._file.separator
        served = {INITIAL, *(name for conditions, _ in self._rules for name in conditions)}
        no_match = _Line(top, "UNMATCHED", "/(?s:.)/", 'error("no rule matches")')
        implied = [([name], no_match) for name in self._modes if name not in served]
        if self._holds_state and (open_ended := [n for n in self._modes if n not in self._ended]):
            note = "# flex lets the input end anywhere. Without this rule, that can be an error."
            implied += [
                (open_ended, _Line(top, body=note)),
                (open_ended, _Line(top, "SKIP", "<<EOF>>", "skip")),
            ]
        return implied


def _as_comment(title: str, code: Span) -> list[str]:
    first, _, rest = code.text.expandtabs(4).strip().partition("\n")
    if not rest:
        return [printable(f"# {title} {first}")]
    lines = [first, *textwrap.dedent(rest).split("\n")]
    return [f"# {title}", *(printable(f"#   {line}".rstrip()) for line in lines)]


def _aligned(lines: list[_Line]) -> str:
    """Line up the signs of each run of lines."""
    texts = []
    for _, run in groupby(lines, key=lambda line: bool(line.name or line.body)):
        block = list(run)
        width = max((len(line.name) for line in block if len(line.name) < 30), default=0)
        starts = [
            f"{line.name:<{width}} = {line.body}" if line.name else line.body for line in block
        ]
        fitting = [len(s) for s, line in zip(starts, block, strict=True) if line.actions]
        width = max((length for length in fitting if length <= _WIDEST_ALIGNED), default=0)
        for start, line in zip(starts, block, strict=True):
            texts.append(f"{start:<{width}} -> {line.actions}" if line.actions else start)
    return "\n".join(texts) + "\n"
