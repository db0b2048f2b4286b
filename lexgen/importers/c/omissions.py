"""Taking out the statements that are not translated, and those that depend on them."""

from __future__ import annotations

import ast
from collections.abc import Mapping
from dataclasses import dataclass, field

from lexgen.importers.c import markers
from lexgen.importers.c.markers import Block, Omission, calls_of, constant_arguments, state_used

_WRITING_METHODS = ("copy", "append", "write")  # Those of `Pointer`.
_ALWAYS_KNOWN = {"state", "token", "error"}


@dataclass
class Omitted:
    omissions: list[Omission] = field(default_factory=list)
    state: set[str] = field(default_factory=set)  # What the omitted code may have changed.
    types: list[str] = field(default_factory=list)  # What it may have returned.
    ends_with_return: bool = False  # No kept statement uses the scanner after such a `return`.
    # The names whose use makes a statement go: the two markers, and locals that omitted code sets.
    _unknown: set[str] = field(default_factory=lambda: {"UNKNOWN", "OMIT"})

    def remove_from(self, block: Block, incomplete: Mapping[str, Block]) -> Block:
        """`incomplete` has the code of the functions that are not translated in full."""
        result: Block = []
        for statement in block:
            # A loop goes as a whole: without one of its statements it might never end.
            own = statement.test if isinstance(statement, ast.If) else statement
            names = {node.id for node in ast.walk(own) if isinstance(node, ast.Name)}
            if names & self._unknown or names & incomplete.keys():
                self._omit([statement], incomplete)
                result += markers.parsed("return TOKEN('')") if isinstance(own, ast.Return) else []
                continue
            if isinstance(statement, ast.If):
                statement.body = self.remove_from(statement.body, incomplete)
                statement.orelse = self.remove_from(statement.orelse, incomplete)
            self.ends_with_return &= "scanner" not in names
            result.append(statement)
        return result

    def _omit(self, code: Block, incomplete: Mapping[str, Block]) -> None:
        for returned in calls_of("TOKEN", code):
            self.types += filter(None, constant_arguments(returned))
            self.ends_with_return = True
        inside: Block = []
        for name in filter(incomplete.__contains__, markers.functions_called(code)):
            self.omissions.append(Omission("body", name.removeprefix(markers.FUNCTION_PREFIX)))
            inside += incomplete[name]
        for marker in calls_of("OMIT", code + inside) + calls_of("UNKNOWN", code + inside):
            cause, name, *changed = constant_arguments(marker)
            self.omissions.append(Omission(cause, name))
            self.state.update(changed)
        self.state.update(state_used(inside))
        for node in markers.walk(code):
            is_store = isinstance(getattr(node, "ctx", None), ast.Store)
            if is_store or (isinstance(node, ast.Attribute) and node.attr in _WRITING_METHODS):
                self.state.update(state_used([node])[:1])
                self._unknown |= {ast.unparse(node).split("[")[0].split(".")[0]} - _ALWAYS_KNOWN
