"""Removing what cannot affect a token: unused locals, and lines and columns that nothing reads.

A token knows its own position. Any other state is kept, whether or not an action reads it.
"""

from __future__ import annotations

import ast
from collections import Counter
from collections.abc import Iterable, Sequence

from lexgen.importers.c import names
from lexgen.importers.c.markers import (
    FUNCTION_PREFIX,
    Block,
    callee,
    calls_of,
    constant_arguments,
    state_name,
    state_used,
    walk,
)

_WRITING_METHODS = ("copy", "append", "write")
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


def has_effect(node: ast.AST) -> bool:
    for inner in ast.walk(node):
        name = callee(inner)
        if isinstance(inner, ast.Yield | ast.YieldFrom) or name in ("MORE", "REQUIRE"):
            return True
        if name.startswith((FUNCTION_PREFIX, "scanner.")) or _written_pointer(inner):
            return True
    return any(constant_arguments(each)[0] != "value" for each in calls_of("UNKNOWN", [node]))


def _written_pointer(node: ast.AST) -> ast.expr | None:
    match node:
        case ast.Call(ast.Attribute(pointer, method)) if method in _WRITING_METHODS:
            return pointer
    return None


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
                    return _effects([value, *ast.iter_child_nodes(target)])
            case ast.Expr(ast.Call(_, arguments) as call) if pointer := _written_pointer(call):
                if self._is_dead_array(pointer):
                    return _effects(arguments)
            case ast.Expr(value):
                return _effects([value])
            case ast.Pass():
                return []
            case ast.If(ast.Constant(holds), body, orelse):
                return self._block(body if holds else orelse)
            case ast.If(test, body, orelse):
                body, orelse = self._block(body), self._block(orelse)
                if not body and not orelse:
                    return _effects([test])
                if not body:
                    test, body, orelse = ast.UnaryOp(ast.Not(), test), orelse, []
                return [ast.copy_location(ast.If(test, body, orelse), statement)]
            case ast.While(test, body):
                body = self._block(body)
                if not has_effect(test) and _only_jumps(body):
                    return []
                return [ast.copy_location(ast.While(test, body or [ast.Pass()], []), statement)]
        return [statement]

    def _is_dead(self, target: ast.expr) -> bool:
        if name := state_name(target):
            return names.is_position(name) and name not in self._live_positions
        if isinstance(target, ast.Subscript):
            return self._is_dead_array(target.value)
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
            case ast.Assign([ast.Name(name)], ast.Call(ast.Name("CharPointer"))):
                found.add(name)
    return {name for name in found if stores[name] == 1}


def _effects(nodes: Iterable[ast.AST]) -> Block:
    kept = (node for node in nodes if isinstance(node, ast.expr) and has_effect(node))
    return [ast.copy_location(ast.Expr(node), node) for node in kept]


def _only_jumps(block: Block) -> bool:
    """Whether a loop's body does no more than decide when the loop ends."""
    return all(
        isinstance(each, ast.Break | ast.Continue)
        or (
            isinstance(each, ast.If)
            and not has_effect(each.test)
            and _only_jumps(each.body + each.orelse)
        )
        for each in block
    )
