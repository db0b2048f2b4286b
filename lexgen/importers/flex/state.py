"""Warnings about state that the actions share with C which is not translated."""

from __future__ import annotations

import ast
from collections.abc import Iterator
from itertools import pairwise

from lexgen.diagnostics import Diagnostic, diagnose
from lexgen.importers.c.markers import (
    PENDING_ERROR,
    Omission,
    calls_of,
    constant_arguments,
    state_used,
    walk,
)
from lexgen.importers.c.tokenizer import Tokens, written_names
from lexgen.importers.c.types import CHAR_POINTER
from lexgen.importers.c.values import Value
from lexgen.importers.flex.actions import Actions

_LONGEST_CHAIN = 10  # How far incompleteness is followed from a rule to those that read its state.


def add_state_omissions(actions: Actions) -> None:
    """An action is incomplete too if what it reads may be set by C that is left out."""
    bodies = [(action.omitted, actions.with_functions(action.body)) for action in actions.all]
    known = {*actions.program.variables, "yylval", PENDING_ERROR}
    for omitted, body in bodies:
        omitted.omissions += [Omission("shared", n) for n in state_used(body) if n not in known]
    changed = set().union(*(omitted.state for omitted, _ in bodies))
    for _ in range(_LONGEST_CHAIN):
        for omitted, body in bodies:
            if not omitted.omissions and (read := changed.intersection(state_used(body, ast.Load))):
                omitted.omissions += [Omission("state", n.split(":")[-1]) for n in sorted(read)]
                changed.update(state_used(body, ast.Store))
    _add_value_omissions(actions)


def _add_value_omissions(actions: Actions) -> None:
    """Mark the actions that rely on `yylval` outliving an action, as a token's value does not."""
    setting: list[tuple[list[Omission], set[str]]] = []
    others = setting.copy()
    for action in actions.all:
        nodes = walk(actions.with_functions(action.body))
        has_value = any(isinstance(node, ast.Attribute) and node.attr == "value" for node in nodes)
        kinds = {(*constant_arguments(each), "")[0] for each in calls_of("TOKEN", action.body)}
        if not action.omitted.omissions:
            (setting if has_value else others).append((action.omitted.omissions, kinds))
    valued = {kind for _, kinds in setting if len(kinds) == 1 for kind in kinds} - {""}
    for omissions, kinds in others:
        omissions += [Omission("old-value", kind) for kind in sorted(kinds & valued)]
    for omissions, kinds in setting:
        if not kinds and any(given for _, given in others):
            omissions.append(Omission("later-value"))


def state_warnings(actions: Actions) -> Iterator[Diagnostic]:
    file, program = actions.file, actions.program
    code = actions.all_code()
    read = state_used(code, ast.Load)
    unsure = set().union(*(each.tokens for each in actions.all if each.omitted.omissions))
    changed = set().union(*(each.omitted.state for each in actions.all))
    outside = _uncalled_functions(actions)
    for function, body in outside.items():
        if _enters_mode(body):
            yield diagnose("flex-differs/mode-set-outside", file.place_of(function), name=function)
    for name in state_used(code):
        if ":" in name or not (variable := program.variables.get(name)):
            continue
        first = program.initial_values[name]
        setter = next((each for each in outside if _sets(outside[each], variable, first)), None)
        if (setter or name in changed) and first == "None" and variable.type == CHAR_POINTER:
            program.initial_values[name] = "Pointer()"  # The C that is left out may allocate it.
        is_fixed = variable.type.is_number and name not in program.written
        if name not in read and name not in unsure:
            yield diagnose("flex-differs/never-read", file.place_of(name), name=name)
        elif setter:
            place = file.place_of(name)
            yield diagnose("flex-differs/set-outside", place, name=name, function=setter)
        elif is_fixed and name == "yylineno":
            yield diagnose("flex-differs/no-lines", file.place_of(name))
        elif is_fixed and name not in program.static:
            yield diagnose("flex-differs/never-set", file.place_of(name), name=name)


def outside_changes(actions: Actions) -> Iterator[str]:
    """The functions that no action calls, and that may set the start condition or a variable.

    Files often have unused helpers, so one that only sets a variable counts if `main` calls it.
    """
    program = actions.program
    used = [name for name in state_used(actions.all_code()) if name in program.variables]
    variables = [(program.variables[name], program.initial_values[name]) for name in used]
    from_main = set(program.code_reached(["main"]))
    for function, body in _uncalled_functions(actions).items():
        sets_variable = function in from_main and any(_sets(body, *each) for each in variables)
        if sets_variable or _enters_mode(body):
            yield function


def _uncalled_functions(actions: Actions) -> dict[str, Tokens]:
    program, reached = actions.program, set().union(*(action.tokens for action in actions.all))
    return {name: program.body_of(name) for name in program.functions if name not in reached}


def _enters_mode(body: Tokens) -> bool:
    words = [token for token in body if token != "("]
    return any(
        word in ("BEGIN", "yy_push_state") and mode not in ("INITIAL", "0")
        for word, mode in pairwise(words)
    )


def _sets(body: Tokens, variable: Value, first: str) -> bool:
    """Whether `body` may change the variable. A reset to its first value does not count."""
    reset = [variable.name, "=", first.strip("()").lower(), ";"]
    kept = [token for index, token in enumerate(body) if body[index : index + 4] != reset]
    # An array may be filled by a function, and anything through its address.
    handed = ("&", "(", "=") if variable.type.target else ("&",)
    is_handed = any(before in handed and name == variable.name for before, name in pairwise(kept))
    return is_handed or variable.name in written_names(kept)
