"""Getting a lexer as it is before its first token, by the road that its file provides."""

from __future__ import annotations

import ast
import inspect
import io
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache, partial
from types import ModuleType
from typing import Any

from lexgen import ply
from lexgen.importers.libraries.dry_run import UNKNOWN, DryRun
from lexgen.importers.libraries.project import Built, Project, called_name

_Step = tuple[Callable[[], None], Any]  # What makes a dry run of some code, and its syntax tree.


class RulesRefused(Exception):
    pass


class SetUp:
    def __init__(self, project: Project) -> None:
        self._project, self._reflags = project, _reflags(project)
        self._dry = DryRun(project, self._reflags)
        self._instance = cache(self._dry.instance)

    def ply(self, owner: Any) -> Built | None:
        """`owner` is the module, or a class. None if it turns out to have no `tokens`."""
        holder = owner
        if isinstance(owner, type) and not self._built(owner) and not _is_namespace(owner):
            holder = self._instance(owner)
        for step, node in self._steps(holder):
            if not self._built(owner) and _builds(node, owner) and self._is_new(node):
                step()
        if not self._built(owner):
            if getattr(holder, "tokens", UNKNOWN) is UNKNOWN:
                return None
            self._project.built.append(Built(self._plain_build(holder), holder))
        for step, node in self._steps(self._built(owner)[0].owner):
            if self._prepares(node, owner, *self._built(owner)[0]):
                step()
        return self._built(owner)[0]

    def sly(self, cls: type) -> Any:
        made = [each for each in vars(self._project.module).values() if type(each) is cls]
        instance = made[0] if made else self._dry.instance(cls)
        for step, node in self._methods(cls, instance):
            if self._prepares(node, cls, instance):
                step()
        return instance

    def _built(self, owner: Any) -> list[Built]:
        """The last first."""
        built = self._project.built[::-1]
        return [each for each in built if each.owner is owner or type(each.owner) is owner]

    def _steps(self, holder: Any) -> Iterator[_Step]:
        """The methods of `holder`, the file's functions, the methods of its other classes that
        build a lexer, and its main block."""
        project = self._project
        if not isinstance(holder, type | ModuleType):
            yield from self._methods(type(holder), holder)
        for value in list(vars(project.module).values()):
            if not isinstance(value, type):
                if (node := project.definition(value)) and project.key(node)[0] == project.file:
                    yield partial(self._dry.run, value), node
            elif project.is_own(value) and not isinstance(holder, value):
                cls = project.class_definition(value)
                has_rules = any(name.startswith("t_") for name in dir(value))
                if cls and "lex" in map(called_name, ast.walk(cls)) and not has_rules:
                    yield from self._methods(value)
        yield from ((partial(self._dry.run_block, each), each) for each in project.main_blocks)

    def _methods(self, cls: type, instance: Any = None) -> Iterator[_Step]:
        def run(name: str) -> None:
            made = self._instance(cls) if instance is None else instance
            if name != "__init__":
                self._dry.run(getattr(made, name))

        for name in dir(cls):
            method = getattr(cls, name, None)
            if self._project.is_own(method) and (node := self._project.definition(method)):
                yield partial(run, name), node

    def _is_new(self, node: Any) -> bool:
        return self._project.key(node) not in self._project.has_run

    def _prepares(self, node: Any, owner: Any, *objects: Any) -> bool:
        """Whether every input goes through it, or it supplies an attribute that is lacking."""
        name, parts = getattr(node, "name", ""), list(ast.walk(node))
        if name in ("input", "tokenize") and isinstance(self._project.parent(node), ast.ClassDef):
            return True
        words = {called_name(each) for each in parts}
        stored = {
            n.attr for n in parts if isinstance(n, ast.Attribute) and type(n.ctx) is ast.Store
        }
        lacking = [each for each in stored if not any(hasattr(one, each) for one in objects)]
        text, own_text = self._project.source.text, ast.unparse(node)
        is_wanted = any(text.count(f".{each}") > own_text.count(f".{each}") for each in lacking)
        is_set_up = words & {"lex", "input", owner.__name__} or name.startswith("reset")
        return bool(is_wanted and is_set_up and not re.match("[tp]_", name))

    def _plain_build(self, holder: Any) -> Any:
        log, is_module = io.StringIO(), isinstance(holder, ModuleType)
        # A class's rules need not pass PLY's checks: its project may build with `optimize`.
        options: dict[str, Any] = {"reflags": self._reflags, "optimize": not is_module}
        try:
            return ply.lex(holder, errorlog=ply.PlyLogger(log), lextab="", **options)
        except Exception as error:  # Reading an attribute can run any of the file's code.
            logged = re.findall("(?m)^ERROR: (.*)", log.getvalue())
            raise RulesRefused(logged[0] if logged else str(error)) from None


def _is_namespace(cls: type) -> bool:
    """Whether it is itself given to `lex`: then its rules take a token and no `self`."""
    functions = [each for name, each in vars(cls).items() if name.startswith("t_")]
    return any(inspect.isfunction(f) and f.__code__.co_argcount == 1 for f in functions)


def _builds(node: ast.AST, owner: Any) -> bool:
    """Whether it has a call of `lex` that could be for this module or class."""
    for call in (each for each in ast.walk(node) if called_name(each) == "lex"):
        assert isinstance(call, ast.Call)
        given = [*call.args, *(e.value for e in call.keywords if e.arg in ("module", "object"))]
        is_for_module = not given or "__name__" in ast.unparse(given[0])
        if is_for_module == isinstance(owner, ModuleType):
            return True
    return False


def _reflags(project: Project) -> int:
    """Those that the file hands to a function such as `build(**options)`, or PLY's default."""
    for call in ast.walk(project.tree()):
        for keyword in call.keywords if isinstance(call, ast.Call) else ():
            if keyword.arg == "reflags" and called_name(call) != "lex":
                with suppress(Exception):
                    return int(eval(ast.unparse(keyword.value), vars(project.module)))
    return re.VERBOSE
