"""Which rules act on a text, and in what mode they leave the scanner."""

from __future__ import annotations

from contextlib import suppress
from typing import Any, NamedTuple

from lexgen.analysis.behaviour.unpacked import PlainScanner, UnpackedTables, without
from lexgen.limits import Budget
from lexgen.rules.model import MOVES
from lexgen.runtime.public.errors import LexError
from lexgen.tables.model import moves_of

Modes = tuple[str, ...]
"""The stack of modes, and last the current one."""
INITIAL: Modes = ("INITIAL",)

_EXTENDING = ("until", "until_line", "take")
_MATCHING = {"groups", "head", "tail", "split", "other", *_EXTENDING, *MOVES}


class Trace(NamedTuple):
    """A scan up to its first error. A mode that is still open at the end is no error here."""

    rules: list[int]  # Each rule that acts, in order, with those at the input's end.
    tokens: list[tuple[int, int]]  # The rule and the end of each token that is not skipped.
    modes: Modes
    has_failed: bool


class Tracer:
    """The real runtime, on tables in which each match is a token whose type is its rule."""

    def __init__(self, tables: UnpackedTables, budget: Budget) -> None:
        self._tables, self._budget = tables, budget
        self._moves = [moves_of(rule) for rule in tables.rules]
        self.errors = {n for n, each in enumerate(tables.effects) if "error" in each}
        self.unseen = {n for n, each in enumerate(tables.effects) if each & {"drop", "hold"}}
        self._scanner = self._numbered(_MATCHING)
        self._unextended = self._numbered(_MATCHING - {*_EXTENDING})

    def trace(self, text: str) -> Trace:
        rules: list[int] = []
        tokens: list[tuple[int, int]] = []
        modes, end = INITIAL, 0
        self._budget.spend(50 + 5 * len(text))
        with suppress(LexError):
            for token in self._scanner.tokens(text, keep_skipped=True):
                rules.append(rule := int(token.type))
                if end == len(text):  # It acts because the input ends.
                    continue
                if rule in self.errors:
                    return Trace(rules, tokens, modes, has_failed=True)
                end = token.end
                if rule not in self.unseen:
                    tokens.append((rule, end))
                if self._moves[rule]:
                    modes = self.moved(modes, rule)
        return Trace(rules, tokens, modes, end < len(text))

    def moved(self, modes: Modes, rule: int) -> Modes:
        """The modes after `rule` has acted. Empty if it pops more than was pushed."""
        for verb, mode in self._moves[rule]:
            if modes:
                kept = modes if verb == "push" else modes[:-1]
                modes = kept if verb == "pop" else (*kept, mode)
        return modes

    def extension(self, text: str, rule: int) -> str:
        """The text that `until` or `take` needs, if `text` ends in a match of a rule with one."""
        steps, last = self._tables.steps[rule], None
        if steps.keys().isdisjoint(_EXTENDING):
            return ""
        self._budget.spend(50 + 5 * len(text))
        with suppress(LexError):
            for token in self._unextended.tokens(text, keep_skipped=True):
                last = token if token.type == str(rule) else last
        if last is None:
            return ""
        if "take" in steps:
            count = _group(last, *steps["take"])
            return "a" * int(count) if count.isdecimal() and len(count) < 4 else ""
        line_ends, *parts = steps.get("until_line") or ([""], *steps["until"])
        terminator = "".join(_group(last, p) if at % 2 else p for at, p in enumerate(parts))
        line_end = "\n" if "\n" in line_ends else line_ends[0]
        return f"{line_end}a{line_end}{terminator}"

    def _numbered(self, kept_steps: set[str]) -> PlainScanner:
        model = self._tables.model
        tables: Any = without(model, *model["effects"].keys() - kept_steps)
        tables.pop("indentation", None)
        tables["effects"] |= {"skip": ("drop",)}
        for number, rule in enumerate(tables["rules"]):
            rule["type"] = str(number)
            if number in self.unseen:
                rule["steps"] += (("skip",),)
        if after := self._tables.after:
            tables["after"] = {
                str(n): after.get(r["type"], 0) for n, r in enumerate(model["rules"])
            }
        return PlainScanner(tables)


def _group(token: Any, name: str) -> str:
    found = token.group(name) or ""
    return found.decode("latin-1") if isinstance(found, bytes) else found
