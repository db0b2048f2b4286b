"""Removing what cannot affect a token: unused locals, and lines and columns that nothing reads.

A token knows its own position. Any other state is kept, whether or not an action reads it.
"""

from __future__ import annotations

import ast
from collections import Counter
from collections.abc import Sequence

from lexgen.importers.c import names
from lexgen.importers.c.markers import (
    FUNCTION_PREFIX,
    WRITING_METHODS,
    Block,
    callee,
    state_name,
    state_used,
    walk,
)

_JUMPS = ast.Return | ast.Raise | ast.Break | ast.Continue


def without_dead_code(bodies: Sequence[Block]) -> list[Block]:
    """The bodies of all the actions and functions of a file."""
    live_positions: set[str] = set()
    while True:
        pruned = [_Pruner(body, live_positions).result() for body in bodies]
        read = {name for body in pruned for name in state_used(body, ast.Load)}
        needed = set(filter(names.is_position, read))
        if needed <= live_positions:
            return pruned
        live_positions |= needed


def _has_effect(value: ast.expr) -> bool:
    """The translator gives each effect a statement of its own."""
    return isinstance(value, ast.Yield | ast.YieldFrom) or callee(value).startswith(FUNCTION_PREFIX)


class _Pruner:
    def __init__(self, body: Block, live_positions: set[str]) -> None:
        self._body = body
        self._live_positions = live_positions
        self._live_locals: set[str] = set()
        self._arrays = _own_arrays(body)

    def result(self) -> Block:
        while True:
            pruned = self._block(self._body)
            read = {n.id for n in walk(pruned) if isinstance(n, ast.Name) and _is_load(n)}
            if read <= self._live_locals:
                return pruned
            self._live_locals |= read

    def _block(self, block: Block) -> Block:
        result: Block = []
        for statement in block:
            result += self._statement(statement)
            if result and isinstance(result[-1], _JUMPS):
                break
        return result

    def _statement(self, statement: ast.stmt) -> Block:
        match statement:
            case ast.Assign([target], value) | ast.AugAssign(target, _, value):
                if self._is_dead(target):
                    return [ast.copy_location(ast.Expr(value), value)] if _has_effect(value) else []
            case ast.Expr(ast.Call(ast.Attribute(pointer, method))):
                if method in WRITING_METHODS and self._is_dead_array(pointer):
                    return []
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
                body = self._block(body)
                if _only_jumps(body):
                    return []
                return [ast.copy_location(ast.While(test, body, []), statement)]
        return [statement]

    def _is_dead(self, target: ast.expr) -> bool:
        if name := state_name(target):
            return names.is_position(name) and name not in self._live_positions
        match target:
            case ast.Subscript(struct, ast.Constant(str())) if state_name(struct):
                return self._is_dead(struct)
            case ast.Subscript(array):
                return self._is_dead_array(array)
        return isinstance(target, ast.Name) and target.id not in self._live_locals

    def _is_dead_array(self, node: ast.expr) -> bool:
        return isinstance(node, ast.Name) and node.id in self._arrays - self._live_locals


def _is_load(name: ast.Name) -> bool:
    return isinstance(name.ctx, ast.Load)


def _own_arrays(body: Block) -> set[str]:
    """The locals that only ever point at memory which was made for them."""
    stores = Counter(n.id for n in walk(body) if isinstance(n, ast.Name) and not _is_load(n))
    found = set()
    for node in walk(body):
        match node:
            case ast.Assign([ast.Name(name)], ast.Call(ast.Name("Pointer"))):
                found.add(name)
    return {name for name in found if stores[name] == 1}


def _only_jumps(block: Block) -> bool:
    """Whether a loop's body does no more than decide when the loop ends."""
    return all(
        isinstance(each, ast.Break | ast.Continue)
        or (isinstance(each, ast.If) and _only_jumps(each.body + each.orelse))
        for each in block
    )
