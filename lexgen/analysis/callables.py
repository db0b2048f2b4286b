"""Helpers of `value` and `call` that cannot do what they were written for."""

from __future__ import annotations

import ast
from collections import Counter
from collections.abc import Iterator
from functools import cache

from lexgen.diagnostics import Diagnostic, diagnose
from lexgen.rules.model import Spec

_Function = ast.FunctionDef | ast.Lambda
_ARGUMENT_COUNTS = {"value": 1, "call": 2}
_CONVERTERS = ("int", "float", "str")
_FIELDS = ("value", "type", "text", "lexer", "lineno")  # A token has these, and a str does not.


def wrong_helpers(spec: Spec) -> Iterator[Diagnostic]:
    bindings = Counter(name for block in spec.code for name in _bound_names(block.tree))
    functions = {
        node.name: node
        for block in spec.code
        for node in ast.iter_child_nodes(block.tree)
        if isinstance(node, ast.FunctionDef) and bindings[node.name] == 1
        if not node.decorator_list
    }
    mistake_in = cache(_mistake)
    for rule in spec.rules:
        for step in rule.actions.steps:
            if not (step.code and isinstance(step.code.tree, ast.Expression)):
                continue
            node, cause = step.code.tree.body, None
            given = node.func if isinstance(node, ast.Call) else node
            name = given.id if isinstance(given, ast.Name) else "lambda"
            function = node if isinstance(node, ast.Lambda) else functions.get(name)
            is_converter = name in _CONVERTERS and not bindings[name]
            if isinstance(node, ast.Call):
                is_bare = not (node.args or node.keywords)
                if is_bare and (is_converter or (function and not _accepts(function, 0))):
                    cause = "called"
            elif function:
                cause = mistake_in(function, step.name, rule.actions.makes_token)
            elif is_converter and step.name == "call":
                cause = "converter"
            if cause:
                key = f"wrong-helper/{cause}"
                yield diagnose(key, step.span, subject=rule.name, name=name, action=step.name)


def _mistake(function: _Function, action: str, is_result_used: bool) -> str | None:
    if not _accepts(function, _ARGUMENT_COUNTS[action]):
        return f"{action}-arguments"
    first = next((each.arg for each in [*function.args.posonlyargs, *function.args.args]), "")
    nodes = list(ast.walk(function))
    attributes = [node for node in nodes if isinstance(node, ast.Attribute)]
    attributes = [node for node in attributes if _is_name(node.value, first)]
    is_rebound = list(_bound_names(function)).count(first) > 1
    if action == "value" and not is_rebound and any(each.attr in _FIELDS for each in attributes):
        return "token"
    if any(isinstance(node, ast.Yield | ast.YieldFrom) for node in nodes):
        return None
    if isinstance(function, ast.Lambda):
        results = [function.body]
    elif isinstance(function.body[-1], ast.Raise):
        return None
    else:
        results = [node.value for node in nodes if isinstance(node, ast.Return) and node.value]
    if action == "value":
        return "no-value" if is_result_used and not results else None
    if results and all(_is_no_token(each, first) for each in results):
        return "no-token" if sum(isinstance(node, _Function) for node in nodes) == 1 else None
    # A `call` may drop its token. But to change the token and then discard it is a mistake.
    is_changed = any(isinstance(each.ctx, ast.Store) for each in attributes)
    is_kept = sum(_is_name(node, first) for node in nodes) > len(attributes)
    return "dropped" if is_result_used and is_changed and not (results or is_kept) else None


def _accepts(function: _Function, count: int) -> bool:
    given = function.args
    most = len(given.posonlyargs) + len(given.args)
    return most - len(given.defaults) <= count and (count <= most or given.vararg is not None)


def _is_name(node: ast.AST, *names: str) -> bool:
    return isinstance(node, ast.Name) and node.id in names


def _is_no_token(result: ast.expr, token: str) -> bool:
    if isinstance(result, ast.Call):
        return _is_name(result.func, *_CONVERTERS)
    if isinstance(result, ast.Attribute):
        return _is_name(result.value, token) and result.attr in _FIELDS
    return isinstance(result, ast.Constant) and bool(result.value)


def _bound_names(tree: ast.AST) -> Iterator[str]:
    """The names that `tree` binds in any scope, once for each binding."""
    for node in ast.walk(tree):
        if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
            yield node.id
        elif isinstance(node, ast.arg):
            yield node.arg
        elif isinstance(node, ast.FunctionDef | ast.ClassDef | ast.alias):
            yield getattr(node, "asname", None) or node.name
