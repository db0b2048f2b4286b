"""Removing what cannot affect a token: unused locals, and lines and columns that nothing reads.

A token knows its own position. Any other state is kept, whether or not an action reads it.
"""

from __future__ import annotations

import ast
from collections import Counter
from collections.abc import Sequence

from lexgen.importers.c import markers, names
from lexgen.importers.c.markers import Block, callee, state_name, state_used, walk

_JUMPS = ast.Return | ast.Raise | ast.Break | ast.Continue


def without_dead_code(bodies: Sequence[Block]) -> list[Block]:
    """The bodies of all the actions and functions of a file."""
    live_positions: set[str] = set()
    while True:
        pruned = [_Pruner(body, live_positions).result for body in bodies]
        read = {name for body in pruned for name in state_used(body, ast.Load)}
        if (needed := set(filter(names.is_position, read))) <= live_positions:
            return pruned
        live_positions |= needed


class _Pruner:
    """At first no local is live. Those that the remaining code reads are added, until none is."""

    def __init__(self, body: Block, live_positions: set[str]) -> None:
        self._live_positions, self._live = live_positions, set[str]()
        # A local that is only ever given new memory is the one way to that memory.
        stores = (node for node in walk(body) if isinstance(node, ast.Assign))
        new = [ast.unparse(each.targets[0]) for each in stores if callee(each.value) == "Pointer"]
        counts = Counter(_names(body, ast.Store))
        self._arrays = {name for name in new if counts[name] == 1}
        self.result = self._block(body)
        while read := set(_names(self.result, ast.Load)) - self._live:
            self._live |= read
            self.result = self._block(body)

    def _block(self, block: Block) -> Block:
        result: Block = []
        for statement in block:
            result += self._statement(statement)
            if result and isinstance(result[-1], _JUMPS):
                break
        return result

    def _statement(self, statement: ast.stmt) -> Block:
        match statement:
            case ast.Assign([at], value) | ast.AugAssign(at, _, value) if self._is_dead(at):
                has_effect = markers.reads_input([value]) or markers.functions_called([value])
                return [ast.copy_location(ast.Expr(value), value)] if has_effect else []
            case ast.Expr(ast.Call(ast.Attribute(ast.Name(name)))) if name in self._arrays:
                return [statement] if name in self._live else []
            case ast.Pass():
                return []
            case ast.If(ast.Constant(holds), body, orelse):
                return self._block(body if holds else orelse)
            case ast.If(test, body, orelse):
                body, orelse = self._block(body), self._block(orelse)
                if not body:
                    test, body, orelse = ast.UnaryOp(ast.Not(), test), orelse, []
                return [ast.copy_location(ast.If(test, body, orelse), statement)] if body else []
            case ast.While(test, body):
                loop = ast.copy_location(ast.While(test, self._block(body), []), statement)
                kinds = {type(node) for node in walk(loop.body) if isinstance(node, ast.stmt)}
                return [] if kinds <= {ast.If, ast.Break, ast.Continue} else [loop]
        return [statement]

    def _is_dead(self, place: ast.expr) -> bool:
        if name := state_name(place):
            return names.is_position(name) and name not in self._live_positions
        match place:
            case ast.Subscript(struct, ast.Constant(str())) if state_name(struct):
                return self._is_dead(struct)
            case ast.Subscript(ast.Name(name)):
                return name in self._arrays - self._live
        return isinstance(place, ast.Name) and place.id not in self._live


def _names(nodes: Sequence[ast.AST], how: type) -> list[str]:
    return [n.id for n in walk(nodes) if isinstance(n, ast.Name) and isinstance(n.ctx, how)]
