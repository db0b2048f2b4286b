"""What the copies of a lexer's functions cannot do as the originals did.

Attributes are mostly judged by name alone. So it does not matter by which alias, helper or
`getattr` a rule reaches one.
"""

from __future__ import annotations

import ast
import re
from collections.abc import Iterable, Iterator
from typing import Any

from lexgen.diagnostics import Diagnostic, diagnose
from lexgen.importers.libraries.actions import always_raises
from lexgen.importers.libraries.dry_run import UNKNOWN
from lexgen.importers.libraries.lines import added_lines, counts_exactly, line_feeds
from lexgen.importers.libraries.model import Lexer, find_span
from lexgen.importers.libraries.outside import Outside
from lexgen.importers.libraries.project import (
    BY_NAME,
    Function,
    Project,
    attribute_of,
    called_name,
    is_store,
    name_of,
)
from lexgen.importers.libraries.python_source import LIBRARY_ATTRIBUTES, Helpers

_OFFERED = {"lineno", "lexpos", "lexstate", "index"}
_MESSAGES = {"print", "write", "debug", "info", "warn", "warning", "error", "critical"}


class Losses:
    def __init__(self, lexer: Lexer, project: Project) -> None:
        self._lexer, self._project, self._is_sly = lexer, project, lexer.library == "SLY"
        rules = [rule.function for state in lexer.states for rule in state.rules]
        rules += [each for state in lexer.states for each in state.functions.values()]
        self._rules = list(dict.fromkeys(filter(None, rules)))
        handlers = filter(None, (state.on_error for state in lexer.states))
        self._handlers = [f for f in handlers if not always_raises(project.definition(f))]
        self._definitions = set(map(project.definition, [*self._rules, *self._handlers]))
        self._all = self._reach([*self._rules, *self._handlers])
        self._nodes = _nodes_of(self._all)
        self._accesses = [(n, *found) for n in self._nodes if (found := attribute_of(n))]
        # The names and attributes on whose values a token can depend.
        self._inputs = {name_of(n) for n in self._nodes if name_of(n) and self._is_read(n)}

    def __iter__(self) -> Iterator[Diagnostic]:
        yield from self._not_offered()
        yield from self._moves(self._rules, is_error=False)
        yield from self._moves(self._handlers, is_error=True)
        yield from self._rest_of_input()
        yield from self._set_lines()
        yield from self._counted_lines()
        yield from self._lacking_values()
        yield from Outside(self._lexer, self._project, self._all, self._inputs)

    def _reach(self, functions: Iterable[Any]) -> Helpers:
        helpers = Helpers(self._lexer)
        for function in functions:
            helpers.rule(function)
        return helpers.finish()

    def _warn(self, key: str, node: ast.AST, name: str) -> Diagnostic:
        subject = getattr(self._project.enclosing(node, Function), "name", "lambda")
        return diagnose(f"not-imported/{key}", self._project.span(node), subject=subject, name=name)

    def _statement(self, node: ast.AST) -> str:
        return ast.unparse(self._project.enclosing(node, ast.stmt))

    def _is_read(self, node: Any) -> bool:
        """Not so in `count += 1`, `errors.append(x)` or `print(name)`."""
        around = list(self._project.ancestors(node))
        in_message = any(isinstance(n, ast.Raise) or called_name(n) in _MESSAGES for n in around)
        is_extended = getattr(around[0], "attr", "") in ("append", "add", "extend")
        return not (is_store(node) or is_extended or in_message)

    def _role(self, node: Any, depth: int = 0) -> Any:
        """The lexer or the instance, if the expression is known to give one. Else None."""
        live, instance = self._lexer.live, self._lexer.instance
        if isinstance(node, ast.Attribute):
            is_held = getattr(instance, "__dict__", {}).get(node.attr) is live
            is_of_token = node.attr == "lexer" and self._role(node.value, depth) is None
            return live if is_held or (is_of_token and not self._is_sly) else None
        function = self._project.enclosing(node, Function)
        if not (isinstance(node, ast.Name) and function) or depth > 3:
            return None
        if (value := self._all.copier.globals.get(node.id)) is not None:
            return value if value is live or value is instance else None
        names, cls = [each.arg for each in function.args.args], self._project.parent(function)
        if node.id == "self":
            ours = [each.__name__ for each in self._all.classes]
            return None if isinstance(cls, ast.ClassDef) and cls.name not in ours else instance
        assignments = (each for each in ast.walk(function) if isinstance(each, ast.Assign))
        sources = [each.value for each in assignments if node.id in map(name_of, each.targets)]
        if node.id in names:
            at, name = names.index(node.id) - (names[0] == "self"), getattr(function, "name", None)
            calls = [each for each in self._nodes if called_name(each) == name]
            sources += [each for call in calls for each in call.args[at : at + 1]]
        roles = (self._role(each, depth + 1) for each in sources)
        return next((each for each in roles if each is not None), None)

    def _is_token(self, node: ast.expr) -> bool:
        """Whether it is the parameter in which a rule or its helper gets the token."""
        function = self._project.enclosing(node, Function)
        names = [each.arg for each in function.args.args] if function else []
        likely = names[-1:] if function in self._definitions else {"t", "tok", "token"} & {*names}
        return isinstance(node, ast.Name) and node.id in likely

    def _not_offered(self) -> Iterator[Diagnostic]:
        own = LIBRARY_ATTRIBUTES[self._lexer.library]
        for node, receiver, name in self._accesses:
            if is_store(node) and self._is_token(receiver):
                if name not in ("type", "value", "lineno"):
                    yield self._warn("field", node, name)
            elif own.fullmatch(name) and name not in _OFFERED:
                role, is_global = (
                    self._role(receiver),
                    name_of(receiver) in self._all.copier.globals,
                )
                if role is self._lexer.live or (role is None and not is_global):
                    yield self._warn("attribute", node, name)
        # What reaches attributes or globals by a computed name, or takes tokens from the lexer.
        for node in self._nodes:
            call = called_name(node)
            if call in ("eval", "exec", "globals") or name_of(node) == "__dict__":
                yield self._warn("attribute", node, call or "__dict__")
            elif call in {*BY_NAME, "vars", "next", "iter", "list"} and not attribute_of(node):
                if node.args and self._role(node.args[0]) is not None:
                    yield self._warn("attribute", node, call)
            elif self._role(getattr(node, "iter", None)) is not None:
                yield self._warn("attribute", node.iter, "token")

    def _moves(self, functions: list[Any], is_error: bool) -> Iterator[Diagnostic]:
        """A rule's copy can give text back. An error handler's can pass one character."""
        at = "index" if self._is_sly else "lexpos"
        start = rf"(?!self|lex)\w+\.{at}"
        exact = rf"skip\(-.*|{at} (-= .*|= [\w.]+\.{at} - .*|= {start}( \+ 1)?)"
        if is_error:
            exact = rf"skip\(1\)|{at} (\+= 1|= [\w.]+\.{at} \+ 1)"
        for node in _nodes_of(self._reach(functions)):
            receiver, name = attribute_of(node) or (node, "")
            is_move = name == at and is_store(node) and not self._is_token(receiver)
            if name == "skip" and not self._is_sly:  # The owner may have a `skip` of its own.
                is_move = self._role(receiver) is self._lexer.live or not hasattr(
                    self._lexer.instance, name
                )
            if is_move and not re.fullmatch(rf"[\w.]+\.({exact})", self._statement(node)):
                yield self._warn("attribute", node, name)

    def _rest_of_input(self) -> Iterator[Diagnostic]:
        """In an error handler, that is the token's value until it is given another."""
        nodes = _nodes_of(self._reach(self._handlers))
        values = [n for n in nodes if attribute_of(n) and name_of(n) == "value"]
        values = [n for n in values if self._is_token(getattr(n, "value", n))]
        replaced = [n.lineno for n in values if is_store(n)]
        for node in values:
            is_first = re.search(r"\.value\[(0|0?:1)\]$", ast.unparse(self._project.parent(node)))
            if self._is_read(node) and not is_first and all(node.lineno <= n for n in replaced):
                yield self._warn("rest", node, "value")
        for node in () if replaced else nodes:
            if isinstance(node, ast.Return) and node.value and self._is_token(node.value):
                yield self._warn("rest", node, "value")

    def _sets_line(self, node: ast.AST) -> bool:
        """A `lineno` of the owner's own is none of PLY's business."""
        receiver, name = attribute_of(node) or (None, "")
        if name != "lineno" or not is_store(node):
            return False
        return (role := self._role(receiver)) is None or role is self._lexer.live

    def _set_lines(self) -> Iterator[Diagnostic]:
        for node, receiver, name in self._accesses:
            if self._sets_line(node):
                copies = r"\w+\.lineno = (?!self|lex)\w+\.lineno"
                is_count = added_lines(self._project.parent(node)) and not self._is_token(receiver)
                if not (is_count or re.fullmatch(copies, self._statement(node))):
                    yield self._warn("line", node, name)

    def _counted_lines(self) -> Iterator[Diagnostic]:
        wrong = []
        for rule in dict.fromkeys(rule for state in self._lexer.states for rule in state.rules):
            if not rule.tree.parsed or always_raises(self._project.definition(rule.function)):
                continue
            nodes = _nodes_of(self._reach([rule.function])) if rule.function else []
            counts = [self._project.parent(n) for n in nodes if self._sets_line(n)]
            added = {node: text for node in counts if (text := added_lines(node))}
            if not line_feeds(rule.tree.expr)[1]:
                fixed = (n for n, text in added.items() if re.match(r"\d+$|len\(\w+\.value", text))
                yield from (self._warn("line", node, "lineno") for node in fixed)
            elif not counts_exactly(list(added.values()), rule.tree.expr):
                wrong.append(rule)
        if wrong:
            key = "not-imported/lines" if "lineno" in self._inputs else "lines-differ"
            yield diagnose(key, wrong[0].span, subject=wrong[0].name)

    def _lacking_values(self) -> Iterator[Diagnostic]:
        """Those that have no copy, and those that nothing sets."""
        copier = self._all.copier
        for name in copier.missing:
            word = re.escape(name)
            span = find_span(self._project.source, rf"\b({word})\s*=(?!=)", rf"\b({word})\b")
            yield diagnose("not-imported/name", span, subject=name)
        updated = {n.target for n in self._nodes if isinstance(n, ast.AugAssign)}
        known = {name_of(n) for n in self._nodes if is_store(n) and n not in updated}
        known |= copier.missing.keys()
        for node in self._nodes:
            if (name := name_of(node)) not in known and self._is_unset(node, name):
                known.add(name)
                yield diagnose("not-imported/member", self._project.span(node), subject=name)

    def _is_unset(self, node: Any, name: str) -> bool:
        if not (found := attribute_of(node)):
            return self._all.copier.globals.get(name) is UNKNOWN
        if (role := self._role(found[0])) is None or name in getattr(role, "__dict__", ()):
            return False
        is_own = role is self._lexer.live and LIBRARY_ATTRIBUTES[self._lexer.library].fullmatch(
            name
        )
        has_default = called_name(node) == "hasattr" or len(getattr(node, "args", ())) > 2
        return not (hasattr(type(role), name) or is_own or has_default)


def _nodes_of(helpers: Helpers) -> list[Any]:
    return list(dict.fromkeys(node for each in helpers.copier.read for node in ast.walk(each)))
