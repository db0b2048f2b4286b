"""The table model: all that a scanner does apart from the spec's Python, as data.

It holds only dicts with string keys, tuples, strings, integers, booleans and None. So it is a
Python literal in the generated module, and JSON on the report page. A key that a spec does not
need is left out. The Python runtime, the C core and the page read this and nothing else.

Characters that no table tells apart form a class, and a class's number is a *symbol*. The number
after the last class is the symbol for the input's start and end.
"""

from __future__ import annotations

from typing import Any, TypedDict

from lexgen.rules.model import MOVES, Effect

FORMAT = 4
"""Raise this whenever the model changes, or the interface between the core and the Python that a
generated module holds. A new step is no such change."""

Edges = tuple[tuple[Any, ...], ...]
"""Each is (symbol, target) or (first symbol, last symbol, target), in the order of the symbols."""

Choice = int | None
"""A result (0 or more), None for no result, or `~row` (negative) if that row of a decision table
must read another symbol to decide."""

Decisions = tuple[tuple[Choice, Edges], ...]
"""A decision table: a DFA that reads on from a match's end, or back from its start, until it has a
result. A row is a pair: the choice for all symbols that have no edge, and the edges, whose targets
are choices. At the input's start or end, every row gives a result or None."""

State = tuple[Choice, int | None, Edges]
"""A state of the DFA has three parts:

- the rule of a match that ends here, or None, or `~row` if that row of `look_ahead` decides;
- an earlier state whose edges are the default, or None;
- the edges that differ from the default. The target -1 is the dead state.
"""

Instruction = tuple[Any, ...]
"""Part of the program that finds named groups. Unless it says where to go on, the next follows.

("symbols", edges)          read one of these symbols; each of `edges` is (first, last)
("split", first, second)    try `first`, and if that fails `second`
("jump", target)
("save", slot)              slot 2n is the start of group n, and slot 2n + 1 its end
("ahead", wanted, end)      the program from here to `end` must (or must not) match at this place
("behind", wanted, end, width)  likewise, from `width` characters back
("match",)                  ends the program, which must be at the match's end, or a look-around
"""

Step = tuple[Any, ...]
"""A name, and then arguments. Each action in `rules/actions` that has effects becomes a step of its
own name. These others come from the rule's pattern:

("groups", names, program)  divide the match among the named groups, by these instructions
("head", length)            cut off the trailing context, where the token has this length
("tail", length)            the same, where the context has this length
("split", forwards, backwards)  the same, by the start states of an automaton for each part
("other",)                  the rule is `<<OTHER>>`, and has matched the first character of its run
("blank_line",)             the match is skipped, and may hold a blank line: see `Indentation`

For bytes, a text among the arguments is read as Latin-1.
"""


class _RuleType(TypedDict):
    type: str


class Rule(_RuleType, total=False):
    """What to do with a match. With no steps, it becomes a token as it is."""

    text: str  # The token's text, if it is always the same. For bytes, read as Latin-1.
    steps: tuple[Step, ...]  # In the order in which they run.


class _ModeStarts(TypedDict):
    starts: tuple[int, ...]  # Indexed by the sum of what `after` and `look_behind` give.


class Mode(_ModeStarts, total=False):
    at_end: tuple[int | None, ...]  # The `<<EOF>>` rule, if any. Indexed by what `after` gives.
    default: int  # The `<<DEFAULT>>` rule.


class Indentation(TypedDict):
    """A statement's indentation is the blanks after the last `newline` token or blank line."""

    newline: str
    brackets: tuple[tuple[str, str], ...]  # The types of each opener and its closer.
    comments: tuple[str, ...]
    blocks: tuple[str, ...]  # A line end after one of these types opens a block inside brackets.
    tab: int
    strict_tabs: bool
    strict_brackets: bool
    modes: tuple[str, ...]  # The modes that have a rule for `newline`.


class _RequiredTables(TypedDict):
    format: int
    bytes: bool
    types: tuple[str, ...]  # The token types that a parser can meet.
    rules: tuple[Rule, ...]
    effects: dict[str, tuple[Effect, ...]]  # Of each step that a rule has, by its name.
    modes: dict[str, Mode]
    states: tuple[State, ...]
    classes: tuple[str, ...]  # Code points in hex, as in "30-39 5f". One is "": all the others.


class Tables(_RequiredTables, total=False):
    look_ahead: Decisions  # Reads on from a match's end. A result is a rule.
    look_behind: Decisions  # Reads back from a token's start, beginning with row 0.
    # What the type of the last token that was not skipped adds to the index into `starts`. Other
    # types add 0. Each number is a multiple of the number of results that `look_behind` has.
    after: dict[str, int]
    split_ends: tuple[int, ...]  # The accepting states of the automata that `split` names.
    line_ends: tuple[str, ...]  # In place of "\n", "\r\n" and "\r".
    indentation: Indentation
    labels: dict[str, str]  # What messages call these types and modes.


def class_ranges(written: str) -> list[tuple[int, int]]:
    """The first and last code point of each range in one of `classes`."""
    spans = (span.partition("-") for span in written.split())
    return [(int(low, 16), int(high or low, 16)) for low, _, high in spans]


def end_rule(mode: Mode, start_index: int) -> int | None:
    return mode["at_end"][start_index] if "at_end" in mode else None


def steps_of(rule: Rule) -> dict[str, tuple[Any, ...]]:
    """The arguments of each step, by its name. For a step that can repeat, see `moves_of`."""
    return {step[0]: step[1:] for step in rule.get("steps", ())}


def moves_of(rule: Rule) -> list[tuple[str, str]]:
    """Each `push`, `pop` and `begin`, with its mode. For `pop`, the mode is ""."""
    return [(name, "".join(mode)) for name, *mode in rule.get("steps", ()) if name in MOVES]


def effects_of(rule: Rule, tables: Tables) -> set[Effect]:
    return {effect for name in steps_of(rule) for effect in tables["effects"][name]}
