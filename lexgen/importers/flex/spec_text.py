"""A flex file's patterns and start conditions, laid out as a spec. The caller adds the actions."""

from __future__ import annotations

import re
from itertools import groupby

from lexgen.diagnostics import Findings, Source, diagnose, fail
from lexgen.importers.c.translation_unit import RuleFacts
from lexgen.importers.flex.lines import Line, aligned
from lexgen.importers.flex.patterns import PatternWriter, Piece
from lexgen.importers.flex.rules import END_OF_INPUT, Pattern, RuleWriter
from lexgen.importers.flex.sections import FlexFile, FlexRule
from lexgen.readers.syntax import INITIAL

ANY_CHARACTER = Pattern("/(?s:.)/", Piece(""))
_OWN_ENDING = re.compile(r"(?m)^[ \t]*#[ \t]*define[ \t]+(yyterminate\(\))(?!.*(END|EOF))")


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
    """An <<EOF>> rule for the file's own `yyterminate`, which flex calls where there is no other.

    A definition that mentions END or EOF gets none, since that is the parser's 0, and no token.
    """
    found = ((code, _OWN_ENDING.search(code.text)) for code in file.code[:-1])
    places = [code.part(*match.span(1)) for code, match in found if match]
    return [FlexRule(place, [], None, place) for place in places[:1]]


class SpecText:
    def __init__(self, file: FlexFile, is_bytes: bool) -> None:
        """Raises NeedsBytes if the patterns cannot be read as characters."""
        self.findings = Findings()
        self._file = file
        self._top = file.separator  # The origin of lines that have none of their own.
        self.patterns = PatternWriter(file.definitions, file.caseless, is_bytes)
        self.writer = RuleWriter(self.patterns, self.findings)
        self.modes = {name: name.replace("-", "_") for name in file.is_inclusive}
        self.without_end_rule = list(self.modes)
        self.flex_rules = self._read_patterns()
        self.lines: list[tuple[list[str], Line]] = []  # Each with its start conditions.

    def _read_patterns(self) -> list[tuple[FlexRule, list[str], Pattern]]:
        """Each rule that can run, with the start conditions in which it does."""
        inclusive = [name for name, is_inclusive in self._file.is_inclusive.items() if is_inclusive]
        found = []
        for rule in [*_with_shared_actions(self._file.rules), *_own_ending(self._file)]:
            if rule.pattern:
                with self.findings.collecting():
                    pattern = self.writer.pattern(rule.pattern)
                    found.append((rule, rule.conditions or inclusive, pattern))
            elif modes := rule.conditions or self.without_end_rule:
                self.without_end_rule = [m for m in self.without_end_rule if m not in modes]
                found.append((rule._replace(conditions=modes), modes, END_OF_INPUT))
        for span in self.patterns.latin_1:
            self.findings.add(diagnose("flex-differs/latin-1", span))
        return found

    def facts(self) -> list[tuple[FlexRule, RuleFacts]]:
        rules = self.flex_rules
        return [(rule, self.writer.facts(each, INITIAL in modes)) for rule, modes, each in rules]

    def source(self, notes: list[str], directives: list[str], python: list[str]) -> Source:
        """The spec's text. Each line remembers its origin in the flex file."""
        wanted = {
            "bytes": self.patterns.is_bytes,
            "ignorecase": self._file.caseless,
            "ascii": self.patterns.ignores_case,
        }
        texts = [*notes, "", r'%line_ends "\n"']
        if options := [option for option, is_wanted in wanted.items() if is_wanted]:
            texts.append(f"%option {' '.join(options)}")
        definitions = self._definitions()
        texts += [*directives, ""] if definitions else directives
        lines = [*(Line(self._top, text) for text in texts), *definitions, *self._blocks()]
        lines += (Line(self._top, text) for text in python)
        origins = {number: line.origin for number, line in enumerate(lines, 1)}
        return Source(self._top.source.name, aligned(lines), origins)

    def _definitions(self) -> list[Line]:
        """The definitions that the spec's rules use. `%literals` may have replaced a use."""
        patterns = self.patterns
        needed = set(re.findall(r"\w+", " ".join(line.body for _, line in self.lines if line.name)))
        lines = {}
        for name, (own_name, piece) in reversed(patterns.used.items()):
            if own_name in needed:
                needed.update(re.findall(r"\w+", piece.regex))
                span = self._file.definitions[name]
                lines[name] = Line(span, patterns.in_spec(piece), f"%define {own_name}")
        return [lines[name] for name in self._file.definitions if name in lines]

    def _blocks(self) -> list[Line]:
        """A block for each run of rules that have the same start conditions."""
        rules, count, lines = self.lines, len(self.modes), []
        # A mode exists once a block names it, which `*` does not do.
        named = {INITIAL, *(name for each, _ in rules if len(each) < count for name in each)}
        has_own_modes = any(each[0] not in self.modes for each, _ in rules)
        for conditions, group in groupby(rules, key=lambda rule: rule[0]):
            block = [line for _, line in group]
            if conditions != [INITIAL]:
                is_all = named == {*conditions} and len(conditions) == count and not has_own_modes
                names = (
                    "*" if is_all else ", ".join(self.modes.get(name, name) for name in conditions)
                )
                opener = Line(block[0].origin, f"%mode {names} {{")
                block = [opener, *map(Line.indented, block), Line(self._top, "}")]
            lines += [Line(self._top), *block]
        return lines
