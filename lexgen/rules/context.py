"""Checks of actions that need the rule's pattern, or the other rules."""

from __future__ import annotations

from lexgen.diagnostics import Findings, diagnose, fail, suggestion
from lexgen.rules.directives import check_types
from lexgen.rules.model import Rule, Spec

_LONGEST_CHAIN = 100  # Of `<<DEFAULT>>` rules. The scanner itself reports a longer cycle.


def check_rule(rule: Rule) -> None:
    if rule.is_default and not rule.actions.moves:
        raise fail("default-cycle/no-move", rule.pattern)
    names = rule.groups.names if rule.groups else ()
    for word in rule.actions.groups:
        if word.text not in names:
            hint = suggestion(word.text, names)
            raise fail("unknown-group", word.span, name=word.text, hint=hint)


def check_previous_types(spec: Spec, findings: Findings) -> None:
    """The types that `after` and `not_after` name must exist, and should be handed out."""
    named = [(r, word) for r in spec.rules for word in r.actions.after + r.actions.not_after]
    with findings.collecting():
        check_types([word for _, word in named], spec)
        possible = {*spec.token_types, "ERROR"}
        possible |= {rule.actions.type for rule in spec.rules if rule.actions.has("tokens")}
        for rule, word in named:
            if word.text not in possible:
                key = "matches-nothing/skipped"
                findings.add(diagnose(key, word.span, subject=rule.name, name=word.text))


def check_default_cycles(spec: Spec) -> None:
    """Refuse `<<DEFAULT>>` rules that lead back to their mode, and so would loop without reading.

    A chain is followed until it pops a mode that it has not pushed, which is not known here.
    """
    defaults = spec.default_rules
    for first, first_rule in defaults.items():
        path: list[str] = [first]
        stack: list[str] = []
        while (rule := defaults.get(mode := path[-1])) and len(path) <= _LONGEST_CHAIN:
            for verb, target, _ in rule.actions.moves:
                if verb == "push":
                    stack.append(mode)
                mode = target or (stack.pop() if stack else "")
                if not mode:
                    break
            path.append(mode)
            if mode == first:
                raise fail("default-cycle", first_rule.pattern, mode=mode, cycle=" -> ".join(path))
