"""Live Python values, written as source that makes them again.

It does not matter how a value came about: by a decorator, a loop or a factory. The project's own
functions are copied from their source, with all the globals and closure variables that they use.
"""

from __future__ import annotations

import ast
import builtins
import collections
import copy
import dis
import enum
import functools
import inspect
import pprint
import re
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from types import CodeType, FunctionType, MethodType, ModuleType
from typing import Any

from lexgen.diagnostics.messages import dropins as wording
from lexgen.importers.libraries.dry_run import UNKNOWN
from lexgen.importers.libraries.project import Project, attribute_of, is_library, module_of

_OF_MUTABLE: Any = (
    None,
    object.__hash__,
)  # What `__hash__` is in a class whose objects can change.


class Uncopyable(Exception):
    pass


class _Code(str):
    """Source text, as part of a value that `pprint` lays out."""

    __slots__ = ()
    __repr__ = str.__str__


class Copier:
    """`special` gives the text for a value that is not to be copied in the usual way, or None."""

    def __init__(
        self, project: Project, taken: Iterable[str], special: Callable[[Any], str | None]
    ) -> None:
        self.imports: set[str] = set()
        self.statements: list[str] = []
        self.read: dict[ast.AST, None] = {}  # The project's code that the copies can reach.
        self.attributes: dict[str, list[Any]] = {}  # Where that code mentions each.
        self.globals: dict[str, Any] = {}  # By their original names.
        self.missing: dict[str, None] = {}  # The names of values that have no copy.
        self.names: dict[Any, str] = {}  # By what is named: a definition, or a variable.
        self._project, self._special = project, special
        self._taken = {*taken, *vars(builtins), "lambda"}
        self._homes: dict[int, tuple[Any, str | None]] = {}  # Where each mutable value has gone.
        self._imported: list[Any] = []  # The project's modules and classes that are not copied.
        self._pending: list[tuple[int, Callable[[], str]]] = []  # With their places.
        self._data: dict[tuple[str, str], Any] = {}  # The attributes of functions and classes.

    def text(self, value: Any, home: str | None = None) -> str:
        """`home` is where the value will be stored."""
        return pprint.pformat(self._value(value, home), width=88, compact=True, sort_dicts=False)

    def assignment(self, target: str, value: Any, name: str) -> str:
        try:
            return f"{target} = {self.text(value, target)}"
        except (Uncopyable, RecursionError):
            self.missing[name] = None
            return wording.TO_DO.format(target)

    def new_name(self, key: Any, name: str) -> str:
        name = re.sub(r"\W", "", name)
        while name in self._taken:
            name += "_"
        self._taken.add(name)
        self.names[key] = name
        return name

    def catch_up(self) -> None:
        """Write the bodies that were put off. Read, without copying it, what the copies may call
        in the project's other modules."""
        while self._pending:
            at, write = self._pending.pop(0)
            self.statements[at] = write()
        for owner, name in [each for each in self._data if each[1] in self.attributes]:
            value = self._data.pop((owner, name))
            self.statements.append(self.assignment(f"{owner}.{name}", value, name))
        for holder in self._imported:
            for name, value in list(vars(holder).items()):
                if name not in self.attributes and name not in ("__init__", "__call__"):
                    continue
                if isinstance(value, ModuleType) and module_of(value).endswith(f".{name}"):
                    self.text(value)  # `import a` alone may leave `a.b` undefined.
                node = self._project.is_own(holder) and self._project.definition(value)
                if node and node not in self.read:
                    self._note(node)
                    for each in ast.walk(node):  # Its globals are attributes of its module.
                        self.attributes.setdefault(getattr(each, "id", ""), [])

    def with_names(self, node: Any, function: FunctionType) -> Any:
        """A copy of a part of the function, in which the free names are those of the spec."""
        scope, code, renamed = function.__globals__, function.__code__, {}
        cells = dict(zip(code.co_freevars, function.__closure__ or (), strict=True))
        free = {*_global_names(code), *cells} - {"__class__"}
        self._note(node)
        for name in dict.fromkeys(getattr(each, "id", "") for each in ast.walk(node)):
            if name in free and name in cells:
                renamed[name] = self._variable(id(cells[name]), name, _held(cells[name]))
            elif name in free and name in scope:
                renamed[name] = self._variable((id(scope), name), name, scope[name])
            elif name in free and not hasattr(builtins, name):
                self.globals[name] = UNKNOWN
                if (key := (id(scope), name)) not in self.names:
                    self.statements.append(wording.TO_DO.format(self.new_name(key, name)))
                renamed[name] = self.names[key]
        return _renamed(node, renamed)

    def function(self, function: FunctionType, name: str, defaults: Any = None) -> str:
        """Its `def`, with no decorators: the live function is what those have made."""
        listed, named = defaults or self._defaults(function)
        node = self.with_names(self._project.definition(function), function)
        made: Any = ast.parse(f"def {name}(): pass").body[0]
        if isinstance(node, ast.Lambda):
            made.body = [ast.Return(node.body)]
        else:
            made.body = node.body[ast.get_docstring(node) is not None :] or made.body
        made.args, node.args.defaults = node.args, listed
        made.args.kw_defaults = [named.get(each.arg) for each in made.args.kwonlyargs]
        for each in ast.walk(made):
            if isinstance(each, ast.arg):
                each.annotation = None
        return ast.unparse(made)

    def _note(self, node: ast.AST) -> None:
        self.read[node] = None
        for each in ast.walk(node):
            if found := attribute_of(each):
                self.attributes.setdefault(found[1], []).append(each)

    def _variable(self, key: Any, name: str, value: Any) -> str:
        """The copy of a global, or of a variable of a closure."""
        self.globals[name] = value
        if key in self.names:
            return self.names[key]
        with suppress(Uncopyable):
            if special := self._special(value):
                return special
            if isinstance(value, type | FunctionType | ModuleType) and not self._is_rebound(name):
                return self._definition(value, name)
        self.statements.append(self.assignment(self.new_name(key, name), value, name))
        return self.names[key]

    def _is_rebound(self, name: str) -> bool:
        return bool(re.search(rf"\b(global|nonlocal)\b.*\b{name}\b", self._project.source.text))

    def _value(self, value: Any, home: str | None = None) -> Any:
        """The value, with `_Code` for each part that is no literal."""
        kind = type(value)
        if value is None or kind in (bool, int, str, bytes):
            return value
        if value is UNKNOWN:
            raise Uncopyable
        if special := self._special(value):
            return _Code(special)
        if kind is float:
            return value if value - value == 0 else _Code(f"float('{value}')")
        if kind is tuple:
            return tuple(map(self._value, value))
        if kind is re.Pattern:
            return _Code(f"{self.text(re)}.compile({value.pattern!r}, {int(value.flags)})")
        if kind is MethodType:
            return _Code(f"{self.text(value.__func__)}.__get__({self.text(value.__self__)})")
        if isinstance(value, enum.Enum) and hasattr(kind, str(value.name)):
            return _Code(f"{self.text(kind)}.{value.name}")
        if hasattr(kind, "cache_info"):
            return _Code(f"{self.text(functools)}.cache({self.text(value.__wrapped__)})")
        if isinstance(value, type | ModuleType) or inspect.isroutine(value):
            return _Code(self._definition(value))
        if shared := self._shared(value, home):
            return _Code(shared)
        if kind is dict:
            return {self._value(key): self._value(each) for key, each in value.items()}
        if kind in (list, set, frozenset):
            return kind(map(self._value, value))
        return _Code(self._object(value))

    def _shared(self, value: Any, home: str | None) -> str | None:
        """Where its one copy is, if it is reached in two ways. Two copies would drift apart."""
        if id(value) in self._homes:
            known, is_constant = self._homes[id(value)][1], type(value).__hash__ not in _OF_MUTABLE
            if not (known or is_constant):
                raise Uncopyable
            return known
        scope = vars(self._project.module)
        keys = [(id(scope), name) for name, each in scope.items() if each is value]
        if keys and not any(key in self.names for key in keys):
            return self._variable(keys[0], keys[0][1], value)
        self._homes[id(value)] = value, home
        return None

    def _object(self, value: Any) -> str:
        """As `pickle` sees it."""
        try:
            maker, arguments, *contents = value.__reduce_ex__(2)
            made = f"{self.text(maker)}({', '.join(map(self.text, arguments))})"
            contents[1:] = [list(each or ()) for each in contents[1:3]]
        except Exception:
            raise Uncopyable from None
        if isinstance(maker, str):  # It is known only by its name.
            raise Uncopyable
        return f"rebuilt({', '.join([made, *map(self.text, contents)])})" if any(contents) else made

    def _definition(self, value: Any, alias: str = "") -> str:
        """The name of a module, class or function: if it can be, `alias`."""
        name = getattr(value, "__name__", "")
        holder = getattr(value, "__objclass__", getattr(value, "__self__", None))
        if holder is not None and not isinstance(holder, ModuleType):  # A method that is in C.
            return f"{self.text(holder)}.{name}"
        if value in self.names:
            return self.names[value]
        if getattr(builtins, name, None) is value:
            return name
        if isinstance(value, FunctionType) and self._project.is_own(value):
            return self._own_function(value, alias)
        if isinstance(value, type) and value.__module__ == self._project.module.__name__:
            return self._own_class(value)
        return self._import(value, alias)

    def _import(self, value: Any, alias: str) -> str:
        path = "" if isinstance(value, ModuleType) else getattr(value, "__qualname__", "?")
        module = getattr(value, "__module__", None) or module_of(value)
        is_there = not path or getattr(sys.modules.get(module), path, None) is value
        if not is_there or value is self._project.module:
            raise Uncopyable
        if is_library(value) and path == "LexError":
            return path  # The scanner has its own.
        if not path or self._project.is_own(value):
            self._imported.append(value)
        name = self.new_name(value, alias or path or module.rpartition(".")[2])
        statement = f"from {module} import {path}" if path else f"import {module}"
        self.imports.add(statement if name == (path or module) else f"{statement} as {name}")
        return name

    def _later(self, holder: Any, write: Callable[[], str]) -> None:
        """Keep a definition's place. What its body uses comes after it, and so can hold it."""
        self._pending.append((len(self.statements), write))
        self.statements.append("")
        # Its data may have changed since it was defined, as with `t_NAME.count = 0`.
        for name, value in vars(holder).items():
            is_data = not (callable(value) or hasattr(type(value), "__get__") or name[:2] == "__")
            if is_data and type(value) is not holder:
                self._data[self.names[holder], name] = value

    def _own_function(self, function: FunctionType, alias: str) -> str:
        if not self._project.definition(function):
            raise Uncopyable
        defaults = self._defaults(function)
        name = self.new_name(function, alias or function.__code__.co_name)
        self._later(function, lambda: self.function(function, name, defaults))
        return name

    def _defaults(self, function: FunctionType) -> tuple[list[Any], dict[str, Any]]:
        def node(value: Any) -> ast.expr:
            return ast.parse(self.text(value), mode="eval").body

        named = {name: node(value) for name, value in (function.__kwdefaults__ or {}).items()}
        return list(map(node, function.__defaults__ or ())), named

    def _own_class(self, cls: Any) -> str:
        node, scope = self._project.class_definition(cls), vars(self._project.module)
        if node is None and not (hasattr(cls, "_fields") and cls.__bases__ == (tuple,)):
            raise Uncopyable
        name = self.new_name(cls, cls.__name__)
        if node is None:
            defaults = self.text(tuple(cls._field_defaults.values()))
            arguments = f"{cls.__name__!r}, {cls._fields}, defaults={defaults}"
            self.statements.append(f"{name} = {self.text(collections)}.namedtuple({arguments})")
            return name
        self._note(node)

        def variables(names: Iterable[str]) -> dict[str, str]:
            known = (each for each in names if each in scope and each != "__name__")
            return {each: self._variable((id(scope), each), each, scope[each]) for each in known}

        def write() -> str:
            made = _renamed(node, early | variables(_global_names(code)))
            made.name = name
            return ast.unparse(made)

        code = compile(ast.unparse(node), "", "exec", dont_inherit=True)
        early = variables(_global_names(code, "LOAD_NAME"))  # Its bases, decorators and so on.
        self._later(cls, write)
        return name


def _held(cell: Any) -> Any:
    try:
        return cell.cell_contents
    except ValueError:
        return UNKNOWN


def _global_names(code: CodeType, use: str = "_GLOBAL") -> Iterator[str]:
    yield from (each.argval for each in dis.get_instructions(code) if each.opname.endswith(use))
    for inner in filter(inspect.iscode, code.co_consts):
        yield from _global_names(inner, use)


def _renamed(node: Any, names: dict[str, str]) -> Any:
    """A copy. A closure's variables have become globals."""

    class Renamer(ast.NodeTransformer):
        def visit_Name(self, node: ast.Name) -> ast.Name:
            return ast.Name(names.get(node.id, node.id), node.ctx)

        def visit_Global(self, node: ast.Global | ast.Nonlocal) -> ast.stmt:
            is_kept = isinstance(node, ast.Nonlocal) and node.names[0] not in names
            return node if is_kept else ast.Global([names.get(each, each) for each in node.names])

        visit_Nonlocal = visit_Global

    return Renamer().visit(copy.deepcopy(node))
