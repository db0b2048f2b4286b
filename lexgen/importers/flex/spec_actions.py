"""A translated action as a spec's actions: built-in ones where they suffice, else `call(...)`."""

from __future__ import annotations

import ast
import copy
from dataclasses import dataclass, field

from lexgen.importers.c import printing
from lexgen.importers.c.markers import (
    BEGIN,
    FINISHED_MODE,
    MODE_CHANGES,
    Block,
    Omission,
    callee,
    calls_of,
    constant_arguments,
    functions_called,
    parsed,
    reads_input,
    walk,
)
from lexgen.importers.flex.actions import Action, Actions
from lexgen.importers.flex.python_block import Helpers
from lexgen.regex.notation import quoted


@dataclass
class SpecActions:
    # The token's type. It is empty for a token whose type is not known, and None for no token.
    type: str | None = None
    is_first_char: bool = False  # The type can be the first character of the text.
    is_own_char: bool = False  # And the text is no more than the rule's one character.
    moves: list[str] = field(default_factory=list)
    last: str = ""  # `value(...)`, `call(...)`, `error(...)` or `more`.


def complete(actions: Actions) -> None:
    """Settle what each action does about `yymore`, printing and an omitted `return`."""
    for action in actions.all:
        for marker in calls_of("DIFFERS", actions.with_functions(action.body)):
            action.omitted.omissions.append(Omission(*constant_arguments(marker)))
        action.body = _without(action.body, "DIFFERS")
        if calls_of("MORE", action.body):
            _complete_more(action)
        else:
            _complete_result(action, actions.returns_tokens)


def _complete_more(action: Action) -> None:
    """Keep `MORE` only if `more` can do its work: it is always called, and the text is intact."""
    body = action.body
    ends = [node for node in walk(body) if isinstance(node, ast.Return | ast.Raise)]
    is_certain = any(callee(each) == "MORE" for each in body) and ends == body[-1:]
    has_text = not (reads_input(body) or "give_back" in ast.unparse(ast.Module(body, [])))
    if not (is_certain and has_text and _is_skip(body[-1]) and not action.facts.at_end):
        action.omitted.omissions.append(Omission("more"))
        action.body = _without(body, "MORE")


def _complete_result(action: Action, returns_tokens: bool) -> None:
    omitted, body = action.omitted, action.body
    returns = calls_of("TOKEN", body)
    guess = min(reversed(omitted.types), key=lambda name: "err" in name.lower(), default="")
    for each in returns:
        if constant_arguments(each) == [""]:
            each.args = [ast.Constant(guess)]
    if _is_skip(body[-1]) and omitted.ends_with_return and guess:
        body[-1:] = parsed(f"return TOKEN({guess!r})")
        return
    if returns or any(isinstance(node, ast.Raise) for node in walk(body)):
        return
    is_finished = any(constant_arguments(c) == [FINISHED_MODE] for c in calls_of(BEGIN, body))
    is_output = not returns_tokens or any(map(printing.has_words, action.printed))
    if action.printed and is_output and not is_finished:
        omitted.omissions.append(Omission("printing"))
    # In a file where no action returns, a rule that prints or calls a function gives a token.
    called = [name for cause, name in omitted.omissions if cause == "function"]
    is_token = any(map(str.isupper, called)) or ((called or action.printed) and not returns_tokens)
    if omitted.omissions and is_token and not action.facts.at_end and _is_skip(body[-1]):
        body[-1:] = parsed("return TOKEN('')")


def as_spec_actions(action: Action, helpers: Helpers) -> SpecActions:
    body = list(action.body)
    if action.facts.at_end:
        if (chained := helpers.end_of_input(action)) is not None:
            return SpecActions(chained, last="call(end_of_input)")
        body = _without(copy.deepcopy(body), BEGIN, FINISHED_MODE)
    result = SpecActions(moves=_take_leading_moves(body))
    returned = [call.args[0] for call in calls_of("TOKEN", body)]
    fixed = (str(each.value) for each in returned if isinstance(each, ast.Constant) and each.value)
    result.is_first_char = any(callee(each) == "first_character" for each in returned)
    result.is_own_char = result.is_first_char and action.facts.is_one_char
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
    work = [each for each in body if callee(each) != "MORE"]
    more = ["more"] if len(work) < len(body) else []
    calls = [] if more and not work[1:] else [f"call({helpers.add(action, work, result.type)})"]
    result.last = ", ".join(more + calls)
    return result


def _take_leading_moves(body: Block) -> list[str]:
    """Take out the mode changes that can run before the rest, and give them as spec actions."""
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
    if (name := callee(statement)) not in MODE_CHANGES:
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
    """The block without the calls of `name` that start with these arguments."""
    result = []
    for statement in block:
        if isinstance(statement, ast.If | ast.While):
            statement.body = _without(statement.body, name, *arguments) or [ast.Pass()]
            statement.orelse = _without(statement.orelse, name, *arguments)
        calls = calls_of(name, [statement]) if callee(statement) == name else []
        if not calls or constant_arguments(calls[0])[: len(arguments)] != list(arguments):
            result.append(statement)
    return result
