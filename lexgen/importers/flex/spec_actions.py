"""A translated action as a spec's actions: plain ones where they suffice, else `call(helper)`."""

from __future__ import annotations

import ast
import copy
from dataclasses import dataclass, field

from lexgen.importers.c import printing
from lexgen.importers.c.markers import (
    FINISHED_MODE,
    Block,
    Omission,
    callee,
    calls_of,
    constant_arguments,
    functions_called,
    parsed,
    reads_input,
    state_used,
    walk,
)
from lexgen.importers.flex.actions import Action, Actions
from lexgen.importers.flex.helpers import Helpers
from lexgen.regex.notation import quoted

_MOVES = ("scanner.begin", "scanner.push", "scanner.pop")


@dataclass
class SpecActions:
    # The token's type. It is empty for a token whose type is not known, and None for no token.
    type: str | None = None
    is_first_char: bool = False  # The type can be the first character of the text.
    moves: list[str] = field(default_factory=list)
    last: str = ""  # `value(...)`, `call(...)`, `error(...)` or `more`.


def complete(action: Action, actions: Actions) -> None:
    """Settle what the action does about `yymore`, printing and an omitted `return`."""
    omitted, body = action.omitted, action.body
    gives_token = bool(calls_of("TOKEN", body))
    if calls_of("MORE", body):
        outermost = [each for each in body if callee(each) == "MORE"]
        plain = [each for each in body if _move(each)] + outermost[:1] + body[-1:]
        is_usable = outermost and not gives_token and action.rule.pattern and _is_skip(body[-1])
        if not is_usable or len(plain) != len(body) - len(outermost[1:]):
            omitted.omissions.append(Omission("more"))
            omitted.state.update(state_used(body, ast.Store) if is_usable else ())
        action.body = plain if is_usable else _without(body, "MORE")
        return
    if gives_token or any(isinstance(node, ast.Raise) for node in walk(body)):
        return
    is_finished = any(constant_arguments(c) == [FINISHED_MODE] for c in calls_of(_MOVES[0], body))
    if action.printed and (
        not actions.returns_tokens or any(map(printing.has_words, action.printed))
    ):
        omitted.omissions += [Omission("printing")] * (not is_finished)
    if omitted.omissions and action.rule.pattern and _is_skip(body[-1]):
        guess = _likely_type(action, actions)
        body[-1:] = body[-1:] if guess is None else parsed(f"return TOKEN({guess!r})")


def _likely_type(action: Action, actions: Actions) -> str | None:
    """The type of the token that the omitted C may give. None if it likely gives none."""
    for statement in action.omitted.statements:
        returns = calls_of("TOKEN", [statement])
        if returns and any(isinstance(n, ast.If) and n.orelse for n in walk([statement])):
            return next(iter(constant_arguments(returns[0])), "")
    called = [name for cause, name in action.omitted.omissions if cause == "function"]
    is_emitting = called or action.printed
    may_hide_return = any(name.isupper() for name in called)
    return "" if may_hide_return or (is_emitting and not actions.returns_tokens) else None


def as_spec_actions(action: Action, helpers: Helpers) -> SpecActions:
    body = list(action.body)
    if action.rule.pattern is None:
        if (chained := helpers.end_of_input(action)) is not None:
            return SpecActions(chained, last="call(end_of_input)")
        body = _without(copy.deepcopy(body), _MOVES[0], FINISHED_MODE)
    result = SpecActions(moves=_take_leading_moves(body))
    returned = [call.args[0] for call in calls_of("TOKEN", body)]
    fixed = (str(each.value) for each in returned if isinstance(each, ast.Constant))
    result.is_first_char = any(map(helpers.is_first_char, returned))
    result.type = "" if result.is_first_char else next(fixed, "" if returned else None)
    values = [
        each.value for each in body[:-1] if _sets_value(each) and isinstance(each, ast.Assign)
    ]
    if len(values) == len(body) - 1 and all(map(_depends_only_on_text, values)):
        match body[-1]:
            case ast.Raise(ast.Call(_, [ast.Constant(str(message))])):
                result.last = f"error({quoted(message, limit=len(message))})"
                return result
            case ast.Return(ast.Call(_, [kind])) if result.is_first_char or isinstance(
                kind, ast.Constant
            ):
                result.last = helpers.value_action(values[-1]) if values else ""
                return result
            case last if _is_skip(last):
                return result
    if callee(body[0]) == "MORE":
        result.last = "more"
    else:
        result.last = f"call({helpers.add(action, body, result.type)})"
    return result


def _take_leading_moves(body: Block) -> list[str]:
    """Remove the changes of mode that may as well come first, as a spec's own do."""
    moves = []
    for statement in list(body):
        if move := _move(statement):
            moves.append(move)
            body.remove(statement)
        elif _depends_on_order(statement):
            break
    return moves


def _move(statement: ast.stmt) -> str:
    """The spec's action for a statement that changes to a fixed mode."""
    if (name := callee(statement)) not in _MOVES:
        return ""
    call = calls_of(name, [statement])[0]
    modes = constant_arguments(call)
    action = name.removeprefix("scanner.") + "".join(f"({mode})" for mode in modes)
    return action if len(modes) == len(call.args) else ""


def _depends_on_order(statement: ast.stmt) -> bool:
    if functions_called([statement]) or reads_input([statement]):
        return True
    return any(
        isinstance(node, ast.Return | ast.Raise)
        or (isinstance(node, ast.Attribute) and node.attr in ("begin", "push", "pop", "mode"))
        for node in ast.walk(statement)
    )


def _sets_value(statement: ast.stmt) -> bool:
    match statement:
        case ast.Assign([ast.Attribute(ast.Name("token"), "value")]):
            return True
    return False


def _depends_only_on_text(value: ast.expr) -> bool:
    nodes = list(ast.walk(value))
    callees = [node.func for node in nodes if isinstance(node, ast.Call)]
    texts = [n.value for n in nodes if isinstance(n, ast.Attribute) and n.attr == "text"]
    variables = (node for node in nodes if isinstance(node, ast.Name))
    return all(each in callees or each in texts for each in variables) and not reads_input([value])


def _is_skip(statement: ast.stmt) -> bool:
    return isinstance(statement, ast.Return) and not callee(statement.value)


def _without(block: Block, name: str, *arguments: str) -> Block:
    """The block without the calls of `name` that have these arguments."""
    result = []
    for statement in block:
        if isinstance(statement, ast.If | ast.While):
            statement.body = _without(statement.body, name, *arguments) or [ast.Pass()]
            statement.orelse = _without(statement.orelse, name, *arguments)
        calls = calls_of(name, [statement]) if callee(statement) == name else []
        if not calls or constant_arguments(calls[0]) != list(arguments):
            result.append(statement)
    return result
