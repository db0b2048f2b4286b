"""Printed errors, as `raise`. C goes on after printing one, so the `raise` waits for the end."""

from __future__ import annotations

import ast

from lexgen.diagnostics.messages.flex import DEFAULT_ERROR
from lexgen.importers.c.markers import (
    PENDING_ERROR,
    Block,
    callee,
    calls_of,
    constant_arguments,
    parsed,
    walk,
)

_PENDING = f"state[{PENDING_ERROR!r}]"


def raise_reported_errors(action: Block, calls_reporter: bool = False) -> Block:
    """An action that goes on to return a token gives that token, and no error."""
    body = _resolve([*action, *parsed("return None")], [])
    if any(isinstance(node, ast.Name) and node.id == "error" for node in walk(body)):
        body = _with_checks(body, "error")
    return _with_checks(body, _PENDING) if calls_reporter else body


def defer_reported_errors(function: Block) -> Block:
    """A function leaves its error for the action to raise, unless it calls `exit`."""
    result: Block = []
    for statement in function:
        if isinstance(statement, ast.If | ast.While):
            statement.body = defer_reported_errors(statement.body)
            statement.orelse = defer_reported_errors(statement.orelse)
        if isinstance(statement, ast.Raise):
            result += parsed(f"raise LexError({_PENDING})")
        elif callee(statement) == "REPORT":
            result += parsed(f"{_PENDING} = {_PENDING} or {_message(function)!r}")
        else:
            result.append(statement)
    return result


def _resolve(block: Block, after: Block | None) -> Block:
    """`after` is what runs next. It is None inside a loop."""
    result: Block = []
    for index, statement in enumerate(block):
        rest = block[index + 1 :]
        if isinstance(statement, ast.If):
            following = rest + after if after is not None else rest if _returns(rest) else None
            statement.body = _resolve(statement.body, following)
            statement.orelse = _resolve(statement.orelse, following)
        elif isinstance(statement, ast.While):
            statement.body = _resolve(statement.body, None)
        elif callee(statement) == "REPORT":
            path = _up_to_return(rest + (after or []))
            returns = [node for node in walk(path) if isinstance(node, ast.Return)]
            leaves_loop = after is None and any(
                isinstance(node, ast.Break | ast.Continue) for node in walk(path)
            )
            is_complete = _returns(path) and not leaves_loop
            if is_complete and all(callee(each.value) == "TOKEN" for each in returns):
                continue
            if is_complete and len(returns) == 1 and len(path) <= len(rest) + 1:
                kept = _without_reports(path[:-1])
                return [*result, *kept, *_raise([statement, *path])]
            result += parsed(f"error = error or {_message([statement, *rest])!r}")
            continue
        result.append(statement)
        if isinstance(statement, ast.Return):
            break
    return result


def _returns(block: Block) -> bool:
    return any(isinstance(statement, ast.Return) for statement in block)


def _up_to_return(block: Block) -> Block:
    ends = (index for index, each in enumerate(block, 1) if isinstance(each, ast.Return))
    return block[: next(ends, len(block))]


def _without_reports(block: Block) -> Block:
    for node in list(walk(block)):
        if isinstance(node, ast.If | ast.While):
            node.body = [each for each in node.body if callee(each) != "REPORT"]
            node.orelse = [each for each in node.orelse if callee(each) != "REPORT"]
    return [each for each in block if callee(each) != "REPORT"]


def _message(block: Block) -> str:
    reports = calls_of("REPORT", [each for each in block if callee(each) == "REPORT"])
    return next(filter(None, (constant_arguments(each)[0] for each in reports)), DEFAULT_ERROR)


def _raise(block: Block) -> Block:
    return parsed(f"raise LexError({_message(block)!r})")


def _with_checks(body: Block, variable: str) -> Block:
    """Raise the message in `variable`, if there is one, wherever the action gives no token."""

    def checked(block: Block) -> Block:
        result: Block = []
        for statement in block:
            if isinstance(statement, ast.If | ast.While):
                statement.body, statement.orelse = map(checked, (statement.body, statement.orelse))
            elif isinstance(statement, ast.Return) and callee(statement.value) != "TOKEN":
                result += parsed(f"if {variable}: raise LexError({variable})")
            result.append(statement)
        return result

    return [*parsed(f"{variable} = None"), *checked(body)]
