"""A spec's statements, checked against each other and gathered into a Spec."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TypeVar

from lexgen.diagnostics import Findings, Source, diagnose, fail
from lexgen.limits import MAX_RULES
from lexgen.spec import directives, syntax
from lexgen.spec.actions import read_actions
from lexgen.spec.anchors import split_branches
from lexgen.spec.lowering import Lowering, check_size
from lexgen.spec.model import INITIAL, Rule, Spec
from lexgen.spec.python_code import read_block
from lexgen.spec.reader import read_statements

_Kind = TypeVar("_Kind", bound=syntax.Statement)


def read_spec(source: Source, findings: Findings) -> Spec:
    """Raises SpecError with every error of the spec."""
    checker = _Checker(source, findings)
    checker.check()
    spec = checker.spec
    findings.diagnostics = [found for found in findings.diagnostics if not spec.allows(found)]
    findings.raise_errors()
    spec.warnings = findings.diagnostics
    return spec


class _Checker:
    def __init__(self, source: Source, findings: Findings) -> None:
        self.spec = Spec(source, modes={INITIAL: source.span(0, 0)})
        self._findings = findings
        self._statements = read_statements(source, findings)
        self._size = 0

    def _all(self, kind: type[_Kind]) -> Iterator[_Kind]:
        return (statement for statement in self._statements if isinstance(statement, kind))

    def check(self) -> None:
        spec, findings = self.spec, self._findings
        rules = self._gather()
        if len(rules) > MAX_RULES:
            raise fail("spec-too-large", rules[MAX_RULES].span, limit=MAX_RULES, unit="rules")
        definitions = self._definitions()
        named: dict[str, list[syntax.Pattern | None]] = {}
        for rule in rules:
            named.setdefault(rule.name.text, []).append(rule.pattern)
        named |= {name: [definition.pattern] for name, definition in definitions.items()}

        lowering = Lowering(named, spec.options, findings)
        for rule in rules:
            with findings.collecting():
                self._add_rule(rule, lowering, rule.name.text in definitions)
            check_size(self._size, rule.span, "the spec, up to this rule,")
        spec.unicode_data = dict(sorted(lowering.unicode_data.items()))
        self._check_unused(definitions, lowering)

        for block in self._all(syntax.Code):
            with findings.collecting():
                spec.code.append(read_block(block.span))
        spec.tests = list(self._all(syntax.Test))
        if not findings.error_count:  # A rule with an error would be missed by what follows.
            self._check_modes()
            for directive in self._all(syntax.Directive):
                if handler := directives.AFTER_RULES.get(directive.name.text):
                    with findings.collecting():
                        handler(directive, spec)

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
                    if statement.name.text in ("%keywords", "%literals"):
                        rules += directives.listed_rules(statement)
                    elif handler := directives.BEFORE_RULES.get(statement.name.text):
                        handler(statement, self.spec)
        return rules

    def _definitions(self) -> dict[str, syntax.Definition]:
        found: dict[str, syntax.Definition] = {}
        for definition in self._all(syntax.Definition):
            word = definition.name
            if (first := found.setdefault(word.text, definition)) is not definition:
                twice = diagnose(
                    "duplicate-definition", word.span, name=word.text, related=first.name.span
                )
                self._findings.add(twice)
        return found

    def _add_rule(self, written: syntax.Rule, lowering: Lowering, is_shadowed: bool) -> None:
        name, pattern, all_modes = written.name.text, written.pattern, self.spec.modes
        if pattern is None:
            return
        modes = list(dict.fromkeys(word.text for word in written.modes)) or [INITIAL]
        actions = read_actions(name, written.actions, all_modes, self._findings)
        self._size += len(all_modes if "*" in modes else modes) // 2  # It is tried in each.
        rule = Rule(
            name,
            written.name.span,
            pattern.span,
            list(all_modes) if "*" in modes else modes,
            actions,
            [],
        )
        if isinstance(pattern, syntax.EndOfInput):
            rule.is_end = True
            if actions.more:
                raise fail("conflicting-actions", written.span, name="more", other="<<EOF>>")
        else:
            expr = lowering.lower(pattern, None if is_shadowed else name)
            self._size += expr.size
            rule.branches = split_branches(expr, pattern.span)
            if any((branch.head or branch.expr).nullable for branch in rule.branches):
                raise fail("empty-match", pattern.span, name=name)
        self.spec.rules.append(rule)

    def _check_unused(self, definitions: dict[str, syntax.Definition], lowering: Lowering) -> None:
        unused = [each for name, each in definitions.items() if name not in lowering.used]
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
        if not any(not rule.is_end for rule in spec.rules):
            self._findings.add(diagnose("no-rules", spec.source.span(0, 0), where="this spec"))
            return
        served = {mode for rule in spec.rules for mode in rule.modes}
        for mode, span in spec.modes.items():
            if mode not in served and mode != INITIAL:
                self._findings.add(diagnose("no-rules", span, where=f"the mode `{mode}`"))
