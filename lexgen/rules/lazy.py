"""Lazy repeats, rewritten with set operators.

With L = body* delimiter, the lazy form is the texts of L that have no proper prefix in L. That
picks the delimiter that ends first, where `re` picks the one that starts first. Only forms in
which the two agree are rewritten.
"""

from __future__ import annotations

from functools import cache
from itertools import product

from lexgen.regex import expr as tree
from lexgen.regex.charset import CharSet
from lexgen.regex.expr import Expr
from lexgen.regex.extended import (
    Anchor,
    Extension,
    Group,
    LazyRepeat,
    LookAround,
    find,
    has_no_extensions,
)

_Word = tuple[CharSet, ...]  # A text of fixed length, with a class for each character.
_MAX_WORDS = 64
_MAX_WORD_LENGTH = 200
_SOME_TEXT = tree.repeat(tree.ANY_CHARACTER, 1, None)


class NeedsThreads(Exception):
    """No engine can match the pattern, even with a test of one character on each side of it.

    It is left to `automata.threads`.
    """


class WholeRegex(Extension):
    """All that stands between two slashes. A lazy repeat looks for its delimiter here first."""

    def __init__(self, item: Expr) -> None:
        super().__init__(item)
        self.depth = item.depth


class Juxtaposition(Extension):
    """A sequence outside a regex. There, a lazy repeat has just the next item as its delimiter."""

    def __init__(self, items: list[Expr]) -> None:
        super().__init__(tree.concat(items))
        self.depth = self.item.depth
        self.items = tuple(items)


def rewritten(expr: Expr) -> Expr:
    """`expr` without groups and lazy repeats. Raises NeedsThreads."""

    @cache
    def visit(node: Expr) -> Expr:
        if isinstance(node, Anchor) or not node.items:
            return node
        items = list(map(visit, node.items))
        if isinstance(node, Group):
            return items[0]
        if isinstance(node, WholeRegex):
            return _resolve(items[0])
        if isinstance(node, LookAround):
            return node.with_items([_resolve(items[0])])
        if isinstance(node, LazyRepeat):
            if node.low > 1 or node.high is not None or not has_no_extensions(items[0]):
                raise NeedsThreads
            return tree.concat([*items * node.low, LazyRepeat(items[0], 0, None)])
        if isinstance(node, Juxtaposition):
            for at in range(1, len(items)):
                if isinstance((tree.factors(items[at - 1]) or [None])[-1], LazyRepeat):
                    joined = _resolve(tree.concat(items[at - 1 : at + 1]))
                    items[at - 1 : at + 1] = [tree.EPSILON, joined]
            return tree.concat(items)
        return node if tuple(items) == node.items else node.with_items(items)

    if any(find(result := visit(expr), LazyRepeat)):
        raise NeedsThreads
    return result


def _resolve(expr: Expr) -> Expr:
    """Rewrite each lazy repeat that has something after it. One at the very end stays."""
    if isinstance(expr, Extension) or not any(find(expr, LazyRepeat)):
        return expr
    items = [_resolve(item) for item in expr.items]
    if not isinstance(expr, tree.Concat):
        return expr.with_items(items)
    done: list[Expr] = []
    pending = list(tree.factors(tree.concat(items)))[::-1]
    while pending:
        item = pending.pop()
        if isinstance(item, LazyRepeat) and pending:
            item = _up_to(item.item, _take_delimiter(pending))
        done.append(item)
    return tree.concat(done)


def _up_to(body: Expr, delimiter: Expr) -> Expr:
    closed = tree.concat([tree.repeat(body, 0, None), delimiter])
    inside = CharSet.union(tree.charsets([body]))
    is_positive = not any(isinstance(node, tree.Complement) for node in tree.nodes([body]))
    if is_positive and not inside.meets(tree.edge_chars(delimiter)):
        return closed
    words = _words(body)
    if words is None or any(_occurs_in(one, other, [0]) for one in words for other in words):
        raise NeedsThreads
    return tree.difference(closed, tree.concat([closed, _SOME_TEXT]))


def _take_delimiter(pending: list[Expr]) -> Expr:
    """Pop the longest sequence of items that is a valid delimiter, and return it.

    `pending` is a stack of the items after the lazy repeat, with the next one on top.
    """
    padding = None
    top = pending[-1]
    if isinstance(top, tree.Repeat) and top.high is None and len(pending) > 1:
        # A run before the closing text, as in `.*?\s*-->`, must not be able to start that text.
        run = top.items[0]
        if isinstance(run, tree.Chars) and _excludes(run.chars, pending[-2]):
            padding = pending.pop()

    words: list[_Word] = [()]
    taken, best = [], 0
    while pending:
        item = pending[-1]
        if isinstance(item, tree.Repeat) and item.low and item.high != item.low:
            # In `x+`, the first `x` is delimiter and the others are a greedy suffix.
            suffix = tree.repeat(item.items[0], 0, item.high and item.high - item.low)
            item = tree.repeat(item.items[0], item.low, item.low)
            pending[-1:] = [suffix, item]
        longer = _joined(words, _words(item))
        if longer is None:
            break
        words = longer
        taken.append(pending.pop())
        if _is_delimiter(words):
            best = len(taken)
    pending += reversed(taken[best:])
    if not best:
        raise NeedsThreads
    return tree.concat([padding or tree.EPSILON, *taken[:best]])


def _excludes(chars: CharSet, following: Expr) -> bool:
    fixed = _words(following) is not None and not following.nullable
    return fixed and not chars.meets(tree.edge_chars(following))


def _is_delimiter(words: list[_Word]) -> bool:
    """Whether the word that ends first in a text is always one that starts first too.

    That holds unless a word can occur inside a longer one and end before it.
    """
    return all(words) and not any(
        _occurs_in(short, long, list(range(len(long) - len(short))))
        for short, long in product(words, repeat=2)
    )


def _occurs_in(short: _Word, long: _Word, offsets: list[int]) -> bool:
    return len(short) < len(long) and any(
        all(one.meets(other) for one, other in zip(short, long[offset:], strict=False))
        for offset in offsets
    )


def _joined(heads: list[_Word] | None, tails: list[_Word] | None) -> list[_Word] | None:
    if not heads or not tails or len(heads) * len(tails) > _MAX_WORDS:
        return None
    words = [head + tail for head, tail in product(heads, tails)]
    return words if sum(map(len, words)) <= _MAX_WORD_LENGTH else None


def _words(expr: Expr) -> list[_Word] | None:
    """The matches of a small finite expression, each as a sequence of classes."""
    if isinstance(expr, tree.Chars):
        return [(expr.chars,)]
    if expr.size > _MAX_WORD_LENGTH:
        return None
    if isinstance(expr, tree.Repeat) and expr.high is not None:
        counts = range(expr.low, expr.high + 1)
        return _words(tree.union(tree.concat(expr.items * count) for count in counts))
    parts = [words for item in expr.items if (words := _words(item)) is not None]
    if len(parts) < len(expr.items) or not isinstance(expr, tree.Union | tree.Concat):
        return None
    if isinstance(expr, tree.Union):
        return _joined([()], [word for part in parts for word in part])
    words = [()]
    for part in parts:
        words = _joined(words, part)
    return words
