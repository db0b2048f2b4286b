"""What a rule's function does, where its body is simple enough to tell."""

from __future__ import annotations

import ast
import copy
import math
import re
from dataclasses import dataclass, field
from typing import Any, cast

from lexgen.regex.expr import Chars, Expr, Repeat, Union, charsets
from lexgen.regex.extended import LazyRepeat, LookAround

_VERBS = {"begin": "begin", "push_state": "push", "pop_state": "pop"}


@dataclass
class PlainActions:
    moves: list[tuple[str, str]] = field(default_factory=list)
    type: str | None = None
    value: ast.expr | None = None  # A callable.
    returns_token: bool = False


def plain_actions(node: Any, modes: dict[str, str], lexers: list[str]) -> PlainActions | None:
    """The built-in actions that do what the function `node` does, or None if it needs a `call`.

    `modes` has the mode for each way to write a state. `lexers` has the ways to write the lexer,
    other than through the token.
    """
    if not (isinstance(node, ast.FunctionDef) and node.args.args) or node.args.defaults:
        return None
    token, found = node.args.args[-1].arg, PlainActions()
    lexer = f"(?:{'|'.join(map(re.escape, [f'{token}.lexer', *lexers]))})"
    for statement in node.body[ast.get_docstring(node) is not None :]:
        text, value = ast.unparse(statement), getattr(statement, "value", None)
        move = re.fullmatch(rf"{lexer}\.(begin|push_state|pop_state)\((.*)\)", text)
        if text in (f"return {token}", "return", "return None"):
            found.returns_token = text == f"return {token}"
            break
        if text == "pass" or (re.match(rf"{lexer}\.lineno ", text) and added_lines(statement)):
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
    # A value that is computed and then dropped may be there for its side effects.
    return None if found.value and not found.returns_token else found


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
    if re.fullmatch(r"\w+\(text\)", ast.unparse(body)):
        return cast(ast.expr, body.func)
    return ast.Lambda(ast.arguments([], [ast.arg("text")], None, [], [], None, []), body)


def always_raises(node: Any) -> bool:
    if not isinstance(node, ast.FunctionDef):
        return False
    has_return = any(isinstance(each, ast.Return) for each in ast.walk(node))
    return any(isinstance(each, ast.Raise) for each in node.body) and not has_return


def added_lines(node: ast.AST) -> str:
    """What a statement such as `t.lexer.lineno += 1` or `x.lineno = x.lineno + 1` adds."""
    text = ast.unparse(node) if isinstance(node, ast.Assign | ast.AugAssign) else ""
    found = re.fullmatch(r"([\w.]+\.lineno) (?:\+=|= \1 \+) (.*)", text)
    return found[2] if found else ""


def counts_lines(added: list[str], expr: Expr) -> bool:
    """Whether a rule that adds `added` to `lineno` counts exactly one line for each line feed."""
    if len(added) != 1:
        return not added and not _line_feeds(expr)[1]
    if added[0].isdigit():
        return _line_feeds(expr) == (int(added[0]),) * 2
    if re.fullmatch(r"len\(\w+\.value\)", added[0]):
        return all(len(each) == 1 and "\n" in each for each in charsets([expr]))
    return bool(re.fullmatch(r"[\w.]+\.count\('\\n'\)", added[0]))


def _line_feeds(expr: Expr) -> tuple[float, float]:
    """The fewest and the most line feeds that a match can have."""
    if isinstance(expr, Chars):
        has_one = "\n" in expr.chars
        return has_one and len(expr.chars) == 1, has_one
    if isinstance(expr, LookAround) or not expr.items:
        return 0, 0
    fewest, most = zip(*map(_line_feeds, expr.items), strict=True)
    if isinstance(expr, Repeat | LazyRepeat):
        times = math.inf if expr.high is None else expr.high
        return fewest[0] * expr.low, most[0] and most[0] * times
    return (min(fewest), max(most)) if isinstance(expr, Union) else (sum(fewest), sum(most))
