"""The actions of a flex file, translated into Python together, since they share their state."""

from __future__ import annotations

import ast
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain

from lexgen.diagnostics import Findings, diagnose
from lexgen.importers.c import names
from lexgen.importers.c.bodies import translate_action
from lexgen.importers.c.dead_code import without_dead_code
from lexgen.importers.c.declarations import Declarations, looks_like_cpp
from lexgen.importers.c.errors import defer_reported_errors, raise_reported_errors
from lexgen.importers.c.markers import (
    PENDING_ERROR,
    Block,
    calls_of,
    functions_called,
    parsed,
    state_used,
    walk,
)
from lexgen.importers.c.omissions import Omitted, incomplete_functions
from lexgen.importers.c.program import Program, RuleFacts
from lexgen.importers.c.tokens import Tokens, is_name
from lexgen.importers.c.values import POINTER
from lexgen.importers.flex.sections import FlexFile, FlexRule
from lexgen.readers.syntax import INITIAL


@dataclass
class Action:
    rule: FlexRule
    tokens: set[str]  # Of its C, and of the functions that it calls.
    body: Block
    printed: list[str]
    omitted: Omitted = field(default_factory=Omitted)


class Actions:
    def __init__(
        self,
        file: FlexFile,
        rules: Sequence[tuple[FlexRule, RuleFacts]],
        modes: Mapping[str, str],
        is_bytes: bool,
        findings: Findings,
    ) -> None:
        self.file = file
        self._findings = findings
        source = file.separator.source
        declarations = Declarations((each.text for each in file.code), looks_like_cpp(source.text))
        self.reset_variables: list[str] = []  # Declared in `yylex`, so each token resets them.
        entry_code = [(code, self._declare(declarations, code.text)) for code in file.entry_code]
        hooks = {
            name: declarations.statements(name) if name in declarations.preprocessor.macros else []
            for name in ("YY_USER_INIT", "YY_USER_ACTION")
        }
        statements = [declarations.statements(rule.action.text) for rule, _ in rules]
        everything = chain(*statements, *hooks.values(), *(each for _, each in entry_code))
        self.program = Program(declarations, everything, modes, is_bytes)
        self.functions = self.program.functions
        self.returns_tokens = self._returns_tokens(statements)

        for code, each in entry_code:
            if self._alone(each)[:-1]:
                findings.add(diagnose("flex-differs/entry-code", code))
        for name, each in hooks.items():
            body = self._alone(each)
            if calls_of("UNKNOWN", body) or (name == "YY_USER_INIT" and body[:-1]):
                findings.add(diagnose("flex-differs/hook", file.place_of(name), name=name))
                each.clear()

        carriers = self._carriers([rule for rule, _ in rules], statements)
        self.all: list[Action] = []
        for (rule, facts), own, carries in zip(rules, statements, carriers, strict=True):
            before = [] if facts.at_end else hooks["YY_USER_ACTION"]
            self.all.append(self._action(rule, replace(facts, carries_yylval=carries), before, own))
        self._simplify()

    def _declare(self, declarations: Declarations, code: str) -> list[Tokens]:
        """Record the variables that C before the first rule declares, and give the rest."""
        rest = []
        for statement in declarations.statements(code):
            declared = (
                declarations.declare(statement) if "=" in statement or "(" not in statement else []
            )
            rest += [statement] * (not declared)
            self.reset_variables += [
                each.name
                for each in declared
                if each.initializer and "static" not in each.qualifiers
            ]
        return rest

    def _returns_tokens(self, actions: list[list[Tokens]]) -> bool:
        """Some files only print what they find."""
        return any(
            "return" in statement and statement[1:2] not in (["0"], [";"])
            for action in actions
            for statement in action
        )

    def _alone(self, statements: list[Tokens]) -> Block:
        body, _ = translate_action(self.program, RuleFacts(), statements)
        return without_dead_code([raise_reported_errors(body)])[0]

    def _carriers(self, rules: list[FlexRule], statements: list[list[Tokens]]) -> list[bool]:
        """For each rule, whether it shares `yylval` with other rules of a start condition."""
        reached = [self.program.declarations.names_reached(chain(*each)) for each in statements]
        own_modes = [
            set() if INITIAL in rule.conditions else set(rule.conditions) for rule in rules
        ]
        returns = ["return" in chain(*each) for each in statements]
        returning = set().union(*(m for m, does in zip(own_modes, returns, strict=True) if does))
        # A rule that sets `yylval` and returns nothing sets it for its mode, or the one it enters.
        set_for = [
            (modes | tokens) & returning
            if not does and any(map(names.is_yylval, tokens))
            else set()
            for modes, tokens, does in zip(own_modes, reached, returns, strict=True)
        ]
        shared = set().union(*set_for)
        return [
            bool(sets or (does and modes & shared))
            for sets, modes, does in zip(set_for, own_modes, returns, strict=True)
        ]

    def _action(
        self, rule: FlexRule, facts: RuleFacts, before: list[Tokens], own: list[Tokens]
    ) -> Action:
        tokens = self.program.declarations.names_reached(chain(*own))
        # `input()` gives 0 at the end since flex 2.6.1, and EOF before. Code is written for either.
        end = -1 if "EOF" in tokens and not _tests_for_zero(self.program, own) else 0
        is_catch_all = facts.is_catch_all and self.returns_tokens
        facts = replace(facts, end_of_input=end, is_catch_all=is_catch_all)
        body, printed = translate_action(self.program, facts, before + own)
        calls_reporter = bool(calls_of("REPORT", self.with_functions(body)[len(body) :]))
        if calls_reporter:
            self.program.initial_values[PENDING_ERROR] = "None"
        body = raise_reported_errors(body, calls_reporter)
        return Action(rule, set(filter(is_name, tokens)), body, printed)

    def _simplify(self) -> None:
        for function in self.functions.values():
            function.body = defer_reported_errors(function.body)
        self._remove_dead_code()
        incomplete = incomplete_functions({k: each.body for k, each in self.functions.items()})
        for action in self.all:
            action.body = action.omitted.remove_from(action.body, incomplete)
            self._reset_before_tokens(action.body)
        called = functions_called(self.with_functions([s for each in self.all for s in each.body]))
        self.functions = {name: self.functions[name] for name in called}
        self._remove_dead_code()
        self._allocate_pointers()

    def _allocate_pointers(self) -> None:
        """Give memory to each pointer that may get it from C which is not translated."""
        stored = state_used(self.all_code(), ast.Store)
        changed = set().union(*(action.omitted.state for action in self.all))
        values = self.program.initial_values
        for name, variable in self.program.declarations.variables.items():
            is_null = variable.type == POINTER and values.get(name) == "None"
            if is_null and (name in changed or name not in stored):
                values[name] = "CharPointer()"

    def all_code(self) -> list[ast.AST]:
        return [*(each for action in self.all for each in action.body), *self.functions.values()]

    def _remove_dead_code(self) -> None:
        owners: list[Action | ast.FunctionDef] = [*self.all, *self.functions.values()]
        for owner, body in zip(owners, without_dead_code([o.body for o in owners]), strict=True):
            owner.body = body

    def _reset_before_tokens(self, body: Block) -> None:
        values = self.program.initial_values
        resets = [
            f"state[{name!r}] = {values[name]}"
            for name in self.reset_variables
            if name in state_used(body)
        ]
        branches = [node for node in walk(body) if isinstance(node, ast.If | ast.While)]
        for block in [body, *(n.body for n in branches), *(n.orelse for n in branches)]:
            if (
                resets
                and block
                and isinstance(block[-1], ast.Return)
                and calls_of("TOKEN", block[-1:])
            ):
                block[-1:-1] = parsed("\n".join(resets))

    def with_functions(self, body: Block) -> Block:
        """The body, and those of all the functions that it may call."""
        result = list(body)
        seen: set[str] = set()
        while new := [name for name in functions_called(result) if name not in seen]:
            seen.update(new)
            result += [statement for name in new for statement in self.functions[name].body]
        return result


def _tests_for_zero(program: Program, statements: list[Tokens]) -> bool:
    """Whether code compares what `input()` gives with 0."""
    declarations = program.declarations
    called = declarations.names_reached(chain(*statements)) & declarations.functions.keys()
    text = " ".join(chain(*statements, *map(declarations.body_of, sorted(called))))
    holders = re.findall(r"(\w+) = (?:yy)?input \(", text)
    results = "|".join([r"input \( \w* ?\)(?: \))?", *(rf"\b{name}" for name in holders)])
    return bool(re.search(rf"(?:{results}) [=!]= (?:0|'\\0') ", text))
