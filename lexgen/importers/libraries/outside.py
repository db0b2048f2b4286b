"""Code in a lexer's files that is no part of the spec, and yet changes the tokens: a parser's
actions, a setter, a part of the set-up that is not copied, or a wrapper around the lexer."""

from __future__ import annotations

import ast
import re
from collections.abc import Iterator
from typing import Any

from lexgen.importers.libraries import python_ast
from lexgen.importers.libraries.copying import Copier
from lexgen.importers.libraries.first_values import SetUp
from lexgen.importers.libraries.model import DECLARATION, Lexer
from lexgen.importers.libraries.python_ast import called_name, name_of, nodes_in, receiver_of

# Trees and tokens have these too, so they count only as attributes of the owner.
_COMMON = {"type", "value", "lineno", "lexpos", "index", "end", "text", "lexer", "self"}
_USUAL_RESET = re.compile(r".*\.(lineno = (1|line\w*)|lexpos = 0|begin\('INITIAL'\))")
_RULE = re.compile(r"""(?:@.*\n)*def (t_\w+)|(t_\w+) = ['"]""")
_WRAPPERS = ("token", "tokenize", "input", "next", "__next__", "__iter__")
_TAKES_TOKENS = re.compile(r"(?<!def )(token\w*|\bnext)\(|in [\w.]*lex")
_CHANGES_TOKENS = re.compile(  # The first line of a statement in a wrapper, which
    r"""(if|while)\ .*\.(type|value)\b | .*\ for\ .*\ if\  | continue  # chooses tokens,
    | (?!self|\w*lex)\w+\.\w+\ \S?=  # changes one,
    | (return|yield)\ (from\ )?(?![\w.()]*\b(token|tokenize|next|iter|list)\()[\w.]+\(  # maps them,
    | raise\ (?!StopIteration)  # or refuses the input.""",
    re.VERBOSE,
)


class Outside:
    """`inputs` has the names and attributes that the copied code reads."""

    def __init__(self, lexer: Lexer, set_up: SetUp, copied: Copier, inputs: set[str]) -> None:
        self._lexer, self._project, self._set_up = lexer, lexer.project, set_up
        self._copied, self._inputs = copied, inputs
        held = [f".{each}" for each in inputs - _COMMON] + [*inputs & copied.globals.keys()]
        self._aliases = python_ast.aliases(set_up.not_run, held) - {*held}

    def __iter__(self) -> Iterator[tuple[str, ast.AST, str]]:
        """The key of each warning, its place, and its subject."""
        rules = filter(None, map(self._project.definition, self._lexer.functions))
        not_run = {*self._set_up.not_run}
        inside = {*nodes_in(*self._copied.read, *rules)} - not_run
        inside.update(nodes_in(*(each.original for each in self._set_up.steps)))
        for node in (each for each in nodes_in(*self._set_up.modules) if each not in inside):
            name = name_of(node) or called_name(node)
            if getattr(node, "name", "") in _WRAPPERS and isinstance(node, ast.FunctionDef):
                for place in sorted(_filtering(node), key=lambda each: each.lineno)[:1]:
                    yield "filter", place, node.name
            elif called_name(node) in ("begin", "push_state", "pop_state"):
                if len(self._lexer.states) > 1 and not self._is_reset(node, ""):
                    yield "state", node, name
            elif self._adjusts_ply(node) and not self._is_reset(node, ""):
                yield "filter" if name == "token" else "outside", node, name
            elif node in not_run and (name := self._changed_input(node)):
                if not self._is_reset(node, name):
                    yield "outside", node, name
            elif node not in not_run and called_name(node) == "clone":
                yield "outside", node, "clone"  # A clone has its own first values.

    def _adjusts_ply(self, node: Any) -> bool:
        """Whether it sets one of the attributes that PLY gives its lexer."""
        lexer = self._lexer
        if lexer.library == "PLY" and python_ast.is_store(node):
            is_lexer = self._set_up.role(receiver_of(node)) == "this_lexer"
            return is_lexer and lexer.is_built_in(lexer.live, name_of(node))
        return False

    def _changed_input(self, node: Any) -> str:
        """The name of what this node changes, if the tokens may depend on it."""
        role, function = self._set_up.role, self._project.enclosing(node, ast.FunctionDef)
        if called_name(node) in ("setattr", "vars") and node.args and not receiver_of(node):
            return called_name(node) if role(node.args[0]) else ""
        if name_of(node) == "__dict__" and role(receiver_of(node)):
            return "__dict__"
        if function and isinstance(node, ast.stmt) and (rule := _RULE.match(ast.unparse(node))):
            return rule[1] or rule[2]
        target = python_ast.changed_by(node)
        name, receiver = name_of(target), receiver_of(target)
        if receiver:
            # The `self` of a class that the rules have nothing to do with is no concern.
            is_other = name_of(receiver) == "self" and not role(receiver)
            if is_other and self._project.enclosing(node, ast.ClassDef) not in self._copied.read:
                return ""
            is_owners = role(receiver) == "this_owner" and self._lexer.library == "PLY"
            if name in _COMMON and not is_owners:
                return ""
            is_rule = DECLARATION.fullmatch(name) and role(receiver)
            return name if name in self._inputs or is_rule else ""
        if name in self._aliases and target is not node:  # As in `words = self.words; words.pop()`.
            return name
        is_global = name in self._copied.globals and name not in python_ast.local_names(function)
        return name if is_global and name in self._inputs else ""

    def _is_reset(self, node: Any, name: str) -> bool:
        """Whether `node` runs between scans, and only restores a first value or sets a lexer."""
        if self._set_up.is_during_a_scan(node):
            return False
        statement = self._project.enclosing(node, ast.stmt)
        if _USUAL_RESET.fullmatch(ast.unparse(statement)):
            return True
        scopes = [getattr(self._lexer.instance, "__dict__", {}), vars(self._lexer.live)]
        scopes += [*map(vars, self._lexer.classes), self._copied.globals]
        values = [each[name] for each in scopes if name in each][:1]
        if any(each is self._lexer.live for each in values):
            return True
        steps = [s.original for s in self._set_up.steps if any(name == n for _, n in s.targets)]
        first = python_ast.assigned(steps[-1], name) if steps else repr(values)[1:-1]
        if called_name(node) == "clear":
            return bool(re.fullmatch(r"\[\]|\{\}|[\w.]+\(\)", first or ""))
        return bool(first) and python_ast.assigned(statement, name) == first


def _filtering(wrapper: Any) -> Iterator[Any]:
    """The nodes at which `wrapper` changes the lexer's input, or the tokens that it gives."""
    nodes = nodes_in(*wrapper.body)
    statements = {n: ast.unparse(n).partition("\n")[0] for n in nodes if isinstance(n, ast.stmt)}
    for call in nodes:
        if called_name(call) in ("input", "tokenize") and receiver_of(call.func) and call.args:
            given = ast.unparse(call.args[0])
            changes = [n for n, line in statements.items() if line.startswith(f"{given} ")]
            for each in [call.args[0], *changes]:  # Its own argument is fine, and a file's text.
                if not re.fullmatch(r"([\w.]+ = )?(\*?[\w.]+|.*\.read\w*\(\))", ast.unparse(each)):
                    yield each
    if _TAKES_TOKENS.search(ast.unparse(wrapper)):
        yields = [n for n, line in statements.items() if line.startswith("yield")]
        yield from sorted(yields, key=lambda each: each.lineno)[1:]
        yield from (n for n, line in statements.items() if _CHANGES_TOKENS.match(line))
