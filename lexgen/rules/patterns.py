"""A rule's lowered pattern, as the branches that are matched and the tree that has its groups."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from typing import NamedTuple

from lexgen.diagnostics import Span, SpecError, fail
from lexgen.regex import expr as tree
from lexgen.regex.expr import Expr
from lexgen.regex.extended import (
    Anchor,
    Extension,
    FirstMatch,
    Group,
    LazyRepeat,
    LookAround,
    find,
    group_names,
    has_no_extensions,
)
from lexgen.rules.branches import engine_branches, exact_branch
from lexgen.rules.lazy import Juxtaposition, NeedsThreads, WholeRegex, rewritten
from lexgen.rules.model import Branch, Groups
from lexgen.rules.trailing import heads_and_tails, shortest_length, trailing_branch


class CheckedPattern(NamedTuple):
    # The shortest trailing context comes first: of two branches that match the same text, the
    # earlier one then gives the longer token.
    branches: list[Branch]
    groups: Groups | None


def check_pattern(expr: Expr, span: Span, is_first_match: bool = False) -> CheckedPattern:
    """Each alternative goes to an engine if it can, and else gets a `Branch.exact`."""
    if not is_first_match and has_no_extensions(expr):
        return CheckedPattern([] if expr is tree.EMPTY else [Branch(expr)], None)
    names = group_names(expr)
    if is_first_match:
        groups = Groups(names, _exact(expr, span, with_groups=True)) if names else None
        return CheckedPattern([exact_branch(_exact(expr, span))], groups)

    alternatives, ordered = list(_alternatives(expr)), set()
    if (branches := _engine_branches(expr)) is None:
        others = dict.fromkeys(each for each in alternatives if _engine_branches(each) is None)
        branches = _engine_branches(tree.union(a for a in alternatives if a not in others))
        if branches is None:
            branches, others = [], dict.fromkeys(alternatives)
        unordered = []
        for alternative in others:
            exact = _exact(alternative, span)
            parts = heads_and_tails(exact)
            if any(_reads_lazily(part) for pair in parts for part in pair):
                _check_closed(exact)
                ordered.add(alternative)
                branches.append(exact_branch(FirstMatch(exact)))
            else:
                unordered += parts
        if whole := [head for head, tail in unordered if tail is tree.EPSILON]:
            branches.append(exact_branch(tree.union(whole)))
        branches += [
            trailing_branch(*pair, span) for pair in unordered if pair[1] is not tree.EPSILON
        ]
    branches.sort(key=lambda branch: shortest_length(branch.tail or tree.EPSILON))

    def whole_matches(alternative: Expr) -> Iterator[Expr]:
        exact = _exact(alternative, span, with_groups=True)
        yield from [exact] if alternative in ordered else map(tree.concat, heads_and_tails(exact))

    if not names:
        return CheckedPattern(branches, None)
    wholes = (whole for alternative in alternatives for whole in whole_matches(alternative))
    return CheckedPattern(branches, Groups(names, tree.union(wholes)))


def _engine_branches(expr: Expr) -> list[Branch] | None:
    try:
        return engine_branches(rewritten(expr))
    except NeedsThreads:
        return None


def _alternatives(expr: Expr) -> Iterator[Expr]:
    if isinstance(expr, tree.Union):
        for item in expr.items:
            yield from _alternatives(item)
    elif isinstance(expr, Group):
        yield from (Group(each, expr.name) for each in _alternatives(expr.item))
    elif isinstance(expr, WholeRegex):
        yield from map(WholeRegex, _alternatives(expr.item))
    else:
        yield expr


def _exact(expr: Expr, span: Span, *, with_groups: bool = False) -> Expr:
    """The tree for `automata.ordered_nfa`.

    An intersection or a complement is built from its operands' DFAs. So only one operand, which
    is put first, may keep look-around, lazy repeats or groups.
    """

    def operand(node: Expr) -> Expr | None:
        with suppress(NeedsThreads):
            return result if has_no_extensions(result := rewritten(node)) else None
        return None

    def set_operation(node: Expr) -> Expr:
        items = node.items if isinstance(node, tree.Intersection) else (node,)
        as_operand = {item: operand(item) for item in items}
        positive = [item for item in items if not isinstance(item, tree.Complement)]
        leading = [item for item in positive if not as_operand[item]]
        leading += [item for item in positive if with_groups and group_names(item)]
        operands = [visit(item) for item in leading[:1]]
        for item in items:
            if item not in leading[:1]:
                if not (found := as_operand[item]):
                    raise _not_an_operand(item, span)
                operands.append(found)
        return tree.intersection(operands) if len(operands) > 1 else operands[0]

    @cache
    def visit(node: Expr) -> Expr:
        if isinstance(node, tree.Intersection | tree.Complement):
            return set_operation(node)
        if isinstance(node, Anchor):
            return node
        items = list(map(visit, node.items))
        is_dropped = isinstance(node, Group) and not with_groups
        if is_dropped or isinstance(node, WholeRegex | Juxtaposition):
            return tree.concat(items)
        return node.with_items(items)

    return visit(expr)


def _not_an_operand(expr: Expr, span: Span) -> SpecError:
    for assertion in find(expr, LookAround):
        place = assertion.span or span
        return fail("misplaced-anchor", place, found=place.text[:40])
    return fail("lazy-repeat/operand", next(find(expr, LazyRepeat)).span or span)


def _reads_lazily(expr: Expr) -> bool:
    if isinstance(expr, LookAround | LazyRepeat):
        return isinstance(expr, LazyRepeat)
    return any(map(_reads_lazily, expr.items))


def _check_closed(expr: Expr) -> None:
    """A lazy repeat after which the match can simply end never repeats, which nobody means."""
    if isinstance(expr, LazyRepeat) and expr.span:
        raise fail("lazy-repeat", expr.span)
    for item in () if isinstance(expr, Extension) else reversed(expr.items):
        _check_closed(item)
        if isinstance(expr, tree.Concat) and (not item.nullable or any(find(item, LookAround))):
            break
