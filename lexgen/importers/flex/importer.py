"""A flex file, written out as a spec."""

from __future__ import annotations

import ast
import os
import re
import textwrap

from lexgen.diagnostics import Findings, Source, Span, diagnose
from lexgen.diagnostics.messages.flex import ASSUMED, NO_RULE_MATCHES
from lexgen.diagnostics.render import printable
from lexgen.importers.c.markers import FINISHED_MODE, INPUT_MODE, reads_input
from lexgen.importers.flex.actions import translate_actions
from lexgen.importers.flex.lines import Line
from lexgen.importers.flex.patterns import NeedsBytes, Piece
from lexgen.importers.flex.python_block import Helpers
from lexgen.importers.flex.rules import END_OF_INPUT, Pattern
from lexgen.importers.flex.sections import FlexFile, read_sections
from lexgen.importers.flex.spec_actions import SpecActions, as_spec_actions, complete
from lexgen.importers.flex.spec_text import ANY_CHARACTER, SpecText
from lexgen.importers.flex.state import add_state_omissions, state_warnings
from lexgen.readers.syntax import INITIAL

_NO_MATCH = f'error("{NO_RULE_MATCHES}")'


def translate_flex(source: Source, findings: Findings) -> tuple[Source, Span | None]:
    """The spec, and the place to warn at if flex would echo unmatched text."""
    file = read_sections(source, findings)
    findings.raise_errors()
    try:
        text = SpecText(file, is_bytes=False)
    except NeedsBytes as reason:
        findings.add(diagnose("flex-differs/bytes", reason.args[0]))
        text = SpecText(file, is_bytes=True)
    writer = _SpecWriter(file, text)
    findings.add(*text.findings.diagnostics)
    findings.raise_errors()
    return writer.source(), file.separator if file.echoes else None


class _SpecWriter:
    def __init__(self, file: FlexFile, text: SpecText) -> None:
        self._file, self._text = file, text
        self._top = file.separator
        rules, modes, writer = text.flex_rules, text.modes, text.writer
        actions = translate_actions(file, text.facts(), modes, text.patterns.is_bytes)
        self._assumed = list(actions.program.assumed)
        complete(actions)
        add_state_omissions(actions)
        text.findings.add(*actions.warnings, *state_warnings(actions))
        ending = [action for action in actions.all if action.facts.at_end]
        helpers = Helpers(actions, {modes[m]: a for a in ending for m in a.rule.conditions})
        for (_, conditions, pattern), action in zip(rules, actions.all, strict=False):
            lines = writer.lines(pattern, action, as_spec_actions(action, helpers))
            text.lines += [(conditions, line) for line in lines]
        self._has_default_rule = len(actions.all) > len(rules)
        self._has_own_echo = actions.has_own_echo
        for action in actions.all[len(rules) :]:
            is_error = isinstance(action.body[0], ast.Raise)
            call = _NO_MATCH if is_error else f"call({helpers.add(action, action.body, None)})"
            text.lines.append((list(modes), Line(self._top, ANY_CHARACTER.text, "UNMATCHED", call)))
            if action.omitted.omissions:
                writer.untranslated.append((action, "UNMATCHED"))
        writer.warn()
        if any(reads_input(action.body) for action in actions.all):
            kind = helpers.type_after_input()
            self._add(INPUT_MODE, ANY_CHARACTER, SpecActions(kind, last="call(next_input)"))
            self._add(INPUT_MODE, END_OF_INPUT, SpecActions(kind, last="call(no_more_input)"))
        self._code = helpers.code("\n".join(line.actions for _, line in text.lines))
        self._types = helpers.types()
        if self._uses(FINISHED_MODE):
            self._add(FINISHED_MODE, Pattern("/(?s:.)+/", Piece("")), SpecActions())
            self._add(FINISHED_MODE, END_OF_INPUT, SpecActions())

    def _add(self, mode: str, pattern: Pattern, actions: SpecActions) -> None:
        """Add a rule to a mode that the flex file does not have."""
        self._text.lines.append(([mode], self._text.writer.line(self._top, pattern, actions)))

    def source(self) -> Source:
        file_name = os.path.basename(self._top.source.name)
        notes = [f"# Imported from the flex file {printable(file_name)}."]
        if self._file.echoes and not self._has_own_echo:
            notes.append("# flex echoes text that no rule matches. Here such text is an error.")
        if self._assumed:
            note = ASSUMED.format(names=", ".join(self._assumed))
            notes += textwrap.wrap(note, 98, initial_indent="# ", subsequent_indent="# ")
        directives = ["%allow never-wins UNMATCHED"] if self._has_default_rule else []
        python = self._python()
        self._text.lines += self._implied_rules()
        return self._text.source(notes, directives, python)

    def _implied_rules(self) -> list[tuple[list[str], Line]]:
        """Rules for what flex does by default."""
        text = self._text
        served = {INITIAL, *(name for conditions, _ in text.lines for name in conditions)}
        no_match = Line(self._top, ANY_CHARACTER.text, "UNMATCHED", _NO_MATCH)
        implied = [([name], no_match) for name in text.modes if name not in served]
        if text.without_end_rule and self._uses(r"\bpush\((?!'YY_INPUT)|\bmore\b"):
            note = "# flex lets the input end anywhere. Without this rule, that can be an error."
            ending = [Line(self._top, note), Line(self._top, "<<EOF>>", "SKIP", "skip")]
            implied += [(text.without_end_rule, line) for line in ending]
        return implied

    def _python(self) -> list[str]:
        """The helpers, and the types that only they give."""
        named, quoted = {line.name for _, line in self._text.lines}, self._text.patterns.quoted
        types = [kind for kind in self._types if kind not in named]
        words = (t if t.isascii() and t.isidentifier() else quoted(t) for t in types)
        tokens = f"\n%tokens {' '.join(words)}\n" if types else ""
        return f"{tokens}\n%{{\n{self._code}\n%}}".split("\n") if self._code else []

    def _uses(self, pattern: str) -> bool:
        texts = [self._code, *(line.actions for _, line in self._text.lines)]
        return any(re.search(pattern, text) for text in texts)
