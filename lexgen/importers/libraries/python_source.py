"""The Python of an imported spec: copies of the rules' functions, and of all that they use."""

from __future__ import annotations

import ast
import copy
import inspect
import pprint
import re
import sys
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from importlib.util import resolve_name
from types import FunctionType, ModuleType
from typing import Any

from lexgen.importers.libraries.actions import SLY_ONLY
from lexgen.importers.libraries.model import SLY_MODULES
from lexgen.resources import folder

_OFFERED = {"begin", "push_state", "pop_state", "skip", "lexer", "lineno", "lexpos", "index"}
_OFFERED |= {"current_state", "lexstate"}


@cache
def _tree_of(source: str) -> ast.Module:
    return ast.parse(source)


def _module_tree(value: Any) -> ast.Module:
    try:
        return _tree_of(inspect.getsource(inspect.getmodule(value) or value))
    except (OSError, TypeError, SyntaxError):
        return ast.Module([], [])


@cache
def _definitions(tree: ast.Module) -> dict[tuple[str, int], ast.FunctionDef]:
    """By name and first line, as a code object has them."""
    found: dict[tuple[str, int], ast.FunctionDef] = {}
    for node in ast.walk(tree):
        if isinstance(node, ast.FunctionDef):
            first = min([node.lineno, *(each.lineno for each in node.decorator_list)])
            found.setdefault((node.name, first), node)
    return found


def definition_of(function: Any) -> ast.FunctionDef | None:
    if not (code := getattr(function, "__code__", None)):
        return None
    return _definitions(_module_tree(function)).get((code.co_name, code.co_firstlineno))


def _literal(value: Any) -> str | None:
    """Its text, if it is plain data."""
    with suppress(ValueError, SyntaxError, TypeError, RecursionError):
        text = pprint.pformat(value, width=96, compact=True, sort_dicts=False)
        if (read := ast.literal_eval(text)) == value and isinstance(value, type(read)):
            return text
    return None


class Helpers:
    """`missing` has the names that could not be copied; `unset`, the members that nothing sets."""

    def __init__(self, modes: dict[type, str]) -> None:
        self.missing: list[str] = []
        self._modes = modes  # The lexer's classes, with the mode that each is in SLY.
        self._imports: list[str] = []
        self._statements: list[str] = []
        self._names: set[str] = set()
        self._members: dict[type, dict[str, str]] = {}
        self._used_members: dict[str, None] = {}
        self._set_members: set[str] = set()
        self._lexer_attributes: dict[str, str] = {}
        self._shipped: set[str] = set()
        self._functions: dict[Any, str] = {}

    def shipped(self, name: str) -> str:
        """One of the definitions in templates/importers."""
        self._shipped |= {name, "LibraryLexer"} if name == "library_rule" else {name}
        return name

    def function(self, function: Any, owner: type | None) -> str | None:
        """The name of its copy, or None if its source is not found."""
        if function not in self._functions and (node := definition_of(function)):
            name = node.name
            if owner and getattr(owner, name, None) is function:
                self._use_member(name)
                return f"{self.owner(owner)}.{name}"
            while name in self._names:
                name += "_"
            self._names.add(name)
            self._functions[function] = name
            self._statements.append(self._copied(function, node, name))
        return self._functions.get(function)

    def owner(self, owner: type) -> str:
        """The name of the copy of one of the lexer's classes."""
        self._class(owner)
        return owner.__name__

    def expression(self, node: ast.expr, function: Any) -> str:
        self._define_names(node, function.__globals__ | _closure(function), function)
        return ast.unparse(node)

    def _copied(self, function: Any, node: ast.FunctionDef, name: str) -> str:
        node = copy.deepcopy(node)
        node.name, node.returns = name, None
        node.decorator_list = [each for each in node.decorator_list if not _gives_regex(each)]
        if ast.get_docstring(node) is not None:
            node.body = node.body[1:] or [ast.Pass()]
        for each in ast.walk(node):
            if isinstance(each, ast.arg):
                each.annotation = None
        self._define_names(node, function.__globals__ | _closure(function), function)
        initial = _initial_values(_module_tree(function))
        for attribute in re.findall(r"\.lexer\.(\w+)", ast.unparse(node)):
            if attribute in initial and attribute not in _OFFERED:
                self._lexer_attributes[attribute] = initial[attribute]
        for each in ast.walk(node):
            if isinstance(each, ast.Attribute) and ast.unparse(each.value) == "self":
                if isinstance(each.ctx, ast.Store):
                    self._set_members.add(each.attr)
                self._use_member(each.attr)
        return ast.unparse(node).replace("\n    nonlocal ", "\n    global ")

    def _define_names(self, node: ast.AST, scope: dict[str, Any], home: Any) -> None:
        inner = list(ast.walk(node))
        local = {each.arg for each in inner if isinstance(each, ast.arg)}
        local |= {n.id for n in inner if isinstance(n, ast.Name) and isinstance(n.ctx, ast.Store)}
        shared = (each.names for each in inner if isinstance(each, ast.Global | ast.Nonlocal))
        local -= {name for names in shared for name in names}
        for name in [each.id for each in inner if isinstance(each, ast.Name)]:
            if name in scope and name not in local and name not in self._names:
                self._define(name, scope, home)

    def _define(self, name: str, scope: dict[str, Any], home: Any) -> None:
        value = scope[name]
        if isinstance(value, type) and value in self._modes:
            return self._class(value)
        self._names.add(name)
        if (text := _literal(value)) is not None:
            self._statements.append(f"{name} = {text}")
        elif isinstance(value, ModuleType):
            alias = f" as {name}" * (value.__name__ != name)
            self._imports.append(f"import {value.__name__}{alias}")
        elif imported := _import_of(name, value, home):
            self._imports += [imported] * (name != "LexError")  # The scanner has its own.
        elif isinstance(value, FunctionType) and (node := definition_of(value)):
            self._functions[value] = name
            self._statements.append(self._copied(value, node, name))
        elif statements := list(_binding(name, _module_tree(home).body)):
            for statement in statements:
                self._define_names(statement, scope, home)
            self._statements += map(ast.unparse, statements)
        else:
            self.missing.append(name)
        return None

    def _class(self, owner: type) -> None:
        if owner not in self._members:
            self._names.add(owner.__name__)
            mode = self._modes[owner]
            self._members[owner] = {"MODE": f"MODE = {mode!r}"} if mode else {}
            for name in list(self._used_members):
                self._member(owner, name)

    def _use_member(self, name: str) -> None:
        if name not in self._used_members and name not in _OFFERED:
            self._used_members[name] = None
            for owner in list(self._members):
                self._member(owner, name)

    def _member(self, owner: type, name: str) -> None:
        members = self._members[owner]
        self._initialiser(owner, name)
        definer = next((each for each in owner.__mro__ if name in vars(each)), None)
        if name in members or not definer or definer.__module__ in SLY_MODULES:
            return
        members[name], value = "", inspect.getattr_static(owner, name)
        function = getattr(value, "__func__", None) or getattr(value, "fget", value)
        if (text := _literal(value)) is not None:
            members[name] = f"{name} = {text}"
        elif node := definition_of(function):
            members[name] = self._copied(function, node, name)
        else:
            classes = (n for n in ast.walk(_module_tree(definer)) if isinstance(n, ast.ClassDef))
            body = next((n.body for n in classes if n.name == definer.__name__), [])
            for statement in _binding(name, body):
                self._define_names(statement, vars(sys.modules[definer.__module__]), definer)
                members[name] = ast.unparse(statement)
            self.missing += [name] * (not members[name])

    def _initialiser(self, owner: Any, member: str) -> None:
        """Of `__init__`, the assignments to the members in use that need nothing from outside."""
        if not (node := definition_of(function := owner.__init__)):
            return
        node = copy.deepcopy(node)
        named = node.args.args
        optional = named[max(len(named) - len(node.args.defaults), 1) :]
        absent = set(function.__code__.co_varnames[1:]) - {each.arg for each in optional}
        assigned = {
            statement: ast.unparse(target).removeprefix("self.")
            for statement in node.body
            if isinstance(statement, ast.Assign | ast.AnnAssign)
            and not any(getattr(each, "id", None) in absent for each in ast.walk(statement))
            for target in getattr(statement, "targets", None) or [statement.target]  # type: ignore[union-attr]
        }
        if member in assigned.values():
            node.args = ast.arguments(
                [], named[:1] + optional, None, [], [], None, node.args.defaults
            )
            node.body = [each for each, name in assigned.items() if name in self._used_members]
            count = len(self._used_members)
            text = self._copied(function, node, "__init__")
            self._members[owner]["__init__"] = text
            if len(self._used_members) > count:  # Those assignments use further members.
                self._initialiser(owner, member)

    @property
    def unset(self) -> list[str]:
        defined = {name for members in self._members.values() for name in members}
        known = defined | self._set_members | SLY_ONLY
        return [name for name in self._used_members if name not in known]

    def text(self) -> str:
        """Empty if no rule needs any Python."""
        source = (folder("templates") / "importers" / "helpers.py").read_text("utf-8")
        wanted = self._shipped | ({"LibraryLexer"} if self._members else set())
        nodes = [each for each in _tree_of(source).body if getattr(each, "name", "") in wanted]
        imports = self._imports + ["from types import SimpleNamespace"] * ("library_rule" in wanted)
        parts = ["\n".join(sorted(set(imports)))]
        parts += [ast.get_source_segment(source, each) or "" for each in nodes]
        parts += [f"LibraryLexer.{name} = {text}" for name, text in self._lexer_attributes.items()]
        parts += self._statements
        for owner, members in self._members.items():
            body = ast.parse("\n".join(members.values()) or "pass").body
            header = ast.parse(f"class {owner.__name__}(LibraryLexer): pass").body[0]
            header.body = body  # type: ignore[attr-defined]
            parts.append(ast.unparse(header))
        return "\n\n\n".join(filter(None, parts))


def _import_of(name: str, value: Any, home: Any) -> str | None:
    """The `from` import by which the module of `home` has the name, with no relative path."""
    package = getattr(inspect.getmodule(home), "__package__", None)
    for node in ast.walk(_module_tree(home)):
        if isinstance(node, ast.ImportFrom) and (package or not node.level):
            module = resolve_name("." * node.level + (node.module or ""), package)
            for alias in node.names:
                own = name if alias.name == "*" else alias.name
                is_value = getattr(sys.modules.get(module), own, None) is value
                if is_value and (alias.asname or own) == name:
                    return f"from {module} import {own}" + f" as {name}" * (own != name)
    return None


@cache
def _initial_values(tree: ast.Module) -> dict[str, str]:
    """What lines such as `lexer.depth = 0` set, outside the rules."""
    found: dict[str, str] = {}
    for node in ast.walk(tree):
        for target in node.targets if isinstance(node, ast.Assign) else ():
            named = re.fullmatch(r"(?:self\.)?(?!self\b)\w+\.(\w+)", ast.unparse(target))
            with suppress(ValueError, TypeError):
                if named and isinstance(node, ast.Assign):
                    found.setdefault(named[1], repr(ast.literal_eval(node.value)))
    return found


def _closure(function: Any) -> dict[str, Any]:
    cells = zip(function.__code__.co_freevars, function.__closure__ or (), strict=True)
    return {name: cell.cell_contents for name, cell in cells}


def _gives_regex(decorator: ast.expr) -> bool:
    called = ast.unparse(decorator.func) if isinstance(decorator, ast.Call) else ""
    return called.rpartition(".")[2] in ("_", "TOKEN", "Token")


def _binding(name: str, statements: list[ast.stmt]) -> Iterator[ast.stmt]:
    """Those of the statements that define the name."""
    for statement in statements:
        targets = getattr(statement, "targets", [getattr(statement, "target", None)])
        names = [getattr(n, "id", None) for each in targets if each for n in ast.walk(each)]
        if name in names or getattr(statement, "name", None) == name:
            yield statement
