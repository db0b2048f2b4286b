"""The located syntax tree: a spec as it was written."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

from lexgen.diagnostics import Span
from lexgen.readers.python_code import Python
from lexgen.regex.charset import CharSet

INITIAL = "INITIAL"  # The mode of the rules that stand outside any `%mode` block.
RULE_LISTS = ("%keywords", "%literals")  # The directives that make a rule of each word.


@dataclass(eq=False)
class Pattern:
    """A pattern, or a part of one."""

    span: Span


@dataclass(eq=False)
class Text(Pattern):
    """Characters that match themselves. Their escapes have been read."""

    text: str


@dataclass(eq=False)
class Class(Pattern):
    """A class in brackets, or an escape that stands for one."""

    listed: CharSet
    shorthands: str = ""  # The letters of \d, \w and the like, whose meaning depends on flags.
    negated: bool = False
    has_property: bool = False


class Dot(Pattern):
    pass


class Reference(Pattern):
    @property
    def name(self) -> str:
        return self.span.text.strip("{}")


class Anchor(Pattern):
    r"""`^`, `$`, `\b`, `\B`, `\A`, `\Z` or `\z`."""


class EndOfInput(Pattern):
    pass


class Default(Pattern):
    pass


class Other(Pattern):
    pass


@dataclass(eq=False)
class Compound(Pattern):
    """An operator with any number of operands."""

    items: list[Pattern]


class Sequence(Compound):
    pass


class Juxtaposition(Compound):
    """A sequence outside a regex."""


class Choice(Compound):
    pass


class Intersection(Compound):
    pass


@dataclass(eq=False)
class Wrapper(Pattern):
    """An operator with one operand."""

    item: Pattern


class Complement(Wrapper):
    pass


class Regex(Wrapper):
    """All that stands between two slashes. A lazy repeat looks for its delimiter here first."""


@dataclass(eq=False)
class Repeat(Wrapper):
    """`*`, `+`, `?` or a count in braces. `high` is None if there is no bound."""

    low: int
    high: int | None
    sign: Span
    lazy: bool = False


@dataclass(eq=False)
class Flagged(Wrapper):
    """A pattern within which the flags of these letters are turned on and off."""

    on: str
    off: str = ""


@dataclass(eq=False)
class LookAround(Wrapper):
    """`(?=...)`, `(?!...)`, `(?<=...)` or `(?<!...)`."""

    negated: bool
    behind: bool


@dataclass(eq=False)
class Group(Wrapper):
    """`(?P<name>...)`."""

    name: str


def parts(node: Pattern) -> list[Pattern]:
    if isinstance(node, Compound):
        return node.items
    return [node.item] if isinstance(node, Wrapper) else []


def unwrapped(node: Pattern) -> Pattern:
    """Without the slashes and flags around it."""
    while isinstance(node, Regex | Flagged):
        node = node.item
    return node


class Word(NamedTuple):
    """A name, or a string with its escapes read, or a number, or a piece of Python."""

    kind: str
    text: str
    span: Span


class Call(NamedTuple):
    """An action, or an argument of a directive."""

    word: Word
    arguments: list[Word] | None
    span: Span


@dataclass(eq=False)
class Statement:
    """A rule, a directive or a block of code."""

    span: Span
    modes: list[Word] = field(default_factory=list, kw_only=True)  # Of its `%mode` block.


@dataclass(eq=False)
class Definition(Statement):
    """`%define NAME = pattern`."""

    name: Word
    pattern: Pattern | None  # None after a syntax error, so that its uses give no more errors.
    is_shipped: bool = False  # It comes with lexgen, as those of `%include common` do.


@dataclass(eq=False)
class Rule(Statement):
    """`NAME = pattern -> actions`."""

    name: Word
    pattern: Pattern | None
    actions: list[Call]


@dataclass(eq=False)
class ModeBlock(Statement):
    """The line `%mode A, B(BASE) {`. The block's rules are statements of their own."""

    names: list[Word]
    bases: list[tuple[str, Word]] = field(default_factory=list)  # Pairs of a mode and its base.


@dataclass(eq=False)
class Test(Statement):
    """`%test "input" => TYPE TYPE(value)`."""

    input: Word
    types: list[Word]
    values: list[Python | None]  # For each type: the value, or a part of an error's message.


@dataclass(eq=False)
class Directive(Statement):
    """Any other statement that starts with `%` and a name."""

    name: Word
    arguments: list[Call]
    actions: list[Call]


class Code(Statement):
    """The inside of `%{ %}`."""
