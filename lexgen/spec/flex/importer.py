"""A flex file, written out as a spec whose lines remember where they came from."""

from __future__ import annotations

import os
import re
from itertools import groupby

from lexgen.diagnostics import Findings, Source, diagnose, fail
from lexgen.diagnostics.render import printable
from lexgen.spec.checker import read_spec
from lexgen.spec.flex.actions import ActionReader
from lexgen.spec.flex.bookkeeping import CFile
from lexgen.spec.flex.conversions import HELPERS
from lexgen.spec.flex.lines import Line, aligned
from lexgen.spec.flex.patterns import NeedsBytes, PatternWriter
from lexgen.spec.flex.rules import RuleWriter
from lexgen.spec.flex.sections import FlexFile, FlexRule, read_sections
from lexgen.spec.model import INITIAL, Spec


def read_flex(source: Source) -> Spec:
    findings = Findings()
    file, code = read_sections(source, findings), CFile(source.text)
    findings.raise_errors()
    for hook in filter(code.steers, ("YY_USER_INIT", "YY_USER_ACTION")):
        start = source.text.index(hook)
        problem = f"`{hook}` steers the scanner, and is not translated"
        findings.add(
            diagnose("flex-differs", source.span(start, start + len(hook)), problem=problem)
        )
    try:
        writer = _SpecWriter(file, code, is_bytes=False)
    except NeedsBytes as reason:
        problem = "this class picks out bytes of UTF-8, so the scanner reads bytes, not text"
        findings.add(diagnose("flex-differs", reason.args[0], problem=problem))
        writer = _SpecWriter(file, code, is_bytes=True)
    findings.add(*writer.findings.diagnostics)
    findings.raise_errors()
    lines = [*writer.head(os.path.basename(source.name)), *writer.rules(), *writer.helpers()]
    origins = {number: line.origin for number, line in enumerate(lines, 1)}
    spec = read_spec(Source(source.name, aligned(lines), origins), findings)
    spec.default_rule = file.separator if file.echoes else None
    return spec


def _with_shared_actions(rules: list[FlexRule]) -> list[FlexRule]:
    """The action `|` stands for the next rule's."""
    shared: list[FlexRule] = []
    for rule in reversed(rules):
        if not re.match(r"\|\s*(/[*/]|$)", rule.action.text):
            shared.append(rule)
        elif shared:
            shared.append(rule._replace(action=shared[-1].action))
        else:
            raise fail("flex-syntax", rule.action, problem="no rule follows this `|`")
    return shared[::-1]


class _SpecWriter:
    def __init__(self, file: FlexFile, code: CFile, is_bytes: bool) -> None:
        self.findings = Findings()
        self._file = file
        self._top = file.separator  # The origin of lines that have none of their own.
        self._patterns = PatternWriter(file.definitions, file.caseless, is_bytes)
        self._modes = {name: name.replace("-", "_") for name in file.is_inclusive}
        self._rules: list[tuple[list[str], Line]] = []  # Each line, with its start conditions.
        self._open_ended = list(self._modes)  # The conditions that have no <<EOF>> rule.

        actions = ActionReader(code, self._modes | {"0": INITIAL})
        writer = RuleWriter(self._patterns, actions, self.findings)
        for rule in _with_shared_actions(file.rules):
            conditions = rule.conditions or [name for name, on in file.is_inclusive.items() if on]
            if rule.pattern is None:
                conditions = rule.conditions or self._open_ended
                self._open_ended = [name for name in self._open_ended if name not in conditions]
            with self.findings.collecting():
                self._rules += [(conditions, line) for line in writer.lines(rule) if conditions]
        for span in self._patterns.latin_1:
            problem = "these bytes are read as the Latin-1 characters with the same numbers"
            self.findings.add(diagnose("flex-differs", span, problem=problem))

    def head(self, file_name: str) -> list[Line]:
        file, patterns = self._file, self._patterns
        wanted = {
            "bytes": patterns.is_bytes,
            "ignorecase": file.caseless,
            "ascii": patterns.ignores_case,
        }
        texts = [f"# Imported from the flex file {printable(file_name)}."]
        if file.echoes:
            texts.append("# flex echoes text that no rule matches. Here such text is an error.")
        if options := [option for option, is_wanted in wanted.items() if is_wanted]:
            texts += ["", f"%option {' '.join(options)}"]
        lines = [Line(self._top, text) for text in texts + [""] * bool(patterns.used)]
        for name, span in file.definitions.items():
            if name in patterns.used:
                own_name, piece = patterns.used[name]
                lines.append(Line(span, patterns.in_spec(piece), f"%define {own_name}"))
        return lines

    def rules(self) -> list[Line]:
        """A block for each run of rules that have the same start conditions."""
        rules, count, lines = self._rules + self._implied_rules(), len(self._modes), []
        # A mode exists once a block names it, which `*` does not do.
        named = {INITIAL, *(name for each, _ in rules if len(each) < count for name in each)}
        for conditions, group in groupby(rules, key=lambda rule: rule[0]):
            block = [line for _, line in group]
            if conditions != [INITIAL]:
                is_all = len(conditions) == count == len(named)
                names = "*" if is_all else ", ".join(self._modes[name] for name in conditions)
                opener = Line(block[0].origin, f"%mode {names} {{")
                block = [opener, *map(Line.indented, block), Line(self._top, "}")]
            lines += [Line(self._top), *block]
        return lines

    def _implied_rules(self) -> list[tuple[list[str], Line]]:
        """What flex does unasked, and a spec does not."""
        served = {INITIAL, *(name for conditions, _ in self._rules for name in conditions)}
        no_match = Line(self._top, "/(?s:.)/", "UNMATCHED", 'error("no rule matches")')
        implied = [([name], no_match) for name in self._modes if name not in served]
        if self._open_ended and self._uses(r"\bpush\(|\bmore\b"):
            note = "# flex lets the input end anywhere. Without this rule, that can be an error."
            ending = [Line(self._top, note), Line(self._top, "<<EOF>>", "SKIP", "skip")]
            implied += [(self._open_ended, line) for line in ending]
        return implied

    def helpers(self) -> list[Line]:
        needed = [code for name, code in HELPERS.items() if self._uses(rf"\b{name}\b")]
        text = "\n%{\n" + "\n\n\n".join(["import re", *needed]) + "\n%}"
        return [Line(self._top, line) for line in text.split("\n")] if needed else []

    def _uses(self, pattern: str) -> bool:
        return any(re.search(pattern, line.actions) for _, line in self._rules)
