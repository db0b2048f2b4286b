"""Taking out the statements that are not translated, and those that depend on them."""

from __future__ import annotations

import ast
from collections.abc import Mapping
from dataclasses import dataclass, field

from lexgen.importers.c.markers import (
    FUNCTION_PREFIX,
    WRITING_METHODS,
    Block,
    Omission,
    calls_of,
    constant_arguments,
    functions_called,
    parsed,
    state_used,
    walk,
)


@dataclass
class Omitted:
    omissions: list[Omission] = field(default_factory=list)
    state: set[str] = field(default_factory=set)  # What the omitted code may have changed.
    types: list[str] = field(default_factory=list)  # What it may have returned.
    ends_with_return: bool = False  # Nothing that is translated follows the last of those.
    _locals: set[str] = field(default_factory=set)

    def remove_from(self, block: Block, functions: Mapping[str, Omitted]) -> Block:
        """`functions` has those that are not translated in full."""
        result: Block = []
        for statement in block:
            if isinstance(statement, ast.If) and not self._is_affected(statement.test, functions):
                statement.body = self.remove_from(statement.body, functions)
                statement.orelse = self.remove_from(statement.orelse, functions)
            elif self._is_affected(statement, functions):
                # A loop goes as a whole: without one of its statements it might never end.
                self._omit(statement, functions)
                if isinstance(statement, ast.Return):
                    result += parsed("return TOKEN('')")
                continue
            self.ends_with_return &= isinstance(statement, ast.Return)
            result.append(statement)
        return result

    def _is_affected(self, node: ast.AST, functions: Mapping[str, Omitted]) -> bool:
        names = {each.id for each in ast.walk(node) if isinstance(each, ast.Name)}
        return any(n in ("UNKNOWN", "OMIT") or n in self._locals or n in functions for n in names)

    def _omit(self, statement: ast.stmt, functions: Mapping[str, Omitted]) -> None:
        for returned in calls_of("TOKEN", [statement]):
            self.types += filter(None, constant_arguments(returned))
            self.ends_with_return = True
        for marker in calls_of("OMIT", [statement]) + calls_of("UNKNOWN", [statement]):
            cause, name, *changed = constant_arguments(marker)
            self.omissions.append(Omission(cause, name))
            self.state.update(changed)
        for name in functions_called([statement]):
            if name in functions:
                self.omissions.append(Omission("body", name.removeprefix(FUNCTION_PREFIX)))
                self.state |= functions[name].state
        self.state.update(state_used([statement], ast.Store))
        for node in walk([statement]):
            match node:
                case ast.Name(name, ast.Store()) if name != "error":
                    self._locals.add(name)
                case ast.Subscript(memory, _, ast.Store()) | ast.Attribute(memory, _) if (
                    isinstance(node, ast.Subscript) or node.attr in WRITING_METHODS
                ):
                    self.state.update(state_used([memory]))
                    if isinstance(memory, ast.Name) and memory.id != "state":
                        self._locals.add(memory.id)


def incomplete_functions(bodies: Mapping[str, Block]) -> dict[str, Omitted]:
    """The functions with a part that is not translated, or that call such a function."""
    found: dict[str, Omitted] = {}
    while True:
        count = len(found)
        for name, body in bodies.items():
            is_incomplete = any(calls_of(each, body) for each in ("UNKNOWN", "OMIT", "MORE"))
            if name not in found and (is_incomplete or found.keys() & functions_called(body)):
                omitted = Omitted(state=set(state_used(body)))
                omitted.remove_from(body, found)
                found[name] = omitted
        if len(found) == count:
            return found
