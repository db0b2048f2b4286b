"""A whole action or function as Python: what `return` means there, and calls between them."""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import partial
from typing import TypeVar

from lark import Token

from lexgen.importers.c import names, printing
from lexgen.importers.c.calls import PRINT_FUNCTIONS, STREAMS
from lexgen.importers.c.declarations import Function, Variable
from lexgen.importers.c.emitter import definition_of
from lexgen.importers.c.markers import FINISHED_MODE, FUNCTION_PREFIX, Block, Omission, parsed
from lexgen.importers.c.parser import Node, Tree, names_in
from lexgen.importers.c.program import INPUT_FUNCTIONS, Program, RuleFacts
from lexgen.importers.c.statements import StatementTranslator
from lexgen.importers.c.tokens import Tokens, assigned_names, excerpt, is_name, split_statements
from lexgen.importers.c.values import (
    INTEGERS,
    POINTER,
    VOID,
    Unsupported,
    Value,
    as_text,
    unknown,
)
from lexgen.importers.c.variables import NeedsVariable

_MAX_INLINED = 3_000  # Tokens of functions, in one action.
_MAX_INLINED_IN_FILE = 200_000
_ENDS_INPUT = ("YY_NULL", "EOF", "NULL", "YYEOF")


class _BodyTranslator(StatementTranslator):
    def __init__(self, program: Program, rule: RuleFacts, in_memory: frozenset[str]) -> None:
        super().__init__(program, rule, in_memory)
        self._inlining_limit = min(program.inlined_tokens + _MAX_INLINED, _MAX_INLINED_IN_FILE)
        if "yylval" in in_memory and not rule.carries_yylval:
            self.emit(f"yylval = CharPointer({program.text})")
        if "yytext" in in_memory:
            self.emit(f"yytext = CharPointer({program.text})")

    def store_yylval(self) -> None:
        if "yylval" in self.in_memory:
            self.emit(f"token.value = c_value({self.yylval('').code})")

    def call_own_function(self, name: str, arguments: list[Node]) -> Value:
        overloads = self.declarations.functions[name]
        matching = [
            (each, each.parameters)
            for each in overloads
            if each.parameters is not None and len(each.parameters) == len(arguments)
        ]
        if len(matching) != 1:
            if not names.reports_error(name):
                raise Unsupported
            self.print(arguments, reporter=name)  # It takes a format, as `printf` does.
            changed = assigned_names(self.declarations.body_of(name))
            if changed := changed & self.declarations.variables.keys():
                self.emit(unknown(Omission("body", name), *sorted(changed)).code)
            return VOID
        function, parameters = matching[0]
        pairs = list(zip(parameters, arguments, strict=True))
        reached = self.declarations.names_reached(function.body)
        statements = list(split_statements(function.body))
        if name not in reached and _is_worth_inlining(function, statements, reached):
            return self._inline(name, function, statements, pairs)
        if "yytext" in reached and "yytext" in self.in_memory:
            raise Unsupported  # The function would not see the changes.
        if "yylval" in self.in_memory and any(map(names.is_yylval, reached)):
            raise Unsupported
        codes = [
            self.convert(self._passed(node), each.type, each.name).code for each, node in pairs
        ]
        python_name = FUNCTION_PREFIX + name + f"_{len(pairs)}" * (len(overloads) > 1)
        if python_name not in self.program.printed_by:
            self._define(python_name, function, statements)
        self.printed += self.program.printed_by[python_name]
        code = f"{python_name}({', '.join(['token', 'scanner', *codes])})"
        if reached.isdisjoint(INPUT_FUNCTIONS):
            return Value(code, function.type)
        if self.rule.at_end:
            raise Unsupported
        self.has_read_input = True
        return Value(f"(yield from {code})", function.type)

    def _passed(self, argument: Node) -> Value:
        """An argument's value. The function may have no use for one that is not translated."""
        match argument:
            case Tree("prefix", ["&", Token() as name]) if names.is_position(name):
                return unknown(Omission("value", str(name)))
        return self.expression(argument)

    def _define(self, name: str, function: Function, statements: list[Tokens]) -> None:
        program = self.program
        # Any rule may call it, so nothing is known of the rule.
        facts = RuleFacts(end_of_input=self.rule.end_of_input)
        new = partial(_FunctionTranslator, program, facts, name, function)
        program.printed_by[name] = []
        # This stands for the function if its translation is cut short by the nesting limit.
        stub = [unknown(Omission("statement")).code]
        program.functions[name] = definition_of(name, [], stub)
        translator = _with_retries(new, statements, frozenset())
        program.printed_by[name] = translator.printed
        program.functions[name] = definition_of(name, translator.parameters, translator.lines)

    def _inline(
        self,
        name: str,
        function: Function,
        statements: list[Tokens],
        arguments: list[tuple[Variable, Node]],
    ) -> Value:
        self.program.inlined_tokens += len(function.body)
        if self.program.inlined_tokens > self._inlining_limit:
            raise Unsupported
        with self.captured() as lines:
            scope = {each.name: self._bound(each, node, function) for each, node in arguments}
            self.emit_deferred()
            outer = self.scopes, self.loops, self.function_name, self.printed
            self.scopes, self.loops, self.function_name, self.printed = [scope], [], name, []
            try:
                result = self._inlined_body(function, statements)
                printed = self.printed
            finally:
                self.scopes, self.loops, self.function_name, self.printed = outer
        self.emit(*lines)
        if printed and names.reports_error(name):
            self.emit(f"REPORT({printing.message(' '.join(printed))!r})")
        else:
            self.printed += printed
        return result

    def _bound(self, parameter: Variable, argument: Node, function: Function) -> Value:
        """What a parameter stands for. A constant or `yytext` needs no variable."""
        value = self._passed(argument)
        is_fixed = value.constant is not None or value.type == "symbol"
        is_fixed = is_fixed or value.code in (self.program.text, "len(token.text)")
        if is_fixed and parameter.name not in assigned_names(function.body):
            return value if value.type == "text" else self.convert(value, parameter.type)
        name = self.new_name(parameter.name)
        self.emit(f"{name} = {self.convert(value, parameter.type, parameter.name).code}")
        return Value(name, parameter.type)

    def _inlined_body(self, function: Function, statements: list[Tokens]) -> Value:
        if not statements or statements[-1][0] != "return":
            self.translate(statements)
            return VOID
        self.translate(statements[:-1])
        match self.program.parse(statements[-1]):
            case [Tree("return", []), *_]:
                return VOID
            case [Tree("return", [node]), *_]:
                value = self.expression(node)
                if not (value.type == "text" and function.type == POINTER):
                    value = self.convert(value, function.type)
                is_pure = not re.search(r"state\[|yield|scanner|\.copy|\.append", value.code)
                return self.settled(value if is_pure else self.stored(value))
        raise Unsupported

    def give_up(self, tokens: Tokens) -> None:
        self.omit(tokens, excerpt(tokens))


class ActionTranslator(_BodyTranslator):
    def leave_action(self) -> None:
        if self.function_name:  # Within an inlined function.
            raise Unsupported
        self.emit("return None")

    def exit(self, is_failure: bool) -> None:
        if is_failure:
            text = printing.message(" ".join(self.printed))
            self.emit(f"REPORT({text!r})")
        self._finish()

    def _finish(self) -> None:
        self.emit(f"scanner.begin({FINISHED_MODE!r})", "return None")

    def return_(self, node: Node | None) -> None:
        match node:
            case None:
                self._finish()
            case Token("NAME", name) if name in _ENDS_INPUT:
                self._finish()
            case Token("NAME", name) if self._is_type(name):
                self._give(repr(name.rpartition("::")[2]))
            case Tree("choose", [test, *branches]):
                self.branch(test, *(partial(self.return_, each) for each in branches))
            case Tree("call", ["yylex", *_]):
                self.leave_action()
            case Tree("call", [Token() as name, *arguments]) if made := self._bison_token(name):
                if arguments[1:] or not all(names.is_position(self.path(a)) for a in arguments):
                    self.assign(Token("NAME", "yylval"), self.expression(arguments[0]))
                self.return_(Token("NAME", made))
            case Tree("call", [Token() as name, inner]) if name.endswith("::token_type"):
                self.return_(inner)
            case _:
                self._return_value(self.settled(self.expression(node)), node)

    def _is_type(self, name: str) -> bool:
        is_variable = name in self.declarations.variables or name in self.program.assigned
        is_flex_name = name in ("yytext", "yyleng", "yylineno") or names.is_yylval(name)
        if self.local(name) or is_flex_name:
            return False
        return not is_variable or (name.isupper() and name not in self.program.assigned)

    def _bison_token(self, function: str) -> str:
        """The type that a `make_` function of Bison's C++ parsers gives its token."""
        match = re.fullmatch(r"(?:\w+::)+make_(\w+)", function)
        return match[1] if match else ""

    def _return_value(self, value: Value, node: Node) -> None:
        if value.name:
            self._give(repr(value.name))
        elif isinstance(value.constant, int) and value.constant <= 0:
            self._finish()
        elif value.type == "char" or (value.type == "int" and value.code.startswith("ord(")):
            self._give(as_text(value))
        elif isinstance(value.constant, int):
            self._give(repr(str(value.constant)))
        elif value.type in INTEGERS:
            value = self.stored(value, "kind") if "yylval" in self.in_memory else value
            self.store_yylval()
            self.emit(f"return TOKEN(c_return(token, scanner, {value.code}))")
        elif value.type == "unknown" and "UNKNOWN(" in value.code:
            self.emit(f"REQUIRE({value.code})")
            self._guess(names_in(node))
        else:
            raise Unsupported

    def _give(self, kind: str) -> None:
        self.store_yylval()
        self.emit(f"return TOKEN({kind})")

    def _guess(self, tokens: Tokens) -> None:
        """Return a token whose type is the first name that looks like one, or the rule's own."""
        found = (
            re.fullmatch(r"(?:.*::)?(?:make_)?(?!YY|NULL)([A-Z][A-Z0-9_]+)", t) for t in tokens
        )
        self.emit(f"return TOKEN({next((match[1] for match in found if match), '')!r})")

    def give_up(self, tokens: Tokens) -> None:
        super().give_up(tokens)
        # A `return` in just one branch is likely a check for errors, and not the rule's token.
        is_certain = tokens[0] == "return" or {"else", "default"}.intersection(tokens)
        if "return" in tokens and is_certain:
            self._guess(tokens[tokens.index("return") :][:30])


class _FunctionTranslator(_BodyTranslator):
    def __init__(
        self,
        program: Program,
        rule: RuleFacts,
        name: str,
        function: Function,
        in_memory: frozenset[str],
    ) -> None:
        super().__init__(program, rule, in_memory)
        self._function = function
        self.function_name = name
        self.parameters = ["token", "scanner"]
        for each in self._function.parameters or ():
            self.parameters.append(self.new_name(each.name))
            self.scopes[0][each.name] = Value(self.parameters[-1], each.type)

    def leave_action(self) -> None:
        raise Unsupported

    def exit(self, is_failure: bool) -> None:
        if not is_failure:
            raise Unsupported
        self.emit(f"REPORT({printing.message(' '.join(self.printed))!r})")
        self.emit(f"scanner.begin({FINISHED_MODE!r})", "raise LexError")

    def return_(self, node: Node | None) -> None:
        value = VOID if node is None else self.convert(self.expression(node), self._function.type)
        value = self.settled(value)
        self.store_yylval()
        self.emit(f"return {value.code}")


def _is_worth_inlining(function: Function, statements: list[Tokens], reached: set[str]) -> bool:
    """Inlined, a function that counts columns or wraps a `return` can leave a plain action."""
    returns = function.body.count("return") + function.body.count("yyterminate")
    if returns > 1 or (returns and statements[-1][0] != "return"):
        return False
    return (returns and len(statements) == 1) or any(
        re.match(r"yy|BEGIN$|exit$|ECHO$", name)
        or name in PRINT_FUNCTIONS | STREAMS
        or names.is_position(name)
        or names.is_yylval(name)
        or names.reports_error(name)
        for name in filter(is_name, reached)
    )


_Translator = TypeVar("_Translator", bound=_BodyTranslator)


def _with_retries(
    new: Callable[[frozenset[str]], _Translator],
    statements: list[Tokens],
    in_memory: frozenset[str],
) -> _Translator:
    """Translate, and start again whenever `yytext` or `yylval` turns out to need a variable."""
    while True:
        translator = new(in_memory)
        try:
            translator.translate(statements)
        except NeedsVariable as need:
            in_memory |= set(need.args)
        else:
            translator.store_yylval()
            return translator


def translate_action(
    program: Program, rule: RuleFacts, statements: list[Tokens]
) -> tuple[Block, list[str]]:
    """The action's Python, and what it prints apart from errors."""
    in_memory = frozenset(["yylval"] * rule.carries_yylval)
    translator = _with_retries(partial(ActionTranslator, program, rule), statements, in_memory)
    return parsed("\n".join(translator.lines)), translator.printed
