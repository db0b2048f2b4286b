"""Tables for `re`'s rule of first match, made from trees and without a spec's text."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from lexgen.diagnostics import Source
from lexgen.engines.method import Method
from lexgen.limits import MAX_LOOK_BEHIND, Budget
from lexgen.regex.expr import Expr
from lexgen.regex.extended import LookBehind, find, group_names, reach_behind, width
from lexgen.rules.branches import exact_branch
from lexgen.rules.model import Actions, Groups, Rule, Spec
from lexgen.tables import model
from lexgen.tables.build import build_tables
from lexgen.tables.tagged_dfa import build_tagged_dfa


def is_supported(expr: Expr) -> bool:
    """Whether it cannot match ε, and each look-behind has a fixed width within the limit."""
    return not expr.nullable and all(
        width(look.item) is not None and reach_behind(look) <= MAX_LOOK_BEHIND
        for look in find(expr, LookBehind)
    )


def first_match_tables(
    rules: Sequence[tuple[Expr, str]],
    modes: Mapping[str, Sequence[int]],
    budget: Budget,
    *,
    is_bytes: bool = False,
) -> model.Tables:
    """Each mode lists indexes of `rules`, in the order in which it tries them.

    A rule is a tree of `regex.expr` and `regex.extended`, and a type. The model keeps their
    order. Raises OverBudget.
    """
    source = Source("<patterns>", "")
    place = source.span()
    options = {"first_match", "bytes"} if is_bytes else {"first_match"}
    spec = Spec(source, options, dict.fromkeys(modes, place))
    for expr, kind in rules:
        if not is_supported(expr):
            raise ValueError(f"no table can hold the pattern of {kind!r}")
        rule = Rule(kind, place, place, [], Actions(kind), [exact_branch(expr)])
        rule.groups = Groups(names, expr) if (names := group_names(expr)) else None
        spec.rules.append(rule)
    for mode, numbers in modes.items():
        spec.ranks[mode] = {spec.rules[n]: rank for rank, n in enumerate(dict.fromkeys(numbers))}
        for rule in spec.ranks[mode]:
            rule.modes.append(mode)

    return build_tables(build_tagged_dfa(spec, Method.named(), budget), budget)
