"""C's preprocessor, for the macros that the flex file defines.

Headers are not read, so a condition on a name that the file does not define is *doubtful*. The
name counts as undefined. To learn whether that matters, the file can be read again with doubtful
conditions *turned*, which means negated.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from lexgen.importers.c.tokenizer import Tokens, closer_of, logical_lines, split_at_commas, tokenize

_DEFINITION = re.compile(r"(\w+)(?:\(([^)]*)\))?(.*)")
_DEFINED = re.compile(r"\bdefined\b\s*(\(\s*)?(\w+)(?(1)\s*\))")
_NUMBER = re.compile(r"(\(?)(-?(?:0[xX][0-9a-fA-F]+|[0-9]+)[uUlL]*)(\)?)")
# Files redefine these to connect the scanner to their parser. They keep their meaning in flex.
_NOT_EXPANDED = {"yylval", "yylloc", "yylex"}
UNREADABLE = "__unreadable__"  # A name that stands for what cannot be expanded.
_MAX_DEPTH = 30
_MAX_EXPANSION = 20_000  # Tokens, for one piece of code.
_MAX_TOTAL_EXPANSION = 500_000
_PREDEFINED = {
    "FLEX_SCANNER": "", "YY_FLEX_MAJOR_VERSION": "2", "YY_NULL": "0", "YYEOF": "0", "EOF": "(-1)",
    "EXIT_SUCCESS": "0", "EXIT_FAILURE": "1", "CHAR_MAX": "127", "CHAR_MIN": "(-128)",
    "UCHAR_MAX": "255", "SHRT_MAX": "32767", "INT_MAX": "2147483647", "INT_MIN": "(-INT_MAX - 1)",
    "UINT_MAX": "4294967295U", "LONG_MAX": "9223372036854775807L", "LONG_MIN": "(-LONG_MAX - 1)",
    "assert(test)": "((test) ? (void) 0 : abort())", "yyterminate()": "return YY_NULL",
}  # fmt: skip


class Macro(NamedTuple):
    parameters: Tokens | None
    body: Tokens


@dataclass
class _Group:
    """The lines from an `#if` to its `#endif`."""

    is_active: bool = False
    is_settled: bool = False  # No later branch can be taken.
    doubts: int = 0  # How many of its conditions were doubtful.


class Preprocessor:
    def __init__(self, holds: Callable[[Tokens], bool | None], turned: int = 0) -> None:
        """`holds` evaluates a condition. If bit n of `turned` is set, each doubtful condition is
        negated that comes after n others in the `#if` groups around it."""
        self.macros: dict[str, Macro] = {}
        self.doubtful: list[str] = []  # For each doubtful condition, its first unknown name.
        self.most_doubts = 0  # The most doubtful conditions that any one line depends on.
        self._holds, self._turned = holds, turned
        self._known: set[str] = set()  # The names that were defined or undefined.
        self.groups: list[_Group] = []  # The `#if` groups that are open.
        self._expanded = self._limit = 0
        self.read("\n".join(f"#define {name} {body}" for name, body in _PREDEFINED.items()), False)

    def read(self, code: str, names_numbers: bool = True) -> Tokens:
        """Obey the directives, and expand the rest.

        A macro for an integer may be a token's type, so it expands to a token such as `IF@258`.
        """
        self._limit = min(self._expanded + _MAX_EXPANSION, _MAX_TOTAL_EXPANSION)
        done: Tokens = []
        waiting: Tokens = []
        for line in logical_lines(code):
            is_active = all(group.is_active for group in self.groups)
            if not (directive := re.match(r"\s*#\s*(\w*)\s*(.*)", line)):
                waiting += tokenize(line) if is_active else []
                continue
            word, rest = directive.groups()
            if re.match(r"if|el|endif", word):
                self._branch(word, rest, is_active)
            elif word in ("define", "undef") and is_active and (parts := _DEFINITION.match(rest)):
                done, waiting = done + self._expand(waiting, ()), []
                self.macros.pop(parts[1], None)
                self._known.add(parts[1])
                if word == "define":
                    self._define(parts[1], parts[2], tokenize(parts[3]), names_numbers)
            elif word == "include" and is_active and not re.match(r"<|.*\.h\w*\"", rest):
                waiting += [UNREADABLE, ";"]
        return done + self._expand(waiting, ())

    def _define(self, name: str, listed: str | None, body: Tokens, names_numbers: bool) -> None:
        parameters = [*map("".join, split_at_commas(tokenize(listed or "")))]
        if listed is None and names_numbers and (number := _NUMBER.fullmatch("".join(body))):
            body = [*filter(None, [number[1], f"{name}@{number[2]}", number[3]])]
        self.macros[name] = Macro(None if listed is None else parameters, body)

    def _branch(self, word: str, condition: str, is_active: bool) -> None:
        if word.startswith("if"):
            self.groups.append(_Group(is_settled=not is_active))
        if word == "endif" or not self.groups:
            del self.groups[-1:]
            return
        if word.endswith("def"):
            condition = f"{'!' if word.endswith('ndef') else ''}defined {condition}"
        group = self.groups[-1]
        group.is_active = not group.is_settled and (word == "else" or self._test(condition))
        group.is_settled |= group.is_active

    def _test(self, condition: str) -> bool:
        plain = _DEFINED.sub(lambda match: str(int(match[2] in self.macros)), condition)
        tokens = [_as_written(token) for token in self._expand(tokenize(plain), ())]
        names = [name for _, name in _DEFINED.findall(condition)] + tokens
        unknown = [name for name in names if name.isidentifier() and name not in self._known]
        # In a condition, every integer is as wide as a `long`.
        numbers = ["0L" if t.isidentifier() else f"{t}L" if t[0].isdigit() else t for t in tokens]
        holds = self._holds(numbers)
        if holds is not None and not unknown:
            return holds
        doubts = sum(group.doubts for group in self.groups)
        self.groups[-1].doubts += 1
        self.most_doubts = max(self.most_doubts, doubts + 1)
        self.doubtful.append(unknown[0] if unknown else condition.strip())
        return bool(holds) != bool(self._turned >> doubts & 1)

    def _expand(self, tokens: Tokens, active: tuple[str, ...]) -> Tokens:
        """`active` has the macros whose expansions these tokens are part of."""
        result: Tokens = []
        index = 0
        while index < len(tokens):
            name = tokens[index]
            index += 1
            macro = None if name in _NOT_EXPANDED else self.macros.get(name)
            is_called = tokens[index : index + 1] == ["("]
            if not macro or (macro.parameters is not None and not is_called):
                result.append(name)
            elif name in active or self._expanded > self._limit or len(active) > _MAX_DEPTH:
                result.append(UNREADABLE)
            elif macro.parameters is None:
                self._expanded += len(macro.body) + 1
                result += self._expand(macro.body, (*active, name))
                if is_called and result and result[-1] in self.macros.keys() - {name}:
                    tokens, index = [result.pop(), *tokens[index:]], 0  # It names another macro.
            else:
                end = closer_of(tokens, index)
                body = self._substitute(macro, split_at_commas(tokens[index + 1 : end]), active)
                self._expanded += len(body) + 1
                result += self._expand(body, (*active, name))
                index = end + 1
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
            text = [_as_written(each) for each in given.get(token, [token])]
            if token in ("#", "##"):
                continue
            if before == "#":  # The blanks between several tokens are not known any more.
                quoted = '"' + re.sub(r'["\\]', r"\\\g<0>", "".join(text)) + '"'
                result.append(quoted if len(text) < 2 else UNREADABLE)
            elif before == "##" and result[-1:] == [","]:
                result[-1:] = [",", *text] if text else []
            elif before == "##":
                result[-1:] = ["".join(result[-1:] + text[:1]), *text[1:]]
            elif token not in given or after == ["##"]:
                result += text or [""]
            else:
                self._expanded += len(text) + 1
                is_over = self._expanded > self._limit
                result += [UNREADABLE] if is_over else self._expand(given[token], (*active, ""))
        return list(filter(None, result))


def _as_written(token: str) -> str:
    return token.partition("@")[2] or token if token[0] not in "\"'" else token
