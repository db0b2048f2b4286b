"""The C of a flex file, after the preprocessor."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from lexgen.diagnostics import Span
from lexgen.diagnostics.messages.flex import NO_RULE_MATCHES
from lexgen.importers.c import graded_output
from lexgen.importers.c.file_scope import holds
from lexgen.importers.c.preprocessor import Macro, Preprocessor
from lexgen.importers.c.tokenizer import Tokens, is_name
from lexgen.importers.c.translation_unit import Target
from lexgen.importers.flex.sections import FlexFile

_BUILT_IN = "int yylineno = 1;"
_JAMMED = r'fputs("flex scanner jammed\n", stderr); exit(2);'


class Code:
    def __init__(
        self, file: FlexFile, actions: Sequence[Span], target: Target, turned: int = 0
    ) -> None:
        """The pieces are read in the order in which flex writes them out."""
        self.preprocessor = preprocessor = Preprocessor(holds, turned)
        self.outside = preprocessor.read(_BUILT_IN)
        if target == "output":
            self.outside += preprocessor.read(graded_output.PRELUDE)
        for each in file.code[:-1]:
            self.outside += preprocessor.read(each.text)
        if target == "output" and "ECHO" not in preprocessor.macros:
            preprocessor.read(graded_output.ECHO)
        if value_type := self._macro("YYSTYPE"):
            self.outside += ["typedef", *value_type, "YYSTYPE", ";"]
        for name in file.is_inclusive:
            preprocessor.macros.pop(name, None)  # flex defines each start condition again.
        self.hooks = {name: self._macro(name) for name in ("YY_USER_INIT", "YY_USER_ACTION")}
        self.entry_code: list[tuple[Span, Tokens]] = []
        self.actions: dict[Span, Tokens] = {}
        for span in sorted({*file.entry_code, *actions}, key=lambda each: each.start):
            if span in file.entry_code:
                self.entry_code.append((span, preprocessor.read(span.text)))
            else:
                self.actions[span] = self._action(span.text)
        # flex has a last rule, for any character. It matters if macros give it work.
        echo = "ECHO" if "ECHO" in preprocessor.macros else f'fputs("{NO_RULE_MATCHES}", stderr)'
        self.default_action = self._action(f"{echo};" if file.echoes else _JAMMED)
        self.default_ending = self._action("yyterminate();")
        self.outside += preprocessor.read(file.code[-1].text)

    def _macro(self, name: str) -> Tokens:
        return self.preprocessor.read(name) if name in self.preprocessor.macros else []

    def _action(self, text: str) -> Tokens:
        tokens = self.preprocessor.read(text)
        if self.preprocessor.groups:  # An `#if` around a rule leaves flex without it.
            tokens += [";", "#", "if", ";"]
        if "YY_BREAK" in self.preprocessor.macros:  # Without a jump, the next action would run.
            tokens += [";", *self._macro("YY_BREAK"), ";", "YY_BREAK", ";"]
        return tokens

    def results(self) -> set[str]:
        """The first token after each `return` in an action, unless that returns no token."""
        words = (token for tokens in self.actions.values() for token in tokens if token != "(")
        results = {second for first, second in pairwise(words) if first == "return"}
        return {each for each in results if each.rpartition("@")[2] not in ("0", ";", "yylex")}

    def yylval_names(self, prefix: str) -> frozenset[str]:
        """The other names for `yylval`, by which the file connects the scanner to a parser."""
        macros = self.preprocessor.macros
        names = [*macros["yylval"].body] if "yylval" in macros else []
        if "YY_DECL" in macros:
            names += [each for each in macros["YY_DECL"].body if each.endswith(("val", "valp"))]
        return frozenset([f"{prefix}lval", *filter(is_name, names)])

    def reader(self) -> Tokens:
        """How the file has flex read its input. Empty for the default."""
        return self.preprocessor.macros.get("YY_INPUT", Macro(None, [])).body

    def changed_input(self, yywrap: Tokens) -> Iterator[str]:
        """Those of `YY_INPUT`, `YY_NULL` and `yywrap` that do more than read one file through."""
        macros = self.preprocessor.macros
        reader = self.reader() or ["read"]
        if {"fread", "read"}.isdisjoint(reader) or {"[", "for", "++"} & {*reader}:
            yield "YY_INPUT"
        if macros.get("YY_NULL", Macro(None, ["0"])).body not in (["0"], ["YY_NULL@0"]):
            yield "YY_NULL"
        yywrap = ["return", *macros["yywrap"].body] if "yywrap" in macros else yywrap
        results = re.findall(r"\breturn[ (]*(\S*)", " ".join(yywrap))
        if "BEGIN" in yywrap or not all(re.fullmatch("[1-9]|true|TRUE", each) for each in results):
            yield "yywrap"

    def numbers(self) -> dict[str, int]:
        """The macros that stand for a plain integer."""
        bodies = ("".join(each.body).strip("()") for each in self.preprocessor.macros.values())
        found = (re.fullmatch(r"(\w+)@([1-9]\d{0,9}|0x[0-9a-fA-F]+)", each) for each in bodies)
        return {match[1]: int(match[2], 0) for match in found if match}
