"""Small questions about Python's syntax trees."""

from __future__ import annotations

import ast
from collections.abc import Iterable, Iterator
from typing import Any

BY_NAME = {"getattr", "setattr", "hasattr", "delattr"}
_CHANGING = {"add", "append", "appendleft", "discard", "extend", "insert", "pop", "popleft"}
_CHANGING |= {"clear", "remove", "setdefault", "update"}


def nodes_in(*trees: ast.AST) -> list[Any]:
    return list(dict.fromkeys(node for each in trees for node in ast.walk(each)))


def called_name(node: Any) -> str:
    """`f` for a call `f(...)` or `a.f(...)`."""
    return name_of(node.func) if isinstance(node, ast.Call) else ""


def receiver_of(node: Any) -> Any:
    """`a` for `a.b`, and for `getattr(a, "b")` and the like. Else None."""
    if called_name(node) in BY_NAME and len(node.args) > 1:
        return node.args[0] if isinstance(getattr(node.args[1], "value", 0), str) else None
    return node.value if isinstance(node, ast.Attribute) else None


def name_of(node: Any) -> str:
    """The name of a variable or an attribute. For any other node, it is empty."""
    if isinstance(node, ast.Call) and receiver_of(node):
        return str(ast.literal_eval(node.args[1]))
    return str(getattr(node, "attr", None) or getattr(node, "id", ""))


def is_store(node: Any) -> bool:
    return isinstance(getattr(node, "ctx", None), ast.Store) or called_name(node) == "setattr"


def changed_by(node: Any) -> Any:
    """The variable or attribute whose value this node changes, if any."""
    if called_name(node) in _CHANGING:
        node = receiver_of(node.func)
    elif not is_store(node):
        return None
    while isinstance(node, ast.Subscript):
        node = node.value
    return node if name_of(node) else None


def assigned(statement: Any, name: str) -> str | None:
    """The text of what `statement` assigns to the variable or attribute `name`, or None."""
    pairs = (each for each in _flows([statement]) if each[0].lstrip(".") == name and each[1])
    return next((ast.unparse(value) for _, value in pairs), None)


def parameters(function: Any) -> list[str]:
    return [each.arg for each in function.args.args if each.arg != "self"]


def local_names(scope: Any) -> set[str]:
    """The variables and parameters of a function, and of those inside it."""
    nodes = nodes_in(scope) if scope else []
    found = {each.id for each in nodes if isinstance(each, ast.Name) and is_store(each)}
    found |= {each.arg for each in nodes if isinstance(each, ast.arg)}
    return found - {name for each in nodes if isinstance(each, ast.Global) for name in each.names}


def short_form(node: Any) -> str:
    """`x` for a variable, `.x` for an attribute of anything, and `f()` for a call."""
    if receiver_of(node):
        return f".{name_of(node)}"
    return name_of(node) or f"{called_name(node)}()"


def aliases(nodes: list[Any], known: Iterable[str]) -> set[str]:
    """`known`, and the short form of all that may be given the same value as one of them."""
    flows, found = list(_flows(nodes)), set(known)
    while more := {to for to, value in flows if short_form(value) in found} - found - {"()"}:
        found |= more
    return found


def _flows(nodes: list[Any]) -> Iterator[tuple[str, Any]]:
    """Where values go, by an assignment, a `return` or an argument."""
    calls = [(called_name(each), each) for each in nodes if isinstance(each, ast.Call)]
    for node in nodes:
        if isinstance(node, ast.Assign | ast.AnnAssign):
            for target in node.targets if isinstance(node, ast.Assign) else [node.target]:
                yield short_form(target), node.value
                parts = map(short_form, getattr(target, "elts", ()))
                yield from zip(parts, getattr(node.value, "elts", ()), strict=False)
        elif isinstance(node, ast.FunctionDef):
            returns = (each for each in ast.walk(node) if isinstance(each, ast.Return))
            yield from ((f"{node.name}()", each.value) for each in returns)
            for call in (call for name, call in calls if name == node.name):
                yield from zip(parameters(node), call.args, strict=False)
