"""A flex file, written out as a spec whose lines remember where they came from."""

from __future__ import annotations

import ast
import os
import re
import textwrap
from itertools import groupby

from lexgen.diagnostics import Findings, Source, Span, diagnose, fail
from lexgen.diagnostics.messages.flex import ASSUMED, NO_RULE_MATCHES
from lexgen.diagnostics.render import printable
from lexgen.importers.c.markers import FINISHED_MODE, INPUT_MODE, reads_input
from lexgen.importers.flex.actions import translate_actions
from lexgen.importers.flex.helpers import Helpers
from lexgen.importers.flex.lines import Line, aligned
from lexgen.importers.flex.patterns import NeedsBytes, PatternWriter, Piece
from lexgen.importers.flex.rules import END_OF_INPUT, Pattern, RuleWriter
from lexgen.importers.flex.sections import FlexFile, FlexRule, read_sections
from lexgen.importers.flex.spec_actions import SpecActions, as_spec_actions, complete
from lexgen.importers.flex.state import add_state_omissions, state_warnings
from lexgen.readers.syntax import INITIAL

_ANY_CHARACTER = Pattern("/(?s:.)/", Piece(""))
_OWN_ENDING = re.compile(r"(?m)^[ \t]*#[ \t]*define[ \t]+(yyterminate\(\))(?!.*(END|EOF))")
_NO_MATCH = f'error("{NO_RULE_MATCHES}")'


def translate_flex(source: Source, findings: Findings) -> tuple[Source, Span | None]:
    """The spec, and the place to warn at if flex would echo unmatched text."""
    file = read_sections(source, findings)
    findings.raise_errors()
    try:
        writer = _SpecWriter(file, is_bytes=False)
    except NeedsBytes as reason:
        findings.add(diagnose("flex-differs/bytes", reason.args[0]))
        writer = _SpecWriter(file, is_bytes=True)
    findings.add(*writer.findings.diagnostics)
    findings.raise_errors()
    lines = [*writer.head(os.path.basename(source.name)), *writer.rules(), *writer.python()]
    origins = {number: line.origin for number, line in enumerate(lines, 1)}
    return Source(source.name, aligned(lines), origins), file.separator if file.echoes else None


def _with_shared_actions(rules: list[FlexRule]) -> list[FlexRule]:
    """The action `|` stands for the next rule's."""
    shared: list[FlexRule] = []
    for rule in reversed(rules):
        if not re.match(r"\|\s*(/[*/]|$)", rule.action.text):
            shared.append(rule)
        elif shared:
            shared.append(rule._replace(action=shared[-1].action))
        else:
            raise fail("flex-syntax/last-bar", rule.action)
    return shared[::-1]


def _own_ending(file: FlexFile) -> list[FlexRule]:
    """Where there is no <<EOF>> rule, flex calls `yyterminate`, which the file may define.

    A parser's END or EOF is 0, which is no token.
    """
    found = ((code, _OWN_ENDING.search(code.text)) for code in file.code[:-1])
    places = [code.part(*match.span(1)) for code, match in found if match]
    return [FlexRule(place, [], None, place) for place in places[:1]]


class _SpecWriter:
    def __init__(self, file: FlexFile, is_bytes: bool) -> None:
        self.findings = Findings()
        self._file = file
        self._top = file.separator  # The origin of lines that have none of their own.
        self._patterns = PatternWriter(file.definitions, file.caseless, is_bytes)
        self._writer = RuleWriter(self._patterns, self.findings)
        self._modes = {name: name.replace("-", "_") for name in file.is_inclusive}
        self._rules: list[tuple[list[str], Line]] = []  # Each line, with its start conditions.
        self._without_end_rule = list(self._modes)

        rules = self._read_patterns()
        facts = [(rule, self._writer.facts(p, INITIAL in modes)) for rule, modes, p in rules]
        actions = translate_actions(file, facts, self._modes, is_bytes)
        self._assumed = list(actions.program.assumed)
        complete(actions)
        add_state_omissions(actions)
        self.findings.add(*actions.warnings, *state_warnings(actions))
        ending = [action for action in actions.all if action.facts.at_end]
        helpers = Helpers(actions, {self._modes[m]: a for a in ending for m in a.rule.conditions})
        for (_, modes, pattern), action in zip(rules, actions.all, strict=False):
            lines = self._writer.lines(pattern, action, as_spec_actions(action, helpers))
            self._rules += [(modes, line) for line in lines]
        self._has_default_rule = len(actions.all) > len(rules)
        self._has_own_echo = actions.has_own_echo
        for action in actions.all[len(rules) :]:
            is_error = isinstance(action.body[0], ast.Raise)
            call = _NO_MATCH if is_error else f"call({helpers.add(action, action.body, None)})"
            line = Line(self._top, _ANY_CHARACTER.text, "UNMATCHED", call)
            self._rules.append((list(self._modes), line))
            if action.omitted.omissions:
                self._writer.untranslated.append((action, "UNMATCHED"))
        self._writer.warn()
        if any(reads_input(action.body) for action in actions.all):
            kind = helpers.type_after_input()
            self._add(INPUT_MODE, _ANY_CHARACTER, SpecActions(kind, last="call(next_input)"))
            self._add(INPUT_MODE, END_OF_INPUT, SpecActions(kind, last="call(no_more_input)"))
        self._code = helpers.code("\n".join(line.actions for _, line in self._rules))
        self._types = helpers.types()
        if self._uses(FINISHED_MODE):
            self._add(FINISHED_MODE, Pattern("/(?s:.)+/", Piece("")), SpecActions())
            self._add(FINISHED_MODE, END_OF_INPUT, SpecActions())

    def _read_patterns(self) -> list[tuple[FlexRule, list[str], Pattern]]:
        """Each rule that can run, with the start conditions in which it does."""
        inclusive = [name for name, is_inclusive in self._file.is_inclusive.items() if is_inclusive]
        found = []
        for rule in [*_with_shared_actions(self._file.rules), *_own_ending(self._file)]:
            if rule.pattern:
                with self.findings.collecting():
                    pattern = self._writer.pattern(rule.pattern)
                    found.append((rule, rule.conditions or inclusive, pattern))
            elif modes := rule.conditions or self._without_end_rule:
                self._without_end_rule = [m for m in self._without_end_rule if m not in modes]
                found.append((rule._replace(conditions=modes), modes, END_OF_INPUT))
        for span in self._patterns.latin_1:
            self.findings.add(diagnose("flex-differs/latin-1", span))
        return found

    def _add(self, mode: str, pattern: Pattern, actions: SpecActions) -> None:
        """Add a rule to a mode that the flex file does not have."""
        self._rules.append(([mode], self._writer.line(self._top, pattern, actions)))

    def head(self, file_name: str) -> list[Line]:
        file, patterns = self._file, self._patterns
        wanted = {
            "bytes": patterns.is_bytes,
            "ignorecase": file.caseless,
            "ascii": patterns.ignores_case,
        }
        texts = [f"# Imported from the flex file {printable(file_name)}."]
        if file.echoes and not self._has_own_echo:
            texts.append("# flex echoes text that no rule matches. Here such text is an error.")
        if self._assumed:
            note = ASSUMED.format(names=", ".join(self._assumed))
            texts += textwrap.wrap(note, 98, initial_indent="# ", subsequent_indent="# ")
        texts += ["", r'%line_ends "\n"']
        if options := [option for option, is_wanted in wanted.items() if is_wanted]:
            texts.append(f"%option {' '.join(options)}")
        if self._has_default_rule:
            texts.append("%allow never-wins UNMATCHED")
        definitions = self._definitions()
        return [*(Line(self._top, text) for text in texts + [""] * bool(definitions)), *definitions]

    def _definitions(self) -> list[Line]:
        """Those that the spec's rules use. `%literals` may have replaced a use."""
        patterns = self._patterns
        needed = set(
            re.findall(r"\w+", " ".join(line.body for _, line in self._rules if line.name))
        )
        lines = {}
        for name, (own_name, piece) in reversed(patterns.used.items()):
            if own_name in needed:
                needed.update(re.findall(r"\w+", piece.regex))
                span = self._file.definitions[name]
                lines[name] = Line(span, patterns.in_spec(piece), f"%define {own_name}")
        return [lines[name] for name in self._file.definitions if name in lines]

    def rules(self) -> list[Line]:
        """A block for each run of rules that have the same start conditions."""
        rules, count, lines = self._rules + self._implied_rules(), len(self._modes), []
        # A mode exists once a block names it, which `*` does not do.
        named = {INITIAL, *(name for each, _ in rules if len(each) < count for name in each)}
        has_own_modes = any(each[0] not in self._modes for each, _ in rules)
        for conditions, group in groupby(rules, key=lambda rule: rule[0]):
            block = [line for _, line in group]
            if conditions != [INITIAL]:
                is_all = named == {*conditions} and len(conditions) == count and not has_own_modes
                names = (
                    "*" if is_all else ", ".join(self._modes.get(name, name) for name in conditions)
                )
                opener = Line(block[0].origin, f"%mode {names} {{")
                block = [opener, *map(Line.indented, block), Line(self._top, "}")]
            lines += [Line(self._top), *block]
        return lines

    def _implied_rules(self) -> list[tuple[list[str], Line]]:
        """Rules for what flex does by default."""
        served = {INITIAL, *(name for conditions, _ in self._rules for name in conditions)}
        no_match = Line(self._top, _ANY_CHARACTER.text, "UNMATCHED", _NO_MATCH)
        implied = [([name], no_match) for name in self._modes if name not in served]
        if self._without_end_rule and self._uses(r"\bpush\((?!'YY_INPUT)|\bmore\b"):
            note = "# flex lets the input end anywhere. Without this rule, that can be an error."
            ending = [Line(self._top, note), Line(self._top, "<<EOF>>", "SKIP", "skip")]
            implied += [(self._without_end_rule, line) for line in ending]
        return implied

    def python(self) -> list[Line]:
        """The helpers, and the types that only they give."""
        named = {line.name for _, line in self._rules}
        types = [kind for kind in self._types if kind not in named]
        words = (t if t.isascii() and t.isidentifier() else self._patterns.quoted(t) for t in types)
        text = f"\n%tokens {' '.join(words)}\n" * bool(types) + f"\n%{{\n{self._code}\n%}}"
        return [Line(self._top, line) for line in text.split("\n")] if self._code else []

    def _uses(self, pattern: str) -> bool:
        texts = [self._code, *(line.actions for _, line in self._rules)]
        return any(re.search(pattern, text) for text in texts)
