"""A flex file as patterns and Python, for grading to run as flex would.

An imported spec is for people, so it leaves out what is printed and simplifies the rest. Here each
action stays whole. What is not translated stays as a marker, which stops a run that gets there.
"""

from __future__ import annotations

import ast
import copy
import re
from collections.abc import Iterator
from typing import NamedTuple

from lexgen.diagnostics import Findings, Source
from lexgen.importers.c import printing
from lexgen.importers.c.markers import (
    FUNCTION_PREFIX,
    Block,
    Omission,
    calls_of,
    functions_called,
    parsed,
    state_used,
)
from lexgen.importers.c.translation_unit import Target
from lexgen.importers.flex.actions import HOOKS, Action, Actions, translate_actions
from lexgen.importers.flex.lines import Line
from lexgen.importers.flex.patterns import NeedsBytes
from lexgen.importers.flex.rules import Pattern
from lexgen.importers.flex.sections import FlexFile, read_sections
from lexgen.importers.flex.spec_text import ANY_CHARACTER, SpecText
from lexgen.importers.flex.state import outside_changes

RESUMING_MODE = "YY_RESUMING"  # Its one rule takes any character.
_PRINTING = {"printf", "puts", "cout", "std::cout"}
_OWN_CHARACTER = "scanner.type_of(c_at(token.text, 0))"


class Routine(NamedTuple):
    body: Block
    line: int
    is_one_char: bool = False
    members: frozenset[str] = frozenset()  # The members of `yylval` that it sets.
    is_empty: bool = False  # The pattern matches only trailing context, so the text is empty.


class Runnable:
    """`patterns` is a spec with no actions, whose rule `R7` has the routine `rules[7]`.

    The last of `rules` is flex's default rule.
    """

    def __init__(self, source: Source, target: Target, prefers_bytes: bool) -> None:
        findings = Findings()
        file = read_sections(source, findings)
        findings.raise_errors()
        self.warnings = tuple(findings.diagnostics)  # About the file's text, and not its C.
        try:
            text = SpecText(file, prefers_bytes)
        except NeedsBytes:
            text = SpecText(file, is_bytes=True)
        text.findings.raise_errors()
        # An action always gets its text as a `str`. Without `number`, `atoi` wraps round as in C.
        facts = [(rule, each._replace(number="")) for rule, each in text.facts()]
        self._actions = actions = translate_actions(file, facts, text.modes, False, target)
        self.program = program = actions.program
        self.modes, self.counts_lines = list(text.modes.values()), file.counts_lines
        hooks = dict(zip(HOOKS, actions.all[-len(HOOKS) :], strict=True))
        self.hooks = {name: _routine(actions, action) for name, action in hooks.items()}
        self.endings = dict.fromkeys(self.modes, self.hooks.pop("default_ending"))
        self.rules: list[Routine] = []
        default = actions.all[len(facts)].rule, list(text.modes), ANY_CHARACTER
        for (_, modes, pattern), action in zip(
            [*text.flex_rules, default], actions.all, strict=False
        ):
            if action.facts.at_end:
                self.endings |= {text.modes[mode]: _routine(actions, action) for mode in modes}
                continue
            for written, routine in _variants(text, pattern, _routine(actions, action)):
                text.lines.append((modes, Line(action.rule.span, written, f"R{len(self.rules)}")))
                self.rules.append(routine)
        text.lines.append(([RESUMING_MODE], Line(file.separator, ANY_CHARACTER.text, "RESUME")))
        self.patterns = text.source([], [], [])
        code = self.with_functions([each for routine in self.routines() for each in routine.body])
        self.functions = [actions.functions[name] for name in functions_called(code)]
        used = set(state_used(code))
        for name, value in reversed(program.initial_values.items()):
            used.update(state_used(parsed(value)) if name in used else ())
        own = [name for name in program.initial_values if name in {*program.variables, "yylval"}]
        self.variables = {name: program.initial_values[name] for name in own if name in used}
        self.foreign = sorted(used - self.variables.keys())  # Another file defines them.
        self.reader = " ".join(actions.code.reader())
        self.doubt = next(_doubts(file, actions, findings), None)

    def routines(self) -> list[Routine]:
        return [*self.rules, *self.endings.values(), *self.hooks.values()]

    def with_functions(self, body: Block) -> Block:
        return self._actions.with_functions(body)

    def number_of(self, kind: str | int) -> int | None:
        """What `yylex` returns for a type. None for a constant from a header."""
        if isinstance(kind, int):
            return kind
        is_character = len(kind) == 1 and kind not in self.program.symbols
        return self.program.type_numbers.get(kind, ord(kind) if is_character else None)

    @property
    def prints(self) -> bool:
        """Whether `main` prints, or an action prints words that are no error. Target: `tokens`."""
        if not _PRINTING.isdisjoint(self.program.code_reached(["main"])):
            return True
        return any(printing.has_words(each) for a in self._actions.all for each in a.printed)

    @property
    def reports_errors(self) -> bool:
        """Whether one of the file's own actions prints an error. Target: `tokens`."""
        bodies = [*self.rules[:-1], *self.endings.values()]
        return any(calls_of("REPORT", self.with_functions(each.body)) for each in bodies)

    @property
    def returns_tokens(self) -> bool:
        """Whether an action returns a token. In a whole program, 1 or -1 may just stop it."""
        is_program = self.prints or "main" in self.program.functions
        return bool(self._actions.results - {"1", "-"} if is_program else self._actions.results)


def _routine(actions: Actions, action: Action) -> Routine:
    body = action.body
    if omissions := action.omitted.omissions:
        body = parsed(f"OMIT{tuple(omissions[0])!r}")
    called = functions_called(actions.with_functions(body))
    owners = [action.owner, *(name.removeprefix(FUNCTION_PREFIX) for name in called)]
    members = frozenset().union(*(actions.program.members.get(each, ()) for each in owners))
    return Routine(body, action.rule.span.line, action.facts.is_one_char, members)


def _variants(text: SpecText, pattern: Pattern, routine: Routine) -> Iterator[tuple[str, Routine]]:
    """The rule's patterns and routines. `[+-] return *yytext;` gets one for each character, so
    that the proof sees fixed types."""
    chars = text.writer.characters(pattern.head) if routine.is_one_char else []
    code = ast.unparse(ast.Module(routine.body, [])) if chars else ""
    if _OWN_CHARACTER in code and re.fullmatch(r"[\x01-\x7f]+", "".join(chars)):
        for char in chars:
            body = _WithType(char).visit(ast.Module(copy.deepcopy(routine.body), [])).body
            yield text.patterns.quoted(char), routine._replace(body=body)
    else:
        yield pattern.text, routine
    if pattern.context_alone:
        yield pattern.context_alone, routine._replace(is_empty=True)


class _WithType(ast.NodeTransformer):
    def __init__(self, char: str) -> None:
        self._char = char

    def visit_Call(self, node: ast.Call) -> ast.AST:
        is_own = ast.unparse(node) == _OWN_CHARACTER
        return ast.Constant(self._char) if is_own else self.generic_visit(node)


def _doubts(file: FlexFile, actions: Actions, findings: Findings) -> Iterator[tuple[Omission, int]]:
    """What may change any run and is not translated, with its line."""
    options = (each for each in findings.diagnostics if each.code == "flex-differs")
    for span in filter(None, (each.span for each in [*actions.warnings, *options])):
        yield Omission("statement", span.text.strip()), span.line
    if actions.program.options.target == "tokens":  # Otherwise `main` is translated too.
        for name in outside_changes(actions):
            yield Omission("body", name), file.place_of(name).line
