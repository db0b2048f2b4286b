"""Rules, written as the calls that make up the module's rule table."""

from __future__ import annotations

from typing import NamedTuple

from lexgen.emit.python_text import LINE_LENGTH, listed, literal
from lexgen.machine.combined import Machine, Outcome
from lexgen.regex.expr import fixed_text
from lexgen.spec.model import Actions, Rule


class Field(NamedTuple):
    """A field of the module's `_Rule`. It is there only if some rule uses it."""

    name: str
    annotation: str
    default: str
    comment: str = ""


def rule_fields(text_type: str) -> list[Field]:
    return [
        Field("text", f"{text_type} | None", "None", "The token's text, if it is always the same."),
        Field("more", "bool", "False"),
        Field("moves", "tuple[tuple[str, str], ...]", "()", "Each push, pop or begin, in order."),
        Field("value", f"Callable[[{text_type}], Any] | None", "None"),
        Field("call", "Callable[[Token, Scanner], Any] | None", "None"),
        Field("error", "str", '""'),
        Field(
            "cut",
            "Callable[[_Symbols, int, int], int] | None",
            "None",
            "Gives the token's end, where the match has trailing context.",
        ),
    ]


def rule_arguments(outcome: Outcome, machine: Machine) -> dict[str, str]:
    actions = outcome.rule.actions
    moves = [f"({literal(move.verb)}, {literal(move.mode)})" for move in actions.moves]
    written = {
        "skip": "True" * actions.skip,
        "text": _only_text(outcome.rule, machine),
        "more": "True" * actions.more,
        "moves": listed(moves, "()", 15, 8) if moves else "",
        "value": actions.value.text if actions.value else "",
        "call": actions.call.text if actions.call else "",
        "error": literal(actions.error) if actions.error else "",
        "cut": _cut(outcome, machine),
    }
    return {name: text for name, text in written.items() if text}


def rule_call(outcome: Outcome, machine: Machine) -> str:
    arguments = [literal(outcome.rule.actions.type)]
    arguments += [f"{name}={text}" for name, text in rule_arguments(outcome, machine).items()]
    call = f"_Rule({', '.join(arguments)})"
    if len(call) < LINE_LENGTH - 25 and "\n" not in call:
        return call
    return "\n".join(["_Rule(", *(f"        {argument}," for argument in arguments), "    )"])


def _only_text(rule: Rule, machine: Machine) -> str:
    is_plain = rule.actions == Actions(rule.actions.type, priority=rule.actions.priority)
    texts = {None if branch.tail else fixed_text(branch.expr) for branch in rule.branches}
    text = texts.pop() if is_plain and len(texts) == 1 else None
    return "b" * machine.spec.is_bytes + literal(text) if text and len(text) < 40 else ""


def _cut(outcome: Outcome, machine: Machine) -> str:
    if outcome.splitter is not None:
        head, tail = machine.dfa.starts[outcome.splitter : outcome.splitter + 2]
        end = f"_longest_head(symbols, start, end, {head}, {tail})"
    elif outcome.head_length:
        end = f"start + {outcome.head_length}"
    elif outcome.tail_length:
        end = f"end - {outcome.tail_length}"
    else:
        return ""
    return f"lambda symbols, start, end: {end}"
