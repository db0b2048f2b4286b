"""A checked spec: all that the later stages know of it."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

from lexgen.diagnostics import Diagnostic, Source, Span
from lexgen.regex.charset import ANYTHING, BYTES, CharSet
from lexgen.regex.expr import Expr
from lexgen.spec.python_code import Python
from lexgen.spec.syntax import Test

INITIAL = "INITIAL"


class Branch(NamedTuple):
    """Those alternatives of a rule that ask the same of the text around them."""

    expr: Expr  # With its trailing context, which counts toward the longest match.
    behind: CharSet = ANYTHING  # The start of the input counts as coming after a line feed.
    ahead: CharSet = ANYTHING  # The end of the input counts as `at_end` says.
    at_end: bool = True
    head: Expr | None = None  # `head` and `tail` are set where there is trailing context.
    tail: Expr | None = None


class Move(NamedTuple):
    """`push`, `pop` or `begin`."""

    verb: str
    mode: str
    span: Span


@dataclass
class Actions:
    type: str
    skip: bool = False
    more: bool = False
    moves: list[Move] = field(default_factory=list)
    value: Python | None = None
    call: Python | None = None
    error: str | None = None
    priority: int = 0

    @property
    def makes_token(self) -> bool:
        return not (self.skip or self.more or self.error is not None)


@dataclass(eq=False)
class Rule:
    name: str
    span: Span  # Of the name.
    pattern: Span
    modes: list[str]
    actions: Actions
    branches: list[Branch]
    is_end: bool = False  # `<<EOF>>`, which has no branches.


@dataclass
class Indentation:
    newline: str = "NEWLINE"
    openers: list[str] = field(default_factory=list)
    closers: list[str] = field(default_factory=list)
    comments: list[str] = field(default_factory=list)
    tab: int = 8


@dataclass
class Spec:
    source: Source
    options: set[str] = field(default_factory=set)
    modes: dict[str, Span] = field(default_factory=dict)
    rules: list[Rule] = field(default_factory=list)
    code: list[Python] = field(default_factory=list)
    tests: list[Test] = field(default_factory=list)
    indentation: Indentation | None = None
    declared_types: list[str] = field(default_factory=list)
    styles: dict[str, str] = field(default_factory=dict)
    allowed: set[tuple[str, str]] = field(default_factory=set)  # A code, and a subject or "".
    unicode_data: dict[str, str] = field(default_factory=dict)  # What used it, and its version.
    warnings: list[Diagnostic] = field(default_factory=list)
    default_rule: Span | None = None  # Set for a flex file in which unmatched text is echoed.

    @property
    def is_bytes(self) -> bool:
        return "bytes" in self.options

    @property
    def universe(self) -> CharSet:
        return BYTES if self.is_bytes else ANYTHING

    @property
    def token_types(self) -> list[str]:
        """The types that a parser can meet."""
        made = [rule.actions.type for rule in self.rules if rule.actions.makes_token]
        layout = ["INDENT", "DEDENT"] if self.indentation else []
        return list(dict.fromkeys(made + layout + self.declared_types))

    @property
    def callables(self) -> list[Python]:
        """The Python of each `value` and `call`."""
        actions = [rule.actions for rule in self.rules]
        return [code for each in actions for code in (each.value, each.call) if code]

    @property
    def ranked_rules(self) -> list[Rule]:
        """Of two matches of one length, the rule that comes first here wins."""
        return sorted(self.rules, key=lambda rule: -rule.actions.priority)

    @property
    def end_rules(self) -> dict[str, Rule]:
        """The `<<EOF>>` rule that wins in each mode that has one."""
        ends = [rule for rule in reversed(self.ranked_rules) if rule.is_end]
        winners = {mode: rule for rule in ends for mode in rule.modes}
        return {mode: winners[mode] for mode in self.modes if mode in winners}

    def allows(self, warning: Diagnostic) -> bool:
        wanted = {(warning.code, ""), (warning.code, warning.subject)}
        return warning.severity != "error" and not wanted.isdisjoint(self.allowed)
