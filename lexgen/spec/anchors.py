"""Anchors and trailing context, taken out of a rule and turned into the conditions of branches."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product

from lexgen.diagnostics import Span, SpecError, fail
from lexgen.limits import MAX_ALTERNATIVES
from lexgen.regex import expr as tree
from lexgen.regex.charset import ANYTHING, CARRIAGE_RETURN, LINE_FEED, CharSet
from lexgen.regex.expr import Expr
from lexgen.spec.lazy import no_delimiter
from lexgen.spec.marks import (
    Before,
    Lazy,
    LineEnd,
    LineStart,
    Mark,
    NotBefore,
    WordBoundary,
    first_mark,
)
from lexgen.spec.model import Branch


def split_branches(expr: Expr, span: Span) -> list[Branch]:
    """The branches of a rule. Of two that match alike, the earlier has the longer head."""
    alike: dict[tuple[object, ...], list[Branch]] = {}
    for sequence in _sequences(expr, span):
        for branch in _branches(sequence):
            if branch.expr is not tree.EMPTY and branch.behind:
                alike.setdefault(branch[1:], []).append(branch)
    if len(alike) > 4 * MAX_ALTERNATIVES:
        raise _too_many(span)
    merged = [
        group[0]._replace(expr=tree.union(branch.expr for branch in group))
        for group in alike.values()
    ]
    return sorted(merged, key=lambda branch: _shortest(branch.tail or tree.EPSILON))


def _too_many(span: Span) -> SpecError:
    return fail(
        "pattern-too-large",
        span,
        what="this pattern",
        limit=MAX_ALTERNATIVES,
        unit="alternatives that differ in their anchors",
        hint="put the anchors outside the alternatives",
    )


def _shortest(expr: Expr) -> int:
    lengths = [_shortest(item) for item in expr.items]
    if expr.nullable or not lengths:
        return int(not expr.nullable)
    if isinstance(expr, tree.Repeat):
        return lengths[0] * expr.low
    return sum(lengths) if isinstance(expr, tree.Concat) else min(lengths)


def _sequences(expr: Expr, span: Span) -> list[list[Expr]]:
    """Multiply out the unions that hold marks, until each mark is an item of a sequence."""
    mark = first_mark(expr)
    if isinstance(expr, Before):
        return [[expr, *tail] for tail in _sequences(expr.operand, span)]
    if mark is None or mark is expr:
        return [[expr]]
    if isinstance(expr, tree.Repeat) and expr.high == 1:
        return [[], *_sequences(expr.items[0], span)]
    if not isinstance(expr, tree.Union | tree.Concat):
        raise _misplaced(mark)
    parts = [_sequences(item, span) for item in expr.items]
    if isinstance(expr, tree.Union):
        return [sequence for part in parts for sequence in part]
    count = 1
    for index, part in enumerate(parts):
        count *= len(part)
        if count > MAX_ALTERNATIVES:
            raise _too_many(span)
        before = (item for sequence in part for item in sequence if isinstance(item, Before))
        if index < len(parts) - 1 and (early := next(before, None)):
            raise _misplaced(early)
    return [[item for part in choice for item in part] for choice in product(*parts)]


def _misplaced(mark: Mark) -> SpecError:
    if isinstance(mark, Lazy):
        return no_delimiter(mark)
    places = {LineStart: "first in", WordBoundary: "first or last in"}
    where = places.get(type(mark), "last in")
    return fail("misplaced-anchor", mark.span, found=mark.span.text[:40], where=where)


def _branches(sequence: list[Expr]) -> list[Branch]:
    leading: list[Mark] = []
    closing: list[Mark] = []
    for item in sequence:
        if not isinstance(item, LineStart | WordBoundary):
            break
        leading.append(item)
    for item in reversed(sequence[len(leading) :]):
        if not isinstance(item, LineEnd | WordBoundary | NotBefore):
            break
        closing.append(item)
    sequence = sequence[len(leading) : len(sequence) - len(closing)]
    cut = next((at for at, item in enumerate(sequence) if isinstance(item, Before)), len(sequence))
    head, tail = tree.concat(sequence[:cut]), tree.concat(sequence[cut + 1 :])
    for item in sequence[:cut] + sequence[cut + 1 :]:
        if isinstance(item, Mark):
            raise _misplaced(item)

    whole = tree.concat([head, tail])
    branches = [Branch(whole) if tail is tree.EPSILON else Branch(whole, head=head, tail=tail)]
    for marks, last in [(leading, False), (closing, True)]:
        for mark in {(type(mark), tree.edge_chars(mark.operand)): mark for mark in marks}.values():
            branches = [part for branch in branches for part in _apply(mark, branch, last)]
    return branches


def _apply(mark: Mark, branch: Branch, last: bool) -> Iterator[Branch]:
    def narrowed(expr: Expr, neighbours: CharSet, at_end: bool = True) -> Branch:
        if last:
            ahead = branch.ahead & neighbours
            return branch._replace(expr=expr, ahead=ahead, at_end=branch.at_end and at_end)
        return branch._replace(expr=expr, behind=branch.behind & neighbours)

    chars = tree.edge_chars(mark.operand)
    if isinstance(mark, NotBefore):
        yield narrowed(branch.expr, ~chars)
    elif isinstance(mark, WordBoundary):
        word_edge, other_edge = _by_edge(branch.expr, chars, last)
        yield narrowed(word_edge, ~chars)
        yield narrowed(other_edge, chars, at_end=False)
    else:
        # `\r\n` is one line end, so no line starts or ends between the two.
        inner, outer = (CARRIAGE_RETURN, LINE_FEED) if last else (LINE_FEED, CARRIAGE_RETURN)
        half_edge, other_edge = _by_edge(branch.expr, inner, last)
        yield narrowed(half_edge, inner)
        yield narrowed(other_edge, inner | outer)


def _by_edge(expr: Expr, chars: CharSet, last: bool) -> tuple[Expr, Expr]:
    """The matches whose first (or last) character is in `chars`, and the other matches."""
    edge = tree.edge_chars(expr, last=last)
    if not edge.meets(chars):
        return tree.EMPTY, expr
    if not expr.nullable and not edge.meets(ANYTHING - chars):
        return expr, tree.EMPTY
    parts = [tree.one_of(chars), tree.ANY_TEXT]
    edged = tree.concat(reversed(parts) if last else parts)
    return tree.intersection([expr, edged]), tree.difference(expr, edged)
