"""The Python of an imported spec: the rules' functions, the lexer's classes, and its first values.

There, `this_lexer` stands for the library's lexer, and `this_owner` for the instance that has
the rules. They and their classes get only the attributes that the copied code mentions.
"""

from __future__ import annotations

import ast
import inspect
import re
import textwrap
from functools import partial
from typing import Any

from lexgen.importers.libraries.copying import Copier, Uncopyable
from lexgen.importers.libraries.first_values import SetUp
from lexgen.importers.libraries.model import Lexer, is_sly
from lexgen.importers.libraries.project import is_library
from lexgen.resources import folder
from lexgen.targets.module import PUBLIC_NAMES

_SHIPPED = ("LexerForPly", "LexerForSly", "library_rule", "with_keywords", "rebuilt")
_TAKEN = (*PUBLIC_NAMES, *_SHIPPED, "SimpleNamespace", "start_lexer", "this_lexer", "this_owner")


class Helpers(Copier):
    def __init__(self, lexer: Lexer, set_up: SetUp) -> None:
        super().__init__(lexer.project, _TAKEN)
        self._lexer, self._set_up = lexer, set_up
        self.needs_lexer = False
        self._start: list[str] = []  # The body of `start_lexer`: first the live values,
        self._steps: dict[int, str] = {}  # and then those steps of the set-up that are needed.

    def reach(self, functions: list[Any]) -> Helpers:
        """Copy these rules, and all that they need."""
        for function in filter(None, functions):
            self.rule(function)
        self.catch_up()
        return self

    def rule(self, function: Any) -> list[str] | None:
        """The first arguments of `library_rule`, or None if the function has no copy."""
        if not self._start:
            self._begin()
        try:
            if inspect.ismethod(function) and function.__self__ is self._lexer.instance:
                return [self.text(function.__func__), "is_method=True"]
            return [self.text(function)]
        except Uncopyable:
            return None

    def expression(self, node: ast.expr, function: Any) -> str:
        """The spec's source for `node`, an expression that is made from a part of `function`."""
        made = self.with_names(node, function)
        self.note(node)
        return ast.unparse(made)

    def source(self, rules: str) -> str:
        """The spec's Python block. It is empty if `rules`, the spec's text, needs none."""
        self.catch_up()
        parts = list(self.statements)
        if self._start:
            self.imports.add("from types import SimpleNamespace")
            steps = [text for _, text in sorted(self._steps.items())]
            # As globals, scans in several threads would share them.
            is_named = any(re.search(r"\bthis_(lexer|owner)\b", each) for each in parts)
            shared = ["global this_lexer, this_owner"] if is_named else []
            body = "\n".join([*shared, *self._start, *steps, "return this_lexer, this_owner"])
            parts.append(f"def start_lexer():\n{textwrap.indent(body, '    ')}")
        source = (folder("templates") / "importers" / "helpers.py").read_text("utf-8")
        used = set(re.findall(r"\w+", "\n".join([rules, *parts])))
        nodes = [each for each in ast.parse(source).body if getattr(each, "name", "") in used]
        shipped = [re.sub("  # noqa.*", "", ast.get_source_segment(source, n) or "") for n in nodes]
        return "\n\n\n".join(filter(None, ["\n".join(sorted(self.imports)), *shipped, *parts]))

    def _begin(self) -> None:
        lexer, live = self._lexer, self._lexer.live
        classes = [self.text(state.owner) for state in lexer.states]
        owner = "None" if lexer.instance is None else f"{classes[0]}()"
        self._start.append(f"this_owner = {owner}")
        if live is lexer.instance:
            self._start.append("this_lexer = this_owner")
        else:
            self._start.append("this_lexer = LexerForPly()")
            self._follow("this_owner", getattr(lexer.instance, "__dict__", {}), self._start)
        added = {name: v for name, v in vars(live).items() if not lexer.is_built_in(live, name)}
        self._follow("this_lexer", added, self._start)
        for number, step in enumerate(self._set_up.steps):
            self._waiting += [(name, partial(self._add_step, number)) for _, name in step.targets]

    def _add_step(self, number: int) -> None:
        original, rewritten, _ = self._set_up.steps[number]
        module = self._set_up.modules[self._project.enclosing(original, ast.Module)]
        self._steps[number] = ast.unparse(self.with_names(rewritten, module))
        self.note(original)

    def _special(self, value: Any) -> str | None:
        live = self._lexer.live
        if value is live or (value is self._lexer.instance and value is not None):
            self.needs_lexer = True
            return "this_lexer" if value is live else "this_owner"
        if isinstance(value, str) and is_library(type(value)):
            return repr(str(value))
        if isinstance(value, type) and value in self._lexer.classes:
            return self._names.get(value) or self._empty_class(value)
        if is_sly(value if isinstance(value, type) else type(value)) or type(value) is type(live):
            raise Uncopyable  # Another lexer, whose rules are not in the spec.
        return None

    def _empty_class(self, cls: type) -> str:
        bases = ["LexerForSly" if is_library(each) else self.text(each) for each in cls.__bases__]
        if is_sly(cls):
            bases += [f"mode={each.name!r}" for each in self._lexer.states if each.owner is cls]
        name = self._new_name(cls, cls.__name__)
        self.statements.append(f"class {name}({', '.join(bases)}):\n    pass")
        members = {
            key: each for key, each in vars(cls).items() if not inspect.ismemberdescriptor(each)
        }
        self._follow(name, members, self.statements)
        return name
