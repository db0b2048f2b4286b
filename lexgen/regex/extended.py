"""Nodes that no engine sees: look-around, lazy repeats and named groups.

These nodes are the *extensions*. In a tree that has any, the order of a union's operands counts, as
it does in `re`. The engines do not keep that order, so `automata.ordered_nfa` compiles such trees.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from copy import copy
from functools import cache
from typing import TypeVar

from lexgen.diagnostics import Span
from lexgen.regex import expr as tree
from lexgen.regex.charset import CharSet
from lexgen.regex.expr import Expr

LINE_ENDS = ("\n", "\r\n", "\r")
_Node = TypeVar("_Node", bound=Expr)


class Extension(Expr):
    """`span` is where a spec has it, for messages."""

    __slots__ = ("span",)

    def __init__(self, item: Expr, span: Span | None = None) -> None:
        super().__init__((item,), item.nullable)
        self.span = span

    @property
    def item(self) -> Expr:
        return self.items[0]

    def with_items(self, items: list[Expr]) -> Expr:
        other = copy(self)
        other.items = tuple(items)
        return other


class Group(Extension):
    __slots__ = ("name",)

    def __init__(self, item: Expr, name: str) -> None:
        super().__init__(item)
        self.name = name
        self.depth = item.depth


class FirstMatch(Extension):
    """As a whole pattern: of the item's matches at one place, just the one that `re` finds."""


class LazyRepeat(Extension):
    __slots__ = ("high", "low")

    def __init__(self, item: Expr, low: int, high: int | None, span: Span | None = None) -> None:
        super().__init__(item, span)
        self.low = low
        self.high = high
        self.nullable = low == 0 or item.nullable
        self.size = item.size * (low + 1 if high is None else max(high, 1))


class LookAround(Extension):
    """Matches no text, at a place where its item matches, or where it does not."""

    __slots__ = ("wanted",)

    def __init__(self, item: Expr, wanted: bool = True, span: Span | None = None) -> None:
        super().__init__(item, span)
        self.wanted = wanted
        self.nullable = True


class LookAhead(LookAround):
    pass


class LookBehind(LookAround):
    """All matches of its item have one length."""


class Anchor(LookAhead):
    r"""`^`, `$`, `\b` and the like. Its item is the same assertion, written as look-around."""


class LineStart(Anchor):
    """`^`, with the usual line ends."""


class LineEnd(Anchor):
    """`$`, with the usual line ends."""


class WordBoundary(Anchor):
    r"""`\b`, or if not `wanted`, `\B`."""

    __slots__ = ("word",)

    def __init__(self, word: CharSet, wanted: bool = True, span: Span | None = None) -> None:
        char = tree.one_of(word)
        sides = ([LookBehind(char, ends), LookAhead(char, not ends)] for ends in (True, False))
        super().__init__(tree.union(map(tree.concat, sides)), wanted, span)
        self.word = word
        self.size = self.depth = 1


INPUT_START = LookBehind(tree.ANY_CHARACTER, wanted=False)
INPUT_END = LookAhead(tree.ANY_CHARACTER, wanted=False)


def literal(text: str) -> Expr:
    return tree.concat(map(tree.character, text))


@cache
def line_edge(ends: Sequence[str], *, start: bool) -> Expr:
    """The places where a line starts, or ends. None lies inside one of the line `ends`."""
    look, limit = (LookBehind, INPUT_START) if start else (LookAhead, INPUT_END)
    outside = [
        LookAhead(tree.concat([LookBehind(literal(end[:at])), literal(end[at:])]), wanted=False)
        for end in ends
        for at in range(1, len(end))
        if (end[:at] if start else end[at:]) in ends
    ]
    # After `\r\n` is also after `\n`, so there is no need to look back further.
    needed = [end for end in ends if not (start and any(map(end[1:].endswith, ends)))]
    return tree.concat([tree.union([limit, *(look(literal(end)) for end in needed)]), *outside])


def find(expr: Expr, kind: type[_Node]) -> Iterator[_Node]:
    """The nodes of a kind, from left to right. A shared node comes once."""
    seen, pending = set(), [expr]
    while pending:
        if (node := pending.pop()) not in seen:
            seen.add(node)
            pending += reversed(node.items)
            if isinstance(node, kind):
                yield node


def has_no_extensions(expr: Expr) -> bool:
    """Only such a tree can go to an engine."""
    return next(find(expr, Extension), None) is None


def group_names(expr: Expr) -> tuple[str, ...]:
    return tuple(dict.fromkeys(group.name for group in find(expr, Group)))


def relaxed(expr: Expr) -> Expr:
    """`expr` with no assertions, no groups, and only greedy repeats. So it may match more."""

    @cache
    def visit(node: Expr) -> Expr:
        if isinstance(node, LookAround):
            return tree.EPSILON
        items = list(map(visit, node.items))
        if isinstance(node, LazyRepeat):
            return tree.repeat(items[0], node.low, node.high)
        return tree.concat(items) if isinstance(node, Extension) else node.with_items(items)

    return visit(expr)


def width(expr: Expr) -> int | None:
    """The length of every match, if there is just one."""
    loose = relaxed(expr)
    return 0 if loose is tree.EMPTY else tree.fixed_length(loose)


def reach_behind(expr: Expr) -> int:
    """At most how many characters before its start `expr` looks at."""
    own = width(expr.item) or 0 if isinstance(expr, LookBehind) else 0
    return own + max(map(reach_behind, expr.items), default=0)
