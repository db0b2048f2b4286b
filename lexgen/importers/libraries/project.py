"""The Python files of a lexer's own project: where each function is, and what has run."""

from __future__ import annotations

import ast
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from importlib.util import decode_source
from pathlib import Path
from types import CodeType, FrameType, ModuleType
from typing import Any

from lexgen.diagnostics import Source, Span

Function = ast.FunctionDef | ast.Lambda
_Key = tuple[str, int, str]  # A function's file, first line and name.


class Project:
    def __init__(self, module: ModuleType, file: str, source: Source) -> None:
        self.module, self.source, self._file = module, source, file
        # The lexers that any copy of PLY has built, each with the object or module of its rules.
        self.built: list[tuple[Any, Any]] = []
        self.has_run: set[_Key] = set()
        self._trees: dict[str, ast.Module] = {}
        self._sources: dict[ast.AST, Source] = {}
        self._parents: dict[ast.AST, ast.AST] = {}
        self._functions: dict[_Key, list[Any]] = {}

    @contextmanager
    def watching(self) -> Iterator[None]:
        """Note the lexers that PLY builds, and the functions that run before any scan."""
        has_scanned, tracer = False, sys.gettrace()

        def on_call(frame: FrameType, event: str, argument: Any) -> Any:
            nonlocal has_scanned
            code = frame.f_code
            has_scanned |= code.co_name in ("token", "tokenize") and "lineno" in code.co_names
            if not has_scanned:
                self.has_run.add((code.co_filename, code.co_firstlineno, code.co_name))
            return in_lex if code.co_name == "lex" and "reflags" in code.co_varnames else None

        def in_lex(frame: FrameType, event: str, result: Any) -> Any:
            if event == "return" and hasattr(result, "lexstatere") and frame.f_back:
                caller = sys.modules.get(frame.f_back.f_globals.get("__name__", ""))
                owner = frame.f_locals.get("object") or frame.f_locals.get("module") or caller
                self.built.append((result, owner))
            return in_lex

        sys.settrace(on_call)
        try:
            yield
        except (SystemExit, EOFError):
            pass  # A script ends so when it has no arguments or input. It has its lexer by then.
        finally:
            sys.settrace(tracer)

    def tree(self, file: str | None = None) -> ast.Module:
        """The syntax tree of `file`, or of the lexer's file. Empty if there is no source."""
        if (file := file or self._file) not in self._trees:
            tree, source = ast.Module([], []), self.source
            with suppress(OSError, SyntaxError, ValueError):
                if file != self._file:
                    source = Source(file, decode_source(Path(file).read_bytes()))
                tree = ast.parse(source.text)
            self._trees[file], self._sources[tree] = tree, source
            for node in ast.walk(tree):
                self._parents.update(dict.fromkeys(ast.iter_child_nodes(node), node))
                if isinstance(node, Function):
                    first = [*getattr(node, "decorator_list", ()), node][0].lineno
                    key = file, first, getattr(node, "name", "<lambda>")
                    self._functions.setdefault(key, []).append(node)
                elif isinstance(node, ast.Attribute) and re.match(r"__\w*(?<!__)$", node.attr):
                    owner = self.enclosing(node, ast.ClassDef)  # Mangle the name as Python does.
                    node.attr = f"_{owner.name.lstrip('_')}{node.attr}" if owner else node.attr
        return self._trees[file]

    def modules(self, classes: list[type]) -> dict[ast.AST, ModuleType]:
        """The lexer's module and those that define `classes`, by their syntax trees."""
        found = [*(sys.modules[each.__module__] for each in classes), self.module]
        return {self.tree(getattr(each, "__file__", None)): each for each in found}

    def definition(self, function: Any) -> Any:
        """The `def` or `lambda` of a function or a method. Else None."""
        if not isinstance(code := getattr(function, "__code__", None), CodeType):
            return None
        self.tree(code.co_filename)
        found = self._functions.get((code.co_filename, code.co_firstlineno, code.co_name), [])
        if len(found) > 1:  # Lambdas on one line. Python 3.10 cannot tell them apart.
            places = {each[2:] for each in getattr(code, "co_positions", list)()}
            found = [n for n in found if (n.body.col_offset, n.body.end_col_offset) in places]
        return found[0] if found else None

    def not_run(self) -> list[Any]:
        """Of the files whose trees have been read, the functions that have not run."""
        return [found[0] for key, found in self._functions.items() if key not in self.has_run]

    def ancestors(self, node: ast.AST) -> Iterator[Any]:
        """The nearest first."""
        while node in self._parents:
            yield (node := self._parents[node])

    def enclosing(self, node: ast.AST, kind: Any = ast.AST) -> Any:
        return next((each for each in self.ancestors(node) if isinstance(each, kind)), None)

    def span(self, node: Any) -> Span:
        """As much of the node as is on its first line."""
        source = self._sources[self.enclosing(node, ast.Module)]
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


def module_of(value: Any) -> str:
    """The name of its module. A function's globals decide, since a wrapper may claim another."""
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
