"""The variables, functions, constants and types that a flex file's own C declares.

A type is a string: `int`, `char`, `bool`, `float`, `void`, `text` or `stream` from C++, or the
name of a struct; with a `*` for each level of pointer or array.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from lark import Token

from lexgen.importers.c.parser import QUALIFIERS, Node, parse
from lexgen.importers.c.preprocessor import Preprocessor
from lexgen.importers.c.tokens import (
    Tokens,
    closer_of,
    integer,
    is_name,
    split_at_commas,
    split_statements,
)

_BASIC_TYPES = {
    "char": "char",
    "double": "float",
    "float": "float",
    "bool": "bool",
    "void": "void",
    "auto": "auto",
}


class Variable(NamedTuple):
    name: str
    type: str
    qualifiers: frozenset[str]
    dimensions: list[Node | None]  # Of an array. None stands for `[]`.
    initializer: Node | None


class Function(NamedTuple):
    type: str
    parameters: list[Variable] | None  # None if they cannot be read.
    body: Tokens


class Declarations:
    def __init__(self, blocks: Iterable[str], is_cpp: bool) -> None:
        self.preprocessor = Preprocessor()
        self.constants = self.preprocessor.constants
        self.enums: list[set[str]] = []
        self.variables: dict[str, Variable] = {}
        self.functions: dict[str, list[Function]] = {}  # C++ may overload a name.
        self.structs: dict[str, list[Variable]] = {}
        # In C, `string` is commonly a header's name for `char *`.
        self.types = {"std::string": "text", "string": "text" if is_cpp else "char*"}
        self.types |= dict.fromkeys(["ofstream", "std::ofstream"], "stream")
        for statement in self.statements("\n".join(blocks)):
            self.declare(statement)

    def statements(self, code: str) -> list[Tokens]:
        tokens = self.preprocessor.expand(self.preprocessor.read(code))
        return list(split_statements(_without_scopes(tokens)))

    def declare(self, statement: Tokens) -> list[Variable]:
        """Record a declaration outside functions, and give the variables that it makes."""
        if statement[-1] == "}" and "(" in statement and "{" in statement:
            self._function(statement)
            return []
        is_typedef = statement[0] == "typedef"
        found = self._variables(self._without_definition(statement[is_typedef:]))
        for variable in found:
            name, initializer = variable.name, variable.initializer
            value = integer(initializer) if isinstance(initializer, Token) else None
            if is_typedef:
                self.types[name] = variable.type
            elif value is not None and not {"const", "constexpr"}.isdisjoint(variable.qualifiers):
                self.constants[name] = value
            elif "extern" not in variable.qualifiers or name not in self.variables:
                self.variables[name] = variable
        return found

    def variables_of(self, declaration: Node) -> Iterator[Variable]:
        words = declaration.children[0].strip("`").split()
        for declarator in declaration.children[1:]:
            stars, name, dimensions, *initializer = declarator.children
            sizes = [next(iter(each.children), None) for each in dimensions.children]
            own_type = self.type_of(words + stars.children) + "*" * len(sizes)
            qualifiers = frozenset(QUALIFIERS.intersection(words))
            yield Variable(str(name), own_type, qualifiers, sizes, next(iter(initializer), None))

    def type_of(self, words: Tokens) -> str:
        """A type that the file does not define is taken for an enum."""
        known = (_BASIC_TYPES.get(word) or self.types.get(word) for word in words)
        return next(filter(None, known), "int") + "*" * words.count("*")

    def body_of(self, name: str) -> Tokens:
        return [token for function in self.functions[name] for token in function.body]

    def names_reached(self, tokens: Iterable[str]) -> set[str]:
        """The tokens of some code, and of all the functions that it may call."""
        found = set(tokens)
        pending = list(found & self.functions.keys())
        while pending:
            new = set(self.body_of(pending.pop())) - found
            found |= new
            pending += new & self.functions.keys()
        return found

    def _variables(self, statement: Tokens) -> list[Variable]:
        # Most of the rest are prototypes, and it would be slow to try each.
        if "(" in statement and "=" not in statement and "[" not in statement:
            return []
        nodes = parse(statement, self.types) or []
        return [each for n in nodes if n.data == "declare" for each in self.variables_of(n)]

    def _function(self, tokens: Tokens) -> None:
        opener = tokens.index("(")
        head, listed = tokens[:opener], tokens[opener + 1 : closer_of(tokens, opener)]
        if not head or not is_name(head[-1]):
            return
        parts = [] if listed == ["void"] else split_at_commas(listed)
        declared = [self._variables(part) for part in parts]
        is_readable = all(len(each) == 1 for each in declared) and "&" not in listed
        parameters = [each[0] for each in declared] if is_readable else None
        function = Function(self.type_of(head[:-1]), parameters, tokens[tokens.index("{") :])
        self.functions.setdefault(head[-1].rpartition("::")[2], []).append(function)

    def _without_definition(self, tokens: Tokens) -> Tokens:
        """Record the struct or enum that a declaration defines, and leave just its name."""
        opener = tokens.index("{") if "{" in tokens else 0
        head, closer = tokens[:opener], closer_of(tokens, opener)
        if "=" in head or not {"struct", "enum"}.intersection(head):
            return tokens
        inside = tokens[opener + 1 : closer]
        if "enum" in head:
            self._enum(inside)
            return ["int", *tokens[closer + 1 :]]
        if head[-1] == "struct":
            head.append(f"unnamed{len(self.structs)}")
        name = self.types[head[-1]] = f"struct {head[-1]}"
        self.structs[name] = [v for each in split_statements(inside) for v in self._variables(each)]
        return head + tokens[closer + 1 :]

    def _enum(self, tokens: Tokens) -> None:
        value: int | None = -1
        self.enums.append(set())
        for name, *rest in filter(None, split_at_commas(tokens)):
            if rest:
                value = integer("".join(rest[1:]))
            elif value is not None:
                value += 1
            self.enums[-1].add(name)
            if value is not None:
                self.constants[name] = value


def _without_scopes(tokens: Tokens) -> Tokens:
    """Drop the openers of `namespace x {` and `extern "C" {`. Their closers do no harm."""
    result: Tokens = []
    for token in tokens:
        if token == "{" and "namespace" in result[-2:]:
            del result[-1 if result[-1] == "namespace" else -2 :]
        elif result[-2:] == ["extern", '"C"']:
            result[-2:] = [token] * (token != "{")
        else:
            result.append(token)
    return result


def looks_like_cpp(text: str) -> bool:
    return bool(re.search(r"\bstd\b|<(string|iostream)>|\.c_str\b", text))
