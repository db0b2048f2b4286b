"""A rule's function as a spec's own actions, where its body is simple enough for that."""

from __future__ import annotations

import ast
import copy
import re
from dataclasses import dataclass, field
from typing import Any

_VERBS = {"begin": "begin", "push_state": "push", "pop_state": "pop"}
# What a function may do with PLY's or SLY's lexer, and an imported spec cannot follow.
SLY_ONLY = {"text", "mark", "accept", "reject"}
_NOT_OFFERED = re.compile(
    r"\b(?:lexer\.(lexdata|lexmatch|lexlen|lexstatestack|input|token|clone)"
    rf"|self\.({'|'.join(SLY_ONLY)}))\b"
)
_MOVES_ON = re.compile(r"\b(?:lexer\.(skip)\((?!-)|(?:lexer|self)\.(lexpos|index) \+?= )")
_ONE_STEP = re.compile(r"\.skip\(1\)|\.(?:lexpos|index) \+= 1\b")


@dataclass
class PlainActions:
    moves: list[tuple[str, str]] = field(default_factory=list)
    type: str | None = None
    value: ast.expr | None = None  # A callable.
    returns_token: bool = False


def plain_actions(node: ast.FunctionDef, modes: dict[str, str]) -> PlainActions | None:
    """`modes` has the mode for each way to write a state."""
    if not node.args.args:
        return None
    token, found = node.args.args[-1].arg, PlainActions()
    lexer = rf"(?:{token}\.lexer|self\.lexer|self)"
    for statement in node.body[ast.get_docstring(node) is not None :]:
        text, value = ast.unparse(statement), getattr(statement, "value", None)
        move = re.fullmatch(rf"{lexer}\.(begin|push_state|pop_state)\((.*)\)", text)
        if text in (f"return {token}", "return", "return None"):
            found.returns_token = text == f"return {token}"
            break
        if text == "pass" or re.fullmatch(rf"(?:{lexer}|{token})\.lineno \+= .*", text):
            continue  # A scanner counts lines by itself.
        if move and (not move[2] or move[2] in modes):
            found.moves.append((_VERBS[move[1]], modes.get(move[2], "")))
        elif text.startswith(f"{token}.type = ") and isinstance(value, ast.Constant):
            found.type = str(value.value)
        elif text.startswith(f"{token}.value = ") and value and not found.value:
            if not (converter := _converter(value, token)):
                return None
            found.value = converter
        else:
            return None
    return found


def _converter(value: ast.expr, token: str) -> ast.expr | None:
    """An expression of `t.value` alone, as a callable of the text."""

    class Replacer(ast.NodeTransformer):
        def visit_Attribute(self, node: ast.Attribute) -> Any:
            is_value = ast.unparse(node) == f"{token}.value"
            return ast.Name("text", ast.Load()) if is_value else self.generic_visit(node)

    def names(node: ast.AST) -> set[str]:
        return {each.id for each in ast.walk(node) if isinstance(each, ast.Name)}

    body = Replacer().visit(copy.deepcopy(value))
    if "text" in names(value) or names(body) & {token, "self"}:
        return None
    called = re.fullmatch(r"(\w+)\(text\)", ast.unparse(body))
    return ast.parse(called[1] if called else f"lambda text: {ast.unparse(body)}", mode="eval").body


def not_offered(node: ast.FunctionDef, is_error: bool) -> list[str]:
    """The attributes that it uses in a way which its copy in a spec cannot."""
    text = ast.unparse(node)
    text = _ONE_STEP.sub("", text) if is_error else text
    found = _NOT_OFFERED.findall(text) + _MOVES_ON.findall(text)
    return list(dict.fromkeys(map("".join, found)))


def always_raises(node: ast.FunctionDef) -> bool:
    has_return = any(isinstance(each, ast.Return) for each in ast.walk(node))
    return isinstance(node.body[-1], ast.Raise) and not has_return
