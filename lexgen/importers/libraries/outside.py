"""Code in a lexer's file that is no part of the spec, and yet changes the tokens: a parser's
actions, a setter, a skipped part of the set-up, or a wrapper around the lexer."""

from __future__ import annotations

import ast
import re
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from lexgen.diagnostics import Diagnostic, diagnose
from lexgen.importers.libraries.model import Lexer, find_span
from lexgen.importers.libraries.project import (
    Function,
    Project,
    attribute_of,
    called_name,
    is_store,
    name_of,
)
from lexgen.importers.libraries.python_source import Helpers

_CHANGING = {"add", "append", "appendleft", "discard", "extend", "insert", "pop", "popleft"}
_CHANGING |= {"clear", "remove", "setdefault", "update"}
_NO_STATE = {"type", "value", "lineno", "lexpos", "index", "end", "text", "lexer", "self"}
_DECLARATIONS = re.compile(r"t_\w+|tokens|literals|states")
_WRAPPERS = ("token", "tokenize", "input", "next", "__next__", "__iter__")


class Outside:
    """`inputs` has the names and attributes that the copied code reads."""

    def __init__(self, lexer: Lexer, project: Project, copied: Helpers, inputs: set[str]) -> None:
        self._lexer, self._project, self._copier = lexer, project, copied.copier
        self._inputs = inputs - _NO_STATE
        self._class_names = [each.__name__ for each in copied.classes]

    def __iter__(self) -> Iterator[Diagnostic]:
        project = self._project
        for key, pattern in self._adjustments():
            span = find_span(project.source, pattern)
            yield diagnose(f"not-imported/{key}", span, subject=span.text or "lexer")
        for node in self._not_run():
            if self._changes_state(node):
                yield diagnose("not-imported/state", project.span(node), subject=called_name(node))
            elif name := self._changed_input(node):
                yield diagnose("not-imported/outside", project.span(node), subject=name)
        for node in ast.walk(project.tree()):
            if getattr(node, "name", "") in _WRAPPERS and isinstance(node, ast.FunctionDef):
                for place in [*_changed_text(node), *_changed_tokens(node)][:1]:
                    yield diagnose("not-imported/filter", project.span(place), subject=node.name)

    def _adjustments(self) -> Iterator[tuple[str, str]]:
        """What the set-up has done to the library's own attributes, with a regex for its place."""
        live = self._lexer.live
        state = live.lexstate if self._lexer.library == "PLY" else type(live)
        if state not in ("INITIAL", self._lexer.states[0].owner):
            yield "state", r"(?s).*\.(begin|push_state)\("
        if self._lexer.library == "PLY":
            if getattr(live, "lineno", 1) != 1 and live.lexdata is None:
                yield "outside", r"\.(lineno)\s*=(?!=)"
            if live.lexignore != live.lexstateignore.get(live.lexstate, ""):
                yield "outside", r"\.(lexignore)\b"
            held = [
                each for each in vars(self._project.module).values() if type(each) is type(live)
            ]
            if any(each is not live and each.lexstatere is live.lexstatere for each in held):
                yield "outside", r"\.(clone)\("
            if getattr(live.token, "__self__", None) is not live:
                yield "filter", r"\.(token)\s*=(?!=)"

    def _not_run(self) -> Iterator[Any]:
        """The nodes that are neither copied, nor have had their effect on the first values."""
        project, read = self._project, self._copier.read
        handlers = [
            project.definition(f) for s in self._lexer.states for f in (s.on_error, s.on_end)
        ]
        functions = [each for each in ast.walk(project.tree()) if isinstance(each, Function)]
        parts: list[Any] = [*project.skipped]
        for each in [*functions, *project.main_blocks]:
            if each not in handlers and project.key(each) not in project.has_run:
                parts.append(each)
        for node in dict.fromkeys(node for each in parts for node in ast.walk(each)):
            if read.keys().isdisjoint(project.ancestors(node)):
                yield node

    def _in_parser(self, node: ast.AST) -> bool:
        function = self._project.enclosing(node, ast.FunctionDef)
        is_for_sly = function and "_" in map(called_name, function.decorator_list)
        return bool(is_for_sly or (function and function.name.startswith("p_")))

    def _changes_state(self, node: Any) -> bool:
        if called_name(node) not in ("begin", "push_state", "pop_state"):
            return False
        is_reset = ast.unparse(node).endswith("begin('INITIAL')") and not self._in_parser(node)
        return len(self._lexer.states) > 1 and not is_reset

    def _changed_input(self, node: Any) -> str | None:
        project = self._project
        is_skipped = any(each in project.skipped for each in project.ancestors(node))
        if isinstance(node, ast.keyword):
            return "reflags" if node.arg == "reflags" and is_skipped else None
        if called_name(node) == "setattr" and node.args and not attribute_of(node):
            is_lexer = re.search("^self$|lex", ast.unparse(node.args[0]))
            return "setattr" if is_lexer and self._is_ours(node.args[0]) else None
        if (target := _target(node)) is None:
            return None
        name, found = name_of(target), attribute_of(target)
        if found:
            is_input = name in self._inputs or (is_skipped and _DECLARATIONS.fullmatch(name))
            is_input = is_input and self._is_ours(found[0])
        else:
            is_input = name in self._inputs & self._copier.globals.keys() and self._is_global(
                target
            )
        return name if is_input and not self._is_reset(node, name) else None

    def _is_ours(self, receiver: ast.expr) -> bool:
        """False for the `self` of a class that the rules have nothing to do with."""
        cls = self._project.enclosing(receiver, ast.ClassDef)
        is_other = cls and cls.name not in self._class_names and cls not in self._copier.read
        return not (is_other and name_of(receiver) == "self")

    def _is_global(self, variable: ast.Name) -> bool:
        function = self._project.enclosing(variable, Function)
        nodes: list[Any] = list(ast.walk(function)) if function else []
        if any(isinstance(n, ast.Global | ast.Nonlocal) and variable.id in n.names for n in nodes):
            return True
        bound = [n.id for n in nodes if isinstance(n, ast.Name) and is_store(n)]
        return variable.id not in bound + [n.arg for n in nodes if isinstance(n, ast.arg)]

    def _is_reset(self, node: ast.expr, name: str) -> bool:
        """Whether it is only given its first value again, or a new lexer."""
        holders = self._lexer.live, self._lexer.instance
        scopes = [*(getattr(each, "__dict__", {}) for each in holders), self._copier.globals]
        firsts = [each[name] for each in scopes if name in each]
        if any(first is each for first in firsts for each in holders if each is not None):
            return True
        if self._in_parser(node):
            return False
        if called_name(node) == "clear":
            return True
        statement = self._project.parent(node)
        with suppress(Exception):  # It may be no literal, and a first value may be unknown.
            if isinstance(statement, ast.Assign) and name_of(node) == name:
                return repr(ast.literal_eval(statement.value)) in map(repr, firsts)
        return False


def _target(node: Any) -> Any:
    """The name or attribute whose value this node changes, if any."""
    if called_name(node) in _CHANGING and isinstance(node.func, ast.Attribute):
        node = node.func.value
    elif not is_store(node):
        return None
    while isinstance(node, ast.Subscript):
        node = node.value
    return node if name_of(node) else None


def _changed_text(wrapper: Any) -> Iterator[ast.AST]:
    """Where it hands the lexer something other than its own argument, or a file's contents."""
    nodes: list[Any] = list(ast.walk(wrapper))
    for call in nodes:
        if called_name(call) in ("input", "tokenize") and attribute_of(call.func) and call.args:
            stores = (n for n in nodes if isinstance(n, ast.Assign | ast.AugAssign))
            given = ast.unparse(call.args[0])
            changes = [n for n in stores if ast.unparse(n).startswith(f"{given} ")]
            for each in [call.args[0], *changes]:
                if not re.fullmatch(r"([\w.]+ = )?(\*?[\w.]+|.*\.read\w*\(\))", ast.unparse(each)):
                    yield each


def _changed_tokens(wrapper: Any) -> Iterator[ast.AST]:
    """Where it changes, chooses, adds or refuses tokens, if it takes any from the lexer."""
    nodes: list[Any] = list(ast.walk(wrapper))
    if not re.search(r"token\w*\(|\bnext\(|in [\w.]*lex", "".join(map(ast.unparse, wrapper.body))):
        return
    yields = [n for n in nodes if isinstance(n, ast.Yield | ast.YieldFrom)]
    yield from sorted(yields, key=lambda each: each.lineno)[1:]
    loops = [n.target for n in nodes if isinstance(n, ast.For)]
    taken = [
        n.targets[0] for n in nodes if isinstance(n, ast.Assign) and "token(" in ast.unparse(n)
    ]
    tokens = set(map(ast.unparse, loops + taken))
    for node in nodes:
        if isinstance(node, ast.Attribute):
            is_change = is_store(node) and ast.unparse(node.value) in tokens
        elif isinstance(node, ast.If | ast.While | ast.IfExp):
            is_change = bool(re.search(r"\.(type|value)\b", ast.unparse(node.test)))
        elif isinstance(node, ast.ListComp | ast.GeneratorExp):
            is_change = any(each.ifs for each in node.generators)
        elif isinstance(node, ast.Return | ast.Yield | ast.YieldFrom):
            is_change = called_name(node.value) not in ("", "list", "iter", *_WRAPPERS)
        elif isinstance(node, ast.Raise):
            is_change = "StopIteration" not in ast.unparse(node)
        else:
            is_change = isinstance(node, ast.Continue)
        if is_change:
            yield node
