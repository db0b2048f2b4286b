"""Getting a lexer as it is before its first token, by the road that its file provides."""

from __future__ import annotations

import ast
import io
import re
from collections.abc import Iterator
from contextlib import suppress
from types import ModuleType
from typing import Any

from lexgen import ply
from lexgen.importers.libraries.dry_run import UNKNOWN, DryRun
from lexgen.importers.libraries.project import Built, Project, called_name


class RulesRefused(Exception):
    pass


class SetUp:
    def __init__(self, project: Project) -> None:
        self._project, self._reflags = project, _reflags(project)
        self._dry = DryRun(project, self._reflags)

    def ply(self, owner: Any) -> Built | None:
        """`owner` is the module, or a class. None if it turns out to have no `tokens`."""
        holder = owner
        if isinstance(owner, type) and not self._built(owner):
            holder = self._dry.instance(owner)
        for step, node in self._steps(holder):
            if not self._built(owner) and _builds(node, owner) and self._is_new(node):
                self._take(step, node)
        if not self._built(owner):
            if getattr(holder, "tokens", UNKNOWN) is UNKNOWN:
                return None
            self._project.built.append(Built(self._plain_build(holder), holder))
        for step, node in self._steps(self._built(owner)[0].owner):
            if self._prepares(node, owner, *self._built(owner)[0]):
                self._take(step, node)
        return self._built(owner)[0]

    def sly(self, cls: type) -> Any:
        made = [each for each in vars(self._project.module).values() if type(each) is cls]
        instance = made[0] if made else self._dry.instance(cls)
        for step, node in self._steps(instance):
            if getattr(step, "__self__", None) is instance and self._prepares(node, cls, instance):
                self._take(step, node)
        return instance

    def _built(self, owner: Any) -> list[Built]:
        """The last first."""
        built = self._project.built[::-1]
        return [each for each in built if each.owner is owner or type(each.owner) is owner]

    def _steps(self, holder: Any) -> Iterator[tuple[Any, Any]]:
        """What could be run: the methods of `holder`, the file's functions and classes, and its
        main block. Each comes with its definition."""
        project = self._project
        if not isinstance(holder, type | ModuleType):
            for name in dir(type(holder)):
                if project.is_own(method := getattr(type(holder), name, None)) and (
                    node := project.definition(method)
                ):
                    yield getattr(holder, name), node
        for value in list(vars(project.module).values()):
            function = vars(value).get("__init__") if isinstance(value, type) else value
            if (node := project.definition(function)) and project.key(node)[0] == project.file:
                yield value, node
        yield from ((block, block) for block in project.main_blocks)

    def _take(self, step: Any, node: Any) -> None:
        if step is node:
            self._dry.run_block(node)
        else:
            self._dry.run(step)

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
