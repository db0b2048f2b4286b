"""Modes that are never entered or never left, and pops that can only fail."""

from __future__ import annotations

from collections.abc import Iterator

from lexgen.analysis.contests import Contests
from lexgen.diagnostics import Diagnostic, diagnose
from lexgen.regex.notation import quoted
from lexgen.spec.model import INITIAL, Rule

_Standing = tuple[str, bool]  # A mode, and whether anything has been pushed.


class ModeFlow:
    """Where the scanner can get to. It errs toward silence where a `call` could switch modes."""

    def __init__(self, contests: Contests) -> None:
        self._contests = contests
        self._spec = spec = contests.machine.spec
        calls = [rule.actions.call for rule in spec.rules if rule.actions.call]
        self._python = " ".join(code.text for code in calls + spec.code) if calls else ""
        self._rules: dict[str, list[Rule]] = {mode: [] for mode in spec.modes}
        for rule in spec.rules:
            if rule in contests.winners or rule.is_end:
                for mode in rule.modes:
                    self._rules[mode].append(rule)
        self._came_from: dict[_Standing, tuple[_Standing, Rule] | None] = {(INITIAL, False): None}
        for mode in spec.modes:
            if self._python and (mode in self._python or "push" in self._python):
                self._came_from.setdefault((mode, True), None)
        self._explore()

    def _explore(self) -> None:
        standings = list(self._came_from)
        for standing in standings:
            for rule in self._rules[standing[0]]:
                mode, pushed = standing
                for move in rule.actions.moves:
                    # A lone pop leads back to a standing that is known already.
                    mode, pushed = move.mode, pushed or move.verb == "push"
                if mode and (mode, pushed) not in self._came_from:
                    self._came_from[mode, pushed] = (standing, rule)
                    standings.append((mode, pushed))

    def _way_to(self, mode: str) -> str:
        """A text that brings the scanner into `mode`."""
        standing = next(each for each in self._came_from if each[0] == mode)
        pieces: list[str] = []
        while (step := self._came_from[standing]) and len(pieces) < 100:
            standing, rule = step
            pieces.append(self._contests.example(rule) or "")
        return "".join(reversed(pieces))

    def _leaves(self, rule: Rule, mode: str) -> bool:
        actions = rule.actions
        if actions.call or (rule.is_end and actions.error is None):
            return True
        return any(
            move.mode != mode
            and (
                move.verb != "push" or any(len(r.actions.moves) > 1 for r in self._rules[move.mode])
            )
            for move in actions.moves
        )

    def warnings(self) -> Iterator[Diagnostic]:
        entered = {mode for mode, _ in self._came_from}
        for mode, span in self._spec.modes.items():
            rules = self._rules[mode]
            if mode not in entered:
                example = next(filter(None, map(self._contests.example, rules)), None)
                shown = quoted(example) if example else "any text"
                yield diagnose("mode-never-entered", span, subject=mode, example=shown)
            elif mode != INITIAL and not any(self._leaves(rule, mode) for rule in rules):
                example = quoted(self._way_to(mode))
                yield diagnose("mode-never-left", span, subject=mode, example=example)
        for rule in self._spec.rules:
            moves, modes = rule.actions.moves, [mode for mode in rule.modes if mode in entered]
            if not (moves and moves[0].verb == "pop" and modes):
                continue
            if not any((mode, True) in self._came_from for mode in modes):
                example = quoted(self._way_to(modes[0]) + (self._contests.example(rule) or ""))
                yield diagnose(
                    "pop-always-fails", moves[0].span, subject=rule.name, example=example
                )
