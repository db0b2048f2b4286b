"""Whether a lexer counts lines as a scanner does by itself: one for each line feed."""

from __future__ import annotations

import ast
import math
import re

from lexgen.regex.expr import Chars, Expr, Repeat, Union, charsets
from lexgen.regex.extended import LazyRepeat, LookAround


def line_feeds(expr: Expr) -> tuple[float, float]:
    """The fewest and the most that a match can have."""
    if isinstance(expr, Chars):
        has_one = "\n" in expr.chars
        return has_one and len(expr.chars) == 1, has_one
    if isinstance(expr, LookAround) or not expr.items:
        return 0, 0
    fewest, most = zip(*map(line_feeds, expr.items), strict=True)
    if isinstance(expr, Repeat | LazyRepeat):
        times = math.inf if expr.high is None else expr.high
        return fewest[0] * expr.low, most[0] and most[0] * times
    return (min(fewest), max(most)) if isinstance(expr, Union) else (sum(fewest), sum(most))


def added_lines(node: ast.AST) -> str | None:
    """What a statement such as `t.lexer.lineno += 1` or `x.lineno = x.lineno + 1` adds."""
    text = ast.unparse(node) if isinstance(node, ast.Assign | ast.AugAssign) else ""
    found = re.fullmatch(r"([\w.]+\.lineno) (?:\+=|= \1 \+) (.*)", text)
    return found[2] if found else None


def counts_exactly(added: list[str], expr: Expr) -> bool:
    """`added` has all that the rule's function adds to the line."""
    if len(added) != 1:
        return not added and not line_feeds(expr)[1]
    if added[0].isdigit():
        return line_feeds(expr) == (int(added[0]),) * 2
    if re.fullmatch(r"len\(\w+\.value\)", added[0]):
        return all(len(each) == 1 and "\n" in each for each in charsets([expr]))
    return bool(re.fullmatch(r"[\w.]+\.count\('\\n'\)", added[0]))
