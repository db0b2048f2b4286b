"""Whether two specs have the same tables, but for names and numbers that no token shows."""

from __future__ import annotations

import ast
from typing import Any, NamedTuple

from lexgen.analysis.behaviour.joint_alphabet import JointSymbol
from lexgen.analysis.behaviour.unpacked import MODELLED_STEPS, UnpackedTables
from lexgen.limits import Budget
from lexgen.rules.model import HIDING
from lexgen.runtime.automaton.decisions import _choose
from lexgen.tables.build import table_rules
from lexgen.tables.model import Choice, end_rule, moves_of
from lexgen.tables.tagged_dfa import TaggedDfa

_Pair = tuple[Any, ...]  # "mode", "state" or "choice", and then one of those from each spec.


class Code(NamedTuple):
    """A spec's Python, without its layout and comments."""

    helpers: list[str]
    callables: list[dict[str, str]]  # For each rule, the Python of its steps, by the step's name.

    @classmethod
    def of(cls, tagged: TaggedDfa) -> Code:
        callables = [
            {step.name: ast.dump(step.code.tree) for step in each.rule.actions.steps if step.code}
            for each in table_rules(tagged)
        ]
        return cls([ast.dump(block.tree) for block in tagged.spec.code], callables)


class TableMatcher:
    """Walks both tables in step from their starts, and checks that corresponding parts agree."""

    def __init__(
        self,
        tables: tuple[UnpackedTables, UnpackedTables],
        code: tuple[Code, Code],
        symbols: list[JointSymbol],
    ) -> None:
        self._first, self._second = tables
        self._code = code
        self._symbols = [symbol[1:] for symbol in symbols]
        self._with_end = [*self._symbols, (self._first.width, self._second.width)]
        # A callable sees every name, message and value, and can enter any mode.
        self._has_calls = any("tokens" in rule for each in tables for rule in each.effects)

    def are_alike(self, budget: Budget) -> bool:
        first, second = self._first.model, self._second.model
        if any(first.get(key) != second.get(key) for key in ("bytes", "line_ends", "indentation")):
            return False
        if self._first.unknown_steps or self._second.unknown_steps:
            return False
        names = list(first["modes"]) if self._has_calls else ["INITIAL"]
        if self._has_calls and (
            first["modes"].keys() != second["modes"].keys()
            or self._code[0].helpers != self._code[1].helpers
        ):
            return False
        offsets = self._start_offsets()
        pending: list[_Pair] = [("mode", name, name) for name in names]
        seen = set(pending)
        while pending:
            kind, one, other = pending.pop()
            following: list[_Pair] | None
            if kind == "mode":
                following = self._modes(one, other, offsets)
            else:
                following = {"state": self._states, "choice": self._choices}[kind](one, other)
            if following is None:
                return False
            budget.spend(len(following))
            pending += set(following) - seen
            seen.update(following)
        return True

    def _start_offsets(self) -> set[tuple[int, int]]:
        """Each pair of indexes into the modes' `starts` that one preceding text selects."""
        first, second = self._first, self._second
        tables = [each.model.get("look_behind", ()) for each in (first, second)]
        reached = [tuple(~0 if table else 0 for table in tables)]
        for pair in reached:
            for symbols in self._with_end if min(pair) < 0 else ():
                sides = zip(tables, pair, symbols, strict=True)
                later = tuple(_choose(t, at, symbol) if at < 0 else at for t, at, symbol in sides)
                if later not in reached:
                    reached.append(later)
        types = first.after.keys() | second.after.keys()
        after = {(0, 0)} | {(first.after.get(t, 0), second.after.get(t, 0)) for t in types}
        return {
            (a + one, b + other) for a, b in after for one, other in reached if one >= 0 <= other
        }

    def _modes(self, name: str, other_name: str, offsets: set[tuple[int, int]]) -> list[_Pair]:
        one, other = self._first.modes[name], self._second.modes[other_name]
        return [
            *(("state", one["starts"][at], other["starts"][other_at]) for at, other_at in offsets),
            *(("choice", end_rule(one, at), end_rule(other, other_at)) for at, other_at in offsets),
            ("choice", one.get("default"), other.get("default")),
        ]

    def _states(self, one: int, other: int) -> list[_Pair] | None:
        first, second = self._first, self._second
        if (one in first.model.get("split_ends", ())) != (
            other in second.model.get("split_ends", ())
        ):
            return None
        row, other_row = first.edges[one], second.edges[other]
        targets = [("state", row[a], other_row[b]) for a, b in self._symbols]
        return [*targets, ("choice", first.accepts[one], second.accepts[other])]

    def _choices(self, one: Choice, other: Choice) -> list[_Pair] | None:
        def ahead(tables: UnpackedTables, choice: Choice, symbol: int) -> Choice:
            return tables.look_ahead(choice, symbol) if choice and choice < 0 else choice

        if min(one or 0, other or 0) < 0:
            return [
                ("choice", ahead(self._first, one, a), ahead(self._second, other, b))
                for a, b in self._with_end
            ]
        if one is None or other is None:
            return [] if one is other else None
        return self._rules(one, other)

    def _rules(self, number: int, other_number: int) -> list[_Pair] | None:
        if self._visible(self._first, 0, number) != self._visible(self._second, 1, other_number):
            return None
        one, other = self._first.steps[number], self._second.steps[other_number]
        splits = zip(one.get("split", ()), other.get("split", ()), strict=True)
        rules = self._first.rules[number], self._second.rules[other_number]
        moves = zip(*map(moves_of, rules), strict=True)
        modes: list[_Pair] = [("mode", a, b) for (verb, a), (_, b) in moves if verb != "pop"]
        return [*modes, *(("state", *starts) for starts in splits)]

    def _visible(self, tables: UnpackedTables, side: int, number: int) -> list[object]:
        """The parts of a rule that can have an effect on the tokens."""
        rule, effects = tables.rules[number], tables.effects[number]
        parts: list[object] = []
        if self._has_calls or "indentation" in tables.model or effects.isdisjoint(HIDING):
            parts.append(rule["type"])
        if self._has_calls:
            parts.append(self._code[side].callables[number])
        for name, *arguments in rule.get("steps", ()):
            own = tables.model["effects"][name]
            if "groups" in own:
                # Groups count only if a step may read them. Their program refers to the classes.
                is_read = tables.steps[number].keys() - MODELLED_STEPS - {"split"}
                parts += [arguments, tables.model["classes"]] if is_read else []
            elif name != "value":  # Values are not compared, but `unquote` may find an error.
                # The walk compares states and modes, so their numbers and names do not count. Nor
                # do messages. But a `call` can see both names and messages.
                is_exact = name != "split" and ({"extent", "fields"} & {*own} or self._has_calls)
                parts.append((name, *arguments) if is_exact else name)
        return parts
