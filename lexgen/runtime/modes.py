"""Modes"""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from lexgen.runtime.automaton.dfa import _Dfa
    from lexgen.runtime.automaton.rules import _Rule

_NOTHING_PUSHED = "this closes nothing: there is no mode to return to"
_MAX_DEFAULTS = 1000  # At one offset. Rules that only pop cannot loop, and do not count.


class _Modes:
    # The input's offset of the last match that moved, and the stack's depth before it.
    moved = (-1, 0)  # only: indentation
    defaults = (-1, 0)  # An offset, and the count of `<<DEFAULT>>` rules there.  # only: default

    def __init__(self, mode: str) -> None:
        self.current = mode
        # For each push: the mode to return to; the window and offset where the mode above began.
        self.stack: list[tuple[str, Any, int]] = []  # only: modes indentation resuming

    def move(self, verb: str, mode: str, window: Any, at: int) -> bool:  # only: modes
        if self.moved[0] != window.offset + at:  # only: indentation
            self.moved = window.offset + at, len(self.stack)
        if verb == "push":
            self.stack.append((self.current, window, at))
        elif verb == "pop":
            if not self.stack:
                return False
            mode = self.stack.pop()[0]
        elif self.stack and mode != self.current:
            self.stack[-1] = self.stack[-1][0], window, at
        self.current = mode
        return True

    def default_rule(self, dfa: _Dfa) -> _Rule | None:  # only: default
        """The current mode's `<<DEFAULT>>` rule, unless it would pop with nothing pushed."""
        number = dfa.modes[self.current].get("default")
        rule = None if number is None else dfa.rules[number]
        return None if rule and rule.moves[0][0] == "pop" and not self.stack else rule

    def may_default(self, rule: _Rule, offset: int) -> bool:  # only: default
        """Count one more `<<DEFAULT>>` rule at this offset of the input. False if too many."""
        at, count = self.defaults
        self.defaults = offset, (count if at == offset else 0) + (rule.pops < len(rule.moves))
        return not self.is_stuck()

    def is_stuck(self) -> bool:  # only: default
        return self.defaults[1] > _MAX_DEFAULTS
