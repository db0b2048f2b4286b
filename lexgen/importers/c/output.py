"""Statements that print. An error becomes a marker; other output is only noted."""

from __future__ import annotations

import re

from lark import Token

from lexgen.importers.c import names, printing
from lexgen.importers.c.expressions import ExpressionTranslator
from lexgen.importers.c.parser import Node, Tree, nodes_in
from lexgen.importers.c.program import Program, RuleFacts
from lexgen.importers.c.values import Unsupported, Value
from lexgen.importers.c.variables import NeedsVariable

_ERROR_STREAMS = {"stderr", "cerr", "std::cerr"}


class OutputTranslator(ExpressionTranslator):
    def __init__(self, program: Program, rule: RuleFacts, in_memory: frozenset[str]) -> None:
        super().__init__(program, rule, in_memory)
        self.printed: list[str] = []  # What is printed, apart from errors.
        self.messages: dict[str, str] = {}  # What `sprintf` has put into each buffer.

    def print(
        self, arguments: list[Node], reporter: str = "", is_output: bool = True, joins: bool = False
    ) -> None:
        """Keep the arguments' side effects, and note the text.

        `reporter` names a function that reports errors. `joins` is for `stream << a << b`.
        """
        values = [self.argument(argument) for argument in arguments]
        self.emit(*(value.code for value in values if value and _has_effect(value)))
        if not is_output:
            return
        texts = [self.shown(value) for value in values]
        if joins:
            text = "".join(texts[1:])
        else:
            first = next((i for i, each in enumerate(texts) if each != printing.VARIES), len(texts))
            text = printing.filled_in("".join(texts[first : first + 1]), texts[first + 1 :])
        to_stderr = any(each in _ERROR_STREAMS for each in arguments if isinstance(each, Token))
        if reporter or printing.is_error(text, to_stderr, self.rule.is_catch_all):
            fallback = " ".join(names.words(re.split(r"::|\.", reporter)[-1]))
            fallback = fallback if "error" not in fallback else ""
            self.emit(f"REPORT({printing.message(text) or fallback!r})")
        else:
            self.printed.append(text)

    def shown(self, value: Value | None) -> str:
        if value and isinstance(value.constant, str):
            return value.constant.replace(printing.VARIES, "")
        return self.messages.get(value.code if value else "", printing.VARIES)

    def argument(self, node: Node) -> Value | None:
        """The value of an argument that need not be translated, unless it has side effects."""
        try:
            if self.yylval_path(node):
                return None
            return self.expression(node)
        except (Unsupported, NeedsVariable):
            kinds = {each.data for each in nodes_in(node) if isinstance(each, Tree)}
            if "assign" in kinds or "postfix" in kinds:
                raise
            return None


def _has_effect(value: Value) -> bool:
    return "(yield " in value.code or "(token, scanner" in value.code
