"""The Python in a spec: where it ends, and whether it compiles. It is never run here."""

from __future__ import annotations

import ast
import re
import warnings
from typing import NamedTuple

from lexgen.diagnostics import Span, fail

_STRING = "|".join(
    [rf"{quote * 3}(?:\\.|[^\\])*?{quote * 3}" for quote in "\"'"]
    + [rf"{quote}(?:\\.|[^\\\n{quote}])*{quote}" for quote in "\"'"]
)
_BRACKETS = re.compile(rf"{_STRING}|#[^\n]*|[][(){{}}\"']|\n(?=%|\w+ *=[^=])", re.DOTALL)
_BLOCK_END = re.compile(
    rf"{_STRING}|#[^\n]*?(?=%\}}[^\S\n]*$|$)|%\}}|[\"']", re.DOTALL | re.MULTILINE
)
_ANNOTATIONS = re.compile(r"^from __future__ import annotations *$", re.MULTILINE)


class Python(NamedTuple):
    """Code that is ready to be copied into the module. Its lines are those of `span`."""

    text: str
    tree: ast.AST
    span: Span

    def place(self, line: int) -> Span:
        """Where the code's line `line` stands in the spec."""
        return _line_of(self.span, line)


def end_of_expression(text: str, start: int) -> int:
    """The offset of the `)` that closes the `(` before `start`, or else of the line's end."""
    depth = 0
    for match in _BRACKETS.finditer(text, start):
        depth += (match[0] in "([{") - (match[0] in ")]}")
        if depth < 0:
            return match.start()
        if match[0] in ("\n", '"', "'"):
            break
    # Unbalanced. Take the text up to the line's last `)`, and let Python's compiler report it.
    line = text[start : start + 1000].partition("\n")[0]
    return start + (line.rindex(")") if ")" in line else len(line))


def end_of_block(text: str, start: int) -> int | None:
    """The offset of the first `%}` that is outside Python's strings and comments."""
    for match in _BLOCK_END.finditer(text, start):
        if match[0] == "%}":
            return match.start()
        if match[0] in ("'", '"'):
            start = match.start()
            break
    end = text.find("%}", start)
    return None if end < 0 else end


def read_block(span: Span) -> Python:
    lines = span.text.split("\n")
    lines[0] = lines[0].lstrip()
    code = next((line for line in lines if line.strip() and line.strip()[0] != "#"), "")
    margin = code[: len(code) - len(code.lstrip())]
    # The module has this import already, and it is only legal at the top.
    text = _ANNOTATIONS.sub("", "\n".join(line.removeprefix(margin) for line in lines))
    tree = _parse(text, span, "exec")
    for node in ast.walk(tree):
        if isinstance(node, ast.ImportFrom) and node.module == "__future__":
            raise fail("python-syntax/future", _line_of(span, node.lineno))
    return Python(text, tree, span)


def read_expression(span: Span) -> Python:
    text = f"({span.text}\n)"
    return Python(text, _parse(text, span, "eval"), span)


def read_callable(span: Span, action: str) -> Python:
    text = span.text.strip()
    tree = _parse(f"({span.text}\n)", span, "eval")
    if isinstance(tree.body, ast.Constant | ast.Tuple | ast.List | ast.Dict | ast.JoinedStr):
        body = text if text and len(text) < 30 else "..."
        raise fail(f"bad-arguments/{action}-constant", span, name=action, body=body)
    if "#" in text or "\n" in text or isinstance(tree.body, ast.NamedExpr | ast.GeneratorExp):
        text = f"({span.text}\n)"
    return Python(text, tree, span)


def _parse(text: str, span: Span, mode: str) -> ast.Module | ast.Expression:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            compile(text, "<spec>", mode, dont_inherit=True)  # Finds a stray `return` too.
            tree = ast.parse(text, mode=mode)
    except SyntaxError as error:
        # Python counts lines from the start of the code, not of the spec.
        reason = re.sub(r" \(detected at line \d+\)| on line \d+", "", error.msg)
        is_c = re.search(r"(?m)^ *#(?:include|define) |^(?:int|char|void|static) .*[;{]$", text)
        key = "python-syntax/c" if is_c else "python-syntax"
        raise fail(key, _line_of(span, error.lineno or 1), reason=reason) from None
    except (ValueError, RecursionError, MemoryError) as error:
        key = "python-syntax" if str(error) else "python-syntax/too-deep"
        raise fail(key, _line_of(span, 1), reason=error) from None
    assert isinstance(tree, ast.Module | ast.Expression)
    return tree


def _line_of(span: Span, line: int) -> Span:
    lines = span.text.split("\n")[:line]
    end = len("\n".join(lines))
    return span.part(end - len(lines[-1].lstrip()), end)
