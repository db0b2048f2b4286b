"""A lexer of another library, as far as checking and importing need it."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from typing import Any

from lexgen.diagnostics import Diagnostic, Source, Span
from lexgen.dropins.re_trees import RuleTree, RuleTrees
from lexgen.importers.libraries.project import Project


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
    # In SLY, the type that a token has after that decides what is done with it.
    functions: dict[str, Any] = field(default_factory=dict)
    ignored_types: frozenset[str] = frozenset()

    @property
    def keyword_types(self) -> set[str]:
        """These get tokens from another rule, so their own rule need not win."""
        return {kind for by_text in self.keywords.values() for kind in by_text.values()}


@dataclass
class Lexer:
    """The first of `states` is the one in which it starts."""

    library: str
    states: list[State]
    types: list[str]
    span: Span
    parser_states: list[State] = field(default_factory=list)  # Lark's contextual lexer has these.
    losses: list[Diagnostic] = field(default_factory=list)  # What no spec of it can have.
    project: Project | None = None  # Of a Python file.
    # As they are before the first token: the library's lexer, and the instance that has the rules.
    # In SLY, those are one object.
    live: Any = None
    instance: Any = None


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
