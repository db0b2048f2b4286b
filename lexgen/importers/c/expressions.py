"""C's expressions as Python. Their side effects become statements before or after them."""

from __future__ import annotations

import re
from abc import abstractmethod

from lark import Token

from lexgen.importers.c import names
from lexgen.importers.c.emitter import indented
from lexgen.importers.c.markers import Omission
from lexgen.importers.c.operators import binary
from lexgen.importers.c.parser import Node, Tree
from lexgen.importers.c.tokens import integer
from lexgen.importers.c.values import (
    INTEGERS,
    NUMBERS,
    POINTER,
    STRINGS,
    VOID,
    Unsupported,
    Value,
    as_condition,
    as_number,
    as_text,
    character,
    converted,
    literal,
    unknown,
)
from lexgen.importers.c.variables import NeedsVariable, VariableTranslator
from lexgen.importers.flex.characters import unescaped

_FLOAT = re.compile(r"((?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]{1,2})?)[fFlL]?")
_KEPT_BY_SCANNER = ("yylineno", "yyin", "yyout", "yy_flex_debug")
_ASSIGNABLE = re.compile(r"[A-Za-z_]\w*(\[.*\])?")


class ExpressionTranslator(VariableTranslator):
    value_member = ""  # The member of `yylval` that was set last on the way to this point.

    @abstractmethod
    def call(self, function: Node, arguments: list[Node]) -> Value: ...

    def expression(self, node: Node) -> Value:
        if path := self.yylval_path(node):
            return self.yylval(path)
        match node:
            case Token("NAME", name):
                return self.name(name)
            case Token("NUMBER", text):
                return _number(text)
            case Token("CHARACTER", text) if len(char := unescaped(text[1:-1])) == 1:
                return character(char)
            case Tree("string", parts):
                return literal("".join(unescaped(part[1:-1]) for part in parts))
            case Tree("call", [function, *arguments]):
                return self.call(function, arguments)
            case Tree("assign", [target, operator, source]):
                return self.assign(target, self.expression(source), operator[:-1])
            case Tree("prefix", [operator, operand]):
                return self._prefix(operator, operand)
            case Tree("postfix", [operand, operator]):
                return self._postfix(operator, operand)
            case Tree("binary", [Tree("sizeof", [array]), "/", Tree("sizeof")]):
                return self._length(array)
            case Tree("binary", [left, operator, right]):
                return self._binary(self.expression(left), operator, self.expression(right))
            case Tree("logical", [left, operator, right]):
                return self._logical(left, operator, right)
            case Tree("choose", [test, first, second]):
                return self._choose(test, first, second)
            case Tree("comma", [first, second]):
                self.evaluate(first)
                return self.expression(second)
            case Tree("cast", [words, stars, operand]):
                return self._cast(words.strip("`").split() + stars.children, operand)
            case Tree("index", [array, index]):
                return self.element(self.expression(array), self.expression(index))
            case Tree("member", [owner, member]):
                return self._member(node, owner, member)
            case Tree("sizeof", ["`char`", Tree(_, [])]):
                return literal(1)
            case Tree("sizeof", [array]) if self.expression(array).type == POINTER:
                return self._length(array)
        raise Unsupported

    def evaluate(self, node: Node) -> None:
        """Translate an expression for its side effects."""
        self.emit(self.expression(node).code)
        self.emit_deferred()

    def condition(self, node: Node) -> str:
        return as_condition(self.settled(self.expression(node)))

    def assign(self, target: Node, value: Value, operator: str = "") -> Value:
        path = self.yylval_path(target)
        if path and not operator:
            return self._set_yylval(path, value)
        if self.path(target) in _KEPT_BY_SCANNER:
            return value
        place = self._place(target)
        if place.type == "unknown":
            self.emit(unknown(Omission("statement")).code, value.code)
            return place
        if operator in ("+", "-") and place.type in ("int", "float", POINTER):
            is_plain = value.type != "float" or place.type == "float"
            if is_plain and value.type not in STRINGS:
                self.emit(f"{place.code} {operator}= {as_number(value)}")
                return place
        if operator == "+" and place.type == "text":
            self.emit(f"{place.code} += {as_text(value)}")
            return place
        value = binary(place, operator, value) if operator else value
        value = self.convert(value, place.type, target if isinstance(target, Token) else "")
        self.emit(f"{place.code} = {value.code}")
        return place

    def _place(self, node: Node) -> Value:
        """The target of an assignment."""
        match node:
            case Tree("index", [array, _]) | Tree("prefix", ["*", array]):
                with self.captured():
                    is_yytext = self.program.text in self.expression(array).code
                if is_yytext and "yytext" not in self.in_memory:
                    raise NeedsVariable("yytext")
        place = self.expression(node)
        is_variable = _ASSIGNABLE.fullmatch(place.code) and place.constant is None
        if place.type != "unknown" and (not is_variable or place.code == "None"):
            raise Unsupported
        return place

    def _set_yylval(self, path: str, value: Value) -> Value:
        if names.is_position(path.partition(".")[2]):
            return value
        if self.value_member not in ("", path):
            self.emit(unknown(Omission("second-value", path)).code)
            return value
        self.value_member = path
        if value.type == POINTER or "yylval" in self.in_memory:
            # The characters that it points at may still change.
            self.value_types[path] = POINTER if value.type == "text" else value.type
            place = self.yylval(path)
            self.emit(f"{place.code} = {converted(value, place.type).code}")
            return place
        if value.type not in (*NUMBERS, "text", "symbol", "null", "unknown"):
            raise Unsupported
        self.emit(f"token.value = {as_text(value) if value.type == 'char' else value.code}")
        is_fixed = value.constant is not None or value.type in ("symbol", "char")
        return value if is_fixed else Value("token.value", value.type)

    def _prefix(self, operator: str, operand: Node) -> Value:
        if operator in ("++", "--"):
            return self.assign(operand, literal(1), operator[0])
        if operator == "&":
            match operand:
                case Tree("index", [array, index]):
                    return self._binary(self.expression(array), "+", self.expression(index))
            if (array := self.expression(operand)).size:
                return array
            raise Unsupported
        value = self.expression(operand)
        if operator == "*":
            return self.element(value, literal(0))
        if operator == "!":
            return Value(f"(not {as_condition(value)})", "bool")
        if operator == "-" and isinstance(value.constant, int | float):
            return literal(-value.constant)
        return Value(f"({operator}{as_number(value)})", "float" if value.type == "float" else "int")

    def _postfix(self, operator: str, operand: Node) -> Value:
        if self.path(operand) == "yylineno":
            return self.expression(operand)
        place = self._place(operand)
        if place.type not in (*NUMBERS, POINTER):
            raise Unsupported
        self.deferred.append(f"{place.code} {operator[0]}= 1")
        return place

    def _binary(self, left: Value, operator: str, right: Value) -> Value:
        for one, other in ((left, right), (right, left)):
            # A name stands in for its value only where the file has stored that name.
            is_stored = one.name in self.program.stored or one.name in self.program.modes
            if one.type == "symbol" and (not is_stored or other.type == "char"):
                return unknown(Omission("value", one.name))
            if one.code == "scanner.mode" and other.constant == 0:
                return binary(one, operator, self.name("INITIAL"))
            if one.code == self.program.text and other.type == POINTER:
                raise NeedsVariable("yytext")
        is_offset = operator in ("+", "-") and right.type in ("int", "bool")
        if left.type == "text" and is_offset:
            if operator == "+" and isinstance(right.constant, int) and right.constant >= 0:
                return Value(f"{left.code}[{right.code}:]", "text")
            left = self.convert(left, POINTER)
        return binary(left, operator, right)

    def _logical(self, left: Node, operator: str, right: Node) -> Value:
        first = self.condition(left)
        with self.captured() as effects:
            second = self.condition(right)
        if not effects:
            word = "and" if operator == "&&" else "or"
            return Value(f"bool({first} {word} {second})", "bool")
        result = self.stored(Value(f"bool({first})", "bool"))
        self.emit(f"if {'' if operator == '&&' else 'not '}{result.code}:")
        self.emit(*indented([*effects, f"{result.code} = bool({second})"]))
        return result

    def _choose(self, test: Node, *branches: Node) -> Value:
        condition = self.condition(test)
        effects, values = [], []
        for branch in branches:
            with self.captured() as lines:
                values.append(self.settled(self.expression(branch)))
            effects.append(lines)
        types = {value.type for value in values} - {"unknown"}
        common = next((each for each in (POINTER, "text", "float") if each in types), "int")
        common = types.pop() if len(types) == 1 and "symbol" not in types else common
        first, second = (v.code if v.type == "null" else converted(v, common).code for v in values)
        if not any(effects):
            return Value(f"({first} if {condition} else {second})", common)
        name = self.new_name("result")
        self.emit(f"if {condition}:", *indented([*effects[0], f"{name} = {first}"]))
        self.emit("else:", *indented([*effects[1], f"{name} = {second}"]))
        return Value(name, common)

    def _cast(self, words: list[str], operand: Node) -> Value:
        value, wanted = self.expression(operand), self.declarations.type_of(words)
        if wanted == "void":
            self.emit(value.code)
            return VOID
        is_string = value.type in STRINGS and (wanted.endswith("*") or wanted == "int")
        return value if is_string else converted(value, wanted)

    def element(self, array: Value, index: Value) -> Value:
        if array.type == "unknown":
            return array
        if index.type not in (*INTEGERS, "unknown", "symbol"):
            raise Unsupported
        if array.code == self.program.text and index.constant == 0 and not self.rule.at_end:
            return Value(f"ord({array.code}[0])", "char")
        if array.type == "text":
            return Value(f"c_char({array.code}, {as_number(index)})", "char")
        if not array.type.endswith("*"):
            raise Unsupported
        return Value(f"{array.code}[{as_number(index)}]", array.type[:-1])

    def _member(self, node: Node, owner: Node, name: str) -> Value:
        path = self.path(node)
        root = self.declarations.variables.get(path.partition(".")[0])
        if path and not (root and root.type.startswith("struct")):
            if names.is_position(path) or name in self.program.assigned:
                return self.foreign_state(path)
            return unknown(Omission("value", path))
        struct = self.expression(owner)
        for member in self.declarations.structs.get(struct.type, ()):
            if member.name == name:
                return self.sized(Value(f"{struct.code}[{member.name!r}]", member.type), member)
        raise Unsupported

    def _length(self, array: Node) -> Value:
        if not (size := self.expression(array).size):
            raise Unsupported
        return Value(size, "int")


def _number(text: str) -> Value:
    if (value := integer(text)) is not None:
        return literal(value)
    if len(text) < 100 and (match := _FLOAT.fullmatch(text)):
        return literal(float(match[1]))
    raise Unsupported
