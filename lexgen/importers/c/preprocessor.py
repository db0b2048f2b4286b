"""C's preprocessor, for the macros that the flex file defines. Headers are not read."""

from __future__ import annotations

import re
from typing import NamedTuple

from lexgen.importers.c.tokens import (
    Tokens,
    closer_of,
    integer,
    logical_lines,
    split_at_commas,
    tokenize,
)

_DEFINITION = re.compile(r"(\w+)(?:\(([^)]*)\))?(.*)")
# Files redefine these to connect the scanner to their parser. They keep their meaning in flex.
_FLEX_NAMES = {"yylval", "yylloc", "yylex", "yytext", "yyleng", "yylineno", "ECHO"}
_MAX_DEPTH = 30
_MAX_EXPANSION = 20_000  # Tokens, for one piece of code.
_MAX_TOTAL_EXPANSION = 500_000


class Macro(NamedTuple):
    parameters: Tokens | None
    body: Tokens


class Preprocessor:
    def __init__(self) -> None:
        self.macros: dict[str, Macro] = {}
        # Macros that stand for an integer are not expanded, since the name may be a token's type.
        self.constants: dict[str, int] = {}
        self._expanded = self._limit = 0

    def read(self, code: str) -> Tokens:
        """Obey the directives, and give the other tokens, unexpanded."""
        tokens: Tokens = []
        branches: list[list[bool]] = []  # For each open `#if`: which of its branches were taken.
        for line in logical_lines(code):
            is_active = all(taken[-1] for taken in branches)
            directive = re.match(r"\s*#\s*(\w*)\s*(.*)", line)
            if not directive:
                tokens += tokenize(line) if is_active else []
                continue
            word, rest = directive.groups()
            if word in ("if", "ifdef", "ifndef"):
                branches.append([self._holds(word, rest)])
            elif word in ("elif", "else") and branches:
                holds = word == "else" or self._holds("if", rest)
                branches[-1].append(holds and not any(branches[-1]))
            elif word == "endif":
                del branches[-1:]
            elif word in ("define", "undef") and is_active and (parts := _DEFINITION.match(rest)):
                self.macros.pop(parts[1], None)
                self.constants.pop(parts[1], None)
                if word == "define" and parts[1] not in _FLEX_NAMES:
                    self._define(*parts.groups())
        return tokens

    def _define(self, name: str, parameters: str | None, text: str) -> None:
        body = tokenize(text)
        value = integer("".join(body).strip("()"))
        if parameters is None and value is not None:
            self.constants[name] = value
        elif parameters is None:
            self.macros[name] = Macro(None, body)
        else:
            names = ["".join(each) for each in split_at_commas(tokenize(parameters))]
            self.macros[name] = Macro(names, body)

    def _holds(self, directive: str, condition: str) -> bool:
        """Only a test of one name or number can hold. An unknown name is 0, as in C."""
        test = re.fullmatch(r"(!?)\s*(defined\b)?[\s(]*(\w+)[\s)]*", condition)
        if not test:
            return False
        if test[2] or directive != "if":
            holds = test[3] in self.macros or test[3] in self.constants
        else:
            holds = bool(self.constants.get(test[3]) or integer(test[3]))
        return holds != (bool(test[1]) or directive == "ifndef")

    def expand(self, tokens: Tokens) -> Tokens:
        """Macros that grow beyond the limits stay as they are, and so are not translated."""
        self._limit = min(self._expanded + _MAX_EXPANSION, _MAX_TOTAL_EXPANSION)
        return self._expand(tokens, ())

    def _expand(self, tokens: Tokens, active: tuple[str, ...]) -> Tokens:
        result: Tokens = []
        index = 0
        while index < len(tokens):
            name = tokens[index]
            index += 1
            macro = self.macros.get(name)
            is_over_limit = self._expanded > self._limit or len(active) > _MAX_DEPTH
            if macro is None or name in active or is_over_limit:
                result.append(name)
                continue
            body = macro.body
            if macro.parameters is not None:
                if tokens[index : index + 1] != ["("]:
                    result.append(name)
                    continue
                end = closer_of(tokens, index)
                body = self._substitute(macro, split_at_commas(tokens[index + 1 : end]), active)
                index = end + 1
            self._expanded += len(body) + 1
            result += self._expand(body, (*active, name))
        return result

    def _substitute(self, macro: Macro, arguments: list[Tokens], active: tuple[str, ...]) -> Tokens:
        given: dict[str, Tokens] = {}
        for index, name in enumerate(macro.parameters or ()):
            taken = arguments[index:] if name.endswith("...") else arguments[index : index + 1]
            name = name.removesuffix("...") or "__VA_ARGS__"
            given[name] = [token for each in taken for token in (",", *each)][1:]
        result: Tokens = []
        for index, token in enumerate(macro.body):
            before, after = macro.body[max(index - 1, 0)], macro.body[index + 1 : index + 2]
            text = given.get(token, [token])
            if token in ("#", "##"):
                continue
            if before == "#":
                result.append('"' + re.sub(r'["\\]', r"\\\g<0>", " ".join(text)) + '"')
            elif before == "##" and result[-1:] == [","]:
                result[-1:] = [",", *text] if text else []
            elif before == "##":
                result[-1:] = [*tokenize("".join(result[-1:] + text[:1])), *text[1:]]
            elif token in given and after != ["##"]:
                self._expanded += len(text)
                result += self._expand(text, (*active, "")) if self._expanded < self._limit else "?"
            else:
                result += text
        return result
