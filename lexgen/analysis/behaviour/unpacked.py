"""The table model in forms that are easy to walk, and a scanner for it that runs no helpers."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from typing import Any, NamedTuple

from lexgen.automata.dfa import DEAD, reachable
from lexgen.limits import Budget
from lexgen.regex.charset import ANYTHING, BYTES, CharSet
from lexgen.rules.model import MOVES
from lexgen.runtime.automaton.decisions import _choose
from lexgen.runtime.automaton.dfa import _Dfa
from lexgen.runtime.backend import _Backend
from lexgen.tables.classes import classes_of
from lexgen.tables.model import Choice, Rule, Tables, effects_of, steps_of
from lexgen.targets.runtime_source import step_functions

MODELLED_STEPS = frozenset(
    {"skip", "more", "error", "value", "head", "tail", "groups", "blank_line", *MOVES}
) | {"write", "choose"}
"""The transducer models these steps exactly. Grading adds the last two, and no scanner runs them:

("write", before, after)    the rule's `Written`, in place of its text and type
("choose", *modes)          code decides whether to enter one of these modes
"""
KNOWN_STEPS = MODELLED_STEPS | {"call", "until", "until_line", "take", "split", "other", "unquote"}
"""The steps added here can be compared by their arguments. No verdict rests on any other step."""


Output = tuple[tuple[str, str] | str, ...]
"""What a scanner is compared by: characters, and symbols such as ("type", name)."""


class Written(NamedTuple):
    """The output of a match: `before`, its text, and `after`."""

    before: Output | None  # None if the text is not written.
    after: Output


class Undecided(BaseException):
    """The rest of a scan is not known. Not an Exception, which the runtime would catch and wrap."""


def _stop(*arguments: object) -> None:
    raise Undecided


def without(tables: Tables, *names: str) -> Tables:
    """The tables with these steps left out of every rule."""
    rules: Any = tuple(
        rule | {"steps": tuple(step for step in rule.get("steps", ()) if step[0] not in names)}
        for rule in tables["rules"]
    )
    effects = {name: each for name, each in tables["effects"].items() if name not in names}
    return {**tables, "rules": rules, "effects": effects}


def _written(rule: Rule, steps: dict[str, tuple[Any, ...]]) -> Written:
    if "write" in steps:
        return Written(*steps["write"])
    return Written(None, ()) if "skip" in steps else Written((), (("type", rule["type"]),))


class UnpackedTables:
    def __init__(self, tables: Tables, budget: Budget) -> None:
        self.model = tables
        self.rules, self.modes = tables["rules"], tables["modes"]
        self.width = len(tables["classes"])  # Also the symbol for the input's start and end.
        self.steps = [steps_of(rule) for rule in self.rules]
        self.effects = [effects_of(rule, tables) for rule in self.rules]
        self.written = list(map(_written, self.rules, self.steps))
        self.unknown_steps = sorted(tables["effects"].keys() - KNOWN_STEPS)
        self.after = tables.get("after", {})
        self.universe = BYTES if tables["bytes"] else ANYTHING
        self.classes = classes_of(tables)
        self.accepts = [choice for choice, _, _ in tables["states"]] + [None]  # Last is DEAD's.
        budget.spend(self.width * len(self.accepts))
        self.edges: list[list[int]] = _Dfa(tables, {}, {}).edges
        self.has_edges = [max(row) != DEAD for row in self.edges]
        self._symbols: dict[str, int] = {}
        self._results: dict[int, list[int]] = {}

    def symbol_of(self, char: str) -> int:
        if char not in self._symbols:
            holders = (n for n, chars in enumerate(self.classes) if CharSet.of(char) <= chars)
            self._symbols[char] = next(holders)
        return self._symbols[char]

    def look_ahead(self, choice: int, symbol: int) -> Choice:
        decided: Choice = _choose(self.model["look_ahead"], choice, symbol)
        return decided

    def results(self, choice: Choice) -> list[int]:
        """The rules that `choice` can give: itself, or those that its look-ahead can decide on."""
        if choice is None or choice >= 0:
            return [] if choice is None else [choice]

        def following(row: int) -> list[int]:
            otherwise, edges = self.model["look_ahead"][~row] if row < 0 else (None, ())
            return [each for each in (otherwise, *(e[-1] for e in edges)) if each is not None]

        if choice not in self._results:
            self._results[choice] = sorted(n for n in reachable([choice], following) if n >= 0)
        return self._results[choice]

    def behind_after(self, before: tuple[Choice, ...] | None, symbol: int) -> tuple[Choice, ...]:
        """The result of each row of `look_behind` after `symbol`, given those before it."""
        table = self.model.get("look_behind", ())
        choices = (_choose(table, ~row, symbol) for row in range(len(table)))
        return tuple(before[~each] if before and each and each < 0 else each for each in choices)

    @cached_property
    def rules_ahead(self) -> list[int]:
        """For each state, the bit set of the rules that may match there or later."""
        found = [sum(1 << rule for rule in self.results(choice)) for choice in self.accepts]
        sources: list[set[int]] = [set() for _ in self.edges]
        for state, row in enumerate(self.edges):
            for target in set(row) - {DEAD}:
                sources[target].add(state)
        pending = dict.fromkeys(range(len(found)))
        while pending:
            state, _ = pending.popitem()
            for source in sources[state]:
                if found[state] & ~found[source]:
                    found[source] |= found[state]
                    pending[source] = None
        return found


class PlainScanner:
    """The real runtime on a spec's tables. It computes no values.

    It stops at a `call`, and at a step that is not known.
    """

    def __init__(self, tables: Tables) -> None:
        tables, known = without(tables, "value"), KNOWN_STEPS - {"call"}
        steps = {name: run if name in known else _stop for name, run in step_functions().items()}
        self._is_bytes = tables["bytes"]
        self._backend = _Backend(tables, {}, steps, None)

    def tokens(self, text: str, *, keep_skipped: bool = False) -> Iterator[Any]:
        scan = self._backend.new_scan("raise", keep_skipped, "INITIAL", None)
        yield from scan.tokens(text.encode("latin-1") if self._is_bytes else text, True, None)
