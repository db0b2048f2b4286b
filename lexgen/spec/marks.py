"""Leaves that stand in an expression until `lazy` and `anchors` have taken them out."""

from __future__ import annotations

from lexgen.diagnostics import Span
from lexgen.regex.expr import Expr


class Mark(Expr):
    __slots__ = ("operand", "span")

    def __init__(self, span: Span, operand: Expr | None = None) -> None:
        super().__init__((), nullable=True)
        self.span = span
        self.operand = operand or self
        if operand:
            self.size, self.depth = operand.size, operand.depth + 1


class Lazy(Mark):
    """`operand*?`."""


class LineStart(Mark):
    pass


class LineEnd(Mark):
    pass


class WordBoundary(Mark):
    pass


class NotBefore(Mark):
    """`(?![class])`."""


class Before(Mark):
    """`(?=regex)`."""


def first_mark(expr: Expr, kind: type[Mark] = Mark) -> Mark | None:
    if isinstance(expr, kind):
        return expr
    for item in expr.items:
        if found := first_mark(item, kind):
            return found
    return None
