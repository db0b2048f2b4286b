"""The spec's Python, checked against the module that it is copied into."""

from __future__ import annotations

import ast
import builtins
import symtable
import sys
import warnings
from collections.abc import Callable, Iterator

from lexgen.diagnostics import Diagnostic, SpecError, diagnose, suggestion
from lexgen.spec.model import Spec
from lexgen.spec.python_code import Python

# The module imports these for type checkers, or to use them as a helper would.
_SHARED = {"Any", "Callable", "Iterable", "Iterator", "PathLike", "TYPE_CHECKING", "annotations"}


def check_helpers(spec: Spec, bare_module: Callable[[], str]) -> None:
    """No helper may take a name that the module uses, and each that a rule names must exist.

    `bare_module` gives the module's source without the spec's Python.
    """
    bound = {name: (block, line) for block in spec.code for name, line in _bindings(block)}
    wanted = [(code, name) for code in spec.callables for name in _names_run_at_once(code.tree)]
    missing = [
        (code, name)
        for code, name in wanted
        if name.id not in bound and not hasattr(builtins, name.id) and "*" not in bound
    ]
    found: list[Diagnostic] = []
    for code, name in missing:
        hint = suggestion(name.id, [*bound, "int", "float", "str"])
        if name.id in sys.stdlib_module_names:
            hint = f"add a block: `%{{ import {name.id} %}}`"
        elif name.id == "text":
            hint = "give the callable itself, as in `value(int)`, or write `lambda text: ...`"
        found.append(diagnose("undefined-helper", code.place(name.lineno), name=name.id, hint=hint))
    for taken in sorted(bound.keys() & (_global_names(bare_module()) - _SHARED) if bound else ()):
        block, line = bound[taken]
        found.append(diagnose("name-collision", block.place(line), name=taken))
    if found:
        raise SpecError(found)


def _bindings(block: Python) -> Iterator[tuple[str, int]]:
    """The global names that a block binds, each with a line that mentions it."""
    table = _symbols(block.text)
    names = {
        symbol.get_name()
        for scope in _scopes(table)
        for symbol in scope.get_symbols()
        if (scope is table or symbol.is_declared_global())
        and (symbol.is_assigned() or symbol.is_imported())
    }
    lines: dict[str, int] = {}
    for node in ast.walk(block.tree):
        if isinstance(node, ast.alias):
            lines.setdefault((node.asname or node.name).partition(".")[0], node.lineno)
        elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
            lines.setdefault(node.id, node.lineno)
        elif isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef | ast.ClassDef):
            lines.setdefault(node.name, node.lineno)
    return ((name, lines.get(name, 1)) for name in sorted(names | (lines.keys() & {"*"})))


def _names_run_at_once(tree: ast.AST) -> Iterator[ast.Name]:
    pending = [tree]
    while pending:
        node = pending.pop()
        if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Load):
            yield node
        elif not isinstance(node, ast.Lambda | ast.ListComp | ast.DictComp | ast.GeneratorExp):
            pending += ast.iter_child_nodes(node)


def _global_names(source: str) -> set[str]:
    table = _symbols(source)
    return {
        symbol.get_name()
        for scope in _scopes(table)
        for symbol in scope.get_symbols()
        if scope is table or symbol.is_global()
    }


def _symbols(source: str) -> symtable.SymbolTable:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return symtable.symtable(source, "<spec>", "exec")


def _scopes(table: symtable.SymbolTable) -> list[symtable.SymbolTable]:
    scopes = [table]
    for scope in scopes:
        scopes += scope.get_children()
    return scopes
