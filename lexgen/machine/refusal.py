"""Turning a build that went over its budget into an error that points at the cause."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from lexgen.diagnostics import Span, SpecError, fail
from lexgen.engines.method import Method
from lexgen.limits import Budget, OverBudget
from lexgen.machine.combined import build_machine
from lexgen.regex.expr import fixed_length
from lexgen.spec.model import INITIAL, Rule, Spec

# Finding the culprit must not take as long as the failed build did.
_TRIAL_WORK = 1_500_000
_ALL_TRIALS_WORK = 6_000_000
_Build = Callable[[Method, Budget], object]


def refusal(error: OverBudget, what: str, place: Span, method: Method, build: _Build) -> SpecError:
    """`build` makes the thing that failed, so that other engines can be tried on it."""
    default, hint, engine = Method.named(), "", ""
    if method != default:
        engine = f" with the {method.engine} engine and {method.minimiser}"
        hint = (
            f"try `--engine {default.engine}`; or shrink counted repeats; or raise `--max-states`"
        )
    # The first needs the least work as a rule. The second never builds more than the minimum
    # forwards, which saves patterns whose subsets explode while their minimal DFA is small.
    for other in (default, Method.named("brzozowski")):
        if other != method and _fits(build, other, error):
            hint = f"use `--engine {other.engine}`, which builds it"
            break
    return fail(error.code, place, what=what, limit=error.limit, engine=engine, hint=hint)


def spec_refusal(error: OverBudget, spec: Spec, method: Method) -> SpecError:
    rule, alone = _culprit(spec, method, error)
    what = f"`{rule.name}`" if alone else f"the spec, in which `{rule.name}` is the largest rule,"
    return refusal(error, what, rule.pattern, method, lambda *how: build_machine(spec, *how))


def _trial_budget(error: OverBudget, work: int) -> Budget:
    if error.code == "too-many-states":
        return Budget(error.limit, max_work=work)
    return Budget(max_work=work)


def _fits(build: _Build, method: Method, error: OverBudget) -> bool:
    try:
        build(method, _trial_budget(error, _ALL_TRIALS_WORK))
    except OverBudget:
        return False
    return True


def _culprit(spec: Spec, method: Method, error: OverBudget) -> tuple[Rule, bool]:
    """The rule that costs the most by itself, and whether it overran its trial."""

    def suspicion(rule: Rule) -> tuple[bool, int]:
        varies = any(fixed_length(branch.expr) is None for branch in rule.branches)
        size = sum(branch.expr.size for branch in rule.branches)
        return varies or size > 1000, size

    costs: dict[Rule, int] = {}
    spent = 0
    for rule in sorted(spec.rules, key=suspicion, reverse=True):
        budget = _trial_budget(error, _TRIAL_WORK)
        alone = replace(spec, modes={INITIAL: rule.span}, rules=[replace(rule, modes=[INITIAL])])
        try:
            build_machine(alone, method, budget)
        except OverBudget:
            return rule, True
        costs[rule] = budget.work
        spent += budget.work + 2000
        if spent > _ALL_TRIALS_WORK:
            break
    return max(costs, key=costs.__getitem__), False
