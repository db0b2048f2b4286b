"""Printed errors, as `raise`. C goes on after printing one, so the `raise` waits for the end."""

from __future__ import annotations

import ast

from lexgen.diagnostics.messages.flex import DEFAULT_ERROR
from lexgen.importers.c.markers import PENDING_ERROR, Block, callee, calls_of, parsed, walk

_PENDING = f"state[{PENDING_ERROR!r}]"


def raise_reported_errors(action: Block, calls_reporter: bool = False) -> Block:
    """Make `REPORT` raise where the action ends. If it returns a token, the error is dropped."""
    body = [*action, *parsed("return None")]
    body = body[: 1 + next(n for n, each in enumerate(body) if isinstance(each, ast.Return))]
    exits = [node for node in walk(body) if isinstance(node, ast.Return)]
    is_certain = "REPORT" in map(callee, body) and len(exits) == 1 and not callee(exits[0].value)
    if is_certain and not calls_reporter:
        ending = parsed(f"raise LexError({_message(body)!r})")
        return with_errors_noted(body[:-1], "error", True) + ending
    if not calls_reporter and not calls_of("REPORT", body):
        return body
    variable = _PENDING if calls_reporter else "error"
    return [*parsed(f"{variable} = None"), *with_errors_noted(body, variable, True)]


def with_errors_noted(block: Block, variable: str = _PENDING, is_action: bool = False) -> Block:
    """Make each `REPORT` store its message in `variable`. An action raises it on returning no
    token, and a function only if it calls `exit`."""
    result: Block = []
    for statement in block:
        if isinstance(statement, ast.If | ast.While):
            statement.body = with_errors_noted(statement.body, variable, is_action)
            statement.orelse = with_errors_noted(statement.orelse, variable, is_action)
        if callee(statement) == "REPORT":
            result += parsed(f"{variable} = {variable} or {_message(block)!r}")
        elif isinstance(statement, ast.Raise):
            result += parsed(f"raise LexError({variable})")
        elif is_action and isinstance(statement, ast.Return) and not callee(statement.value):
            result += [*parsed(f"if {variable}: raise LexError({variable})"), statement]
        else:
            result.append(statement)
    return result


def _message(block: Block) -> str:
    reports = calls_of("REPORT", [each for each in block if callee(each) == "REPORT"])
    return next(filter(None, (ast.literal_eval(each.args[0]) for each in reports)), DEFAULT_ERROR)
