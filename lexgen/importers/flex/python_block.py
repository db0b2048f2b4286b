"""The Python block of an imported spec."""

from __future__ import annotations

import ast
import copy
import inspect
import re
from collections.abc import Mapping
from functools import cache

from lexgen.importers.c import library
from lexgen.importers.c.markers import (
    FINISHED_MODE,
    MODE_CHANGES,
    Block,
    Omission,
    callee,
    calls_of,
    constant_arguments,
    definition_of,
    parsed,
    reads_input,
    state_used,
    walk,
)
from lexgen.importers.flex.actions import Action, Actions

_VARIABLES = '''def variables(scanner):
    """The variables of the C code. `scanner.context` may give other starting values."""
    state = scanner.context
    if not state.keys() >= {{{names}}}:
{defaults}
    return state'''


class Helpers:
    def __init__(self, actions: Actions, end_actions: Mapping[str, Action]) -> None:
        """`end_actions` has the action of each mode's <<EOF>> rule."""
        self._actions = actions
        self._program = actions.program
        self._end_actions = {mode: each for mode, each in end_actions.items() if _has_result(each)}
        self._names: dict[str, str] = {}  # By the text of the body, so that rules share helpers.
        self._definitions: list[str] = []
        self._types: dict[str, None] = {}

    def value_action(self, value: ast.expr) -> str:
        if ast.unparse(value) == "token.text":
            return ""
        code = ast.unparse(_Tidier(text="text").visit(copy.deepcopy(value)))
        named = re.fullmatch(r"(\w+)\(text\)", code)
        return f"value({named[1] if named else f'lambda text: {code}'})"

    def add(self, action: Action, body: Block, own_type: str | None) -> str:
        """The name of a helper with this body, for a rule that gives its tokens `own_type`."""
        self._types |= dict.fromkeys(_fixed_types(body))
        tidied = _Tidier(own_type).visit(ast.Module(copy.deepcopy(body), [])).body
        name = f"action_{action.rule.span.line}"
        definition = definition_of(name, ["token", "scanner"], [])
        definition.body = tidied
        definition.decorator_list = [ast.Name("reads_input")] if reads_input(body) else []
        key = ast.unparse(ast.Module(tidied, []))
        if key not in self._names:
            if name in self._names.values():
                definition.name += "_"
            self._names[key] = definition.name
            self._definitions.append(_source(definition))
        return self._names[key]

    def end_of_input(self, action: Action) -> str | None:
        """Whether an <<EOF>> action may run after this one: None if not, and else a token type.

        That is a type which one of them returns, or "" if none is fixed.
        """
        body = self._actions.with_functions(action.body)
        moves = [call for name in MODE_CHANGES for call in calls_of(name, body)]
        targets = [next(iter(constant_arguments(move)), None) for move in moves]
        exits = [node for node in walk(action.body) if isinstance(node, ast.Return | ast.Raise)]
        if targets[-1:] == [FINISHED_MODE] and not exits[1:]:
            return None
        following = [
            other
            for mode, other in self._end_actions.items()
            if other is not action and (mode in targets or None in targets)
        ]
        has_error = any(isinstance(node, ast.Raise) for node in exits)
        counted = set(state_used(body, ast.Store)) & set(state_used(body, ast.Load))
        if counted and exits[1:] and not has_error:
            following.append(action)
        if (following and has_error) or (calls_of("scanner.pop", body) and _has_result(action)):
            action.omitted.omissions.append(Omission("next-end"))
        if not following or isinstance(action.body[-1], ast.Raise):
            return None
        self._end_actions |= {
            self._program.options.modes[mode]: action for mode in action.rule.conditions
        }
        return self.first_type([action, *following]) or ""

    def first_type(self, actions: list[Action]) -> str | None:
        bodies = [statement for action in actions for statement in action.body]
        return next(iter(_fixed_types(bodies)), "" if calls_of("TOKEN", bodies) else None)

    def type_after_input(self) -> str | None:
        """A type that an action which calls `input()` gives, or an <<EOF>> action after it."""
        readers = [action for action in self._actions.all if reads_input(action.body)]
        return self.first_type([*readers, *self._end_actions.values()])

    def code(self, used: str) -> str:
        """The block. `used` is the text of the rules' actions."""
        end_actions = {}
        if re.search(r"\bcall\((end_of_input|no_more_input)\)", used):
            for mode, action in self._end_actions.items():
                end_actions[mode] = self.add(action, action.body, None)
        functions = [_Tidier().visit(each) for each in self._actions.functions.values()]
        own = [*map(_source, functions), *self._definitions]
        own += self._variables(parsed("\n".join(own)))
        wanted = _words("\n".join([used, *own]))
        while new := [n for n in _library() if n in wanted and not _words(_library()[n]) <= wanted]:
            wanted = wanted.union(*(_words(_library()[name]) for name in new))
        tables = []
        if "TYPE_NAMES" in wanted:
            names = self._program.type_names()
            self._types |= dict.fromkeys([*self._program.symbols, *names.values()])
            tables.append(f"TYPE_NAMES = {names!r}")
        if "MODES" in wanted:
            tables.append(f"MODES = {list(self._program.options.modes.values())!r}")
        if "END_ACTIONS" in wanted:
            entries = ", ".join(f"{mode!r}: {name}" for mode, name in end_actions.items())
            tables.append(f"END_ACTIONS = {{{entries}}}")
        copied = [source for name, source in _library().items() if name in wanted]
        decorators = [each for each in copied if each.startswith("def reads_input")]
        code = "\n\n\n".join(dict.fromkeys([*decorators, *own, *tables, *copied]))
        modules = sorted({*re.findall(r"\b(array|functools|math|re)\.\w+[(),\n]", code)})
        imports = "".join(f"import {name}\n" for name in modules)
        return f"{imports}\n\n{code}" if imports else code

    def types(self) -> list[str]:
        """The token types that helpers give. The list is complete once `code` has been called."""
        return list(self._types)

    def _variables(self, code: Block) -> list[str]:
        values, used = self._program.initial_values, set(state_used(code))
        for name in reversed(values):
            used.update(state_used(parsed(values[name])) if name in used else ())
        names = [name for name in values if name in used]
        calls = (ast.unparse(parsed(f"state.setdefault({n!r}, {values[n]})")[0]) for n in names)
        defaults = "\n".join(f"        {call}" for call in calls)
        return [_VARIABLES.format(names=repr(names)[1:-1], defaults=defaults)] if names else []


def _has_result(action: Action) -> bool:
    has_error = any(isinstance(node, ast.Raise) for node in walk(action.body))
    return has_error or bool(calls_of("TOKEN", action.body))


def _fixed_types(body: Block) -> list[str]:
    return [kind for call in calls_of("TOKEN", body) for kind in constant_arguments(call) if kind]


def _words(code: str) -> set[str]:
    return set(re.findall(r"\w+", code))


def _source(function: ast.FunctionDef) -> str:
    body = function.body
    if body and ast.unparse(body[-1]) == "return None":
        body = body[:-1]
    if state_used(body):
        body = parsed("state = variables(scanner)") + body
    function.body = body or [ast.Pass()]
    return re.sub(r"\n( +)pass(?=\n\1\S)", "", ast.unparse(function))


@cache
def _library() -> dict[str, str]:
    """The source of each definition, without the annotations, whose names a spec lacks."""
    found = {}
    for definition in parsed(inspect.getsource(library)):
        if isinstance(definition, ast.FunctionDef | ast.ClassDef):
            for node in ast.walk(definition):
                if isinstance(node, ast.FunctionDef):
                    node.returns = None
                elif isinstance(node, ast.arg):
                    node.annotation = None
            found[definition.name] = ast.unparse(definition)
    return found


class _Tidier(ast.NodeTransformer):
    """Replaces the last markers, and takes out conversions that Python makes by itself."""

    def __init__(self, own_type: str | None = None, text: str = "") -> None:
        self._own_type = own_type
        self._text = text  # The name that stands for `token.text`.

    def visit_Call(self, node: ast.Call) -> ast.AST:
        self.generic_visit(node)
        if callee(node) != "TOKEN":
            return node
        kind = node.args[0]
        if callee(kind) in ("c_return", "first_character"):
            return kind
        if constant_arguments(node) in ([self._own_type], [""]):
            return ast.Name("token")
        return ast.parse(f"token.replace(type={ast.unparse(kind)})", mode="eval").body

    def visit_Expr(self, node: ast.Expr) -> ast.AST:
        return ast.Pass() if callee(node) in ("UNPUT", "DIFFERS") else self.generic_visit(node)

    def visit_Attribute(self, node: ast.Attribute) -> ast.AST:
        is_replaced = self._text and ast.unparse(node) == "token.text"
        return ast.Name(self._text) if is_replaced else self.generic_visit(node)

    def visit_If(self, node: ast.If | ast.While | ast.IfExp) -> ast.AST:
        node.test = _as_test(node.test)
        return self.generic_visit(node)

    visit_While = visit_IfExp = visit_If


def _as_test(node: ast.expr) -> ast.expr:
    match node:
        case ast.Call(ast.Name("bool"), [inner]):
            return _as_test(inner)
        case ast.BoolOp(operator, operands):
            return ast.BoolOp(operator, [*map(_as_test, operands)])
        case ast.UnaryOp(ast.Not(), ast.UnaryOp(ast.Not(), inner)):
            return _as_test(inner)
        case ast.UnaryOp(ast.Not(), inner):
            return ast.UnaryOp(ast.Not(), _as_test(inner))
    return node
