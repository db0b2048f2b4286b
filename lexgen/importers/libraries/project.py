"""The Python files of a lexer's own project: where each function is, and what has run."""

from __future__ import annotations

import ast
import re
import sys
from collections.abc import Iterator
from contextlib import suppress
from importlib.util import decode_source
from pathlib import Path
from types import FunctionType, MethodType, ModuleType
from typing import Any, NamedTuple

from lexgen.diagnostics import Source, Span

Function = ast.FunctionDef | ast.Lambda
_BOUND = (MethodType, staticmethod, classmethod)
BY_NAME = {"getattr", "setattr", "hasattr", "delattr"}


class Built(NamedTuple):
    lexer: Any
    owner: Any  # The module, class or instance that has the rules.


class Project:
    def __init__(self, module: ModuleType, file: str, source: Source) -> None:
        self.module, self.file, self.source = module, file, source
        self.built: list[Built] = []  # By any copy of PLY.
        self.has_run: set[tuple[str, int]] = set()  # Functions, by file and first line.
        self.skipped: set[ast.stmt] = set()  # Of those, what a dry run did not carry out.
        self._trees: dict[str, ast.Module] = {}
        self._homes: dict[ast.AST, tuple[str, Source]] = {}
        self._parents: dict[ast.AST, ast.AST] = {}
        self._functions: dict[tuple[str, int, str], list[Function]] = {}

    def tree(self, file: str | None = None) -> ast.Module:
        """That of the lexer's file, or of another. It is empty if there is no source."""
        if (file := file or self.file) not in self._trees:
            tree, source = ast.Module([], []), self.source
            with suppress(OSError, SyntaxError, ValueError):
                if file != self.file:
                    source = Source(file, decode_source(Path(file).read_bytes()))
                tree = ast.parse(source.text)
            self._trees[file], self._homes[tree] = tree, (file, source)
            for node in ast.walk(tree):
                self._parents.update(dict.fromkeys(ast.iter_child_nodes(node), node))
                if isinstance(node, Function):
                    key = file, _first_line(node), getattr(node, "name", "<lambda>")
                    self._functions.setdefault(key, []).append(node)
                elif isinstance(node, ast.Attribute) and re.match(r"__\w*(?<!__)$", node.attr):
                    owner = self.enclosing(node, ast.ClassDef)  # Python puts its name in front.
                    node.attr = f"_{owner.name.lstrip('_')}{node.attr}" if owner else node.attr
        return self._trees[file]

    def tree_of(self, value: Any) -> ast.Module:
        """That of a module, or of the module that defines a class."""
        module = value if isinstance(value, ModuleType) else sys.modules.get(value.__module__)
        return self.tree(getattr(module, "__file__", None) or "<none>")

    def definition(self, function: Any) -> Function | None:
        function = function.__func__ if type(function) in _BOUND else function
        if type(function) is not FunctionType:
            return None
        code = function.__code__
        self.tree(code.co_filename)
        found = self._functions.get((code.co_filename, code.co_firstlineno, code.co_name), [])
        if len(found) > 1:  # Lambdas on one line. Python 3.10 cannot tell them apart.
            places = {(each[0], each[2]) for each in getattr(code, "co_positions", list)()}
            bodies = [(each, list(ast.walk(each.body))) for each in found]  # type: ignore[arg-type]
            found = [each for each, parts in bodies if places & set(map(_place, parts))][:1]
        return found[0] if found else None

    def class_definition(self, cls: type) -> ast.ClassDef | None:
        nodes = ast.walk(self.tree_of(cls))
        found = [n for n in nodes if isinstance(n, ast.ClassDef) and n.name == cls.__name__]
        return found[0] if len(found) == 1 else None

    def ancestors(self, node: ast.AST) -> Iterator[Any]:
        """The nearest first."""
        while node in self._parents:
            yield (node := self._parents[node])

    def parent(self, node: ast.AST) -> Any:
        return self._parents.get(node)

    def enclosing(self, node: ast.AST, kind: Any) -> Any:
        return next((each for each in self.ancestors(node) if isinstance(each, kind)), None)

    def key(self, node: Any) -> tuple[str, int]:
        return self._homes[self.enclosing(node, ast.Module)][0], _first_line(node)

    def span(self, node: Any) -> Span:
        """As much of the node as is on its first line."""
        source = self._homes[self.enclosing(node, ast.Module)][1]
        start, line = source.line_starts[node.lineno - 1], source.line_text(node.lineno).encode()
        last = node.end_col_offset if node.end_lineno == node.lineno else None
        first, last = (len(line[:end].decode()) for end in (node.col_offset, last))
        return source.span(start + first, start + last)

    def is_own(self, value: Any) -> bool:
        """Whether this module, class or function is the project's, and no library's."""
        name = module_of(value)
        top, file = name.partition(".")[0], getattr(sys.modules.get(name), "__file__", None)
        if is_library(value) or not file:
            return False
        is_installed = top in {*sys.stdlib_module_names, "lexgen"} or "-packages" in file
        return top == self.module.__name__.partition(".")[0] or not is_installed

    @property
    def main_blocks(self) -> list[ast.If]:
        """The statements `if __name__ == "__main__":`."""
        tests = (each for each in self.tree().body if isinstance(each, ast.If))
        return [each for each in tests if re.search("==.*__main__", ast.unparse(each.test))]


def module_of(value: Any) -> str:
    """For a function, that in which its code is: a wrapper may claim another."""
    if isinstance(value, ModuleType):
        return value.__name__
    name = getattr(value, "__globals__", {}).get("__name__") or getattr(value, "__module__", "")
    return name if isinstance(name, str) else ""


def is_library(value: Any) -> bool:
    """Whether it belongs to PLY or SLY, to a project's own copy of one, or to a drop-in."""
    name = module_of(value)
    names = getattr(sys.modules.get(name), "__dict__", {})
    marks = (names.get(each) for each in ("PlyLogger", "SlyLogger", "LexerMeta"))
    is_dropin = name.startswith(("lexgen.dropins.", "lexgen.sly"))
    return is_dropin or any(getattr(each, "__module__", None) == name for each in marks)


def called_name(node: Any) -> str:
    """`f` for a call `f(...)` or `a.f(...)`."""
    function = node.func if isinstance(node, ast.Call) else None
    return str(getattr(function, "attr", None) or getattr(function, "id", ""))


def attribute_of(node: Any) -> tuple[ast.expr, str] | None:
    """`a` and `b` for `a.b`, and for `getattr(a, "b")` and the like."""
    if isinstance(node, ast.Attribute):
        return node.value, node.attr
    if called_name(node) in BY_NAME and len(node.args) > 1:
        name = getattr(node.args[1], "value", None)
        return (node.args[0], name) if isinstance(name, str) else None
    return None


def name_of(node: Any) -> str:
    """That of a variable or an attribute. For any other node, it is empty."""
    return (attribute_of(node) or (node, getattr(node, "id", "")))[1]


def is_store(node: Any) -> bool:
    return isinstance(getattr(node, "ctx", None), ast.Store) or called_name(node) == "setattr"


def _first_line(node: Function) -> int:
    return min([node.lineno, *(each.lineno for each in getattr(node, "decorator_list", ()))])


def _place(node: Any) -> tuple[int, int]:
    return getattr(node, "lineno", -1), getattr(node, "col_offset", -1)
