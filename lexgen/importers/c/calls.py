"""Calls of what the file does not define: flex's functions, C's library, and the rest."""

from __future__ import annotations

import re
from abc import abstractmethod

from lark import Token

from lexgen.importers.c import names, printing
from lexgen.importers.c.markers import Omission, parsed, state_used
from lexgen.importers.c.output import OutputTranslator
from lexgen.importers.c.parser import Node, Tree
from lexgen.importers.c.program import INPUT_FUNCTIONS
from lexgen.importers.c.standard_functions import (
    FUNCTIONS,
    METHODS,
    MUTATING_METHODS,
    Template,
    with_python_numbers,
)
from lexgen.importers.c.values import (
    POINTER,
    STRINGS,
    VOID,
    Unsupported,
    Value,
    as_number,
    as_text,
    converted,
    literal,
    unknown,
)

PRINT_FUNCTIONS = {"printf", "fprintf", "puts", "fputs", "putchar", "putc", "fputc", "perror"}
STREAMS = {"cout", "cerr", "clog", "std::cout", "std::cerr", "std::clog"}
_NO_EFFECT = {"free", "fflush", "assert"}
_SCANF_BASES = {"d": 10, "u": 10, "i": 0, "o": 8, "x": 16, "X": 16}


class CallTranslator(OutputTranslator):
    has_read_input = False

    @abstractmethod
    def call_own_function(self, name: str, arguments: list[Node]) -> Value: ...

    @abstractmethod
    def exit(self, is_failure: bool) -> None: ...

    def call(self, function: Node, arguments: list[Node]) -> Value:
        name = self.path(function).removeprefix("std::")
        if name in self.declarations.functions and name not in FUNCTIONS:
            return self.call_own_function(name, arguments)
        match function:
            case Tree("member", [owner, "emplace" | "build"]) if self.yylval_path(owner):
                if len(arguments) != 1:
                    raise Unsupported
                return self.assign(owner, self.expression(arguments[0]))
            case Tree("member", [owner, method]) if self._is_string(owner):
                return self._method(owner, method, arguments)
        if not name:
            raise Unsupported
        found = self._flex_function(name, arguments) or self._standard_function(name, arguments)
        return found or self._by_name(name, arguments)

    def _flex_function(self, name: str, arguments: list[Node]) -> Value | None:
        match name, arguments:
            case "BEGIN", [mode]:
                self.emit(f"scanner.begin({self._mode(mode)})")
            case "yy_push_state", [mode, *_]:
                self.emit(f"scanner.push({self._mode(mode)})")
            case "yy_pop_state", _:
                self.emit("scanner.pop()")
            case "yymore", []:
                self.emit("MORE()")
            case "yyless", [count] if not self.has_read_input:
                kept = self.expression(count)
                rest = "" if kept.constant == 0 else f" - {as_number(kept)}"
                self.emit(f"scanner.give_back(len(token.text){rest})")
                if "yytext" in self.in_memory:
                    self.emit("yytext[len(token.text)] = 0")
            case "unput", [char]:
                self._unput(self.expression(char))
            case _ if name in INPUT_FUNCTIONS and not self.rule.at_end:
                self.has_read_input = True
                return Value(f"(yield {self.rule.end_of_input})", "int")
            case "yyrestart", ["yyin"] if self.rule.at_end:
                pass
            case "YYText", []:
                return self.name("yytext")
            case "YYLeng", []:
                return self.name("yyleng")
            case "lineno", []:
                return self.name("yylineno")
            case _ if name in ("yyless", "yylex", "yy_top_state", "yyrestart", *INPUT_FUNCTIONS):
                raise Unsupported
            case _:
                return None
        return VOID

    def _mode(self, node: Node) -> str:
        mode = self.expression(node)
        if mode.name in self.program.modes:
            return mode.code
        if mode.constant == 0:
            return "'INITIAL'"
        if mode.constant is not None or mode.type not in ("int", "unknown"):
            raise Unsupported
        return f"{mode.code} or 'INITIAL'"

    def _unput(self, char: Value) -> None:
        """Only the character that was read last can be put back."""
        text, rule = self.program.text, self.rule
        if any("give_back" in line for line in self.lines[-2:]):
            raise Unsupported
        if self.has_read_input:
            if not char.code.isidentifier():
                raise Unsupported
            self.emit(f"if {char.code} > 0: scanner.give_back(1)")
            return
        last = [f"c_char({text}, (len(token.text) - (1)))"]
        last += [f"ord({rule.last_char!r})", *[f"ord({text}[0])"] * rule.is_one_char]
        if char.code not in last:
            raise Unsupported
        self.emit("scanner.give_back(1)")

    def _standard_function(self, name: str, arguments: list[Node]) -> Value | None:
        match name, arguments:
            case "exit" | "_exit" | "abort", _:
                self.exit(not arguments or self.expression(arguments[0]).constant != 0)
                return VOID
            case "sscanf", [source, template, target]:
                return self._sscanf(self.expression(source), self.expression(template), target)
            case ("sprintf", [target, template, *rest]) | (
                "snprintf",
                [target, _, template, *rest],
            ):
                return self._sprintf(name, arguments, template, rest)
            case "strcpy", [target, source] if self.yylval_path(target):
                return self._copy_to_yylval(target, converted(self.expression(source), "text"))
            case "strncpy" | "memcpy", [target, source, count] if self.yylval_path(target):
                return self._copy_to_yylval(target, self._copy([source, count]))
            case "stoi" | "stol" | "stoll" | "stoul", [_, _, _]:
                return self._apply(FUNCTIONS["strtol"], arguments)
            case _ if name in FUNCTIONS:
                return self._apply(FUNCTIONS[name], arguments)
            case _ if re.fullmatch(r"\w*[mc]alloc", name):
                return Value("CharPointer()", POINTER)
            case _ if name in _NO_EFFECT or name in PRINT_FUNCTIONS:
                self.print(arguments, is_output=name not in _NO_EFFECT)
                return VOID
        return None

    def _by_name(self, name: str, arguments: list[Node]) -> Value:
        """A function from another file. Only its name tells what it does."""
        if names.copies_string(name):
            return self._copy(arguments)
        if name.endswith(".add_int") and len(arguments) == 1:
            return self.expression(arguments[0])
        if names.reports_error(name) or names.prints(name):
            reporter = name if names.reports_error(name) else ""
            self.print(arguments, reporter, is_output=bool(reporter) or not names.traces(name))
            return unknown(Omission("value", name))
        if names.updates_position(name):
            self.print(arguments, is_output=False)
            return unknown(Omission("value", name))
        changed = []
        for value in filter(None, map(self.argument, arguments)):
            if value.type.endswith("*"):
                changed += state_used(parsed(value.code))
            if value.type == POINTER and value.code.isidentifier() and value.code != "yytext":
                self.deferred.append(f"{value.code} = {unknown(Omission('function', name)).code}")
        for argument in arguments:
            match argument:
                case Tree("prefix", ["&", Token() as variable]):
                    changed.append(str(variable))
                    if self.local(variable):
                        self._leave_unknown(argument)
        return unknown(Omission("function", name), *changed)

    def _apply(self, template: Template, arguments: list[Node]) -> Value:
        if len(arguments) != len(template.parameters):
            raise Unsupported
        codes = []
        for letter, argument in zip(template.parameters, arguments, strict=True):
            if letter == "_":
                self._leave_unknown(argument)
                codes.append("")
            elif letter == "m":
                codes.append(self._copy([argument, arguments[-1]], is_memory=True).code)
            elif letter == "p":
                codes.append(self.convert(self.expression(argument), POINTER).code)
            else:
                codes.append((as_number if letter == "n" else as_text)(self.expression(argument)))
        code = re.sub(r"^len\(str\(([\w'\[\]]+)\)\)$", r"\1.length()", template.code.format(*codes))
        code = re.sub(r"^(c_integer\(.*), \(10\)\)$", r"\1)", code)
        return Value(with_python_numbers(code, self.rule.regex), template.type)

    def _leave_unknown(self, argument: Node) -> None:
        """For the end pointer of `strtol`, which matters only if it is used."""
        match argument:
            case Tree("prefix", ["&", Token() as variable]):
                self.assign(variable, unknown(Omission("value", str(variable))))

    def _is_string(self, node: Node) -> bool:
        with self.captured():
            value = None if self.yylval_path(node) else self.argument(node)
        return bool(value and value.type == "text")

    def _method(self, owner: Node, name: str, arguments: list[Node]) -> Value:
        key = (name, len(arguments))
        if key in METHODS:
            return self._apply(METHODS[key], [owner, *arguments])
        if key == ("append", 2) and self.expression(arguments[0]).type in STRINGS:
            return self.assign(owner, self._copy(arguments, is_memory=True), "+")
        if key not in MUTATING_METHODS:
            raise Unsupported
        return self.assign(owner, self._apply(MUTATING_METHODS[key], [owner, *arguments]))

    def _copy(self, arguments: list[Node], is_memory: bool = False) -> Value:
        """A new string from one, or from its first characters. Only memory goes on past a 0."""
        if not arguments:
            return literal("")
        source, *rest = map(self.expression, arguments[:2])
        if source.type not in (*STRINGS, "unknown"):
            raise Unsupported
        self.print(arguments[2:], is_output=False)
        text = as_text(source)
        if not rest or (text == self.program.text and rest[0].code == "len(token.text)"):
            return Value(text, "text", source.constant)
        if is_memory and source.type == POINTER:
            return Value(f"{source.code}.read({as_number(rest[0])})", "text")
        ending = " + '\\0'" * is_memory
        return Value(f"({text}{ending})[:{as_number(rest[0])}]", "text")

    def _copy_to_yylval(self, target: Node, text: Value) -> Value:
        self.assign(target, text)
        return VOID

    def _sscanf(self, source: Value, template: Value, target: Node) -> Value:
        form = re.fullmatch(r"([^%\s]*)%(?:hh?|ll?|L)?([diuoxXfge])", str(template.constant))
        if not form or not isinstance(target, Tree) or target.children[0] != "&":
            raise Unsupported
        text = as_text(source) + (f"[{len(form[1])}:]" if form[1] else "")
        base = _SCANF_BASES.get(form[2])
        if base is None:
            code = f"c_float({text})"
        else:
            code = f"c_integer({text}{'' if base == 10 else f', {base}'})"
        number = with_python_numbers(code, self.rule.regex)
        self.assign(target.children[1], Value(number, "float" if base is None else "int"))
        return unknown(Omission("value", "sscanf"))

    def _sprintf(self, name: str, arguments: list[Node], template: Node, rest: list[Node]) -> Value:
        form, values = self.expression(template), [self.expression(each) for each in rest]
        text = printing.formatted(form, values)
        if name == "snprintf":
            text += f"[:{as_number(self.expression(arguments[1]))} - 1]"
        if self.yylval_path(arguments[0]):
            return self._copy_to_yylval(arguments[0], Value(text, "text"))
        buffer = self.convert(self.expression(arguments[0]), POINTER).code
        self.messages[buffer] = printing.filled_in(str(form.constant), [*map(self.shown, values)])
        self.emit(f"{buffer}.copy({text})")
        return Value(f"{buffer}.length()", "int")
