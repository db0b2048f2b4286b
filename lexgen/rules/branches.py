"""Splitting a rule by the assertions at its ends: `^`, `$`, `\\b`, `(?![class])` and `(?=regex)`.

Each branch is an expression with no assertion in it, and the characters that may stand before
and after its match.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product, takewhile
from math import prod

from lexgen.regex import expr as tree
from lexgen.regex.charset import ANYTHING, CARRIAGE_RETURN, LINE_FEED, CharSet
from lexgen.regex.expr import Expr
from lexgen.regex.extended import (
    Anchor,
    LineEnd,
    LineStart,
    LookAhead,
    LookAround,
    WordBoundary,
    has_no_extensions,
    relaxed,
)
from lexgen.rules.lazy import NeedsThreads
from lexgen.rules.model import Branch

_MOST_SEQUENCES = 64  # Beyond this, one automaton of threads costs less than the branches do.


def engine_branches(expr: Expr) -> list[Branch]:
    """The branches of a tree that has no groups and no lazy repeats. Raises NeedsThreads."""
    by_context: dict[tuple[object, ...], list[Branch]] = {}
    for sequence in _sequences(expr):
        for branch in _branches(sequence):
            if branch.expr is not tree.EMPTY and branch.behind:
                by_context.setdefault(branch[1:], []).append(branch)
    if len(by_context) > 4 * _MOST_SEQUENCES:
        raise NeedsThreads
    return [
        group[0]._replace(expr=tree.union(branch.expr for branch in group))
        for group in by_context.values()
    ]


def exact_branch(expr: Expr) -> Branch:
    """For a tree whose assertions or lazy repeats cannot be taken out."""
    return Branch(relaxed(expr), exact=expr)


def is_trailing_context(expr: Expr) -> bool:
    """Whether `expr` is trailing context if it stands last."""
    return isinstance(expr, LookAhead) and expr.wanted and not isinstance(expr, Anchor)


def excluded_next(expr: Expr) -> CharSet | None:
    """The class of `(?![class])`."""
    if type(expr) is not LookAhead or expr.wanted:
        return None
    choices = tree.choices(expr.item)
    is_class = all(isinstance(choice, tree.Chars) for choice in choices)
    return tree.edge_chars(expr.item) if is_class else None


def _is_boundary(expr: Expr) -> bool:
    return isinstance(expr, WordBoundary) and expr.wanted


def _class_of(assertion: Expr) -> CharSet | None:
    return assertion.word if isinstance(assertion, WordBoundary) else excluded_next(assertion)


def _sequences(expr: Expr) -> list[list[Expr]]:
    """Distribute concatenation over union, until no assertion is nested: `(^a|b)c` is `^ac|bc`."""
    if is_trailing_context(expr):
        return [[expr, *tail] for tail in _sequences(expr.items[0])]
    if isinstance(expr, LookAround) or has_no_extensions(expr):
        return [[expr]]
    if isinstance(expr, tree.Repeat) and expr.high == 1:
        return [[], *_sequences(expr.items[0])]
    if not isinstance(expr, tree.Union | tree.Concat):
        raise NeedsThreads
    parts = [_sequences(item) for item in expr.items]
    if isinstance(expr, tree.Union):
        return [sequence for part in parts for sequence in part]
    early = (item for part in parts[:-1] for sequence in part for item in sequence)
    if prod(map(len, parts)) > _MOST_SEQUENCES or any(map(is_trailing_context, early)):
        raise NeedsThreads
    return [[item for part in choice for item in part] for choice in product(*parts)]


def _branches(sequence: list[Expr]) -> list[Branch]:
    leading = list(takewhile(lambda e: isinstance(e, LineStart) or _is_boundary(e), sequence))
    closing = list(
        takewhile(
            lambda e: isinstance(e, LineEnd) or _is_boundary(e) or excluded_next(e) is not None,
            reversed(sequence[len(leading) :]),
        )
    )
    sequence = sequence[len(leading) : len(sequence) - len(closing)]
    cut = next((at for at, item in enumerate(sequence) if is_trailing_context(item)), len(sequence))
    if any(isinstance(item, LookAround) for item in sequence[:cut] + sequence[cut + 1 :]):
        raise NeedsThreads

    head, tail = tree.concat(sequence[:cut]), tree.concat(sequence[cut + 1 :])
    whole = tree.concat([head, tail])
    branches = [Branch(whole) if tail is tree.EPSILON else Branch(whole, head=head, tail=tail)]
    for assertions, last in [(leading, False), (closing, True)]:
        distinct = {(type(each), _class_of(each)): each for each in assertions}
        for assertion in distinct.values():
            branches = [part for branch in branches for part in _apply(assertion, branch, last)]
    return branches


def _apply(assertion: Expr, branch: Branch, last: bool) -> Iterator[Branch]:
    """The parts of `branch` in which the assertion holds at its start, or if `last` its end."""

    def narrowed(expr: Expr, neighbours: CharSet, at_end: bool = True) -> Branch:
        if last:
            ahead = branch.ahead & neighbours
            return branch._replace(expr=expr, ahead=ahead, at_end=branch.at_end and at_end)
        return branch._replace(expr=expr, behind=branch.behind & neighbours)

    if (chars := excluded_next(assertion)) is not None:
        yield narrowed(branch.expr, ~chars)
    elif isinstance(assertion, WordBoundary):
        word_edge, other_edge = by_edge(branch.expr, assertion.word, last)
        yield narrowed(word_edge, ~assertion.word)
        yield narrowed(other_edge, assertion.word, at_end=False)
    else:
        # `\r\n` is one line end, so no line starts or ends between the two.
        inner, outer = (CARRIAGE_RETURN, LINE_FEED) if last else (LINE_FEED, CARRIAGE_RETURN)
        half_edge, other_edge = by_edge(branch.expr, inner, last)
        yield narrowed(half_edge, inner)
        yield narrowed(other_edge, inner | outer)


def by_edge(expr: Expr, chars: CharSet, last: bool) -> tuple[Expr, Expr]:
    """The matches whose first (or last) character is in `chars`, and the other matches."""
    edge = tree.edge_chars(expr, last=last)
    if not edge.meets(chars):
        return tree.EMPTY, expr
    if not expr.nullable and not edge.meets(ANYTHING - chars):
        return expr, tree.EMPTY
    parts = [tree.one_of(chars), tree.ANY_TEXT]
    edged = tree.concat(reversed(parts) if last else parts)
    return tree.intersection([expr, edged]), tree.difference(expr, edged)
