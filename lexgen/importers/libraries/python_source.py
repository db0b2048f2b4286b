"""The Python of an imported spec: the rules' functions, the lexer's classes, and its first values.

There, `this_lexer` stands for the library's lexer, and `this_owner` for the instance that has
the rules. Both get only the attributes that the copied code mentions.
"""

from __future__ import annotations

import ast
import inspect
import re
import textwrap
from typing import Any, cast

from lexgen.importers.libraries.copying import Copier, Uncopyable
from lexgen.importers.libraries.model import Lexer
from lexgen.importers.libraries.project import Project, attribute_of, is_library
from lexgen.importers.libraries.python_lexers import is_sly
from lexgen.resources import folder
from lexgen.targets.module import PUBLIC_NAMES

# The attributes that each library gives its lexer.
LIBRARY_ATTRIBUTES = {
    "PLY": re.compile(
        r"lex(re|state\w*|retext|reflags|data|pos|len|errorf|eoff|tokens\w*|ignore|literals"
        r"|module|optimize|match)|lineno|input|token|clone"
    ),
    "SLY": re.compile("text|index|lineno|mark|accept|reject|tokenize"),
}
_IMPLICIT = ("__getattr__", "__setattr__", "__getitem__", "__contains__", "__call__")
_SHIPPED = ("LexerForPly", "LexerForSly", "library_rule", "with_keywords", "rebuilt")
_TAKEN = (*PUBLIC_NAMES, *_SHIPPED, "SimpleNamespace", "start_lexer", "this_lexer", "this_owner")


class Helpers:
    def __init__(self, lexer: Lexer) -> None:
        self._lexer, self._is_sly = lexer, lexer.library == "SLY"
        self._project = cast(Project, lexer.project)  # A grammar has none, and no functions.
        self.copier = Copier(self._project, _TAKEN, self._special)
        self.needs_lexer = False
        self._modes = {state.owner: state.name for state in lexer.states if state.owner}
        bases = dict.fromkeys(base for each in self._modes for base in each.__mro__[-2::-1])
        self.classes = [each for each in bases if not is_library(each)]  # Each after its bases.
        self._members: dict[type, dict[str, str]] = {}
        self._named = set(_IMPLICIT)  # Members that are copied though no code mentions them.
        self._first_values: dict[str, str] = {}
        self._owner = "None"

    def rule(self, function: Any) -> list[str] | None:
        """The first arguments of `library_rule`, or None if the function has no copy."""
        if self._lexer.instance is not None:
            self._owner = f"{self.copier.text(self._lexer.states[0].owner)}()"
        try:
            if inspect.ismethod(function) and function.__self__ is self._lexer.instance:
                return [self.copier.text(function.__func__), "is_method=True"]
            return [self.copier.text(function)]
        except Uncopyable:
            return None

    def expression(self, node: ast.expr, function: Any) -> str:
        """`node` is made from a part of the function."""
        return ast.unparse(self.copier.with_names(node, getattr(function, "__func__", function)))

    def finish(self) -> Helpers:
        """Copy what the copies so far need, until nothing more is."""
        copier, size = self.copier, -1
        while size != (size := len(copier.read) + len(copier.names) + len(self._named)):
            copier.catch_up()
            self._add_first_values()
            for cls, members in list(self._members.items()):
                for name in filter(self._is_wanted, vars(cls)):
                    if name not in members and name not in ("__dict__", "__init__"):
                        members[name] = self._member(cls, name, vars(cls)[name])
        return self

    def text(self, rules: str) -> str:
        """Empty if these rules of the spec need no Python."""
        copier, base = self.finish().copier, f"LexerFor{self._lexer.library.title()}"
        parts = [self._class(each, base) for each in self.classes if each in self._members]
        parts += copier.statements
        if "library_rule(" in rules:
            copier.imports.add("from types import SimpleNamespace")
            made = f"= this_owner = {self._owner}"
            made = f" {made}" if self._is_sly else f", this_owner = {base}(), {self._owner}"
            lines = ["global this_lexer, this_owner", f"this_lexer{made}"]
            lines += [*self._first_values.values(), "return this_lexer, this_owner"]
            parts.append(_block("def start_lexer():", lines, "\n"))
        source = (folder("templates") / "importers" / "helpers.py").read_text("utf-8")
        used = set(re.findall(r"\w+", "\n".join([rules, *parts])))
        nodes = [each for each in ast.parse(source).body if getattr(each, "name", "") in used]
        shipped = [re.sub("  # noqa.*", "", ast.get_source_segment(source, n) or "") for n in nodes]
        return "\n\n\n".join(filter(None, ["\n".join(sorted(copier.imports)), *shipped, *parts]))

    def _special(self, value: Any) -> str | None:
        live = self._lexer.live
        if value is live or (value is self._lexer.instance and value is not None):
            self.needs_lexer = True
            return "this_lexer" if value is live else "this_owner"
        if isinstance(value, str) and is_library(type(value)):
            return repr(str(value))
        for cls in self.classes:
            if value is cls:
                for each in self.classes:
                    if each in cls.__mro__ and each not in self._members:
                        self._members[each] = {}
                        self.copier.new_name(each, each.__name__)
                return self.copier.names[cls]
            for name, member in vars(cls).items() if inspect.isfunction(value) else ():
                if value is (member.__func__ if type(member) is staticmethod else member):
                    self._named.add(name)
                    return f"{self._special(cls)}.{name}"
        if is_sly(value if isinstance(value, type) else type(value)) or type(value) is type(live):
            raise Uncopyable  # Another lexer, whose rules are not in the spec.
        return None

    def _is_wanted(self, name: str) -> bool:
        """Whether it may be asked of the owner. `t.value.count` and `log.error` are not."""
        others = ["value"] if self._is_sly else ["value", "lexer"]
        for mention in self.copier.attributes.get(name, ()):
            receiver = cast(Any, attribute_of(mention))[0]
            value = self.copier.globals.get(getattr(receiver, "id", ""))
            is_foreign = value is not None and not self._project.is_own(value)
            if not is_foreign and getattr(receiver, "attr", "") not in others:
                return True
        return name in self._named

    def _add_first_values(self) -> None:
        live, library = self._lexer.live, self._lexer.library
        for holder in (live, self._lexer.instance):
            for name, value in dict(getattr(holder, "__dict__", {})).items():
                if holder is live:
                    target = f"this_lexer.{name}"
                    is_own = LIBRARY_ATTRIBUTES[library].fullmatch(name)
                    is_wanted = name in self.copier.attributes and not is_own
                else:
                    target, is_wanted = f"this_owner.{name}", self._is_wanted(name)
                if is_wanted and target not in self._first_values:
                    self._first_values[target] = self.copier.assignment(target, value, name)

    def _member(self, cls: type, name: str, value: Any) -> str:
        """Its text in the class. Data is assigned later, because it may hold a method."""
        functions: list[tuple[str, Any]] = [("", value)]
        if isinstance(value, staticmethod | classmethod):
            functions = [(f"@{type(value).__name__}\n", value.__func__)]
        elif isinstance(value, property):
            functions = [("@property\n", value.fget), (f"@{name}.setter\n", value.fset)]
            functions = functions if value.fset else functions[:1]
        if all(inspect.isfunction(f) and self._project.definition(f) for _, f in functions):
            try:
                return "\n\n".join(mark + self.copier.function(f, name) for mark, f in functions)
            except Uncopyable:
                self.copier.missing[name] = None
        else:
            target = f"{self.copier.names[cls]}.{name}"
            self.copier.statements.append(self.copier.assignment(target, value, name))
        return ""

    def _class(self, cls: type, stand_in: str) -> str:
        bases = [self.copier.names[each] for each in cls.__bases__ if each in self._members]
        if any(map(is_library, cls.__bases__)):
            bases.append(stand_in)
        if self._is_sly and cls in self._modes:
            bases.append(f"mode={self._modes[cls]!r}")
        header = f"class {self.copier.names[cls]}({', '.join(bases)}):".replace("()", "")
        return _block(header, list(self._members[cls].values()), "\n\n")


def _block(header: str, parts: list[str], separator: str) -> str:
    return f"{header}\n{textwrap.indent(separator.join(filter(None, parts)) or 'pass', '    ')}"
