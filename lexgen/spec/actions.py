"""A rule's actions, checked."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from typing import NamedTuple

from lexgen.diagnostics import Findings, SpecError, fail, suggestion
from lexgen.spec.model import Actions, Move
from lexgen.spec.python_code import read_callable
from lexgen.spec.syntax import Call, Word


class Signature(NamedTuple):
    kinds: tuple[str, ...]  # What the argument may be. Empty where there is none.
    wanted: str
    example: str
    many: bool = False


_ACTIONS = {
    "skip": Signature((), "no argument", "skip"),
    "more": Signature((), "no argument", "more"),
    "pop": Signature((), "no argument", "pop"),
    "push": Signature(("NAME",), "the name of a mode", "push(STRING)"),
    "begin": Signature(("NAME",), "the name of a mode", "begin(INITIAL)"),
    "type": Signature(("NAME", "STRING"), "a name or quoted text", "type(NUMBER)"),
    "value": Signature(("PYTHON",), "one callable", "value(int)"),
    "call": Signature(("PYTHON",), "one callable", "call(helper)"),
    "error": Signature(("STRING",), "a quoted message", 'error("not closed")'),
    "priority": Signature(("INTEGER",), "a whole number", "priority(1)"),
}
_MOVES = ("push", "pop", "begin")
_CONFLICTS = [
    {"skip", "more"},
    {"skip", "error"},
    {"more", "error"},
    {"more", "value"},
    {"more", "call"},
    {"error", "value"},
    {"error", "call"},
]


def bad_arguments(call: Call, signature: Signature) -> SpecError:
    wanted, example = signature.wanted, signature.example
    return fail("bad-arguments", call.span, name=call.word.text, wanted=wanted, example=example)


def checked_arguments(call: Call, signatures: Mapping[str, Signature], code: str) -> list[Word]:
    """The arguments of `call`. `code` is the error for a name that has no signature."""
    name, arguments = call.word.span.text, call.arguments or []
    if name not in signatures:
        hint = suggestion(name, signatures)
        raise fail(code, call.word.span, name=name, known=", ".join(signatures), hint=hint)
    signature = signatures[name]
    if not (signature.many or len(arguments) == bool(signature.kinds)) or any(
        word.kind not in signature.kinds or (word.kind == "INTEGER" and len(word.text) > 18)
        for word in arguments
    ):
        raise bad_arguments(call, signature)
    return arguments


def read_actions(
    name: str, calls: list[Call], modes: Collection[str], findings: Findings
) -> Actions:
    actions = Actions(type=name)
    seen: dict[str, Call] = {}
    for call in calls:
        with findings.collecting():
            arguments = checked_arguments(call, _ACTIONS, "unknown-action")
            _check_conflicts(call, seen)
            seen[call.word.text] = call
            _apply(actions, call, arguments[0] if arguments else call.word, modes)
    return actions


def _check_conflicts(call: Call, seen: dict[str, Call]) -> None:
    verb = call.word.text
    for other, earlier in seen.items():
        if {verb, other} in _CONFLICTS or (verb == other and verb not in _MOVES):
            raise fail(
                "conflicting-actions", call.span, name=verb, other=other, related=earlier.span
            )


def _apply(actions: Actions, call: Call, argument: Word, modes: Collection[str]) -> None:
    verb, text = call.word.text, argument.text
    if verb in _MOVES:
        if verb != "pop" and text not in modes:
            raise fail("unknown-mode", argument.span, name=text, hint=suggestion(text, modes))
        actions.moves.append(Move(verb, "" if verb == "pop" else text, call.span))
    elif verb in ("value", "call"):
        setattr(actions, verb, read_callable(argument.span, verb))
    elif verb == "priority":
        actions.priority = int(text)
    elif verb in ("type", "error"):
        if not text:
            raise bad_arguments(call, _ACTIONS[verb])
        setattr(actions, verb, text)
    else:
        setattr(actions, verb, True)
