"""A dry run of code that sets a lexer up, and that its file does not call by itself.

Such code may also write files or wait for input. So only the project's own functions are entered,
and of all others only those are called that just make or change values. Any other call gives
`UNKNOWN`, as does an argument that nobody has supplied. A statement that fails is skipped, and
`Project.skipped` lists it. The run ends where the first token would be scanned.
"""

from __future__ import annotations

import ast
import copy
import inspect
import io
import sys
from contextlib import suppress
from types import FunctionType, MethodType
from typing import Any, NoReturn

from lexgen import ply
from lexgen.importers.libraries.project import Built, Project, called_name, is_library, module_of

_SAFE_MODULES = {"builtins", "collections", "copy", "decimal", "fractions", "functools"}
_SAFE_MODULES |= {"itertools", "math", "operator", "re", "string", "types", "weakref"}
_UNSAFE_NAMES = {"breakpoint", "eval", "exec", "input", "open", "print", "__import__", ""}
_SAFE_IN_LIBRARIES = {"begin", "push_state", "TOKEN", "Token", "set_regex", "with_regex", "update"}
_NEED_THEIR_CALLER = {"super", "vars", "locals", "globals"}
_MOST_STEPS = 100_000


class _Unknown:
    """It can be stored and passed on. Any other use fails."""

    def _fail(self, *arguments: Any) -> NoReturn:
        raise AttributeError("a value depends on an argument, or on a call out of the project")

    __getattr__ = __setattr__ = __bool__ = __str__ = __repr__ = __format__ = __eq__ = _fail
    __hash__ = __reduce_ex__ = _fail


UNKNOWN: Any = _Unknown()


class _End(BaseException):
    pass


class DryRun:
    def __init__(self, project: Project, reflags: int) -> None:
        self._project, self._reflags = project, reflags
        self._steps_left = 0
        self._statements: list[list[ast.stmt]] = []  # Each with those that follow it.
        self._copies: dict[Any, Any] = {}

    def run(self, function: Any) -> None:
        """Call it with `UNKNOWN` for each argument that it needs."""
        self._steps_left = _MOST_STEPS
        with suppress(Exception, _End):
            listed = inspect.signature(function).parameters.values()
            needed = [each for each in listed if each.default is each.empty]
            arguments = [UNKNOWN for each in needed if each.kind <= each.POSITIONAL_OR_KEYWORD]
            options = {each.name: UNKNOWN for each in needed if each.kind == each.KEYWORD_ONLY}
            self.call(function, *arguments, **options)

    def instance(self, cls: type) -> Any:
        with suppress(TypeError):  # It is abstract, or made in C.
            made: Any = object.__new__(cls)
            self.run(made.__init__)
            return made
        return cls

    def run_block(self, block: ast.If) -> None:
        """Statements of the module itself."""
        self._steps_left = _MOST_STEPS
        self._project.has_run.add((self._project.file, block.lineno))
        vars(self._project.module)["__dry__"] = self
        with suppress(Exception, _End):
            exec(_compiled(self._block(block.body), self._project.file), vars(self._project.module))

    def call(self, function: Any, /, *arguments: Any, **options: Any) -> Any:
        if function is UNKNOWN:
            return UNKNOWN
        name, own = getattr(function, "__name__", ""), self._project.is_own(function)
        if isinstance(function, MethodType) and own:
            return self.call(function.__func__, function.__self__, *arguments, **options)
        if own and isinstance(node := self._project.definition(function), ast.FunctionDef):
            if function not in self._copies:
                self._copies[function] = self._guarded(function, node)
            return self._copies[function](*arguments, **options)
        if own and isinstance(function, type):
            if not self._project.definition(inspect.getattr_static(function, "__init__")):
                return function(*arguments, **options)
            made: Any = function.__new__(function)  # type: ignore[call-overload]
            self.call(made.__init__, *arguments, **options)
            return made
        home = getattr(function, "__self__", None)
        if name in ("token", "tokenize", "parse", "runmain") and (
            is_library(function) or hasattr(home, "lexstatere")
        ):
            raise _End
        if is_library(function) and name == "lex":
            return self._lex(sys._getframe(1), *arguments, **options)
        if is_library(function):
            is_safe = name in _SAFE_IN_LIBRARIES
        else:
            kind = home if isinstance(home, type) else type(home)  # For a method that is in C.
            module = module_of(function) or (home is not None and module_of(kind))
            is_safe = module in _SAFE_MODULES and name not in _UNSAFE_NAMES
            is_safe |= name in ("__init__", "getLogger") and not isinstance(function, MethodType)
        if is_safe and name != "setattr" and any(each is UNKNOWN for each in arguments):
            raise TypeError(name)  # `isinstance`, say, would give a wrong answer.
        return function(*arguments, **options) if is_safe else UNKNOWN

    def step(self) -> None:
        self._steps_left -= 1
        if self._steps_left < 0:
            raise _End

    def skip(self, number: int) -> Any:
        """Called while the statement's exception is handled."""
        if isinstance(error := sys.exc_info()[1], _End | KeyboardInterrupt):
            self._project.skipped.update(self._statements[number])
            self._steps_left = 0  # In case the code catches this.
            raise error
        self._project.skipped.add(self._statements[number][0])
        return UNKNOWN

    def _lex(self, caller: Any, module: Any = None, object: Any = None, **options: Any) -> Any:
        """Built by the drop-in, which here writes no `lextab`."""
        flags, log = int(options.get("reflags", self._reflags)), ply.PlyLogger(io.StringIO())
        arguments = {"reflags": flags, "optimize": True, "lextab": "", "errorlog": log}
        names = {**caller.f_globals, **caller.f_locals}
        names["__build__"] = ply.lex, {"module": object or module, **arguments}
        lexer = eval("__build__[0](**__build__[1])", names)  # PLY reads its caller's names.
        self._project.built.append(Built(lexer, object or module or sys.modules[names["__name__"]]))
        return lexer

    def _guarded(self, function: FunctionType, node: ast.FunctionDef) -> Any:
        """A copy that has the same globals, closure and defaults."""
        self._project.has_run.add(self._project.key(node))
        code = function.__code__
        outer: Any = ast.parse(f"def outer({', '.join(code.co_freevars)}): pass").body[0]
        outer.body = [inner := copy.copy(node)]
        inner.body, inner.decorator_list, inner.name = self._block(node.body), [], "__guarded__"
        compiled = _compiled([outer], code.co_filename)
        for _ in range(2):
            compiled = [each for each in compiled.co_consts if inspect.iscode(each)][-1]
        cells = dict(zip(code.co_freevars, function.__closure__ or (), strict=True))
        closure = tuple(cells[name] for name in compiled.co_freevars)
        function.__globals__["__dry__"] = self
        made = FunctionType(compiled, function.__globals__, None, function.__defaults__, closure)
        made.__kwdefaults__ = function.__kwdefaults__
        return made

    def _block(self, body: list[ast.stmt]) -> list[ast.stmt]:
        """Each statement in a `try`, whose handler makes the statement's targets unknown."""
        made: list[ast.stmt] = []
        for n, statement in enumerate(body):
            targets = getattr(statement, "targets", [getattr(statement, "target", None)])
            parts = (part for each in targets if each for part in ast.walk(each))
            names = [p.id for p in parts if isinstance(p, ast.Name) and type(p.ctx) is ast.Store]
            skipping = " = ".join([*names, f"__dry__.skip({len(self._statements)})"])
            self._statements.append(body[n:])
            guard: Any = ast.parse(f"try: __dry__.step()\nexcept: {skipping}").body[0]
            guard.body.append(self._part(statement))
            made.append(guard)
        return made

    def _part(self, node: Any) -> Any:
        """A copy whose calls go through `call`. Inner functions stay as they are until called."""
        if isinstance(node, list):
            is_block = node and isinstance(node[0], ast.stmt)
            return self._block(node) if is_block else list(map(self._part, node))
        if isinstance(node, ast.Yield | ast.YieldFrom):
            return self._part(node.value or ast.Constant(None))
        if not isinstance(node, ast.AST) or isinstance(node, ast.FunctionDef | ast.Lambda):
            return node
        made: Any = copy.copy(node)
        for field, value in ast.iter_fields(node):
            setattr(made, field, self._part(value))
        if isinstance(node, ast.Call) and called_name(node) not in _NEED_THEIR_CALLER:
            made.args = [made.func, *made.args]
            made.func = ast.parse("__dry__.call", mode="eval").body
        return made


def _compiled(body: list[ast.stmt], file: str) -> Any:
    module = ast.fix_missing_locations(ast.Module(body, []))
    return compile(module, file, "exec", dont_inherit=True)
