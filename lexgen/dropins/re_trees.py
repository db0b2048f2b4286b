"""Compiled regexes of the form `(?P<A>...)|(?P<B>...)`, as one expression tree for each rule.

`re`'s own parser reads them, so no syntax is guessed at.
"""

from __future__ import annotations

import re
import sys
import warnings
from importlib import import_module
from typing import Any, NamedTuple

from lexgen.dropins.re_sets import caseless_in_a_union, chars_of, word_chars
from lexgen.limits import MAX_NESTING
from lexgen.regex import expr as tree
from lexgen.regex.charset import LINE_FEED
from lexgen.regex.expr import Expr
from lexgen.regex.extended import (
    INPUT_END,
    INPUT_START,
    LazyRepeat,
    LookAhead,
    LookBehind,
    WordBoundary,
    relaxed,
)

_parser: Any = import_module("re._parser" if sys.version_info >= (3, 11) else "sre_parse")
_FIRST_STAND_IN = 0x10F000  # Code points for private use.
# Syntax that both `regex` and `re` accept, with different meanings: POSIX classes, fuzzy matching,
# flags that are not scoped, and scoped ones other than `i`, `m` and `s`.
_READ_OTHERWISE = re.compile(r"\[:\^?\w+:\]|(?<!\\)\{[\d<=,+ ]*[deis]|\(\?[a-zA-Z]*[)auxL]")


class Parsed(NamedTuple):
    r"""A rule as `re` has parsed it, with the `\p{...}` that each stand-in character is for."""

    items: Any
    flags: int
    escapes: tuple[tuple[int, str], ...]


class CharItem(NamedTuple):
    """An item of the parse tree that matches one character."""

    operation: str
    operand: Any
    flags: int


class RuleTree(NamedTuple):
    """One rule of a regex. `obstacle` is explained in `building.py`.

    With an obstacle, `expr` is only an approximation: `relaxed(expr)` matches all that the rule
    does, and maybe more.
    """

    name: str
    expr: Expr
    obstacle: str = ""
    parsed: Parsed | None = None


class RuleTrees:
    """Translates regexes, and caches the results. Rules that are written alike share a tree."""

    def __init__(self) -> None:
        self._known: dict[object, tuple[RuleTree, list[CharItem]]] = {}
        self._by_regex: dict[Any, list[RuleTree]] = {}

    def of(self, regex: Any) -> list[RuleTree]:
        if regex not in self._by_regex:
            try:
                self._by_regex[regex] = self._read(regex)
            except (re.error, RecursionError, OverflowError):
                self._by_regex[regex] = [RuleTree("", tree.ANY_TEXT, "syntax")]
        return self._by_regex[regex]

    def _read(self, regex: Any) -> list[RuleTree]:
        engine, text, flags, escapes = re, regex.pattern, regex.flags, dict[int, str]()
        if not isinstance(regex, re.Pattern):
            engine = sys.modules["regex"]
            text, flags, escapes = _in_terms_of_re(regex, engine)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # They were given when the regex was compiled.
            parsed = _parser.parse(text, flags)
        names = {group: name for name, group in parsed.state.groupdict.items()}
        is_choice = len(parsed) == 1 and str(parsed[0][0]) == "BRANCH"
        rules = []
        for items in parsed[0][1][1] if is_choice else [parsed]:
            is_group = len(items) == 1 and str(items[0][0]) == "SUBPATTERN"
            name = names.get(items[0][1][0], "") if is_group else ""
            key = (name, _form(items), parsed.state.flags, engine, *escapes.items())
            if key not in self._known:
                translation = _Translation(engine, escapes)
                expr = translation.sequence(items, parsed.state.flags)
                written = Parsed(items, parsed.state.flags, tuple(escapes.items()))
                obstacle = translation.obstacle if name else "syntax"
                self._known[key] = RuleTree(name, expr, obstacle, written), translation.sets
            rules.append(self._known[key])
        if engine is not re and _depends_on_other_rules(rules, engine, escapes):
            raise re.error("only `regex` can tell what this matches")
        return [rule for rule, _ in rules]


def _depends_on_other_rules(
    rules: list[tuple[RuleTree, list[CharItem]]], engine: Any, escapes: dict[int, str]
) -> bool:
    r"""Whether what `regex` matches with one rule may depend on what stands beside it.

    `regex` merges characters into sets: those of a choice, and all that can start a match. If any
    member ignores case, the whole set does, and that changes what a Unicode property in it matches.
    So beside `(?i:z)`, `\P{Lu}` no longer matches `a`.
    """
    all_flags = [item.flags for _, items in rules for item in items]
    if not any(flags & re.IGNORECASE for flags in all_flags):
        return False
    if escapes and not all(flags & re.UNICODE for flags in all_flags):
        return True
    for rule, items in rules:
        for item in items:
            if (joined := caseless_in_a_union(*item, engine, escapes)) is None:
                continue
            alone = chars_of(*item, engine, escapes)
            if item.flags & re.IGNORECASE and joined != alone:
                return True
            if (alone - joined) & tree.edge_chars(relaxed(rule.expr)):
                return True
    return False


def scoped_flags(flags: int, added: int, removed: int) -> int:
    """The flags inside a group such as `(?a-i:...)`."""
    replaced: int = _parser.TYPE_FLAGS if added & _parser.TYPE_FLAGS else 0
    return (flags & ~replaced | added) & ~removed


def upper_bound(most: int) -> int | None:
    return None if most == _parser.MAXREPEAT else most


def _form(operand: Any) -> Any:
    """A part of a parse tree as nested tuples, without the numbers of its groups."""
    if not isinstance(operand, (tuple, list, _parser.SubPattern)):
        return operand
    parts = operand.data if isinstance(operand, _parser.SubPattern) else operand
    is_group = len(parts) == 2 and parts[0] is _parser.SUBPATTERN
    return tuple(map(_form, ("group", parts[1][1:]) if is_group else parts))


def _in_terms_of_re(regex: Any, engine: Any) -> tuple[str, int, dict[int, str]]:
    r"""The text and flags of a pattern of `regex`. A character stands in for each `\p{...}`."""
    stand_ins: dict[str, int] = {}

    def replace(escape: re.Match[str]) -> str:
        if not escape[1]:
            return escape[0]
        return chr(stand_ins.setdefault(escape[0], _FIRST_STAND_IN + len(stand_ins)))

    text, shared = regex.pattern, re.IGNORECASE | re.MULTILINE | re.DOTALL | re.UNICODE
    if isinstance(text, str) and not regex.flags & ~int(shared | engine.ASCII | engine.VERSION0):
        has_own = re.search(r"\\U0010[Ff][0-9A-Ea-e]|[\U0010f000-\U0010feff]", text)
        text = re.sub(r"\\(?:([pP])(?:\{[^}]*\}|\w)|.)", replace, text)
        in_range = re.search(r"-[\U0010f000-\U0010feff]|[\U0010f000-\U0010feff]-(?!\])", text)
        if not (_READ_OTHERWISE.search(text) or (stand_ins and (has_own or in_range))):
            flags = regex.flags & shared | (re.ASCII if regex.flags & engine.ASCII else 0)
            return text, flags, {point: escape for escape, point in stand_ins.items()}
    raise re.error("only `regex` can read this")


class _Translation:
    def __init__(self, engine: Any, escapes: dict[int, str]) -> None:
        self._engine = engine
        self._escapes = escapes
        self._depth = 0
        self.obstacle = ""
        self.sets: list[CharItem] = []

    def _unknown(self, obstacle: str, expr: Expr = tree.ANY_TEXT) -> Expr:
        self.obstacle = self.obstacle or obstacle
        return expr

    def sequence(self, items: Any, flags: int) -> Expr:
        if flags & re.LOCALE:
            return self._unknown("locale")
        if self._depth > MAX_NESTING // 2:
            return self._unknown("size")
        self._depth += 1
        parts = [self._item(str(operation), operand, flags) for operation, operand in items]
        self._depth -= 1
        return tree.concat(parts)

    def _item(self, operation: str, operand: Any, flags: int) -> Expr:
        if operation in ("LITERAL", "NOT_LITERAL", "ANY", "IN"):
            if operation != "ANY":
                self.sets.append(CharItem(operation, operand, flags))
            return tree.one_of(chars_of(operation, operand, flags, self._engine, self._escapes))
        if operation == "SUBPATTERN":
            _, added, removed, items = operand
            return self.sequence(items, scoped_flags(flags, added, removed))
        if operation == "BRANCH":
            return tree.union([self.sequence(items, flags) for items in operand[1]])
        if operation.endswith("_REPEAT"):
            return self._repeat(operation, operand, flags)
        if operation in ("ASSERT", "ASSERT_NOT"):
            look = LookAhead if operand[0] > 0 else LookBehind
            return look(self.sequence(operand[1], flags), operation == "ASSERT")
        if operation == "AT":
            return self._anchor(str(operand), flags)
        if operation == "FAILURE":
            return tree.EMPTY
        if operation == "ATOMIC_GROUP":
            return self._unknown("atomic", self.sequence(operand, flags))
        return self._unknown("reference" if operation.startswith("GROUPREF") else "syntax")

    def _repeat(self, operation: str, operand: Any, flags: int) -> Expr:
        low, most, items = operand
        item, high = self.sequence(items, flags), upper_bound(most)
        greedy = tree.repeat(item, low, high)
        if item.nullable and self._engine is not re and high != 1:
            return self._unknown("syntax", greedy)  # `regex` and `re` differ on empty iterations.
        if operation == "MAX_REPEAT":
            return greedy
        if operation == "MIN_REPEAT":
            return LazyRepeat(item, low, high) if isinstance(greedy, tree.Repeat) else greedy
        if isinstance(item, tree.Chars) and high is None:
            return tree.concat([greedy, LookAhead(item, wanted=False)])
        return self._unknown("atomic", greedy)

    def _anchor(self, name: str, flags: int) -> Expr:
        if name.endswith("BOUNDARY"):
            return WordBoundary(word_chars(flags, self._engine), name == "AT_BOUNDARY")
        if name == "AT_BEGINNING" and flags & re.MULTILINE:
            return LookBehind(tree.one_of(~LINE_FEED), wanted=False)
        if name == "AT_END" and flags & re.MULTILINE:
            return LookAhead(tree.one_of(~LINE_FEED), wanted=False)
        if name == "AT_END":
            return LookAhead(tree.concat([tree.repeat(tree.one_of(LINE_FEED), 0, 1), INPUT_END]))
        return INPUT_START if name.startswith("AT_BEGINNING") else INPUT_END
