"""Giving the generated module's own globals other names, where the spec's Python has taken them."""

from __future__ import annotations

import ast
import builtins
import re
from collections.abc import Collection, Iterator

_SUFFIX = "_lexgen"


def renamed(source: str, taken: Collection[str]) -> str:
    """`source`, in which each of the `taken` globals has a suffix. Built-ins get an import."""
    if not taken:
        return source
    tree, lines = ast.parse(source), [line.encode() for line in source.split("\n")]
    places = list(_uses(tree, set(taken)))
    for node in ast.walk(tree):
        if isinstance(node, ast.alias) and node.asname in taken:
            places.append((node.lineno, node.end_col_offset or 0))
    for node in _top_level(tree.body):
        if isinstance(node, ast.FunctionDef | ast.ClassDef) and node.name in taken:
            header = re.match(rb" *\w+ \w+", lines[node.lineno - 1])
            places.append((node.lineno, header.end() if header else 0))
    for line, end in sorted(places, reverse=True):
        lines[line - 1] = lines[line - 1][:end] + _SUFFIX.encode() + lines[line - 1][end:]
    future = next(node for node in tree.body if isinstance(node, ast.ImportFrom))
    lines[future.lineno : future.lineno] = [
        f"from builtins import {name} as {name}{_SUFFIX}".encode()
        for name in sorted(taken)
        if hasattr(builtins, name)
    ]
    return b"\n".join(lines).decode()


def _top_level(statements: list[ast.stmt]) -> Iterator[ast.stmt]:
    for node in statements:
        yield from _top_level(node.body + node.orelse) if isinstance(node, ast.If) else [node]


def _uses(node: ast.AST, names: set[str]) -> Iterator[tuple[int, int]]:
    """The line and the end of each use. A parameter keeps its name, since callers may give it."""
    if isinstance(node, ast.Name) and node.id in names:
        yield node.lineno, node.end_col_offset or 0
    parameters: set[str] = set()
    if isinstance(node, ast.FunctionDef | ast.Lambda):
        parameters = {each.arg for each in ast.walk(node.args) if isinstance(each, ast.arg)}
    for child in ast.iter_child_nodes(node):
        yield from _uses(child, names if isinstance(child, ast.arguments) else names - parameters)
