"""The actions. Each module here declares some, in a list named `DECLARED`."""

from __future__ import annotations

import pkgutil
import re
from importlib import import_module

from lexgen.diagnostics import Findings, SpecError, fail, suggestion
from lexgen.readers import syntax
from lexgen.readers.foreign_syntax import actions_meant_by
from lexgen.readers.python_code import read_callable
from lexgen.rules.declaration import WITHOUT_TEXT, Action, Use
from lexgen.rules.model import Actions, Spec, Step

ACTIONS: dict[str, Action] = {
    action.name: action
    for module in pkgutil.iter_modules(__path__)
    for action in import_module(f"{__name__}.{module.name}").DECLARED
}


def read_actions(rule: syntax.Rule, spec: Spec, findings: Findings) -> Actions:
    actions = Actions(type=rule.name.text)
    seen: dict[str, syntax.Call] = {}
    for call in rule.actions:
        with findings.collecting():
            if not (action := ACTIONS.get(call.word.span.text)):
                raise _unknown_action(call, spec)
            use = Use(action, call, call.arguments or [], actions, spec)
            if not action.signature.fits(use.words):
                raise use.bad_arguments()
            _check_conflicts(use, seen, rule)
            seen[action.name] = call
            _apply(use)
    return actions


def _unknown_action(call: syntax.Call, spec: Spec) -> SpecError:
    """A newcomer writes a type, a mode, a function or another tool's command after the arrow."""
    name, place, is_bare = call.word.span.text, call.word.span, call.arguments is None
    meant = actions_meant_by(call.span.text)
    helpers = (re.search(rf"def {re.escape(name)}\([^(),]*(,?)", each.text) for each in spec.code)
    if helper := next(filter(None, helpers), None):
        meant = [f"{'call' if helper[1] else 'value'}({name})"]
    elif name in spec.modes:
        meant = [f"push({name})"]
    elif name in ("str", "len", "ord", "bool", "bytes", "complex", "Decimal", "eval"):
        meant = [f"value({name})"]
    elif is_bare and not (meant or name.islower() or name.lower() in ("skip", "more", "pop")):
        return fail("unknown-action/type", place, name=name)
    if meant:
        return fail("unknown-action/meant", place, name=name, meant=meant[0])
    known = ", ".join(sorted(ACTIONS))
    return fail("unknown-action", place, name=name, known=known, hint=suggestion(name, ACTIONS))


def _check_conflicts(use: Use, seen: dict[str, syntax.Call], rule: syntax.Rule) -> None:
    action, span = use.action, use.call.span
    for other, earlier in seen.items():
        is_repeat = other == action.name and not action.may_repeat
        if is_repeat or other in action.conflicts or action.name in ACTIONS[other].conflicts:
            raise fail(
                "conflicting-actions", span, name=action.name, other=other, related=earlier.span
            )
    for pattern, kind in WITHOUT_TEXT.items():
        if isinstance(rule.pattern, kind) and pattern in action.conflicts:
            raise fail("conflicting-actions", span, name=action.name, other=pattern)


def _apply(use: Use) -> None:
    action, code = use.action, None
    if "PYTHON" in action.signature.kinds:
        code = read_callable(use.words[0].span, action.name)
    arguments = () if code else action.read(use)
    use.actions.written.append(use.call.span)
    if action.effects:
        use.actions.steps.append(
            Step(action.name, arguments or (), action.effects, use.call.span, code)
        )
