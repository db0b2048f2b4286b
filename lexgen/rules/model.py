"""A checked spec: all that the later stages know of it."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple, get_args

from lexgen.diagnostics import Diagnostic, Source, Span
from lexgen.readers.python_code import Python
from lexgen.readers.syntax import Test, Word
from lexgen.regex.charset import ANYTHING, BYTES, CharSet
from lexgen.regex.expr import Expr
from lexgen.regex.extended import LINE_ENDS
from lexgen.regex.notation import as_bytes, quoted
from lexgen.regex.unicode_versions import PYTHONS_UNICODE, Unicode


class Branch(NamedTuple):
    """A part of a rule's pattern, with the characters that its assertions allow on each side."""

    expr: Expr  # With its trailing context, which counts toward the longest match.
    behind: CharSet = ANYTHING  # Before the match. The input's start counts as a line feed.
    ahead: CharSet = ANYTHING  # After the match.
    at_end: bool = True  # Whether the match may stand at the input's end.
    head: Expr | None = None  # With trailing context, `expr` is `head`, the token, and then `tail`.
    tail: Expr | None = None
    # If `behind` and `ahead` cannot express the assertions: the whole tree, for `automata.threads`
    # to match. `expr` is then only an approximation, which may match more.
    exact: Expr | None = None


class Groups(NamedTuple):
    """A rule's named groups, and a tree that holds them and matches trailing context as text."""

    names: tuple[str, ...]
    expr: Expr


Effect = Literal[
    "python",  # It runs the spec's Python.
    "groups",  # It divides the match among named groups.
    "extent",  # It may move the token's end, or wait for more input.
    "layout",  # It matters to `%indent`.
    "mode",  # It may change the mode.
    "hold",  # It keeps the text for the next token.
    # A step with one of the following needs the token, which is made before it runs.
    "error",  # It makes every match an error.
    "fields",  # It may change fields of the token, such as its value.
    "drop",  # It makes the token a skipped one.
    "tokens",  # It may put any number of tokens in the token's place.
]
"""What a step may do. Any step may also make its match an error. Steps run in this order, each at
the place of its last effect; steps with the same place run as they are written."""

HIDING: tuple[Effect, ...] = ("drop", "hold", "error")  # No token shows such a rule's type.
MOVES = ("push", "pop", "begin")


class Step(NamedTuple):
    """One thing that a scanner does with a match."""

    name: str
    arguments: tuple[Any, ...]  # Strings, numbers and tuples, as the table model holds them.
    effects: tuple[Effect, ...]
    span: Span
    code: Python | None = None  # The scanner adds its value to the arguments.

    @property
    def place(self) -> int:
        return max(map(get_args(Effect).index, self.effects))


class Move(NamedTuple):
    """A step that changes the mode in a known way. A `pop` has the mode ""."""

    verb: str
    mode: str
    span: Span


@dataclass
class Actions:
    """What stands after a rule's arrow."""

    type: str
    priority: int = 0
    after: list[Word] = field(default_factory=list)
    not_after: list[Word] = field(default_factory=list)
    steps: list[Step] = field(default_factory=list)
    groups: list[Word] = field(default_factory=list)  # Those that the steps name.
    written: list[Span] = field(default_factory=list)  # Of each action.

    def has(self, *effects: Effect) -> bool:
        """Whether some step has one of these effects."""
        return any(effect in effects for step in self.steps for effect in step.effects)

    @property
    def moves(self) -> list[Move]:
        steps = (step for step in self.steps if step.name in MOVES)
        return [Move(step.name, "".join(step.arguments), step.span) for step in steps]

    @property
    def extensions(self) -> list[Step]:
        """The steps that move the token's end by themselves, without the spec's Python."""
        return [step for step in self.steps if "extent" in step.effects and not step.code]

    def may_follow(self, kind: str | None) -> bool:
        """Whether the rule takes part after a token of this type."""
        is_wanted = not self.after or any(word.text == kind for word in self.after)
        return is_wanted and all(word.text != kind for word in self.not_after)

    @property
    def makes_token(self) -> bool:
        return not self.has(*HIDING)


@dataclass(eq=False)
class Rule:
    """A checked rule. Its pattern is the union of its `branches`."""

    name: str
    span: Span  # Of the name.
    pattern: Span
    modes: list[str]
    actions: Actions
    branches: list[Branch]
    is_end: bool = False  # `<<EOF>>`, which has no branches.
    is_default: bool = False  # `<<DEFAULT>>`, likewise.
    groups: Groups | None = None
    is_other: bool = False  # `<<OTHER>>`, whose one branch matches any character.
    # The modes that inherit the rule, each with the rank of its base among that mode's bases.
    inherited: dict[str, int] = field(default_factory=dict)

    @property
    def reads_text(self) -> bool:
        return not (self.is_end or self.is_default)


@dataclass
class Indentation:
    """The arguments of `%indent`."""

    newline: str = "NEWLINE"
    brackets: list[tuple[str, str]] = field(default_factory=list)
    comments: list[str] = field(default_factory=list)
    blocks: list[str] = field(default_factory=list)
    tab: int = 8
    strict_tabs: bool = False
    strict_brackets: bool = False


@dataclass
class Spec:
    """The rules, the modes and the directives, with those of included files."""

    source: Source
    options: set[str] = field(default_factory=set)
    modes: dict[str, Span] = field(default_factory=dict)
    rules: list[Rule] = field(default_factory=list)
    code: list[Python] = field(default_factory=list)
    tests: list[Test] = field(default_factory=list)
    indentation: Indentation | None = None
    declared_types: list[str] = field(default_factory=list)
    styles: dict[str, str] = field(default_factory=dict)
    labels: dict[str, str] = field(default_factory=dict)  # Of types and modes.
    bases: set[str] = field(default_factory=set)  # The modes that others inherit from.
    given_names: frozenset[str] = frozenset()  # Of the helpers that `lexgen.compile` adds.
    allowed: set[tuple[str, str]] = field(default_factory=set)  # `%allow`: code, name or "".
    unicode: Unicode = PYTHONS_UNICODE
    has_fixed_unicode: bool = False  # Whether `%unicode` has chosen it.
    unicode_data: dict[str, str] = field(default_factory=dict)  # Unicode versions, by feature.
    warnings: list[Diagnostic] = field(default_factory=list)
    default_rule: Span | None = None  # Set for a flex file in which unmatched text is echoed.
    line_ends: tuple[str, ...] = LINE_ENDS
    included_files: list[str] = field(default_factory=list)  # The paths that `%include` read.
    # For first match: the modes that try their rules in an order of their own.
    ranks: dict[str, dict[Rule, int]] = field(default_factory=dict)

    @property
    def is_first_match(self) -> bool:
        return "first_match" in self.options

    @property
    def is_bytes(self) -> bool:
        return "bytes" in self.options

    @property
    def universe(self) -> CharSet:
        return BYTES if self.is_bytes else ANYTHING

    def quoted(self, text: str, limit: int = 60) -> str:
        """A part of an input, for a message."""
        return as_bytes(quoted(text, limit)) if self.is_bytes else quoted(text, limit)

    @property
    def token_types(self) -> list[str]:
        """The types of the tokens that are not skipped."""
        made = [rule.actions.type for rule in self.rules if rule.actions.makes_token]
        layout = ["INDENT", "DEDENT"] if self.indentation else []
        return list(dict.fromkeys(made + layout + self.declared_types))

    @property
    def possible_types(self) -> list[str]:
        """Those of all tokens: also of skipped ones, and of those that only a callable sees."""
        seen = (r.actions for r in self.rules if r.actions.has("drop", "tokens"))
        return list(dict.fromkeys([*self.token_types, *(each.type for each in seen), "ERROR"]))

    @property
    def callables(self) -> list[Python]:
        """The Python of each step that has some."""
        return [step.code for rule in self.rules for step in rule.actions.steps if step.code]

    @property
    def ranked_rules(self) -> list[tuple[Rule, list[str]]]:
        """Of two matches of one length, the rule that comes first here wins.

        Each has the modes in which it has that rank. A rule comes again for those that inherit it.
        """
        modes: dict[tuple[Rule, int], list[str]] = {}
        for rule in self.rules:
            modes[rule, 0] = []
            for mode in rule.modes:
                modes.setdefault((rule, rule.inherited.get(mode, 0)), []).append(mode)
        keys = sorted(modes, key=lambda key: (key[0].is_other, -key[0].actions.priority, key[1]))
        return [(key[0], modes[key]) for key in keys]

    @property
    def end_rules(self) -> dict[str | None, dict[str, Rule]]:
        """The `<<EOF>>` rule that wins in each mode, after each type that matters and any other."""
        rules = [each for each in self.ranked_rules if each[0].is_end]
        kinds = [word.text for r, _ in rules for word in r.actions.after + r.actions.not_after]
        return {
            kind: self._winners([each for each in rules if each[0].actions.may_follow(kind)])
            for kind in (None, *kinds)
        }

    @property
    def default_rules(self) -> dict[str, Rule]:
        """The `<<DEFAULT>>` rule that wins in each mode that has one."""
        return self._winners([each for each in self.ranked_rules if each[0].is_default])

    @property
    def layout_modes(self) -> set[str]:
        """The modes that have a rule for the line end of `%indent`."""
        newline = self.indentation and self.indentation.newline
        return {mode for rule in self.rules if rule.actions.type == newline for mode in rule.modes}

    def _winners(self, ranked: list[tuple[Rule, list[str]]]) -> dict[str, Rule]:
        winners = {mode: rule for rule, modes in reversed(ranked) for mode in modes}
        return {mode: winners[mode] for mode in self.modes if mode in winners}

    def allows(self, warning: Diagnostic) -> bool:
        wanted = {(warning.code, ""), (warning.code, warning.subject)}
        return warning.severity != "error" and not wanted.isdisjoint(self.allowed)
