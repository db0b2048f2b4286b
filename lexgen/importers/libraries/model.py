"""A lexer of another library, as far as checking and importing need it."""

from __future__ import annotations

import ast
import re
import sys
from dataclasses import dataclass, field
from typing import Any

from lexgen.diagnostics import Diagnostic, Source, Span
from lexgen.dropins.re_trees import RuleTree, RuleTrees
from lexgen.importers.libraries.project import Project, is_library

DECLARATION = re.compile(r"t_\w+|tokens|literals|states")  # The names that PLY reads.
_BUILT_IN = {
    "PLY": r"lex(re|state\w*|retext|reflags|data|pos|len|errorf|eoff|tokens\w*|ignore|literals"
    r"|module|optimize|match)|lineno|input|token|clone",
    "SLY": "text|index|lineno|mark|accept|reject|tokenize",
}


@dataclass(frozen=True)
class Rule:
    name: str  # As messages call it.
    type: str
    tree: RuleTree
    span: Span
    is_ignored: bool = False  # Unless its function returns a token.
    function: Any = None

    @property
    def is_literal(self) -> bool:
        """Whether it is one of the characters in `literals`."""
        return self.name == repr(self.type)


@dataclass
class State:
    """Rules in the order in which they are tried."""

    name: str
    rules: list[Rule]
    owner: Any = None  # The class whose methods the functions are.
    on_error: Any = None
    on_end: Any = None
    # By type: the texts that get another type, each with whether its case is ignored.
    keywords: dict[str, dict[tuple[str, bool], str]] = field(default_factory=dict)
    # In SLY, the type after that change selects the function, and whether the token is ignored.
    functions: dict[str, Any] = field(default_factory=dict)
    ignored_types: frozenset[str] = frozenset()

    @property
    def keyword_types(self) -> set[str]:
        """The types that keywords get. Another rule matches their text, so theirs need not win."""
        return {kind for by_text in self.keywords.values() for kind in by_text.values()}


@dataclass
class Lexer:
    """The first of `states` is the one in which it starts."""

    library: str
    states: list[State]
    types: list[str]
    span: Span
    project: Project  # Empty for a Lark grammar.
    parser_states: list[State] = field(default_factory=list)  # Lark's contextual lexer has these.
    losses: list[Diagnostic] = field(default_factory=list)  # Warnings of what a spec cannot do.
    # The library's lexer, and the instance that has the rules, as they are before the first token.
    # In SLY, those are one object.
    live: Any = None
    instance: Any = None

    @property
    def classes(self) -> list[type]:
        """The classes that have the rules, and their bases apart from SLY's and Python's own."""
        found = (base for each in self.states if each.owner for base in each.owner.__mro__)
        own = [each for each in dict.fromkeys(found) if not is_library(each)]
        standard = sys.stdlib_module_names - {self.project.module.__name__}
        return [each for each in own if each.__module__ not in standard]

    @property
    def functions(self) -> list[Any]:
        """All the functions that the library calls: the rules and the handlers."""
        found = [rule.function for state in self.states for rule in state.rules]
        for state in self.states:
            found += [*state.functions.values(), state.on_error, state.on_end]
        return list(dict.fromkeys(filter(None, found)))

    def is_built_in(self, holder: Any, name: str) -> bool:
        """Whether this is an attribute that the library gives its lexer."""
        return holder is self.live and bool(re.fullmatch(_BUILT_IN[self.library], name))

    def is_inside(self, node: Any) -> bool:
        """Whether it is in one of `classes`."""
        cls = self.project.enclosing(node, ast.ClassDef)
        return bool(cls) and cls.name in [each.__name__ for each in self.classes]

    def is_self(self, node: Any) -> bool:
        return getattr(node, "id", "") == "self" and self.is_inside(node)

    def names_for(self, value: Any) -> list[str]:
        """The names for `value`: `x` for a global, and `.x` for an attribute of the instance."""
        held = {f".{k}": v for k, v in getattr(self.instance, "__dict__", {}).items()}
        held |= vars(self.project.module)
        return [name for name, each in held.items() if each is value and value is not None]


def is_sly(cls: type) -> bool:
    return hasattr(cls, "_master_re") and hasattr(cls, "_remapping")


def single_characters(chars: Any, trees: RuleTrees, span: Span) -> list[Rule]:
    """The rules that `literals` stands for."""
    listed = sorted({char for char in chars if len(char) == 1})
    return [Rule(repr(char), char, _tree(re.escape(char), trees), span) for char in listed]


def blanks(name: str, chars: Any, trees: RuleTrees, span: Span) -> list[Rule]:
    """The rule that `t_ignore` or `ignore` stands for, if there is one."""
    if not (listed := "".join(map(re.escape, chars))):
        return []
    return [Rule(name, "ignore", _tree(f"[{listed}]+", trees), span, is_ignored=True)]


def _tree(regex: str, trees: RuleTrees) -> RuleTree:
    return trees.of(re.compile(f"(?P<_>{regex})"))[0]


def find_span(source: Source, *patterns: str, start: int = 0) -> Span:
    """The first group of the first pattern that occurs, from `start` on if it can."""
    for pattern in patterns:
        for first in (start, 0):
            if found := re.compile(pattern, re.MULTILINE).search(source.text, first):
                return source.span(*found.span(1))
    return source.span(0, 0)
