"""The spec's Python, checked against the module that it is copied into."""

from __future__ import annotations

import ast
import builtins
import re
import symtable
import sys
import warnings
from collections.abc import Iterable, Iterator

from lexgen.diagnostics import Diagnostic, SpecError, diagnose, suggestion
from lexgen.readers.python_code import Python
from lexgen.rules.model import Spec

# The module imports these only for type checkers, so a helper may have them too.
_SHARED = {
    "Any", "Callable", "ClassVar", "Generator", "Iterable", "Iterator", "Sequence",
    "TYPE_CHECKING", "annotations",
}  # fmt: skip
# No helper may take these names. For another built-in, the module imports it under a new name.
_RESERVED_BUILTINS = {
    "BrokenPipeError", "IndexError", "KeyboardInterrupt", "NotImplemented", "OSError", "TypeError",
    "ValueError", "bytearray", "bytes", "chr", "dict", "enumerate", "getattr", "hasattr", "hash",
    "int", "isinstance", "iter", "len", "list", "map", "max", "object", "open", "print", "property",
    "range", "repr", "sorted", "str", "sum", "super", "tuple", "type", "vars",
}  # fmt: skip
_OWN_SCOPES = ast.Lambda | ast.ListComp | ast.SetComp | ast.DictComp | ast.GeneratorExp


def check_helpers(spec: Spec, module: str, reserved: Iterable[str]) -> set[str]:
    """No helper may take a reserved name, and each that a rule names must exist.

    `module` is the source without the spec's Python. Gives its names that helpers have taken.
    """
    defined = {name: (block, line) for block in spec.code for name, line in _bindings(block)}
    bound = {*defined, *spec.given_names}
    if twice := sorted(spec.given_names & defined.keys()):
        raise ValueError(f"`helpers` has the name {twice[0]!r}, which the spec defines too")
    wanted = [(code, name) for code in spec.callables for name in _names_run_at_once(code.tree)]
    missing = [
        (code, name)
        for code, name in wanted
        if name.id not in bound and not hasattr(builtins, name.id) and "*" not in bound
    ]
    found: list[Diagnostic] = []
    for code, name in missing:
        key, hint = _advice("undefined-helper", name.id, bound)
        found.append(diagnose(key, code.place(name.lineno), name=name.id, hint=hint))
    taken = _globals_among(bound - _SHARED, module)
    for each in sorted(taken & {*reserved, *_RESERVED_BUILTINS, "__all__", "__name__"}):
        if each in spec.given_names:
            raise ValueError(f"`helpers` cannot have the name {each!r}: the scanner needs it")
        block, line = defined[each]
        found.append(diagnose("name-collision", block.place(line), name=each))
    if found:
        raise SpecError(found)
    return taken


def undefined_names(spec: Spec, public: Iterable[str]) -> Iterator[Diagnostic]:
    """A warning for each global name that a helper reads when it runs, and that nothing binds."""
    bound = {name for block in spec.code for name, _ in _bindings(block)} | spec.given_names
    known = {*bound, *public, *dir(builtins), "__file__", "__class__", "__annotations__"}
    for code in [] if "*" in bound else [*spec.code, *spec.callables]:
        is_block = isinstance(code.tree, ast.Module)
        # The module postpones annotations, so the names in them are never read.
        table = _symbols("from __future__ import annotations\n" + code.text)
        unknown = {
            symbol.get_name()
            for scope in _scopes(table)[0 if is_block else 1 :]
            for symbol in scope.get_symbols()
            if symbol.is_referenced() and symbol.is_global()
        } - known
        uses = (node for node in ast.walk(code.tree) if isinstance(node, ast.Name))
        for node in sorted(uses, key=lambda node: node.lineno):
            if node.id in unknown:
                unknown.remove(node.id)
                key, hint = _advice("undefined-name", node.id, bound)
                yield diagnose(
                    key, code.place(node.lineno), subject=node.id, name=node.id, hint=hint
                )


def _advice(code: str, name: str, bound: Iterable[str]) -> tuple[str, str]:
    """The key of the message for an unknown name, and a suggestion."""
    if name in sys.stdlib_module_names:
        return f"{code}/module", ""
    if name in ("text", "yytext", "t", "token") and code == "undefined-helper":
        return f"{code}/text", ""
    return code, suggestion(name, [*sorted(bound), "int", "float", "str"])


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
        elif not isinstance(node, _OWN_SCOPES):
            pending += ast.iter_child_nodes(node)


def _globals_among(names: set[str], module: str) -> set[str]:
    """Those of `names` that are globals of `module`."""
    if not names:
        return set()
    # Parsing is slow, so leave out each top-level definition that mentions none of the names.
    head, *parts = re.split(r"\n\n\n(?=def |class |@)", module)
    kept = [part for part in parts if not names.isdisjoint(re.findall(r"\w+", part))]
    return names & _global_names("\n".join([head, *kept]))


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
