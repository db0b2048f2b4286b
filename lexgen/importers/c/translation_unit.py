"""What the translations of all the actions of one file share."""

from __future__ import annotations

import ast
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Literal, NamedTuple

from lexgen.importers.c.tokenizer import Tokens, is_name, written_names
from lexgen.importers.c.types import Type
from lexgen.importers.c.values import Value

Scope = dict[str, Value | Type]
Target = Literal["spec", "tokens", "output"]
"""What the Python is for. "spec" is an imported spec. The others are for grading, which runs the
Python as flex would: "tokens" if it compares tokens, and "output" if it compares printing too."""
_YYLVAL = re.compile(r"\w*yylval\w*|\w+_lval|lvalp")
INPUT_FUNCTIONS = frozenset({"input", "yyinput"})


class RuleFacts(NamedTuple):
    """What is known of `yytext` in an action. The defaults claim nothing."""

    shortest: int = 0
    last_char: str = ""  # The character that every match ends with, if there is one.
    is_one_char: bool = False
    may_have: str = "\0\n"  # Which of NUL and the line feed a match may hold.
    number: str = ""  # `int` or `float`, if Python reads every match as C does.
    follows_more: bool = False  # It may start with text that `yymore` has kept.
    is_catch_all: bool = False
    at_end: bool = False
    carries_yylval: bool = False  # In its start condition, one rule sets `yylval` for another.


class Options(NamedTuple):
    modes: Mapping[str, str] = {}  # The spec's name for each start condition, in flex's order.
    is_bytes: bool = False
    is_cpp: bool = False
    counts_lines: bool = False  # `%option yylineno`
    has_line_starts: bool = False  # Some pattern starts with `^`.
    has_word_true: bool = False  # `TRUE` and `FALSE` are tokens, and not truth values.
    yylval_names: frozenset[str] = frozenset()
    returns_tokens: bool = True  # Whether `yylex` can give anything but 0.
    target: Target = "spec"


class Function(NamedTuple):
    head: Tokens  # Its type and its name.
    parameters: list[Tokens]
    body: Tokens  # Empty for a definition in the style of K&R.


@dataclass
class Program:
    options: Options = field(default_factory=Options)
    # Types that only a translation finds: of variables that hold a symbol, and of the members of
    # `yylval` that rules share. Code that is already translated may depend on them. So the file is
    # translated again, with `found_types` added to `known_types`, until nothing new is found.
    known_types: Mapping[str, Type] = field(default_factory=dict)
    found_types: dict[str, Type] = field(default_factory=dict)

    scope: Scope = field(default_factory=dict)
    functions: dict[str, list[Function]] = field(default_factory=dict)
    variables: dict[str, Value] = field(default_factory=dict)  # Those that the file defines.
    static: set[str] = field(default_factory=set)  # Those of them that no other file can set.
    initial_values: dict[str, str] = field(default_factory=dict)  # Each may use earlier ones.
    reset_by_tokens: list[str] = field(default_factory=list)  # Variables that `yylex` initialises.

    written: set[str] = field(default_factory=set)  # The names that actions may assign to.
    returned: set[str] = field(default_factory=set)  # The names that follow a `return`.

    definitions: dict[str, ast.FunctionDef] = field(default_factory=dict)
    printed_by: dict[str, list[str]] = field(default_factory=dict)
    inlined_tokens: int = 0
    enums: list[dict[str, int]] = field(default_factory=list)
    constants: dict[str, int] = field(default_factory=dict)  # Macros and `const` integers.
    symbols: dict[str, None] = field(default_factory=dict)
    returned_numbers: dict[int, str] = field(default_factory=dict)  # With their types' names.
    type_numbers: dict[str, int] = field(default_factory=dict)  # Of the names that are returned.
    members: dict[str, set[str]] = field(default_factory=dict)  # Of `yylval`, set by each owner.
    assumed: dict[str, None] = field(default_factory=dict)  # Functions known by name alone.

    def is_yylval(self, name: str) -> bool:
        return name in self.options.yylval_names or bool(_YYLVAL.fullmatch(name))

    def body_of(self, name: str) -> Tokens:
        return [token for function in self.functions[name] for token in function.body]

    def code_reached(self, tokens: Iterable[str]) -> Tokens:
        """Some code, and all the functions that it may call."""
        code, seen = list(tokens), set()
        for token in code:
            if token in self.functions and token not in seen:
                seen.add(token)
                code += self.body_of(token)
        return code

    def survey(self, actions: Iterable[str]) -> None:
        code = self.code_reached(actions)
        self.written = written_names(code)
        unbracketed = pairwise(token.partition("@")[0] for token in code if token != "(")
        self.returned = {name for word, name in unbracketed if word == "return" and is_name(name)}

    def type_names(self) -> dict[int, str]:
        """The name of each number that is likely to be the type of a token."""
        # Parser generators number their tokens in a row, from 256 up.
        high = {number for number in self.constants.values() if number >= 256}
        named = [(name, n) for name, n in self.constants.items() if {n - 1, n + 1} & high]
        for each in self.enums:
            is_used = not self.returned.isdisjoint(each)
            named += [(name, n) for name, n in each.items() if n >= 256 or is_used]
        named += [pair for pair in self.constants.items() if pair[0] in self.returned]
        return {number: name for name, number in named if number > 0} | self.returned_numbers
