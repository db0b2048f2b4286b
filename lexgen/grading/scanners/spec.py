"""A spec as a scanner to grade. Its Python runs only under `--run-code`."""

from __future__ import annotations
import __future__

import ast
import builtins
import copy
import io
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from functools import cached_property, partial
from typing import Any

from lexgen.analysis.behaviour.same_tables import Code
from lexgen.analysis.behaviour.transducer import Transducer
from lexgen.analysis.behaviour.unpacked import KNOWN_STEPS, Undecided, UnpackedTables, without
from lexgen.diagnostics.messages import grading as wording
from lexgen.engines.method import Method
from lexgen.grading.scanners.base import Scanner, View, constants_in, core, small_numbers
from lexgen.grading.scanners.outcomes import Ending, Missing, Outcome, Repr, Token
from lexgen.grading.scanners.printed_text import Endless, Printed
from lexgen.limits import Budget
from lexgen.pipeline import building
from lexgen.rules.model import Spec
from lexgen.runtime.backend import _Backend
from lexgen.runtime.public import errors, scanner
from lexgen.tables.build import build_tables, table_rules
from lexgen.tables.model import Tables
from lexgen.tables.tagged_dfa import build_tagged_dfa
from lexgen.targets.helpers import check_helpers
from lexgen.targets.loading import execute
from lexgen.targets.module import ModuleForm, emit_module
from lexgen.targets.runtime_source import step_functions

_MOST_TOKENS = 100_000  # Beyond one for each character.


class SpecScanner(Scanner):
    def __init__(self, spec: Spec, view: View, method: Method, budget: Budget) -> None:
        self.view, self._spec = view, spec
        self.included_files, self.warnings = tuple(spec.included_files), spec.warnings
        with building(spec, method):
            check_helpers(spec, "", ())
            tagged = build_tagged_dfa(spec, method, budget)
            self._model = tables = build_tables(tagged, budget)
            steps = (each.rule.actions.steps for each in table_rules(tagged))
            self._callables = [{s.name: s.code.tree for s in each if s.code} for each in steps]
            self.code = Code.of(tagged)
            self.tables = UnpackedTables(self._with_values(tables), budget)
            self.runs_code = view.runs_code and bool(spec.callables)
            source = emit_module(tagged, tables, ModuleForm()) if self.runs_code else ""
        if self.runs_code:
            self._load_code(source)
        else:
            self._load_tables()

    @cached_property
    def constants(self) -> list[set[object]]:
        callables = self._callables if self.runs_code else []
        return [constants_in(self._reached(each.values())) for each in callables]

    def _reached(self, callables: Iterable[ast.AST]) -> list[ast.AST]:
        """A rule's code, and the statements of the spec's blocks that it may depend on."""
        reached = list(callables)
        others = [each for block in self._spec.code for each in ast.iter_child_nodes(block.tree)]
        for code in reached:
            names = {node.id for node in ast.walk(code) if isinstance(node, ast.Name)}
            found = [each for each in others if names & _names_bound(each)]
            others = [each for each in others if each not in found]
            reached += found
        return reached

    def _may_raise(self, tree: ast.AST) -> bool:
        """Whether the code has a `raise` or `assert`. Errors of `int` and the like do not count."""
        nodes = (node for each in self._reached([tree]) for node in ast.walk(each))
        return any(isinstance(node, ast.Raise | ast.Assert) for node in nodes)

    def _with_values(self, tables: Tables) -> Tables:
        """The tables, with each `value`'s code added to what its rule writes, if that matters."""
        rules: list[Any] = list(tables["rules"])
        for number, callables in enumerate(self._callables):
            if (tree := callables.get("value")) is None:
                continue
            if self.view.compare == "text" and not (self.view.runs_code and self._may_raise(tree)):
                continue
            is_built_in = ast.unparse(tree) in vars(builtins) and not self._reached([tree])[1:]
            code = ast.dump(tree) + ("" if is_built_in else "".join(self.code.helpers))
            steps, kind = rules[number]["steps"], rules[number]["type"]
            shown = () if ("skip",) in steps else (("type", kind),)
            rules[number] = {
                "type": kind,
                "steps": (*steps, ("write", (), (("code", code), *shown))),
            }
        return {
            **tables,
            "rules": tuple(rules),
            "effects": tables["effects"] | {"write": ("fields",)},
        }

    @property
    def has_unrun_code(self) -> bool:
        matters = "call" in self._model["effects"] or self.view.compare != "text"
        return matters and any(self._callables) and not self.runs_code

    def without_calls(self, budget: Budget) -> SpecScanner:
        other = copy.copy(self)
        other._model, other.remembered = without(self._model, "call"), other.run
        other._callables = [
            {k: v for k, v in each.items() if k != "call"} for each in self._callables
        ]
        other.tables = UnpackedTables(without(self.tables.model, "call"), budget)
        other.transducer = Transducer(other.tables, budget)
        other._load_tables()
        return other

    def sampled_tables(self) -> Tables:
        return self._model

    def _load_tables(self) -> None:
        def stand_in(name: str, tree: ast.AST) -> Callable[..., object]:
            value = Missing.UNKNOWN_OR_ERROR if self._may_raise(tree) else Missing.UNKNOWN
            return (lambda text: value) if name == "value" else partial(_stop, wording.STEPS[name])

        steps = {
            name: run if name in KNOWN_STEPS else partial(_stop, f"`{name}`")
            for name, run in step_functions().items()
        }
        backend = _Backend(self._model, self._each_callable(stand_in), steps, core())
        self._class: Any = type("Scanner", (scanner.Scanner,), {"_backend": backend})
        self._error: Any = errors.LexError

    def _each_callable(self, make: Callable[[str, ast.AST], object]) -> object:
        numbered = enumerate(self._callables)
        return {n: {name: make(name, each[name]) for name in each} for n, each in numbered if each}

    def _load_code(self, source: str) -> None:
        """The spec's Python may keep state in its globals, so it starts afresh for each input."""
        with _captured(Printed(0)):
            module = execute(source, self._spec)
        self._class, self._error, self._globals = module.Scanner, module.LexError, vars(module)
        flags = __future__.annotations.compiler_flag
        self._blocks = [compile(each.text, "<spec>", "exec", flags) for each in self._spec.code]
        trees = (tree for each in self._callables for tree in each.values())
        self._compiled = {tree: compile(ast.unparse(tree), "<spec>", "eval") for tree in trees}
        self._functions: dict[ast.AST, Any] = {}
        callables = self._each_callable(lambda name, tree: partial(self._call, tree))
        old = self._class._backend
        self._class._backend = type(old)(old.tables, callables, old.steps, old.core)

    def _call(self, tree: ast.AST, *arguments: object) -> object:
        return self._functions[tree](*arguments)

    def run(self, text: str) -> Outcome:
        self.work += 10 + len(text) // 2
        if not self.runs_code:
            return self._scan(text)
        with _captured(printed := Printed(len(text))):
            outcome = self._scan(text)
        return (
            outcome._replace(output=printed.texts()) if self.view.compare == "output" else outcome
        )

    def _scan(self, text: str) -> Outcome:
        tokens: list[Token] = []
        ending: Ending = "end"
        running, can_go_on = self._class(), True
        try:
            if self.runs_code:
                self._start_code()
            for token in running._tokenize(
                text.encode("latin-1") if self._model["bytes"] else text
            ):
                tokens.append(self._observed(token))
                if len(tokens) > _MOST_TOKENS + len(text):
                    raise Endless(wording.ENDLESS_TOKENS)
        except self._error as error:
            ending, can_go_on = "error", error.incomplete
        except Endless as stop:
            return Outcome(tuple(tokens), "endless", why=str(stop))
        except (Undecided, SystemExit, Exception) as stop:
            why = str(stop) if isinstance(stop, Undecided) else repr(stop)[:100]
            return Outcome(tuple(tokens), "unknown", why=why)
        state = running.context.values() if isinstance(running.context, dict) else ()
        place = running.mode, small_numbers(state)
        return Outcome(tuple(tokens), ending, place=place if can_go_on else None)

    def _start_code(self) -> None:
        self.work += 10
        names = dict(self._globals)
        for block in self._blocks:
            exec(block, names)
        self._functions = {tree: eval(code, names) for tree, code in self._compiled.items()}

    def _observed(self, token: Any) -> Token:
        may_be: Ending | None = "error" if token.value is Missing.UNKNOWN_OR_ERROR else None
        if self.view.compare == "output":
            return Token(token.type)
        value = token.text if self.view.compare == "text" else token.value
        if isinstance(value, bytes) and self._model["bytes"]:
            value = value.decode("latin-1")
        elif not isinstance(value, str | int | float | Missing | None):
            shown = repr(value)  # One with an address says nothing of the value.
            value = Missing.UNKNOWN if " at 0x" in shown else Repr(shown)
        return Token(token.type, value, may_be=may_be)


def _stop(why: str, *arguments: object) -> None:
    raise Undecided(why)


def _names_bound(statement: ast.AST) -> set[str]:
    if isinstance(statement, ast.FunctionDef | ast.ClassDef):
        return {statement.name}
    nodes = list(ast.walk(statement))
    names = {node.asname or node.name for node in nodes if isinstance(node, ast.alias)}
    return names | {n.id for n in nodes if isinstance(n, ast.Name) and isinstance(n.ctx, ast.Store)}


class _Stream(io.TextIOBase):
    def __init__(self, printed: Printed, name: str) -> None:
        self._print = partial(printed.add, name)

    def write(self, text: str) -> int:
        self._print(text)
        return len(text)


@contextmanager
def _captured(printed: Printed) -> Iterator[None]:
    streams: list[Any] = [_Stream(printed, name) for name in ("stdout", "stderr")]
    with redirect_stdout(streams[0]), redirect_stderr(streams[1]):
        yield
