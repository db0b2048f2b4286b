"""C statements as trees, by grammars/c.lark."""

from __future__ import annotations

import re
from collections.abc import Container, Iterator
from typing import TYPE_CHECKING, Any

import lark

from lexgen.importers.c.tokens import Tokens, closer_of, is_name
from lexgen.readers.parsing import parser

Node = Any  # A Tree or a Token of Lark's.

if TYPE_CHECKING:
    # Lark's own annotation makes each child a Tree, which defeats `match` on tokens.
    class Tree:
        __match_args__ = ("data", "children")
        data: str
        children: list[Node]

        def __init__(self, data: str, children: list[Node]) -> None: ...
else:
    Tree = lark.Tree
    Tree.__match_args__ = ("data", "children")  # Lark has it from 1.3 on.

QUALIFIERS = {"static", "extern", "const", "constexpr", "register", "volatile", "inline"}
_TAGS = {"struct", "enum", "union"}
_BUILT_IN = {
    "void", "char", "short", "int", "long", "signed", "unsigned", "float", "double", "bool", "auto",
}  # fmt: skip
_KEYWORDS = {"return", "else", "do", "case", "goto", "new", "delete", "sizeof", "throw", "BEGIN"}
_WITH_TEMPLATE = {"static_cast", "const_cast", "reinterpret_cast", "emplace", "build"}
_MAX_TOKENS = 5_000


def parse(statement: Tokens, types: Container[str]) -> list[Node] | None:
    """None if the grammar does not cover it. `types` has the names that the file defines."""
    if len(statement) > _MAX_TOKENS or "`" in statement:
        return None
    tokens = _with_types_marked(_without_cpp_forms(statement), types)
    try:
        return list(parser("c").parse(" ".join([*tokens, ";"])).children)
    except lark.UnexpectedInput:
        return None


def nodes_in(node: Node) -> Iterator[Node]:
    yield node
    for child in node.children if isinstance(node, Tree) else ():
        yield from nodes_in(child)


def names_in(node: Node) -> Tokens:
    return [str(each) for each in nodes_in(node) if isinstance(each, str) and is_name(each)]


def _without_cpp_forms(statement: Tokens) -> Tokens:
    """Rewrite the casts, `new` and the constructors of C++ in C's syntax."""
    tokens = list(statement)
    for index in reversed(range(len(tokens))):
        token, ahead = tokens[index], tokens[index + 1 : index + 12]
        if token in _WITH_TEMPLATE and ahead[:1] == ["<"] and ">" in ahead:
            inside = ahead[1 : ahead.index(">")]
            replacement = ["(", *inside, ")"] if token.endswith("_cast") else [token]
            tokens[index : index + len(inside) + 3] = replacement
        elif token in _BUILT_IN and ahead[:1] == ["("]:
            tokens[index : index + 1] = ["(", token, ")"]
        elif token == "new" and ahead[:2] == ["char", "["]:
            tokens[index : closer_of(tokens, index + 2) + 1] = ["malloc", "(", ")"]
        elif token == "new" and ahead and is_name(ahead[0]):
            del tokens[index]
        elif token in ("string", "std::string") and ahead[1:2] == ["("] and is_name(ahead[0]):
            tokens[index + 2 : index + 2] = ["=", token]
    return tokens


def _with_types_marked(tokens: Tokens, types: Container[str]) -> Tokens:
    result: Tokens = []
    index = 0
    while index < len(tokens):
        end = _end_of_type(tokens, index, types)
        if end > index:
            result.append(f"`{' '.join(tokens[index:end])}`")
        elif tokens[index] != "const":
            result.append(tokens[index])
        index = max(end, index + 1)
    return result


def _end_of_type(tokens: Tokens, start: int, types: Container[str]) -> int:
    """The index after the type that starts at `start`, or `start` if none does."""
    before = tokens[start - 1] if start else ";"
    if before not in (";", "{", "}", "(", ":"):
        return start
    end = start
    while end < len(tokens) and (tokens[end] in QUALIFIERS or tokens[end] in _BUILT_IN):
        end += 1
    if end == len(tokens) or tokens[end] in _KEYWORDS or not is_name(tokens[end]):
        return end
    if _BUILT_IN.intersection(tokens[start:end]):
        return end
    if tokens[end] in _TAGS:
        return end + 2
    # What follows tells a type from a variable, with `x` for any name.
    shape = "".join("x" if is_name(token) else token for token in tokens[end + 1 : end + 6])
    is_known = tokens[end] in types or tokens[end].endswith("_t")
    if before == "(" and tokens[start - 2] in ("BEGIN", "yy_push_state"):
        return start  # `string` is a common name for a start condition.
    if before == "(":
        is_type = re.match(r"x|\*+\)|\)[x\"']" + r"|\)|\*+x=" * is_known, shape)
        is_condition = tokens[start - 2] in ("if", "while", "switch") or shape[:2] == ")x"
        is_type = is_type if is_known or not is_condition else None
    else:
        is_type = re.match(r"x|[*&]+x(?:[=;,[]|$)", shape)
    return end + 1 if is_type or end > start else start
