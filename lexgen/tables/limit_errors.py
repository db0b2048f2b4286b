"""Turning a build that went over its budget into an error that points at the cause."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from lexgen.automata.dfa import Log
from lexgen.automata.look_behind import LookBehindOverBudget
from lexgen.diagnostics import Span, SpecError, fail
from lexgen.diagnostics.messages import limits as wording
from lexgen.engines.method import Method
from lexgen.limits import Budget, OverBudget
from lexgen.readers.syntax import INITIAL
from lexgen.regex.expr import Repeat, nodes
from lexgen.regex.extended import LookBehind, find
from lexgen.rules.model import Rule, Spec
from lexgen.tables.tagged_dfa import build_tagged_dfa

# Trial builds find the rule to point at. They must take less time than the build that failed.
_TRIAL_WORK = 1_500_000
_ALL_TRIALS_WORK = 6_000_000
_TRIAL_OVERHEAD = 5_000
_Build = Callable[[Method, Budget, Log | None], object]


def limit_error(
    error: OverBudget, what: str, place: Span, method: Method, build: _Build, cause: str = "repeats"
) -> SpecError:
    """`build` makes the thing that failed, so that other engines can be tried on it.

    `cause` chooses the hint for when no engine builds it.
    """
    if isinstance(error, LookBehindOverBudget):  # No engine would do better.
        return fail("too-much-work/look-behind", error.span, what=what, limit=error.limit)
    default = Method.named()
    engine = "" if method == default else wording.WITH_METHOD.format_map(method._asdict())
    # The default engine usually needs the least work. Brzozowski's makes no more subsets than the
    # minimal DFA has states, so it builds some patterns whose subsets explode in all the others.
    trials = {default: None, Method.named("brzozowski"): _ALL_TRIALS_WORK}
    others = ((other, work) for other, work in trials.items() if other != method)
    other = next((each for each, work in others if _builds(build, each, error, work)), None)
    if other:
        cause = "use-minimiser" if other.engine == method.engine else "use-engine"
    elif error.is_explaining:
        cause = "explain"
    key = f"{error.code}/{cause}"
    return fail(key, place, what=what, limit=error.limit, engine=engine, other=other)


def spec_limit_error(error: OverBudget, spec: Spec, method: Method) -> SpecError:
    rule, alone = _costliest_rule(spec, method, error)
    what = (wording.ONE_RULE if alone else wording.WHOLE_SPEC).format(rule=rule.name)
    blamed = [rule] if alone else spec.rules
    if any(repeat.copies > 1 for repeat in _repeats(rule)):
        cause = "repeats"
    elif 2 * sum(_size(each) for each in blamed if not _repeats(each)) > sum(map(_size, blamed)):
        cause = "words"
    else:
        cause = "loops"
    return limit_error(
        error, what, rule.pattern, method, lambda *how: build_tagged_dfa(spec, *how), cause
    )


def _builds(build: _Build, method: Method, error: OverBudget, work: int | None) -> bool:
    """Whether `build` keeps within the limit that `error` met, and within `work` if given."""
    try:
        build(method, _trial_budget(error, work), [] if error.is_explaining else None)
    except OverBudget:
        return False
    return True


def _trial_budget(error: OverBudget, work: int | None) -> Budget:
    return Budget(error.max_states, max_work=min(work or error.max_work, error.max_work))


def _repeats(rule: Rule) -> list[Repeat]:
    return [node for node in nodes(each.expr for each in rule.branches) if isinstance(node, Repeat)]


def _size(rule: Rule) -> int:
    return sum(branch.expr.size for branch in rule.branches)


def _costliest_rule(spec: Spec, method: Method, error: OverBudget) -> tuple[Rule, bool]:
    """The rule that costs the most by itself, and whether it exceeds a trial's budget alone."""
    if isinstance(error, LookBehindOverBudget):
        for rule in spec.rules:
            trees = (branch.exact for branch in rule.branches if branch.exact)
            if any(look.span == error.span for tree in trees for look in find(tree, LookBehind)):
                return rule, True

    def likely_cost(rule: Rule) -> tuple[bool, bool, int]:
        # A list of words grows with its length alone, so it is tried after the rules with repeats.
        repeats = _repeats(rule)
        return any(each.low != each.high for each in repeats), bool(repeats), _size(rule)

    costs: dict[Rule, int] = {}
    spent = 0
    for rule in sorted(spec.rules, key=likely_cost, reverse=True):
        budget = _trial_budget(error, _TRIAL_WORK)
        alone = replace(spec, modes={INITIAL: rule.span}, rules=[replace(rule, modes=[INITIAL])])
        try:
            build_tagged_dfa(alone, method, budget, [] if error.is_explaining else None)
        except OverBudget:
            return rule, True
        costs[rule] = budget.work
        spent += budget.work + _TRIAL_OVERHEAD
        if spent > _ALL_TRIALS_WORK:
            break
    return max(costs, key=costs.__getitem__), False
