"""What the translations of all the actions of one file share."""

from __future__ import annotations

import ast
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import pairwise

from lexgen.importers.c.declarations import Declarations
from lexgen.importers.c.parser import Node, parse
from lexgen.importers.c.tokens import Tokens, assigned_names, computed_names, is_name

INPUT_FUNCTIONS = frozenset({"input", "yyinput"})


@dataclass(frozen=True)
class RuleFacts:
    """What is known of the rule that an action belongs to."""

    regex: str = ""  # With its definitions written out.
    last_char: str = ""  # If all its matches end with the same one.
    is_one_char: bool = False
    is_catch_all: bool = False
    at_end: bool = False
    carries_yylval: bool = False  # One rule of its start condition sets what another returns.
    end_of_input: int = 0  # What `input()` gives there.


class Program:
    def __init__(
        self,
        declarations: Declarations,
        actions: Iterable[Tokens],
        modes: Mapping[str, str],
        is_bytes: bool,
    ) -> None:
        """`modes` gives the spec's name for each start condition."""
        self.declarations = declarations
        self.modes = modes
        self.text = "token.text.decode('latin-1')" if is_bytes else "token.text"
        self.initial_values: dict[str, str] = {}  # Of the state. Each may use the earlier ones.
        self.functions: dict[str, ast.FunctionDef] = {}
        self.printed_by: dict[str, list[str]] = {}  # Has a function from its translation's start.
        self.symbols: dict[str, None] = {}  # The constants that a computed type may be.
        self.inlined_tokens = 0
        self._trees: dict[tuple[str, ...], list[Node] | None] = {}

        code = [token for action in actions for token in action]
        self.reached = declarations.names_reached(code)
        for name in sorted(self.reached & declarations.functions.keys()):
            code += declarations.body_of(name)
        self.assigned = assigned_names(code)
        self.computed = computed_names(code)
        unbracketed = list(pairwise(token for token in code if token != "("))
        self.returned = {name for word, name in unbracketed if word == "return" and is_name(name)}
        self.stored = {name for sign, name in unbracketed if sign in ("=", "return", ",")}

    def parse(self, statement: Tokens) -> list[Node] | None:
        key = tuple(statement)
        if key not in self._trees:
            self._trees[key] = parse(statement, self.declarations.types)
        return self._trees[key]

    def type_names(self) -> dict[int, str]:
        """The constants with known values that are likely to be types of tokens."""
        constants = self.declarations.constants
        siblings = {n for enum in self.declarations.enums if enum & self.returned for n in enum}
        # Parser generators number their tokens from 256 up.
        high = {value for value in constants.values() if value >= 256}
        names = [name for name, value in constants.items() if {value - 1, value + 1} & high]
        names += [name for name in self.symbols if constants.get(name) in high]
        names += sorted(siblings) + sorted(self.returned)
        return {constants[name]: name for name in names if constants.get(name, 0) > 0}
