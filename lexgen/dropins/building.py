"""Building the table model of a lexer's regexes, even where a DFA cannot match them all.

An *obstacle* is the reason why a rule is left to `re`, such as "reference" or "size". In the DFA,
such a rule is replaced by a *guard*: a short pattern that matches wherever the rule can. For
`<(?P<x>a|b)(?P=x)>` that is `<[ab].`. Where a guard wins, the C loop leaves that token to `re`.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, NamedTuple

from lexgen.dropins.re_trees import RuleTree, RuleTrees
from lexgen.limits import Budget, OverBudget
from lexgen.regex import expr as tree
from lexgen.regex.expr import Expr
from lexgen.regex.extended import INPUT_END, LookAhead, relaxed
from lexgen.tables import model
from lexgen.tables.first_match import first_match_tables, is_supported

if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any

_GUARD_TYPE = "?"  # The type of any other rule is the name of its group.
_LONGEST_GUARD = 8
# The user did not ask for this build, so its limits are far lower than those for a spec.
_MOST_STATES = 20_000
_MOST_WORK = 8_000_000
_MOST_WORK_FOR_A_RULE = 600_000
_LARGEST_RULE = 20_000


class Built(NamedTuple):
    tables: model.Tables | None  # None if the DFA is over the limits even with guards.
    obstacles: dict[RuleTree, str]  # For each rule that is left to `re`, the reason.


def build_model(alternations: Mapping[str, tuple[Sequence[Any], bool]]) -> model.Tables | None:
    """Tables with a mode for each alternation."""
    trees, whole = RuleTrees(), dict[RuleTree, RuleTree]()
    modes, is_bytes = {}, False
    for mode, (regexes, is_whole) in alternations.items():
        rules = rules_in_order(regexes, trees)
        if is_whole:
            ended = (rule._replace(expr=tree.concat([rule.expr, INPUT_END])) for rule in rules)
            rules = list(map(whole.setdefault, rules, ended))
        modes[mode] = rules
        is_bytes |= any(isinstance(regex.pattern, bytes) for regex in regexes)
    return build(modes, is_bytes).tables if any(modes.values()) else None


def rules_in_order(regexes: Sequence[Any], trees: RuleTrees) -> list[RuleTree]:
    rules: dict[RuleTree, RuleTree] = {}
    # A winning rule is looked up by name, which finds the first regex that has a group of that
    # name. So a later rule of the same name is left to `re`.
    earlier_groups: set[str] = set()
    for regex in regexes:
        for rule in trees.of(regex):
            is_ambiguous = rule.name in earlier_groups
            rules.setdefault(rule, rule._replace(obstacle="syntax") if is_ambiguous else rule)
        earlier_groups.update(regex.groupindex)
    return list(rules.values())


def build(modes: Mapping[str, list[RuleTree]], is_bytes: bool) -> Built:
    rules = list(dict.fromkeys(rule for each in modes.values() for rule in each))
    numbers = {rule: number for number, rule in enumerate(rules)}
    orders = {mode: [numbers[rule] for rule in each] for mode, each in modes.items()}
    obstacles = {rule: obstacle for rule in rules if (obstacle := obstacle_of(rule))}
    costly: list[RuleTree] | None = None
    while True:
        patterns = [_pattern(rule, obstacles.get(rule)) for rule in rules]
        try:
            budget = Budget(_MOST_STATES, max_work=_MOST_WORK)
            return Built(first_match_tables(patterns, orders, budget, is_bytes=is_bytes), obstacles)
        except (OverBudget, RecursionError):
            pass
        # Over the limits, so leave more rules to `re`: first those that are too costly even alone,
        # then the costlier half, then all. Rules that are a fixed string always stay.
        if costly is None:
            held = [r for r in rules if obstacles.get(r, "empty") == "empty"]
            work = {r: _work_for(patterns[numbers[r]]) for r in held if not tree.fixed_text(r.expr)}
            costly = sorted(work, key=work.__getitem__, reverse=True)
            count = sum(each > _MOST_WORK_FOR_A_RULE for each in work.values())
            cuts = sorted({count, max(count, len(costly) // 2), len(costly)} - {0})
        if not cuts:
            return Built(None, dict.fromkeys(rules, "size") | obstacles)
        obstacles.update(dict.fromkeys(costly[: cuts.pop(0)], "size"))


def obstacle_of(rule: RuleTree) -> str:
    if rule.obstacle:
        return rule.obstacle
    if rule.expr.size > _LARGEST_RULE:
        return "size"
    if not is_supported(tree.concat([rule.expr, tree.ANY_CHARACTER])):
        return "look-behind"
    return "empty" if rule.expr.nullable else ""


def _pattern(rule: RuleTree, obstacle: str | None) -> tuple[Expr, str]:
    if not obstacle:
        return rule.expr, rule.name
    return guard(rule.expr, obstacle), _GUARD_TYPE


def guard(expr: Expr, obstacle: str) -> Expr:
    """A pattern that matches at least one character wherever `expr` matches."""
    if obstacle == "empty":
        return tree.concat([LookAhead(expr), tree.ANY_CHARACTER])
    factors = tree.factors(relaxed(expr))
    count = 0
    while count < min(len(factors), _LONGEST_GUARD) and isinstance(factors[count], tree.Chars):
        count += 1
    if not (rest := tree.concat(factors[count:])).nullable:
        return tree.concat([*factors[:count], tree.one_of(tree.edge_chars(rest))])
    return tree.concat(factors[:count]) if count else tree.ANY_CHARACTER


def _work_for(pattern: tuple[Expr, str]) -> int:
    budget = Budget(_MOST_STATES, max_work=_MOST_WORK_FOR_A_RULE)
    try:
        first_match_tables([pattern], {"": [0]}, budget)
    except (OverBudget, RecursionError):
        return _MOST_WORK_FOR_A_RULE + 1
    return budget.work
