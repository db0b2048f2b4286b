"""The normalised expression tree: all that an engine sees of a pattern.

Build nodes with the functions below. They flatten sequences and unions and remove ε and ∅ where
they can, but never merge characters: each stays a leaf, so positions are numbered as in a textbook.
Nodes compare by identity and are shared, so `size`, the number of leaves once all repeats are
written out, may be far above the number of nodes.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cache

from lexgen.regex.charset import ANYTHING, NOTHING, CharSet


class Expr:
    __slots__ = ("depth", "items", "nullable", "size")

    def __init__(self, items: tuple[Expr, ...], nullable: bool) -> None:
        self.items = items
        self.nullable = nullable
        self.size: int = sum([item.size for item in items]) or 1
        self.depth: int = 1 + max([item.depth for item in items], default=0)

    def with_items(self, items: list[Expr]) -> Expr:
        """The same operator over other operands."""
        return self


class Chars(Expr):
    __slots__ = ("chars",)

    def __init__(self, chars: CharSet) -> None:
        super().__init__((), nullable=False)
        self.chars = chars


class Concat(Expr):
    """With no items, this is ε."""

    __slots__ = ()

    def with_items(self, items: list[Expr]) -> Expr:
        return concat(items)


class Union(Expr):
    """With no items, this is ∅."""

    __slots__ = ()

    def with_items(self, items: list[Expr]) -> Expr:
        return union(items)


class Repeat(Expr):
    """From `low` to `high` copies of one item; `high` is None for no bound."""

    __slots__ = ("high", "low")

    def __init__(self, item: Expr, low: int, high: int | None) -> None:
        super().__init__((item,), nullable=low == 0 or item.nullable)
        self.low = low
        self.high = high
        self.size = item.size * self.copies

    @property
    def copies(self) -> int:
        """How often the item is written out. With no bound, the last copy loops."""
        return max(self.low, 1) if self.high is None else self.high

    def with_items(self, items: list[Expr]) -> Expr:
        return repeat(items[0], self.low, self.high)


class Intersection(Expr):
    __slots__ = ()

    def with_items(self, items: list[Expr]) -> Expr:
        return intersection(items)


class Complement(Expr):
    __slots__ = ()

    def with_items(self, items: list[Expr]) -> Expr:
        return complement(items[0])


EPSILON = Concat((), nullable=True)
EMPTY = Union((), nullable=False)


def _flattened(kind: type[Expr], items: Iterable[Expr]) -> tuple[Expr, ...]:
    return tuple(part for item in items for part in (item.items if type(item) is kind else [item]))


def one_of(chars: CharSet) -> Expr:
    return Chars(chars) if chars else EMPTY


@cache
def character(char: str) -> Expr:
    return Chars(CharSet.of(char))


def concat(items: Iterable[Expr]) -> Expr:
    parts = _flattened(Concat, items)
    if EMPTY in parts:
        return EMPTY
    if len(parts) < 2:
        return parts[0] if parts else EPSILON
    return Concat(parts, all(part.nullable for part in parts))


def union(items: Iterable[Expr]) -> Expr:
    parts = _flattened(Union, items)
    if len(parts) < 2:
        return parts[0] if parts else EMPTY
    return Union(parts, any(part.nullable for part in parts))


def repeat(item: Expr, low: int, high: int | None) -> Expr:
    if high == 0 or item is EPSILON:
        return EPSILON
    if item is EMPTY:
        return EMPTY if low else EPSILON
    return item if low == high == 1 else Repeat(item, low, high)


def intersection(items: Iterable[Expr]) -> Expr:
    parts = _flattened(Intersection, items)
    return Intersection(parts, all(part.nullable for part in parts))


def complement(item: Expr) -> Expr:
    if isinstance(item, Complement):
        return item.items[0]
    return Complement((item,), not item.nullable)


def difference(whole: Expr, excluded: Expr) -> Expr:
    return intersection([whole, complement(excluded)])


ANY_CHARACTER = one_of(ANYTHING)
ANY_TEXT = repeat(ANY_CHARACTER, 0, None)


def factors(expr: Expr) -> tuple[Expr, ...]:
    """The operands of a concatenation, or else `expr` alone."""
    return expr.items if isinstance(expr, Concat) else (expr,)


def choices(expr: Expr) -> tuple[Expr, ...]:
    """The operands of a union, or else `expr` alone."""
    return expr.items if isinstance(expr, Union) else (expr,)


def reverse(expr: Expr) -> Expr:
    items = [reverse(item) for item in expr.items]
    return expr.with_items(items[::-1] if isinstance(expr, Concat) else items)


def nodes(roots: Iterable[Expr]) -> Iterator[Expr]:
    """Each distinct node once."""
    seen = set(roots)
    pending = list(seen)
    while pending:
        node = pending.pop()
        yield node
        fresh = set(node.items) - seen
        seen |= fresh
        pending += fresh


class Shapes:
    """Numbers expressions, so that those which are written alike get the same number."""

    def __init__(self) -> None:
        self._of_node: dict[Expr, int] = {}
        self._of_form: dict[tuple[object, ...], int] = {}

    def number(self, expr: Expr) -> int:
        if expr not in self._of_node:
            chars = expr.chars if isinstance(expr, Chars) else None
            counts = (expr.low, expr.high) if isinstance(expr, Repeat) else None
            form = (type(expr), chars, counts, *map(self.number, expr.items))
            self._of_node[expr] = self._of_form.setdefault(form, len(self._of_form))
        return self._of_node[expr]


def charsets(roots: Iterable[Expr]) -> set[CharSet]:
    return {node.chars for node in nodes(roots) if isinstance(node, Chars)}


def edge_chars(expr: Expr, *, last: bool = False) -> CharSet:
    """A set that holds every first (or last) character of a match. It may hold more."""
    if isinstance(expr, Chars):
        return expr.chars
    if isinstance(expr, Complement):
        return ANYTHING
    found = []
    for item in reversed(expr.items) if last and isinstance(expr, Concat) else expr.items:
        found.append(edge_chars(item, last=last))
        if isinstance(expr, Intersection) or (isinstance(expr, Concat) and not item.nullable):
            break
    return CharSet.union(found) if found else NOTHING


def fixed_length(expr: Expr) -> int | None:
    """The length of every match, where the tree's shape shows that there is just one."""
    if isinstance(expr, Chars):
        return 1
    lengths = [length for item in expr.items if (length := fixed_length(item)) is not None]
    if isinstance(expr, Intersection):
        return lengths[0] if lengths else None
    if isinstance(expr, Complement) or len(lengths) < len(expr.items):
        return None
    if isinstance(expr, Repeat):
        return lengths[0] * expr.low if expr.low == expr.high else None
    if isinstance(expr, Concat):
        return sum(lengths)
    return lengths[0] if len(set(lengths)) == 1 else None


def fixed_text(expr: Expr) -> str | None:
    """The text that `expr` matches, if it is a sequence of single characters."""
    chars = [item.chars for item in factors(expr) if isinstance(item, Chars)]
    if len(chars) < len(factors(expr)) or any(len(each) != 1 for each in chars):
        return None
    return "".join(chr(each.ranges[0][0]) for each in chars)
