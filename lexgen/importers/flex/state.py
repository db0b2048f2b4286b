"""Warnings about state that the actions share with C which is not translated."""

from __future__ import annotations

import ast
from collections.abc import Iterator
from itertools import pairwise

from lexgen.diagnostics import Diagnostic, diagnose
from lexgen.importers.c import names
from lexgen.importers.c.markers import PENDING_ERROR, Omission, state_used
from lexgen.importers.c.tokens import Tokens, assigned_names
from lexgen.importers.c.values import NUMBERS
from lexgen.importers.flex.actions import Actions


def add_state_omissions(actions: Actions) -> None:
    """An action is incomplete too if what it reads may be set by C that is left out."""
    changed = set().union(*(action.omitted.state for action in actions.all))
    stored = state_used(actions.all_code(), ast.Store)
    variables = actions.program.declarations.variables
    for action in actions.all:
        body, omissions = actions.with_functions(action.body), action.omitted.omissions
        for name in state_used(body):
            is_own = name in variables and "extern" not in variables[name].qualifiers
            if not (is_own or name in ("yylval", PENDING_ERROR) or ":" in name):
                if not names.is_position(name):
                    omissions.append(Omission("shared", name))
                elif name not in stored:
                    omissions.append(Omission("value", name))
        if not omissions:
            omissions += [Omission("state", n) for n in state_used(body, ast.Load) if n in changed]


def state_warnings(actions: Actions) -> Iterator[Diagnostic]:
    file, program = actions.file, actions.program
    code = actions.all_code()
    read, stored = state_used(code, ast.Load), state_used(code, ast.Store)
    unreached = (name for name in program.declarations.functions if name not in program.reached)
    outside = {name: program.declarations.body_of(name) for name in unreached}
    for function, body in outside.items():
        if _enters_mode(body):
            yield diagnose("flex-differs/mode-set-outside", file.place_of(function), name=function)
    read_between_tokens = {
        name
        for action in actions.all
        if not action.rule.conditions
        for name in state_used(actions.with_functions(action.body), ast.Load)
    }
    for name in state_used(code):
        variable = program.declarations.variables.get(name)
        if not variable or "extern" in variable.qualifiers:
            continue
        setter = next((each for each, body in outside.items() if _sets(body, name)), None)
        is_public = variable.type in NUMBERS and not variable.qualifiers
        if name not in read:
            yield diagnose("flex-differs/never-read", file.place_of(name), name=name)
        elif setter:
            place = file.place_of(name)
            yield diagnose("flex-differs/set-outside", place, name=name, function=setter)
        elif is_public and name not in stored and name not in program.assigned:
            yield diagnose("flex-differs/never-set", file.place_of(name), name=name)
        elif name in actions.reset_variables and name in read_between_tokens:
            yield diagnose("flex-differs/reset", file.place_of(name), name=name)


def _enters_mode(body: Tokens) -> bool:
    words = [token for token in body if token != "("]
    return any(
        word in ("BEGIN", "yy_push_state") and mode not in ("INITIAL", "0")
        for word, mode in pairwise(words)
    )


def _sets(body: Tokens, name: str) -> bool:
    """Setting a variable back to zero, between two inputs, does not count."""
    kept = [
        token
        for index, token in enumerate(body)
        if body[index + 1 : index + 4] not in (["=", "0", ";"], ["=", "false", ";"])
    ]
    return name in assigned_names(kept)
