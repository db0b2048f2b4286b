"""Dead-code elimination: removing what cannot affect a token, and any markers in it.

The pass is optimistic. It assumes that no variable is read, and removes the assignments to them
all. Each variable that the remaining code does read becomes live, and the pass starts again from
the original code, until no more become live. So a variable that feeds only itself or other dead
ones goes too, as in `last_col = col; col += yyleng;`. Locals are settled for one body at a time,
and the variables in `state` for the whole file.

In an imported spec, the only `state` that may go is lines, columns and offsets, because a token
knows its own position. The spec's user may read any other. For grading, any `state` may go.
"""

from __future__ import annotations

import ast
from collections import Counter
from collections.abc import Sequence

from lexgen.importers.c import markers, naming
from lexgen.importers.c.markers import Block, callee, state_name, state_used, walk

_JUMPS = ast.Return | ast.Raise | ast.Break | ast.Continue


def without_dead_code(bodies: Sequence[Block], is_spec: bool = True) -> list[Block]:
    """`bodies` are those of all the actions and functions of a file. They come back in order."""
    every = {name for body in bodies for name in state_used(body)}
    unread = set(filter(naming.is_position, every)) if is_spec else every
    while True:
        pruned = [_Pruner(body, unread, is_spec).result for body in bodies]
        read = {name for body in pruned for name in state_used(body, ast.Load)}
        if unread.isdisjoint(read):
            return pruned
        unread -= read


class _Pruner:
    """Prunes one body, given the `state` that nothing reads. The pruned body is `result`."""

    def __init__(self, body: Block, unread_state: set[str], is_spec: bool) -> None:
        self._unread_state, self._is_spec, self._live = unread_state, is_spec, set[str]()
        # A local that is assigned only once, to a new array, has no alias unless it is read. So if
        # it is dead, so are the writes to its elements.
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
            case ast.If(ast.UnaryOp(ast.Not(), ast.Constant(fails)), body, orelse):
                return self._block(orelse if fails else body)
            case ast.If(test, body, orelse):
                body, orelse = self._block(body), self._block(orelse)
                if not body:
                    test, body, orelse = ast.UnaryOp(ast.Not(), test), orelse, []
                return [ast.copy_location(ast.If(test, body, orelse), statement)] if body else []
            case ast.While(test, body):
                loop = ast.copy_location(ast.While(test, self._block(body), []), statement)
                kinds = {type(node) for node in walk(loop.body) if isinstance(node, ast.stmt)}
                if kinds <= {ast.If, ast.Break, ast.Continue}:
                    return [] if self._is_spec or _may_end(statement) else [loop]
                jumps = [n for n in walk(loop.body) if isinstance(n, ast.Break | ast.Continue)]
                runs_once = jumps == loop.body[-1:] and isinstance(jumps[0], ast.Break)
                return loop.body[:-1] if runs_once and ast.unparse(test) == "True" else [loop]
        return [statement]

    def _is_dead(self, place: ast.expr) -> bool:
        if name := state_name(place):
            return name in self._unread_state
        match place:
            case ast.Subscript(struct, ast.Constant(str())) if state_name(struct):
                return self._is_dead(struct)
            case ast.Subscript(ast.Name(name)):
                return name in self._arrays - self._live
        return isinstance(place, ast.Name) and place.id not in self._live


def _may_end(loop: ast.While) -> bool:
    """Whether it has an unconditional `break`, or changes what one of its conditions reads."""
    tests = [node.test for node in ast.walk(loop) if isinstance(node, ast.If | ast.While)]
    read = {*_names(tests, ast.Load), *state_used(tests)}
    changed = {*_names(loop.body, ast.Store), *state_used(loop.body, ast.Store)}
    return bool(read & changed) or any(isinstance(each, ast.Break) for each in loop.body)


def _names(nodes: Sequence[ast.AST], how: type) -> list[str]:
    return [n.id for n in walk(nodes) if isinstance(n, ast.Name) and isinstance(n.ctx, how)]
