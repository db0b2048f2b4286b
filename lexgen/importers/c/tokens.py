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
_INTEGER = re.compile(r"(?i)(0x[0-9a-f]{1,16}|0b[01]{1,64}|0[0-7]{0,22}|[1-9][0-9]{0,19})[ul]*")
_OPENERS, _CLOSERS = ("(", "[", "{"), (")", "]", "}")
_SUMS = {"<", "<=", ">", ">=", "+", "-", "/", "%", "++", "--", "+=", "-=", "|", "&"}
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


def integer(token: str) -> int | None:
    """The value of an integer literal, which may have a minus sign."""
    if not (match := _INTEGER.fullmatch(token.removeprefix("-"))):
        return None
    value = int(match[1], 8 if re.match(r"0\d", match[1]) else 0)
    return -value if token[0] == "-" else value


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
    """The outermost statements or declarations. A block that ends the code is opened up."""
    current: Tokens = []
    depth = open_do_loops = 0
    is_block = False
    last_blocks = _last_blocks(tokens)
    for index, (token, following) in enumerate(pairwise([*tokens, ""])):
        if depth == 0 and not current and (token in ("}", ";") or index in last_blocks):
            continue
        if depth == 0 and token == "}":
            yield current
            current = []
            continue
        if depth == 0 and token == "{":
            # Braces in a declaration or an initializer do not end the statement.
            is_block = not current or current[-1] in (")", "else", "do", "const", ":")
        current.append(token)
        depth = max(0, depth + (token in _OPENERS) - (token in _CLOSERS))
        open_do_loops += depth == 0 and token == "do"
        if depth == 0 and (token == ";" or (token == "}" and is_block)):
            if following == "while" and open_do_loops:
                open_do_loops -= 1
            elif following != "else":
                yield current
                current = []
    if current:
        yield current


def _last_blocks(tokens: Tokens) -> set[int]:
    """The indexes of the opening braces whose blocks have no more code after them."""
    open_braces: list[int] = []
    found: set[int] = set()
    for index, token in enumerate(tokens):
        if token == "}":
            found.update(open_braces[-1:])
            del open_braces[-1:]
        elif token != ";":
            found.clear()
            open_braces += [index] * (token == "{")
    return found


def computed_names(tokens: Tokens) -> set[str]:
    """The names that are used as numbers or as truth values."""
    found = set()
    padded = ["", "", *tokens, "", ""]
    for index, name in enumerate(tokens):
        earlier, before, _, after, later = padded[index : index + 5]
        is_test = earlier in ("if", "while") and (before, after) == ("(", ")")
        is_compared = after in ("==", "!=") and integer(later) is not None
        is_joined = {before, after} <= {"(", ")", "&&", "||", "?"} and before + after != "()"
        if is_test or is_compared or is_joined or before in ("!", "[") or {before, after} & _SUMS:
            found.add(name)
    return found


def assigned_names(tokens: Tokens) -> set[str]:
    """The names that stand directly beside an assignment, `++` or `--`."""
    found = set()
    for first, second in pairwise(tokens):
        if _ASSIGNS.fullmatch(second):
            found.add(first)
        if first in ("++", "--"):
            found.add(second)
    return set(filter(is_name, found))


def excerpt(tokens: Tokens) -> str:
    """The start of a statement, for a message."""
    text = "".join(tokens[:1])
    for before, token in pairwise(tokens[:40]):
        text += " " * (before[-1].isalnum() and token[0].isalnum()) + token
    text = text.removesuffix(";")
    return text[:40] + "..." * (len(text) > 40)
