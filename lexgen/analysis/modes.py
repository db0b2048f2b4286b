"""Modes that are never entered or never left, and pops that can only fail."""

from __future__ import annotations

from collections.abc import Iterator

from lexgen.analysis.conflicts import Conflicts
from lexgen.diagnostics import Diagnostic, diagnose
from lexgen.diagnostics.messages import analysis as wording
from lexgen.readers.syntax import INITIAL
from lexgen.rules.model import Rule

_ModeState = tuple[str, bool]  # A mode, and whether the mode stack may be non-empty.


def _entered(state: _ModeState, rule: Rule) -> Iterator[_ModeState]:
    """The state after the rule's moves, and those that its pushes leave for a later `pop`."""
    mode, pushed = state
    for move in rule.actions.moves:
        if mode and move.verb == "push":
            yield mode, pushed
        # A pop has no mode: it returns to one that has been reached already.
        mode, pushed = move.mode, pushed or move.verb == "push"
    if mode:
        yield mode, pushed


class ModeFlow:
    """The modes that the scanner can reach. Any that a `call` might enter count as reached."""

    def __init__(self, conflicts: Conflicts) -> None:
        self._conflicts = conflicts
        self._spec = spec = conflicts.tagged.spec
        steps = (step for rule in spec.rules for step in rule.actions.steps)
        calls = [step.code for step in steps if step.code and "mode" in step.effects]
        self._python = " ".join(code.text for code in calls + spec.code) if calls else ""
        self._rules: dict[str, list[Rule]] = {mode: [] for mode in spec.modes}
        for rule in spec.rules:
            if rule in conflicts.winners or not rule.reads_text:
                for mode in rule.modes:
                    self._rules[mode].append(rule)
        self._came_from: dict[_ModeState, tuple[_ModeState, Rule] | None] = {(INITIAL, False): None}
        for mode in spec.modes:
            if self._python and (mode in self._python or "push" in self._python):
                self._came_from.setdefault((mode, True), None)
        self._explore()

    def _explore(self) -> None:
        reached = list(self._came_from)
        for state in reached:
            for rule in self._rules[state[0]]:
                for entered in _entered(state, rule):
                    if entered not in self._came_from:
                        self._came_from[entered] = (state, rule)
                        reached.append(entered)

    def _text_entering(self, mode: str) -> str:
        """A text that brings the scanner into `mode`."""
        state = next(each for each in self._came_from if each[0] == mode)
        pieces: list[str] = []
        while (step := self._came_from[state]) and len(pieces) < 100:
            state, rule = step
            pieces.append(self._conflicts.example(rule) or "")
        return "".join(reversed(pieces))

    def _leaves(self, rule: Rule, mode: str) -> bool:
        """Whether `rule` may take the scanner out of `mode` for good."""
        actions = rule.actions
        if actions.has("tokens") or (rule.is_end and not actions.has("error")):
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
                if mode in self._spec.bases:
                    continue
                example = next(filter(None, map(self._conflicts.example, rules)), None)
                shown = self._spec.quoted(example) if example else wording.ANY_TEXT
                yield diagnose("mode-never-entered", span, subject=mode, example=shown)
            elif mode != INITIAL and not any(self._leaves(rule, mode) for rule in rules):
                example = self._spec.quoted(self._text_entering(mode))
                yield diagnose("mode-never-left", span, subject=mode, example=example)
        for rule in self._spec.rules:
            moves, modes = rule.actions.moves, [mode for mode in rule.modes if mode in entered]
            if not (moves and moves[0].verb == "pop" and modes):
                continue
            if not any((mode, True) in self._came_from for mode in modes):
                example = self._spec.quoted(
                    self._text_entering(modes[0]) + (self._conflicts.example(rule) or "")
                )
                yield diagnose(
                    "pop-always-fails", moves[0].span, subject=rule.name, example=example
                )
