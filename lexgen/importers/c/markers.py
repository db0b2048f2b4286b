"""The markers in the translator's Python, and functions that inspect such code.

| marker                      | meaning                                                    |
| `state["depth"]`            | a variable that outlives the action                        |
| `return TOKEN(type)`        | the action returns a token                                 |
| `REPORT("message")`         | it prints an error                                         |
| `PRINT("stdout", text)`     | it prints this, where the target is the output             |
| `MORE()`, `UNPUT()`         | `yymore()` and `unput()`                                   |
| `DIFFERS(cause, name)`      | what follows is translated, but may differ from C          |
| `UNKNOWN(cause, name)`      | a value that is not translated                             |
| `OMIT(cause, name, *state)` | an effect that is not translated, and what it may change   |
"""

from __future__ import annotations

import ast
from collections.abc import Iterable, Iterator
from typing import NamedTuple

FINISHED_MODE = "YY_FINISHED"  # Skips the rest of the input, after `return 0`.
INPUT_MODE = "YY_INPUT"  # Hands characters to an action that calls `input()`.
PENDING_ERROR = "yy_error"  # The variable in which a function leaves an error for its action.
FUNCTION_PREFIX = "user_"  # Of the Python names of the file's own functions.
BEGIN = "scanner.begin"
MODE_CHANGES = (BEGIN, "scanner.push", "scanner.pop")

Block = list[ast.stmt]


class Omission(NamedTuple):
    """Something that is not translated. `cause` is a key of the messages' OMISSIONS."""

    cause: str
    name: str = ""


def walk(nodes: Iterable[ast.AST]) -> Iterator[ast.AST]:
    return (inner for node in nodes for inner in ast.walk(node))


def callee(node: ast.AST | None) -> str:
    """The name that a call calls, such as `TOKEN` or `scanner.begin`. Empty for other nodes."""
    match node:
        case ast.Expr(value):
            return callee(value)
        case ast.Call(ast.Name(name)):
            return name
        case ast.Call(ast.Attribute(owner, name)):
            return f"{owner.id if isinstance(owner, ast.Name) else ''}.{name}"
    return ""


def calls_of(name: str, nodes: Iterable[ast.AST]) -> list[ast.Call]:
    found = [node for node in walk(nodes) if isinstance(node, ast.Call) and callee(node) == name]
    return sorted(found, key=lambda call: call.lineno)


def constant_arguments(call: ast.Call) -> list[str]:
    return [str(each.value) for each in call.args if isinstance(each, ast.Constant)]


def functions_called(nodes: Iterable[ast.AST]) -> list[str]:
    names = (callee(node) for node in walk(nodes))
    return list(dict.fromkeys(name for name in names if name.startswith(FUNCTION_PREFIX)))


def state_name(node: ast.AST) -> str | None:
    match node:
        case ast.Subscript(ast.Name("state"), ast.Constant(str(name))):
            return name
    return None


def state_used(nodes: Iterable[ast.AST], how: type = ast.expr_context) -> list[str]:
    """The `state` variables used. `how` may be ast.Load or ast.Store; `x += 1` only stores."""
    found = (n for n in walk(nodes) if isinstance(n, ast.Subscript) and isinstance(n.ctx, how))
    return list(dict.fromkeys(filter(None, map(state_name, found))))


def reads_input(nodes: Iterable[ast.AST]) -> bool:
    return any(isinstance(node, ast.Yield | ast.YieldFrom) for node in walk(nodes))


def parsed(code: str) -> Block:
    return ast.parse(code).body


def definition_of(name: str, parameters: list[str], lines: list[str]) -> ast.FunctionDef:
    body = "\n    ".join(lines or ["pass"])
    (definition,) = parsed(f"def {name}({', '.join(parameters)}):\n    {body}")
    assert isinstance(definition, ast.FunctionDef)
    return definition
