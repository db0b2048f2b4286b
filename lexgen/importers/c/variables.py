"""C's names, translated: constants, locals, flex's own variables, and the scanner's state."""

from __future__ import annotations

from abc import ABC, abstractmethod

from lark import Token, Tree

from lexgen.importers.c import names
from lexgen.importers.c.declarations import Variable
from lexgen.importers.c.emitter import Emitter
from lexgen.importers.c.markers import Omission
from lexgen.importers.c.parser import Node
from lexgen.importers.c.program import Program, RuleFacts
from lexgen.importers.c.values import (
    NULL,
    POINTER,
    Unsupported,
    Value,
    as_number,
    converted,
    literal,
    unknown,
)

_CONSTANTS = {
    **dict.fromkeys(["true", "TRUE"], literal(True)),
    **dict.fromkeys(["false", "FALSE"], literal(False)),
    **dict.fromkeys(["NULL", "nullptr"], NULL),
    **dict.fromkeys(["string::npos", "std::string::npos"], literal(-1)),
    "YY_NULL": literal(0),
    "EOF": literal(-1),
    "EXIT_SUCCESS": literal(0),
    "EXIT_FAILURE": literal(1),
    "INT_MAX": literal(2**31 - 1),
    "INT_MIN": literal(-(2**31)),
    "UCHAR_MAX": literal(255),
}
_ZEROS = {"int": "0", "char": "0", "bool": "False", "float": "0.0", "text": "''", POINTER: "None"}
_LONGEST_ARRAY = 100_000


class NeedsVariable(Exception):
    """The code uses `yytext` or `yylval` as memory, so it must be translated again that way."""


class VariableTranslator(Emitter, ABC):
    def __init__(self, program: Program, rule: RuleFacts, in_memory: frozenset[str]) -> None:
        """`in_memory` says which of `yytext` and `yylval` are kept in variables."""
        super().__init__()
        self.program = program
        self.declarations = program.declarations
        self.rule = rule
        self.in_memory = in_memory
        self.value_types: dict[str, str] = {}  # Of the members of `yylval`.

    @abstractmethod
    def expression(self, node: Node) -> Value: ...

    def name(self, name: str) -> Value:
        program, constants = self.program, self.declarations.constants
        if value := self.local(name) or self._flex_variable(name):
            return value
        if name in constants:
            program.symbols[name] = None
            return literal(constants[name])._replace(name=name)
        if name in _CONSTANTS:
            return _CONSTANTS[name]._replace(name=name * (name.lower() in ("true", "false")))
        variable = self.declarations.variables.get(name)
        if variable and "extern" not in variable.qualifiers:
            return self.state(name, variable)
        if name in program.assigned or (variable and variable.type == POINTER):
            return self.foreign_state(name, variable)
        if not variable and (not name.islower() or "::" in name or name in program.returned):
            return self.symbol(name)
        return unknown(Omission("value", name))

    def symbol(self, name: str) -> Value:
        name = name.rpartition("::")[2]
        self.program.symbols[name] = None
        return Value(repr(name), "symbol", name=name)

    def _flex_variable(self, name: str) -> Value | None:
        text = self.program.text
        if name in self.program.modes:
            return Value(repr(self.program.modes[name]), "symbol", name=name)
        if name == "yytext" and name in self.in_memory:
            return Value(name, POINTER)
        return {
            "yytext": Value(text, "text"),
            "yyleng": Value("len(token.text)", "int"),
            "yylineno": Value("token.end_line", "int"),
            "yyscanner": literal(0),
            "YY_START": Value("scanner.mode", "int"),
            "YYSTATE": Value("scanner.mode", "int"),
        }.get(name)

    def state(self, key: str, variable: Variable) -> Value:
        """A variable that outlives the action."""
        initial_values = self.program.initial_values
        if key not in initial_values:
            initial_values[key] = "None"  # In case the initializer mentions the variable.
            outer, self.scopes = self.scopes, [{}]
            try:
                with self.captured() as lines:
                    code = self.initial_value(variable).code
            finally:
                self.scopes = outer
                del initial_values[key]
            if lines or any(word in code for word in ("UNKNOWN(", "token.", "scanner")):
                return unknown(Omission("value", variable.name))
            initial_values[key] = code
        return self.sized(Value(f"state[{key!r}]", variable.type), variable)

    def foreign_state(self, key: str, variable: Variable | None = None) -> Value:
        """State that another file defines. Lines are taken to start at 1, and the rest at 0."""
        own_type = variable.type if variable else "int"
        if own_type not in _ZEROS:
            return unknown(Omission("value", key))
        zero = "CharPointer()" if own_type == POINTER else _ZEROS[own_type]
        is_line = own_type == "int" and names.is_line(key)
        self.program.initial_values.setdefault(key, "1" if is_line else zero)
        return Value(f"state[{key!r}]", own_type)

    def yylval(self, path: str) -> Value:
        if "yylval" not in self.in_memory:
            raise NeedsVariable("yylval")
        if self.rule.carries_yylval:
            self.program.initial_values.setdefault("yylval", "CharPointer()")
        code = "state['yylval']" if self.rule.carries_yylval else "yylval"
        return Value(code, self.value_types.get(path, POINTER))

    def convert(self, value: Value, wanted: str, variable: str = "") -> Value:
        is_only_name = value.type == "symbol" and value.name not in self.program.modes
        if is_only_name and variable in self.program.computed:
            return unknown(Omission("value", value.name))
        if wanted == POINTER and value.code == self.program.text:
            raise NeedsVariable("yytext")  # The pointer may be used to change it.
        return converted(value, wanted)

    def sized(self, value: Value, variable: Variable) -> Value:
        if not variable.dimensions:
            return value
        if variable.dimensions[0] is not None:
            return value._replace(size=as_number(self.expression(variable.dimensions[0])))
        return value if value.type == POINTER else value._replace(size=f"len({value.code})")

    def initial_value(self, variable: Variable) -> Value:
        own_type, given = variable.type, variable.initializer
        items = given.children if isinstance(given, Tree) and given.data == "list" else None
        if given is not None and items is None:
            return self.convert(self.expression(given), own_type, variable.name)
        items = items or []
        if own_type == POINTER and variable.dimensions:
            codes = ", ".join(as_number(self.expression(item)) for item in items)
            return Value(f"CharPointer({f'[{codes}]' if items else ''})", own_type)
        if variable.dimensions:
            return Value(self._array(variable, items), own_type)
        if (members := self.declarations.structs.get(own_type)) is not None:
            padded = zip(members, [*items, *[None] * len(members)], strict=False)
            values = {m.name: self.initial_value(m._replace(initializer=i)) for m, i in padded}
            return Value(
                f"{{{', '.join(f'{k!r}: {v.code}' for k, v in values.items())}}}", own_type
            )
        if own_type in _ZEROS and not items:
            return Value(_ZEROS[own_type], own_type)
        return unknown(Omission("value", variable.name))

    def _array(self, variable: Variable, items: list[Node]) -> str:
        size, *inner = variable.dimensions
        element = variable._replace(type=variable.type[:-1], dimensions=inner, initializer=None)
        codes = [self.initial_value(element._replace(initializer=item)).code for item in items]
        length = len(items) if size is None else self.expression(size).constant
        if not isinstance(length, int) or length > _LONGEST_ARRAY:
            raise Unsupported
        if length <= len(items):
            return f"[{', '.join(codes)}]"
        rest = f"[{self.initial_value(element).code} for _ in range({length - len(items)})]"
        return f"([{', '.join(codes)}] + {rest})" if items else rest

    def path(self, node: Node) -> str:
        """`a.b.c` for a name outside the locals, or members of one. Empty for anything else."""
        match node:
            case Token("NAME", name):
                return "" if self.local(name) else str(name)
            case Tree("member", [owner, member]) if path := self.path(owner):
                return f"{path}.{member}"
            case Tree("prefix", ["*", Token() as pointer]) if names.is_yylval(pointer):
                return self.path(pointer)
        return ""

    def yylval_path(self, node: Node) -> str:
        path = self.path(node)
        return path if names.is_yylval(path.partition(".")[0]) else ""
