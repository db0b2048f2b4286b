"""C statements as trees, by grammars/c.lark."""

from __future__ import annotations

import re
from collections.abc import Container
from functools import cache, lru_cache
from typing import TYPE_CHECKING, Any

import lark

from lexgen.importers.c.tokenizer import Tokens, closer_of, excerpt, is_name
from lexgen.resources import load_grammar

Node = Any  # A Tree or a Token of Lark's.

if TYPE_CHECKING:
    # Lark's own annotation makes each child a Tree, which defeats `match` on tokens.
    class Tree:
        __match_args__ = ("data", "children")
        data: str
        children: list[Node]
        meta: Any
        scan_values: Any

        def __init__(self, data: str, children: list[Node]) -> None: ...
else:
    Tree = lark.Tree
    Tree.__match_args__ = ("data", "children")  # Lark has it from 1.3 on.

_QUALIFIER = re.compile("static|extern|typedef|const|constexpr|register|volatile|inline")
_BUILT_IN = {
    "void", "char", "short", "int", "long", "signed", "unsigned", "float", "double", "bool", "auto",
}  # fmt: skip
_KEYWORDS = {"return", "else", "do", "case", "goto", "new", "delete", "sizeof", "throw"}
_CASTS = ("static_cast", "const_cast", "reinterpret_cast")
_MAX_TOKENS = 5_000


def parse(statement: Tokens, types: Container[str] = ()) -> list[Node] | None:
    """The statement's trees, or None if the grammar does not cover it. `types` are typedefs."""
    if len(statement) > _MAX_TOKENS or "`" in statement:
        return None
    return _parse(tuple(_with_types_marked(_in_plain_c(statement), types)))


@cache
def _parser() -> lark.Lark:
    return load_grammar("c", maybe_placeholders=False, propagate_positions=True)


@lru_cache(maxsize=2000)
def _parse(tokens: tuple[str, ...]) -> list[Node] | None:
    try:
        tree: Node = _parser().parse(text := "\n".join([*tokens, ";"]))
    except lark.UnexpectedInput:
        return None
    for node in tree.iter_subtrees():
        node.meta.text = text
    return list(tree.children)


def text_of(node: Node) -> str:
    """The start of a node's C, for a message."""
    if not isinstance(node, Tree):
        return excerpt([str(node)])
    return excerpt(node.meta.text[node.meta.start_pos : node.meta.end_pos].split("\n", 40))


def _in_plain_c(statement: Tokens) -> Tokens:
    """Rewrite `BEGIN X`, and some forms of C++, as C's casts and calls."""
    tokens = list(statement)
    for index in reversed(range(len(tokens))):
        token, ahead = tokens[index], tokens[index + 1 : index + 12]
        if token in (*_CASTS, "emplace", "build") and ahead[:1] == ["<"] and ">" in ahead:
            kind = ahead[1 : ahead.index(">")]
            opener = index + len(kind) + 3
            closer = closer_of(tokens, opener) + 1
            is_cast = token in _CASTS or kind[-1:] not in (["string"], ["std::string"])
            made = [*(["(", *kind, ")"] if is_cast else kind), *tokens[opener:closer]]
            tokens[index + (token not in _CASTS) : closer] = ["(", *made, ")"]
        elif token in _BUILT_IN and ahead[:1] == ["("]:
            tokens[index : index + 1] = ["(", token, ")"]
        elif token == "new" and ahead[:2] == ["char", "["]:
            tokens[index : closer_of(tokens, index + 2) + 1] = ["malloc", "(", ")"]
        elif token == "new" and ahead and is_name(ahead[0]):
            del tokens[index]
        elif token in ("string", "std::string") and ahead[1:2] == ["("] and is_name(ahead[0]):
            tokens[index + 2 : index + 2] = ["=", token]
        elif token == "BEGIN" and ahead and ahead[0][0].isalnum():
            tokens[index + 1 : index + 2] = ["(", ahead[0], ")"]
        elif token == "try":
            del tokens[index]
        elif token == "catch":
            del tokens[index : closer_of(tokens, closer_of(tokens, index + 1) + 1) + 1]
    return tokens


def _with_types_marked(tokens: Tokens, types: Container[str]) -> Tokens:
    result: Tokens = []
    index = 0
    while index < len(tokens):
        end = _end_of_type(tokens, index, types)
        if "enum" in tokens[index:end] and tokens[end : end + 1] == ["{"]:
            result.append("enum")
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
    while end < len(tokens) and (_QUALIFIER.fullmatch(tokens[end]) or tokens[end] in _BUILT_IN):
        end += 1
    if end == len(tokens) or tokens[end] in _KEYWORDS or not is_name(tokens[end]):
        return end
    if _BUILT_IN.intersection(tokens[start:end]):
        return end
    if tokens[end] in ("struct", "enum", "union"):
        return end + (1 if tokens[end + 1 : end + 2] == ["{"] else 2)
    # What follows tells a type from a variable, with `x` for any name.
    shape = "".join("x" if is_name(token) else token for token in tokens[end + 1 : end + 6])
    is_known = tokens[end] in types or tokens[end].endswith("_t")
    if before != "(":
        is_type = re.match(r"x" if before == ":" else r"x|[*&]+x(?:[=;,[]|$)", shape)
    elif tokens[start - 2] in ("BEGIN", "yy_push_state"):
        return start  # `string` is a common name for a start condition.
    elif is_known:
        is_type = re.match(r"x|\**\)|\*+x=", shape)
    else:
        is_cast = tokens[start - 2] not in ("if", "while", "switch")
        is_type = re.match(r"x|\*+\)|\)[x\"']" if is_cast else r"x", shape)
    return end + 1 if is_type or end > start else start
