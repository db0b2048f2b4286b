"""The statements that set a lexer up, where its file leaves that to the caller.

None of them is run here. Two kinds are copied into the spec's `start_lexer`: the statements of
`__init__`, and, for an attribute that `__init__` leaves unset, the first statement that gives it a
constant. `outside.py` warns about any other that would make a difference.
"""

from __future__ import annotations

import ast
import builtins
import copy
import inspect
import re
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from lexgen.importers.libraries import python_ast
from lexgen.importers.libraries.model import Lexer
from lexgen.importers.libraries.python_ast import (
    called_name,
    name_of,
    nodes_in,
    receiver_of,
    short_form,
)

_CONSTANT_CALLS = {"", "list", "dict", "set", "len", "deque", "defaultdict", "compile"}
_BEFORE_ANY_SCAN = ("build", "input", "reset", "tokenize")  # These may replace a `None`.
_DURING_A_SCAN = re.compile(r"@_\(|def (p_\w+|token|next|__next__)\(")


class Step(NamedTuple):
    original: ast.stmt
    rewritten: ast.stmt  # In terms of `this_lexer` and `this_owner`.
    targets: list[tuple[str, str]]  # What it changes: `this_lexer` or `this_owner`, and a name.


class SetUp:
    def __init__(self, lexer: Lexer) -> None:
        self._lexer, self._project = lexer, lexer.project
        self._holders = {"this_lexer": lexer.live, "this_owner": lexer.instance}
        self.modules = lexer.project.modules(lexer.classes)
        self._nodes = nodes = nodes_in(*self.modules)
        unused = {*lexer.project.not_run()} - {*map(lexer.project.definition, lexer.functions)}
        main = (n for n in lexer.project.tree().body if isinstance(n, ast.If))
        parts = {*unused, *(each for each in main if "__main__" in ast.unparse(each.test))}
        self.not_run = nodes_in(*(each for each in nodes if each in parts))

        made = [f"{each.__name__}()" for each in lexer.classes]
        self._owners = python_ast.aliases(nodes, [*made, *lexer.names_for(lexer.instance)])
        self._lexers = python_ast.aliases(nodes, ["lex()", "clone()", *lexer.names_for(lexer.live)])
        for node in filter(python_ast.is_store, nodes):
            # As in `self.lexer = lex.lex(module=self)`.
            if short_form(node) in self._lexers and lexer.is_self(receiver_of(node)):
                getattr(lexer.instance, "__dict__", {})[name_of(node)] = lexer.live

        self._optional = {name_of(n) for n in nodes if called_name(n) in ("hasattr", "getattr")}
        inits = [lexer.project.definition(vars(each).get("__init__")) for each in lexer.classes]
        statements = _in_order([each for each in inits if each in unused])
        self.steps = list(filter(None, map(self._step, statements)))

    def complete(self, reached: Iterable[ast.AST]) -> None:
        """Drop from `not_run` the code that only rules reach. Add steps for first values in it."""
        outside = {*self.not_run} - {*nodes_in(*reached)}
        functions = [n for n in self.not_run if type(n) is ast.FunctionDef and n.name != "__init__"]
        while called := {*map(called_name, outside)} & {f.name for f in {*functions} - outside}:
            outside.update(nodes_in(*(each for each in functions if each.name in called)))
        self.not_run = [each for each in self.not_run if each in outside]
        for node in self.not_run:
            if isinstance(node, ast.Assign | ast.AnnAssign) or called_name(node) == "setattr":
                self._add_if_first(node)

    def role(self, node: Any) -> str:
        """`this_lexer` or `this_owner`, if that is what the expression stands for."""
        is_lexer, is_owner = short_form(node) in self._lexers, short_form(node) in self._owners
        if is_lexer and is_owner and self._lexer.library == "PLY":  # The name is used for both.
            return "this_lexer" if self._lexer.is_inside(node) else ""
        if is_owner or self._lexer.is_self(node):
            return "this_owner"
        return "this_lexer" if is_lexer or short_form(node) == ".lexer" else ""

    def is_during_a_scan(self, node: ast.AST) -> bool:
        """Whether it is in a parser's action, or in a method that is called for each token."""
        function = self._project.enclosing(node, ast.FunctionDef)
        return bool(function and _DURING_A_SCAN.match(ast.unparse(function)))

    def _add_if_first(self, node: Any) -> None:
        if self.is_during_a_scan(node) or not (step := self._step(node)):
            return
        parts = nodes_in(getattr(node, "value", None) or node.args[-1])
        if any(self.role(each) or called_name(each) not in _CONSTANT_CALLS for each in parts):
            return
        earlier = [each for each in self.steps if {*each.targets} & {*step.targets}]
        values = [inspect.getattr_static(self._holders[h], name, ...) for h, name in step.targets]
        # With `hasattr` or `getattr`, the rules may do without the value.
        is_optional = any(name in self._optional for _, name in step.targets)
        function = self._project.enclosing(node, ast.FunctionDef)
        if not earlier and all(each is ... for each in values) and not is_optional:
            self.steps.insert(0, step)  # `__init__` may call its function, and use the value.
        elif getattr(function, "name", "") in _BEFORE_ANY_SCAN:
            are_none = [ast.unparse(each.rewritten).endswith(" = None") for each in earlier]
            if all(are_none) and all(each is None or each is ... for each in values):
                self.steps.append(step)

    def _step(self, statement: Any) -> Step | None:
        """The statement as a Step. None if it uses a local variable, or changes anything but the
        lexer or its owner."""
        *around, tree = self._project.ancestors(statement)
        local = {
            n for s in around if not isinstance(s, ast.ClassDef) for n in python_ast.local_names(s)
        }
        inner = (n for n in ast.walk(statement) if isinstance(n, ast.comprehension | ast.arguments))
        bound = {name for each in inner for name in python_ast.local_names(each)}
        known = {*vars(self.modules[tree]), *vars(builtins)} - local | bound | {*self._holders}

        defaults = self._defaults(around[0])
        replaced: dict[int, Any] = {}  # `deepcopy` puts these in the place of nodes, by their ids.
        for node in filter(name_of, ast.walk(statement)):
            if (role := self.role(node)) and python_ast.is_store(node):
                return None
            replaced[id(node)] = ast.Name(role) if role else defaults.get(short_form(node))
        made = copy.deepcopy(statement, {key: new for key, new in replaced.items() if new})
        if isinstance(made, ast.AnnAssign):
            if not made.value:
                return None
            made = ast.copy_location(ast.Assign([made.target], made.value), made)

        changed = filter(None, map(python_ast.changed_by, ast.walk(made)))
        targets = [
            (name_of(receiver_of(n)), name_of(n)) for n in changed if short_form(n) not in bound
        ]
        for role, name in targets:
            if (holder := self._holders.get(role)) is None or self._lexer.is_built_in(holder, name):
                return None
        names = {each.id for each in ast.walk(made) if isinstance(each, ast.Name)}
        return Step(statement, made, targets) if targets and names <= known else None

    def _defaults(self, function: Any) -> dict[str, ast.expr]:
        """The default values of an `__init__`'s parameters, where the file never gives another."""
        if getattr(function, "name", "") != "__init__":
            return {}
        names, listed = python_ast.parameters(function), function.args
        found = dict(zip(names[::-1], listed.defaults[::-1], strict=False))
        found |= {a.arg: d for a, d in zip(listed.kwonlyargs, listed.kw_defaults, strict=True) if d}
        given = [short_form(each) for each in ast.walk(function) if python_ast.is_store(each)]
        callees = ["__init__", *(each.__name__ for each in self._lexer.classes)]
        for call in (each for each in self._nodes if called_name(each) in callees):
            given += [*names[: len(call.args)], *(each.arg for each in call.keywords)]
        return {name: value for name, value in found.items() if name not in given}


def _in_order(inits: list[Any]) -> Iterator[ast.stmt]:
    """The simple statements of `inits[0]`, with those of the next in place of a call to it."""
    for statement in inits[0].body if inits else ():
        if called_name(getattr(statement, "value", None)) == "__init__":
            yield from _in_order(inits[1:])
        elif isinstance(statement, ast.Assign | ast.AnnAssign | ast.AugAssign | ast.Expr):
            yield statement
        elif any(isinstance(each, ast.Return) for each in ast.walk(statement)):
            return
