"""A spec's statements, checked against each other and gathered into a Spec."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from typing import TypeVar

from lexgen.diagnostics import Findings, Source, diagnose, fail
from lexgen.limits import MAX_RULES
from lexgen.readers import syntax
from lexgen.readers.includes import FileReader, expand_includes, read_included
from lexgen.readers.literals import check_size
from lexgen.readers.python_code import read_block
from lexgen.readers.syntax import INITIAL
from lexgen.regex.expr import one_of
from lexgen.regex.unicode_versions import Unicode
from lexgen.rules import directives
from lexgen.rules.actions import read_actions
from lexgen.rules.context import check_default_cycles, check_previous_types, check_rule
from lexgen.rules.foreign_patterns import foreign_patterns
from lexgen.rules.foreign_rules import foreign_rules
from lexgen.rules.inheritance import Heirs, find_heirs, inheriting
from lexgen.rules.lowering import Lowering
from lexgen.rules.model import Rule, Spec, Step
from lexgen.rules.patterns import check_pattern
from lexgen.rules.signatures import bad_arguments

_Kind = TypeVar("_Kind", bound=syntax.Statement)


def check_spec(
    source: Source,
    statements: list[syntax.Statement],
    findings: Findings,
    read_file: FileReader = read_included,
    unicode: Unicode | None = None,
) -> Spec:
    """Raises SpecError with every error of the spec, those already in `findings` too.

    `unicode` takes the place of Python's own, for a spec that has no `%unicode`.
    """
    statements, files = expand_includes(source, statements, findings, read_file)
    checker = _Checker(source, statements, findings)
    checker.spec.included_files = files
    checker.spec.unicode = unicode or checker.spec.unicode
    checker.check()
    spec = checker.spec
    findings.diagnostics = [found for found in findings.diagnostics if not spec.allows(found)]
    findings.raise_errors()
    spec.warnings = findings.diagnostics
    return spec


class _Checker:
    def __init__(
        self, source: Source, statements: list[syntax.Statement], findings: Findings
    ) -> None:
        self.spec = Spec(source, modes={INITIAL: source.span(0, 0)})
        self._findings = findings
        self._statements = statements
        self._size = 0
        self._heirs: Heirs = {}

    def _all(self, kind: type[_Kind]) -> Iterator[_Kind]:
        return (statement for statement in self._statements if isinstance(statement, kind))

    def check(self) -> None:
        spec, findings = self.spec, self._findings
        rules = self._gather()
        if len(rules) > MAX_RULES:
            raise fail("spec-too-large/rules", rules[MAX_RULES].span, limit=MAX_RULES)
        self._run(directives.AFTER_OPTIONS)
        with findings.collecting():
            self._heirs = find_heirs(self._all(syntax.ModeBlock), spec)
        spec.bases = set(self._heirs)
        for block in self._all(syntax.Code):
            with findings.collecting():
                spec.code.append(read_block(block.span))
        definitions = self._definitions()
        named: dict[str, list[syntax.Pattern | None]] = {}
        for rule in rules:
            named.setdefault(rule.name.text, []).append(rule.pattern)
        named |= {name: [definition.pattern] for name, definition in definitions.items()}

        lowering = Lowering(named, spec.options, findings, spec.line_ends, spec.unicode)
        for rule in rules:
            with findings.collecting():
                self._add_rule(rule, lowering, rule.name.text in definitions)
            check_size(self._size, rule.span, "pattern-too-large/spec")
        spec.unicode_data = dict(sorted(lowering.unicode_data.items()))
        self._check_unused(definitions, lowering)

        written: list[syntax.Rule | syntax.Definition] = [*rules, *definitions.values()]
        for each in written:
            if each.pattern:
                is_definition = isinstance(each, syntax.Definition)
                findings.add(*foreign_patterns(each.pattern, named, each.name.text, is_definition))
        spec.tests = list(self._all(syntax.Test))
        findings.add(*foreign_rules(written, spec.tests))
        if not findings.error_count:  # A rule dropped for an error would cause false ones here.
            self._check_modes()
            self._run(directives.AFTER_RULES)
            self._run(directives.AFTER_TYPES)
            check_previous_types(spec, findings)
            with findings.collecting():
                check_default_cycles(spec)

    def _run(self, handlers: Mapping[str, Callable[[syntax.Directive, Spec], None]]) -> None:
        seen = set()
        for directive in self._all(syntax.Directive):
            if handler := handlers.get(name := directive.name.text):
                with self._findings.collecting():
                    if name in seen and name in directives.ONLY_ONCE:
                        raise bad_arguments(name, directive.span)
                    seen.add(name)
                    handler(directive, self.spec)

    def _gather(self) -> list[syntax.Rule]:
        """Note the modes and options, which hold wherever they stand, and list the rules."""
        rules: list[syntax.Rule] = []
        for statement in self._statements:
            with self._findings.collecting():
                if isinstance(statement, syntax.Rule):
                    rules.append(statement)
                elif isinstance(statement, syntax.ModeBlock):
                    for word in statement.names:
                        if word.text != "*":
                            self.spec.modes.setdefault(word.text, word.span)
                elif isinstance(statement, syntax.Directive):
                    directives.check_known(statement)
                    if statement.name.text in syntax.RULE_LISTS:
                        rules += directives.listed_rules(statement)
                    elif handler := directives.BEFORE_RULES.get(statement.name.text):
                        handler(statement, self.spec)
        return rules

    def _definitions(self) -> dict[str, syntax.Definition]:
        found: dict[str, syntax.Definition] = {}
        for definition in sorted(self._all(syntax.Definition), key=lambda each: each.is_shipped):
            word = definition.name
            first = found.setdefault(word.text, definition)
            if first is not definition and not definition.is_shipped:
                twice = diagnose(
                    "duplicate-definition", word.span, name=word.text, related=first.name.span
                )
                self._findings.add(twice)
        return found

    def _add_rule(self, written: syntax.Rule, lowering: Lowering, has_definition: bool) -> None:
        name, pattern, all_modes = written.name.text, written.pattern, self.spec.modes
        if pattern is None:
            return
        modes = list(dict.fromkeys(word.text for word in written.modes)) or [INITIAL]
        modes = list(all_modes) if "*" in modes else modes
        inherited = inheriting(modes, self._heirs)
        modes = list(dict.fromkeys([*modes, *inherited]))
        errors = self._findings.error_count
        actions = read_actions(written, self.spec, self._findings)
        # A rule costs work in each of its modes, so they count toward the spec's size.
        self._size += len(modes) // 2
        rule = Rule(name, written.name.span, pattern.span, modes, actions, [], inherited=inherited)
        rule.is_end = isinstance(pattern, syntax.EndOfInput)
        rule.is_default = isinstance(pattern, syntax.Default)
        rule.is_other = isinstance(pattern, syntax.Other)
        if rule.is_other:
            actions.steps.insert(0, Step("other", (), ("extent",), pattern.span))
            expr = one_of(self.spec.universe)
        elif rule.reads_text:
            expr = lowering.lower(pattern, None if has_definition else name)
        if rule.reads_text:
            self._size += expr.size
            rule.branches, rule.groups = check_pattern(expr, pattern.span, self.spec.is_first_match)
            if any((branch.head or branch.expr).nullable for branch in rule.branches):
                raise fail("empty-match", pattern.span, name=name)
        if self._findings.error_count == errors or not rule.is_default:
            check_rule(rule)
        self.spec.rules.append(rule)

    def _check_unused(self, definitions: dict[str, syntax.Definition], lowering: Lowering) -> None:
        unused = [each for name, each in definitions.items() if name not in lowering.used]
        unused = [each for each in unused if not each.is_shipped]
        for definition in unused:
            word = definition.name
            if not self._findings.error_count:
                self._findings.add(diagnose("unused-definition", word.span, subject=word.text))
        for definition in unused:
            if definition.pattern and definition.name.text not in lowering.used:
                with self._findings.collecting():
                    lowering.lower(definition.pattern, definition.name.text)

    def _check_modes(self) -> None:
        spec = self.spec
        if not any(rule.reads_text for rule in spec.rules):
            self._findings.add(diagnose("no-rules", spec.source.span(0, 0)))
            return
        with_rules = {mode for rule in spec.rules for mode in rule.modes}
        for mode, span in spec.modes.items():
            if mode not in with_rules and mode != INITIAL:
                self._findings.add(diagnose("no-rules/mode", span, name=mode))
