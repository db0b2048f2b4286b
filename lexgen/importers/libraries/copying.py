"""Live Python values, written as source that makes them again.

It does not matter how a value came about: by a decorator, a loop or a factory. The project's own
functions are copied from their source, with all the globals and closure variables that they use.
Attributes are copied lazily: only once some copied code mentions their name.
"""

from __future__ import annotations

import ast
import builtins
import collections
import copy
import dis
import functools
import inspect
import itertools
import logging
import pprint
import re
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from types import CellType, CodeType, FunctionType, MethodType, ModuleType
from typing import Any

from lexgen.diagnostics.messages import dropins as wording
from lexgen.importers.libraries.project import Project, is_library, module_of
from lexgen.importers.libraries.python_ast import name_of, nodes_in, receiver_of

UNSET = object()  # The value of a variable that has none.
_OF_MUTABLE: Any = (None, object.__hash__)  # `__hash__`, in a class whose objects can change.
_IMPLICIT = {"__getattr__", "__setattr__", "__getitem__", "__contains__", "__call__"}


class Uncopyable(Exception):
    pass


class _Code(str):
    """Source text, as part of a value that `pprint` lays out."""

    __slots__ = ()
    __repr__ = str.__str__


class Copier:
    def __init__(self, project: Project, taken: Iterable[str]) -> None:
        self.imports: set[str] = set()
        self.statements: list[str] = []
        self.read: dict[ast.AST, None] = {}  # The project's code that the copies can reach.
        self.globals: dict[str, Any] = {}  # By their original names.
        self.missing: dict[str, None] = {}  # The names of values that have no copy.
        self._project = project
        self._names: dict[Any, str] = {}  # The spec's name for each definition or variable.
        self._taken = {*taken, *vars(builtins), "lambda"}
        self._homes: dict[int, tuple[Any, str | None]] = {}  # Where each value has been stored.
        self._mentioned = set(_IMPLICIT)  # The attribute names that the code in `read` uses.
        # What to do once an attribute's name is mentioned.
        self._waiting: list[tuple[str, Callable[[], Any]]] = []

    def text(self, value: Any, home: str | None = None) -> str:
        """Source that makes `value`. `home` is the expression in which it will be stored."""
        return pprint.pformat(self._value(value, home), width=88, compact=True, sort_dicts=False)

    def with_names(self, node: Any, home: Any) -> Any:
        """A copy of `node`, which is part of `home`, with its free names renamed to the spec's."""
        if isinstance(home, ModuleType):
            scope, cells = vars(home), {}
            code = compile(ast.unparse(node), "", "exec", dont_inherit=True)
        else:
            scope, code = home.__globals__, home.__code__
            cells = dict(zip(code.co_freevars, home.__closure__ or (), strict=True))
        free, made = {*_free_names(code, scope), *cells}, copy.deepcopy(node)

        def renamed(name: str) -> str:
            if name in cells:
                value = UNSET if cells[name] == CellType() else cells[name].cell_contents
                return self._variable(id(cells[name]), name, value)
            if name in free:
                return self._variable((id(scope), name), name, scope.get(name, UNSET))
            return name

        for each in nodes_in(made):
            if isinstance(each, ast.Name):
                each.id = renamed(each.id)
            elif isinstance(each, ast.Global | ast.Nonlocal):
                each.names = list(map(renamed, each.names))
        return made

    def note(self, node: ast.AST) -> None:
        """Add `node` to `read`, and its attribute names to `_mentioned`.

        Those in `t.value.count` or `log.error` are left out: they cannot be the lexer's.
        """
        self.read[node] = None
        for each in filter(receiver_of, ast.walk(node)):
            value = self.globals.get(name := name_of(receiver_of(each)))
            is_foreign = isinstance(value, ModuleType | logging.Logger)
            if name != "value" and (not is_foreign or self._project.is_own(value)):
                self._mentioned.add(name_of(each))

    def catch_up(self) -> None:
        """Copy the attributes that the copies mention, until they mention no more."""
        while due := next((each for each in self._waiting if each[0] in self._mentioned), None):
            self._waiting.remove(due)
            due[1]()

    def _follow(self, holder: str, attributes: dict[str, Any], lines: list[str]) -> None:
        """Have each attribute assigned in `lines`, once it is mentioned."""
        for name, value in attributes.items():
            assign = functools.partial(self._assign, f"{holder}.{name}", value, name, lines)
            self._waiting.append((name, assign))

    def _assign(self, target: str, value: Any, name: str, lines: list[str]) -> None:
        try:
            lines.append(f"{target} = {self.text(value, target)}")
        except (Uncopyable, RecursionError):
            # Python's own modules may have it, as they have `stderr` and `Optional`.
            loaded = filter(None, map(sys.modules.get, sorted(sys.stdlib_module_names)))
            if home := next((each for each in loaded if vars(each).get(name) is value), None):
                lines.append(f"{target} = {self.text(home)}.{name}")
            else:
                self.missing[name] = None
                lines.append(wording.TO_DO.format(target))

    def _new_name(self, key: Any, name: str) -> str:
        name = re.sub(r"\W", "", name)
        while name in self._taken:
            name += "_"
        self._taken.add(name)
        self._names[key] = name
        return name

    def _special(self, value: Any) -> str | None:
        """The text for a value that is not to be copied in the usual way."""
        raise NotImplementedError

    def _variable(self, key: Any, name: str, value: Any) -> str:
        """The copy of a global, or of a variable of a closure."""
        self.globals[name] = value
        if key not in self._names:
            is_rebound = re.search(rf"\b(global|nonlocal)\b.*\b{name}\b", self._project.source.text)
            with suppress(Uncopyable):
                if special := self._special(value):
                    return special
                if _has_name(value) and not is_rebound:
                    return self._definition(value, name)
            self._assign(self._new_name(key, name), value, name, self.statements)
        return self._names[key]

    def _value(self, value: Any, home: str | None = None) -> Any:
        """The value, with `_Code` for each part that is no literal."""
        kind = type(value)
        if value is None or kind in (bool, int, str, bytes) or (kind is float and not value * 0):
            return value
        if value is UNSET:
            raise Uncopyable
        if kind is tuple:
            return tuple(map(self._value, value))
        if text := self._special(value) or (_has_name(value) and self._definition(value)):
            return _Code(text)
        if shared := self._shared(value, home):
            return _Code(shared)
        if kind is dict:
            return {self._value(key): self._value(each) for key, each in value.items()}
        if kind in (list, set, frozenset):
            return kind(map(self._value, value))
        try:
            maker, arguments, *contents = _recipe(value)
            made = f"{self.text(maker)}({', '.join(map(self.text, arguments))})"
            contents[1:] = [list(each or ()) for each in contents[1:3]]
        except Exception:
            raise Uncopyable from None
        filled = f"rebuilt({', '.join([made, *map(self.text, contents)])})"
        return _Code(filled if any(contents) else made)

    def _shared(self, value: Any, home: str | None) -> str | None:
        """The name of an existing copy of `value`, if any: two copies would change separately."""
        if id(value) in self._homes:
            known = self._homes[id(value)][1]
            if not known and type(value).__hash__ in _OF_MUTABLE:
                raise Uncopyable
            return known
        scope = vars(self._project.module)
        keys = [(id(scope), name) for name, each in scope.items() if each is value]
        if keys and not any(key in self._names for key in keys):
            return self._variable(keys[0], keys[0][1], value)
        self._homes[id(value)] = value, home
        return None

    def _definition(self, value: Any, alias: str = "") -> str:
        """Copy or import a module, class or function. Gives its name: `alias`, if that is free."""
        if value in self._names or getattr(builtins, value.__name__, None) is value:
            return self._names.get(value) or str(value.__name__)
        if isinstance(value, FunctionType) and (
            self._project.is_own(value) or "." in value.__qualname__
        ):
            name = self._function(value, alias)
        elif isinstance(value, type) and value.__module__ == self._project.module.__name__:
            name = self._class(value)
        else:
            return self._import(value, alias)
        # Its data may have changed since it was defined, as with `t_NAME.count = 0`.
        data = {k: v for k, v in vars(value).items() if not hasattr(type(v), "__get__")}
        self._follow(name, {k: v for k, v in data.items() if type(v) is not value}, self.statements)
        return name

    def _import(self, value: Any, alias: str) -> str:
        path = "" if isinstance(value, ModuleType) else value.__qualname__
        module = getattr(value, "__module__", None) or module_of(value)
        is_there = not path or getattr(sys.modules.get(module), path, None) is value
        if not is_there or value is self._project.module:
            raise Uncopyable
        if is_library(value) and path == "LexError":
            return "LexError"  # The scanner has its own.
        name = self._new_name(value, alias or path or module.rpartition(".")[2])
        statement = f"from {module} import {path}" if path else f"import {module}"
        self.imports.add(statement if name == (path or module) else f"{statement} as {name}")
        for member, each in list(getattr(value, "__dict__", {}).items()):
            if isinstance(each, ModuleType) and each.__name__ == f"{module}.{member}":
                # `import a` alone may leave `a.b` undefined.
                self._waiting.append((member, functools.partial(self.text, each)))
            elif self._project.is_own(value) and (node := self._project.definition(each)):
                trigger = "__call__" if member == "__init__" else member
                self._waiting.append((trigger, functools.partial(self._read_only, node)))
        return name

    def _read_only(self, node: ast.AST) -> None:
        """Note a function that is imported. Its globals are attributes of its module."""
        self.note(node)
        self._mentioned.update(map(name_of, ast.walk(node)))

    def _function(self, function: Any, alias: str) -> str:
        """Copy a function, without its decorators: the live function is already their result."""
        if not (node := self._project.definition(function)):
            raise Uncopyable
        listed = [ast.Name(self.text(each)) for each in function.__defaults__ or ()]
        named = {k: ast.Name(self.text(v)) for k, v in (function.__kwdefaults__ or {}).items()}
        name = self._new_name(function, alias or function.__code__.co_name)
        at = len(self.statements)  # It goes before what its body uses, which may refer to it.
        self.statements.append("")
        renamed, made = self.with_names(node, function), nodes_in(ast.parse("def f(): pass"))[1]
        made.name, made.args, made.args.defaults = name, renamed.args, listed
        made.args.kw_defaults = [named.get(each.arg) for each in made.args.kwonlyargs]
        if isinstance(node, ast.Lambda):
            made.body = [ast.Return(renamed.body)]
        else:
            made.body = renamed.body[ast.get_docstring(node) is not None :] or made.body
        for each in ast.walk(made):
            if isinstance(each, ast.arg):
                each.annotation = None
        # A closure's variables have become globals, and a method has left its class.
        text = ast.unparse(made).replace("\n    nonlocal ", "\n    global ")
        if cls := "super()" in text and inspect.getclosurevars(function).nonlocals.get("__class__"):
            text = text.replace("super()", f"super({self.text(cls)}, {made.args.args[0].arg})")
        self.statements[at] = text
        self.note(node)
        return name

    def _class(self, cls: Any) -> str:
        nodes = (each for each in ast.walk(self._project.tree()) if isinstance(each, ast.ClassDef))
        found = [each for each in nodes if each.name == cls.__name__]
        if len(found) != 1 and not (hasattr(cls, "_fields") and cls.__bases__ == (tuple,)):
            raise Uncopyable
        name = self._new_name(cls, cls.__name__)
        if found:
            made = self.with_names(found[0], self._project.module)
            made.name = name
            self.statements.append(ast.unparse(made))
            self.note(found[0])
        else:
            defaults = self.text(tuple(cls._field_defaults.values()))
            arguments = f"{cls.__name__!r}, {cls._fields}, defaults={defaults}"
            self.statements.append(f"{name} = {self.text(collections.namedtuple)}({arguments})")
        return name


def _has_name(value: Any) -> bool:
    """Whether it is a module, a class, or a function that is no method."""
    is_in_c = inspect.isbuiltin(value) and isinstance(value.__self__, ModuleType)
    return is_in_c or isinstance(value, type | FunctionType | ModuleType)


def _recipe(value: Any) -> Any:
    """A callable that makes it, the arguments, and any contents: as `pickle` has them."""
    kind = type(value)
    if kind is float:
        return float, [str(value)]
    if kind is re.Pattern:
        return re.compile, [value.pattern, int(value.flags)]
    if kind is itertools.count:  # Python 3.14 does not pickle it.
        return kind, ast.literal_eval(f"[{repr(value)[6:-1]}]")
    if kind is MethodType:
        return functools.partial, [value.__func__, value.__self__]
    if kind in (staticmethod, classmethod):
        return kind, [value.__func__]
    if kind is property:
        return kind, [value.fget, value.fset]
    if hasattr(kind, "cache_info"):
        return functools.cache, [value.__wrapped__]
    if isinstance(found := value.__reduce_ex__(2), str):  # It is known only by its name.
        raise Uncopyable
    return found


def _free_names(code: CodeType, scope: dict[str, Any]) -> Iterator[str]:
    """The globals that `code` uses, including those that have no value."""
    for each in dis.get_instructions(code):
        if each.opname.endswith("_GLOBAL") or each.opname == "LOAD_NAME":
            is_unset = each.opname != "LOAD_NAME" and not hasattr(builtins, each.argval)
            if each.argval in scope or is_unset:
                yield each.argval
    for inner in filter(inspect.iscode, code.co_consts):
        yield from _free_names(inner, scope)
