"""Trailing context, in a rule that has other assertions which `branches.py` cannot take out.

The *head* is the token, the *tail* is its trailing context, and the *cut* is where the two meet.
"""

from __future__ import annotations

from itertools import dropwhile

from lexgen.diagnostics import Span, fail
from lexgen.regex import expr as tree
from lexgen.regex.charset import ANYTHING, CharSet
from lexgen.regex.expr import Expr
from lexgen.regex.extended import (
    Group,
    LookAround,
    LookBehind,
    WordBoundary,
    has_no_extensions,
    relaxed,
)
from lexgen.rules.branches import by_edge, exact_branch, excluded_next, is_trailing_context
from lexgen.rules.model import Branch


def shortest_length(expr: Expr) -> int:
    lengths = [shortest_length(item) for item in expr.items]
    if expr.nullable or not lengths:
        return int(not expr.nullable)
    if isinstance(expr, tree.Repeat):
        return lengths[0] * expr.low
    return sum(lengths) if isinstance(expr, tree.Concat) else min(lengths)


def heads_and_tails(expr: Expr) -> list[tuple[Expr, Expr]]:
    """The alternatives of `expr`, each as a token and its trailing context, which may be ε."""
    parts: list[tuple[Expr, Expr]] = []
    if is_trailing_context(expr):
        tail = expr.items[0]
        return [
            (tree.EPSILON, each)
            for each in ([tail] if has_no_extensions(tail) else tree.choices(tail))
        ]
    if isinstance(expr, tree.Union):
        parts = [pair for item in expr.items for pair in heads_and_tails(item)]
    elif isinstance(expr, tree.Repeat) and expr.high == 1:
        parts = [*heads_and_tails(expr.items[0]), (tree.EPSILON, tree.EPSILON)]
    elif isinstance(expr, Group):
        parts = [(Group(head, expr.name), tail) for head, tail in heads_and_tails(expr.item)]
    elif isinstance(expr, tree.Concat) and expr.items:
        *before, last = expr.items
        parts = [(tree.concat([*before, head]), tail) for head, tail in heads_and_tails(last)]
    return parts if any(tail is not tree.EPSILON for _, tail in parts) else [(expr, tree.EPSILON)]


def trailing_branch(head: Expr, tail: Expr, span: Span) -> Branch:
    """The scanner finds the cut without testing assertions, so they must not affect where it is."""
    branch = exact_branch(tree.concat([head, tail]))
    cut = relaxed(head), relaxed(tail)
    if cut[1] is tree.EPSILON:
        return branch
    if not (_has_one_cut(*cut) or cut[0].nullable):
        cut = _without_assertions(head, tail, span)
    return branch._replace(head=cut[0], tail=cut[1])


def _has_one_cut(head: Expr, tail: Expr) -> bool:
    """Whether the trees' shapes show that no text can be cut in two ways."""
    if tree.fixed_length(head) is not None or tree.fixed_length(tail) is not None:
        return True
    return not (
        _characters(head).meets(tree.edge_chars(tail))
        and _characters(tail).meets(tree.edge_chars(head, last=True))
    )


def _characters(expr: Expr) -> CharSet:
    """A set that holds every character of every match."""
    if isinstance(expr, tree.Chars | tree.Complement):
        return expr.chars if isinstance(expr, tree.Chars) else ANYTHING
    items = expr.items[:1] if isinstance(expr, tree.Intersection) else expr.items
    return CharSet.union(map(_characters, items))


def _without_assertions(head: Expr, tail: Expr, span: Span) -> tuple[Expr, Expr]:
    """A head and a tail that have no assertions, and give the same cut.

    An assertion at either end of the match does not affect the cut, so it is dropped. One at the
    cut becomes a limit on the head's last character or the tail's first. Any other is an error.
    """

    def trimmed(items: tuple[Expr, ...]) -> list[Expr]:
        return list(dropwhile(lambda item: relaxed(item) is tree.EPSILON, items))

    before, after = trimmed(tree.factors(head)), trimmed(tree.factors(tail)[::-1])
    at_cut = []
    for items in (before, after):
        while items and isinstance(items[-1], LookAround):
            at_cut.append(items.pop())
    head, tail = tree.concat(before), tree.concat(after[::-1])
    if not (has_no_extensions(head) and has_no_extensions(tail)):
        raise fail("look-around/split", span)
    for assertion in at_cut:
        if isinstance(assertion, LookBehind) and isinstance(assertion.item, tree.Chars):
            head = by_edge(head, assertion.item.chars, last=True)[not assertion.wanted]
        elif tail.nullable:
            raise fail("look-around/split", span)
        elif (chars := excluded_next(assertion)) is not None:
            tail = by_edge(tail, chars, last=False)[1]
        elif isinstance(assertion, WordBoundary) and (
            tree.edge_chars(head, last=True) <= assertion.word
        ):
            tail = by_edge(tail, assertion.word, last=False)[assertion.wanted]
        else:
            raise fail("look-around/split", span)
    return head, tail
