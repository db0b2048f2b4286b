"""What the copies of a lexer's functions cannot do as the originals did.

Attributes are mostly judged by name alone. So it does not matter by which alias, helper or
`getattr` a rule reaches one.
"""

from __future__ import annotations

import ast
import re
from collections.abc import Iterator
from typing import Any

from lexgen.diagnostics import Diagnostic, diagnose
from lexgen.importers.libraries import python_ast
from lexgen.importers.libraries.actions import added_lines, always_raises, counts_lines
from lexgen.importers.libraries.copying import UNSET
from lexgen.importers.libraries.first_values import SetUp
from lexgen.importers.libraries.model import Lexer, find_span
from lexgen.importers.libraries.outside import Outside
from lexgen.importers.libraries.project import Function
from lexgen.importers.libraries.python_ast import called_name, is_store, name_of, receiver_of
from lexgen.importers.libraries.python_source import Helpers

_OFFERED = {"lineno", "lexpos", "lexstate", "index"}
_MESSAGES = {"print", "write", "debug", "info", "warn", "warning", "error", "critical"}
# The changes of position that a spec can imitate: a rule may give text back, and an error handler
# may skip one character. AT stands for `lexpos` or `index`.
_RULE_MOVES = r"skip\(-.*|AT (-= .*|= [\w.]+\.AT - .*|= (?!self|lex)\w+\.AT( \+ 1)?)"
_HANDLER_MOVES = r"skip\(1\)|AT (\+= 1|= [\w.]+\.AT \+ 1)"


class Losses:
    def __init__(self, lexer: Lexer, set_up: SetUp) -> None:
        self._lexer, self._project, self._set_up = lexer, lexer.project, set_up
        handlers = [state.on_error for state in lexer.states]
        others = [*handlers, *(state.on_end for state in lexer.states)]
        self._rules = [each for each in lexer.functions if each not in others]
        self._handlers = [f for f in handlers if not always_raises(lexer.project.definition(f))]
        self._definitions = set(map(lexer.project.definition, lexer.functions))
        self._all = Helpers(lexer, set_up).reach([*self._rules, *self._handlers])
        self._nodes = python_ast.nodes_in(*self._all.read)
        own = ["self" if lexer.library == "SLY" else ".lexer", *lexer.names_for(lexer.live)]
        self._lexers = python_ast.aliases(self._nodes, own) - {"self"}
        # The names and attributes on whose values a token can depend.
        self._inputs = {name_of(n) for n in self._nodes if name_of(n) and self._is_read(n)}

    def __iter__(self) -> Iterator[Diagnostic]:
        in_rules, in_handlers = self._reached(self._rules), self._reached(self._handlers)
        for nodes, moves in [(in_rules, _RULE_MOVES), (in_handlers, _HANDLER_MOVES)]:
            for node in nodes:
                if key := self._problem(node, moves):
                    yield self._warn(key, node)
        yield from (self._warn("rest", node) for node in self._uses_of_the_rest(in_handlers))
        yield from self._counted_lines()
        outside = list(Outside(self._lexer, self._set_up, self._all, self._inputs))
        for key, node, name in outside:
            yield diagnose(f"not-imported/{key}", self._project.span(node), subject=name)
        yield from self._lacking_values({name for _, _, name in outside})

    def _reached(self, functions: list[Any]) -> list[Any]:
        return python_ast.nodes_in(*Helpers(self._lexer, self._set_up).reach(functions).read)

    def _warn(self, key: str, node: ast.AST) -> Diagnostic:
        subject = getattr(self._project.enclosing(node, Function), "name", "lambda")
        name = name_of(node) or called_name(node) or "token"
        return diagnose(f"not-imported/{key}", self._project.span(node), subject=subject, name=name)

    def _is_read(self, node: Any) -> bool:
        """Whether its value matters. It does not in `n += 1`, `errors.append(x)` or `print(n)`."""
        around = list(self._project.ancestors(node))
        in_message = any(isinstance(n, ast.Raise) or called_name(n) in _MESSAGES for n in around)
        return not (is_store(node) or name_of(around[0]) in ("append", "add") or in_message)

    def _is_token(self, node: Any) -> bool:
        """Whether it is the parameter in which a rule or its helper gets the token."""
        function = self._project.enclosing(node, Function)
        names = python_ast.parameters(function) if function else []
        likely = names[-1:] if function in self._definitions else {"t", "tok", "token"} & {*names}
        return isinstance(node, ast.Name) and node.id in likely

    def _value(self, node: Any, otherwise: Any = None) -> Any:
        """The value of an expression, if it is the lexer, `self` or a global."""
        if python_ast.short_form(node) in self._lexers:
            return self._lexer.live
        if self._set_up.role(node) == "this_owner":
            return self._lexer.instance
        if name_of(node) == "self":
            return None  # It is the `self` of another class.
        return self._all.globals.get(getattr(node, "id", ""), otherwise)

    def _problem(self, node: Any, moves: str) -> str | None:
        """The key of the warning that this node needs, if any."""
        lexer, receiver, name = self._lexer, receiver_of(node), name_of(node)
        if not receiver or name == "__dict__":
            return "attribute" if self._is_indirect(node) else None
        if self._is_token(receiver):
            return "field" if is_store(node) and name not in ("type", "value") else None
        if self._value(receiver, otherwise=lexer.live) is not lexer.live:
            return None
        statement = self._project.enclosing(node, ast.stmt)
        if name == "lineno" and is_store(node):
            is_copy = re.fullmatch(r"\w+\.lineno = (?!self|lex)\w+\.lineno", ast.unparse(statement))
            return None if added_lines(statement) or is_copy else "line"
        at = "index" if lexer.library == "SLY" else "lexpos"
        if (name == at and is_store(node)) or (name, at) == ("skip", "lexpos"):
            is_exact = re.fullmatch(rf"[\w.]+\.({moves.replace('AT', at)})", ast.unparse(statement))
            return None if is_exact else "attribute"
        return "attribute" if lexer.is_built_in(lexer.live, name) and name not in _OFFERED else None

    def _is_indirect(self, node: Any) -> bool:
        """Whether it reaches an attribute or a global by a computed name, or takes tokens."""
        lexer, call = self._lexer, called_name(node)
        if call in (*python_ast.BY_NAME, "vars") and node.args:
            value = self._value(node.args[0], otherwise=lexer.live)
            return any(value is each for each in (lexer.live, lexer.instance, *lexer.classes))
        if call in ("next", "iter", "list") and node.args:
            return self._value(node.args[0]) is lexer.live
        is_loop = isinstance(node, ast.For) and self._value(node.iter) is lexer.live
        return is_loop or call in ("eval", "exec", "globals") or name_of(node) == "__dict__"

    def _uses_of_the_rest(self, nodes: list[Any]) -> Iterator[ast.AST]:
        """Where an error handler uses `t.value`, which PLY and SLY set to all the input left."""
        values = [n for n in nodes if name_of(n) == "value" and self._is_token(receiver_of(n))]
        replaced = [n.lineno for n in values if is_store(n)]
        for node in values:
            is_first = re.search(r"\[(0|0?:1)\]$", ast.unparse(self._project.enclosing(node)))
            if self._is_read(node) and not is_first and all(node.lineno <= n for n in replaced):
                yield node
        if not replaced:
            yield from (n for n in nodes if isinstance(n, ast.Return) and self._is_token(n.value))

    def _counted_lines(self) -> Iterator[Diagnostic]:
        wrong, live = [], self._lexer.live
        for rule in dict.fromkeys(rule for state in self._lexer.states for rule in state.rules):
            if rule.tree.parsed and not always_raises(self._project.definition(rule.function)):
                stores = filter(is_store, self._reached([rule.function]))
                ours = (n for n in stores if self._value(receiver_of(n), live) is live)
                counts = [n for n in ours if added_lines(self._project.enclosing(n))]
                added = [added_lines(self._project.enclosing(n)) for n in counts]
                if counts_lines(added, rule.tree.expr):
                    continue
                if counts_lines([], rule.tree.expr):  # It counts where there is no line feed.
                    yield from (self._warn("line", each) for each in counts)
                else:
                    wrong.append(rule)
        if wrong:
            key = "not-imported/lines" if "lineno" in self._inputs else "lines-differ"
            yield diagnose(key, wrong[0].span, subject=wrong[0].name)

    def _lacking_values(self, warned: set[str]) -> Iterator[Diagnostic]:
        """Warnings for the values that cannot be copied, and the attributes that nothing sets."""
        lexer, updated = self._lexer, {n.target for n in self._nodes if type(n) is ast.AugAssign}
        stores = [each for each in self._nodes if is_store(each) and each not in updated]
        stored = {(name_of(n), id(self._value(receiver_of(n), lexer.live))) for n in stores}
        for name in self._all.missing:
            if self._all.globals.get(name) is not UNSET or name not in map(name_of, stores):
                word = re.escape(name)
                span = find_span(self._project.source, rf"\b({word})\s*=(?!=)", rf"\b({word})\b")
                yield diagnose("not-imported/name", span, subject=name)
        for node in (each for each in self._nodes if isinstance(each, ast.Attribute)):
            holder, name = self._value(node.value), node.attr
            is_ours = holder is not None and (holder is lexer.live or holder is lexer.instance)
            is_set = (name, id(holder)) in stored or lexer.is_built_in(holder, name)
            if is_ours and not (is_set or name in warned or name in dir(holder)):
                warned.add(name)
                yield diagnose("not-imported/member", self._project.span(node), subject=name)
