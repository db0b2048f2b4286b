"""C as tokens: where an action ends, and where its statements do."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import pairwise

_LITERAL = r""""(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'"""
_COMMENT = r"/\*.*?(?:\*/|\Z)|//[^\n]*"
_STRUCTURE = re.compile(rf"{_LITERAL}|{_COMMENT}|\\\n|[{{}}\n]", re.DOTALL)
_CODE_END = re.compile(rf"{_LITERAL}|{_COMMENT}|%\}}", re.DOTALL)
_LITERAL_OR_COMMENT = re.compile(rf"({_LITERAL})|{_COMMENT}", re.DOTALL)
_TOKEN = re.compile(
    rf"{_LITERAL}|\.?[0-9](?:[eEpP][-+]|[\w.])*|\w+(?:::\w+)*"
    r"|\+\+|--|->|##|&&|\|\||\.\.\.|<<=?|>>=?|[-+*/%^|&<>=!]=|\S"
)
_NAME = re.compile(r"[A-Za-z_]\w*(?:::\w+)*", re.ASCII)
_OPENERS, _CLOSERS = ("(", "[", "{"), (")", "]", "}")
_ASSIGNS = re.compile(r"\+\+|--|(?:[-+*/%^|&]|<<|>>)?=")

Tokens = list[str]


def end_of_action(text: str, start: int) -> int | None:
    """The first line end outside braces, strings and comments. None if a brace stays open."""
    depth = 0
    for match in _STRUCTURE.finditer(text, start):
        depth += (match[0] == "{") - (match[0] == "}")
        if match[0] == "\n" and depth <= 0:
            return match.start()
    return len(text) if depth <= 0 else None


def end_of_code(text: str, start: int) -> int | None:
    """The first `%}` that starts a line, or is outside strings and comments."""
    for match in _CODE_END.finditer(text, start):
        if closer := re.search(r"\A%\}|(?<=\n)%\}|\A//.*(%\})\s*\Z", match[0]):
            return match.start() + closer.start(closer.lastindex or 0)
    return None


def logical_lines(code: str) -> list[str]:
    """The lines that the preprocessor sees: continued ones joined, and comments blanked."""
    joined = re.sub(r"\\[ \t]*\n", "", code)
    return _LITERAL_OR_COMMENT.sub(lambda match: match[1] or " ", joined).split("\n")


def tokenize(line: str) -> Tokens:
    return _TOKEN.findall(line)


def is_name(token: str) -> bool:
    return bool(_NAME.fullmatch(token))


def closer_of(tokens: Tokens, opener: int) -> int:
    """The index of the bracket that closes the one at `opener`, or else the length."""
    depth = 0
    for index in range(opener, len(tokens)):
        depth += (tokens[index] in _OPENERS) - (tokens[index] in _CLOSERS)
        if depth == 0:
            return index
    return len(tokens)


def split_at_commas(tokens: Tokens) -> list[Tokens]:
    parts: list[Tokens] = [[]]
    depth = 0
    for token in tokens:
        depth += (token in _OPENERS) - (token in _CLOSERS)
        if token == "," and depth == 0:
            parts.append([])
        else:
            parts[-1].append(token)
    return parts if tokens else []


def split_statements(tokens: Tokens) -> Iterator[Tokens]:
    """The outermost statements or declarations. A stray `}` is dropped."""
    current: Tokens = []
    depth = open_do_loops = 0
    is_block = False
    for token, following in pairwise([*tokens, ""]):
        if depth == 0 and not current and token in ("}", ";"):
            continue
        if depth == 0 and token == "{":
            # Braces in a declaration or an initializer do not end the statement.
            is_block = not current or current[-1] in (")", "else", "do", "try", "const", ":")
        current.append(token)
        depth = max(0, depth + (token in _OPENERS) - (token in _CLOSERS))
        open_do_loops += depth == 0 and token == "do"
        if depth == 0 and (token == ";" or (token == "}" and is_block)):
            if following == "while" and open_do_loops:
                open_do_loops -= 1
            elif following not in ("else", "catch"):
                yield current
                current = []
    if current:
        yield current


def block_statements(tokens: Tokens) -> list[Tokens]:
    """The statements of an action or a function, without the braces around them all."""
    statements = list(split_statements(tokens))
    if len(statements) == 1 and statements[0][0] == "{":
        return list(split_statements(statements[0][1:-1]))
    return statements


def written_names(tokens: Tokens) -> set[str]:
    """The names that are assigned or incremented, whole or in an element or a member."""
    found = set()
    for index, name in enumerate(tokens):
        before, end = tokens[index - 1] if index else "", index + 1
        if not is_name(name) or before in (".", "->"):
            continue
        while end < len(tokens) and tokens[end] in ("[", ".", "->"):
            end = closer_of(tokens, end) + 1 if tokens[end] == "[" else end + 2
        if before in ("++", "--") or _ASSIGNS.fullmatch("".join(tokens[end : end + 1])):
            found.add(name)
    return found


def excerpt(tokens: Tokens) -> str:
    """The start of some C, for a message."""
    words = ["", *(token.strip("`").partition("@")[0] or token for token in tokens[:40])]
    text = ""
    for before, word in pairwise(words):
        text += f" {word}" if before[-1:].isalnum() and word[0].isalnum() else word
    text = text.removesuffix(";") + ")" * (words.count("(") - words.count(")"))
    return text[:40] + "..." if len(text) > 40 else text
