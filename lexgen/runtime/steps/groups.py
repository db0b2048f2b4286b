"""Named groups"""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

    from lexgen.runtime.steps.match import _Match


def _groups_step(match: _Match, names: tuple[str, ...], program: Any) -> None:
    match.groups = groups = _Groups(match, names, program)
    # A look-ahead that does not decide whether the rule matches may still decide a group.
    if not match.is_closed and any(operation == "ahead" for operation, *_ in program):
        groups.divide()
        if groups.has_met_end:
            match.awaited = lambda piece: False


class _Groups:
    """The groups of one match, which are found when one is first asked for.

    All ways through the program advance together, a character at a time (Pike's algorithm). Each
    is a *thread*: an instruction, and the offsets saved so far. Threads stay in the order in which
    `re` would try them, and of two at one instruction the later is dropped. So time is linear,
    and memory does not depend on the text.
    """

    saved: dict[int, int] | None = None
    has_met_end = False  # Whether a look-ahead wanted more than the text at hand.

    def __init__(self, match: _Match, names: tuple[str, ...], program: Any) -> None:
        self.symbol_of, self.names, self.program = match.scan.dfa.classes.symbol_of, names, program
        self.text, self.start, self.end = match.text, match.start, match.end

    def divide(self) -> dict[int, int]:
        if self.saved is None:
            self.saved = self._run(0, self.start, self.end) or {}
        return self.saved

    def get(self, name: str) -> Any:
        saved, slot = self.divide(), 2 * self.names.index(name) if name in self.names else -2
        if slot in saved and slot + 1 in saved:
            return self.text[saved[slot] : saved[slot + 1]]
        return None

    def _run(self, first: int, at: int, end: int | None) -> dict[int, int] | None:
        """The saved offsets of the best thread that matches from `at` to `end`, or None.

        It starts at the instruction `first`. For a look-around, `end` is None: any end will do.
        """
        threads: list[Any] = [(first, {})]
        best = None
        while threads:
            may_read = at != end and at < len(self.text)
            symbol = self.symbol_of(ord(self.text[at : at + 1])) if may_read else -1
            following = []
            for number, saved in self._closure(threads, at):
                if self.program[number][0] != "match":
                    self.has_met_end |= end is None and not may_read
                    if any(low <= symbol <= high for low, high in self.program[number][1]):
                        following.append((number + 1, saved))
                elif end in (None, at):
                    best = saved
                    break
            threads, at = following, at + 1
        return best

    def _closure(self, threads: list[Any], at: int) -> Iterator[Any]:
        """The threads, moved on until each must read a character or has matched."""
        pending, seen = threads[::-1], set()
        while pending:
            number, saved = pending.pop()
            if number in seen:
                continue
            seen.add(number)
            operation, *operands = self.program[number]
            if operation in ("split", "jump"):
                pending += [(target, saved) for target in reversed(operands)]
            elif operation == "save":
                pending.append((number + 1, {**saved, operands[0]: at}))
            elif operation in ("ahead", "behind"):
                origin = at - operands[2] if operation == "behind" else at
                inner = self._run(number + 1, origin, None) if origin >= 0 else None
                if (inner is not None) == operands[0]:
                    pending.append((operands[1], saved | (inner or {})))
            else:
                yield number, saved
