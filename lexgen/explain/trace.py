"""`lexgen run --trace`: the real scanner, made to tell each match."""

from __future__ import annotations

import sys
from collections.abc import Callable
from types import ModuleType
from typing import Any, NamedTuple

from lexgen.analysis.contests import reason_for
from lexgen.automata.dfa import DEAD
from lexgen.diagnostics.render import printable
from lexgen.machine.combined import Machine
from lexgen.regex.notation import quoted
from lexgen.spec.model import Rule

_FARTHEST = 500  # Characters past the last accept that a trace follows.
_LONGEST_PATH = 24


class Match(NamedTuple):
    line: int
    column: int
    mode: str
    read: str  # All that the automaton took in.
    states: list[int]
    stopped_by: str | None  # The next character, or None at the end of the input.
    length: int  # Up to the last accept.
    rule: str | None
    why: str


def install_trace(scanner: ModuleType, machine: Machine, tell: Callable[[Match], None]) -> None:
    """From now on, the module's scanners call `tell` before they act on a match."""
    rules = {
        id(made): each.rule for made, each in zip(scanner._RULES, machine.outcomes, strict=True)
    }
    base: Any = scanner.Scanner

    class Traced(base):  # type: ignore[misc]
        def __init__(self, **options: Any) -> None:
            super().__init__(**options)
            self._buffer.horizon = sys.maxsize  # So every match takes the textbook loop.

        def _longest_match(self, start: int, dead_ends: set[int]) -> tuple[Any, int]:
            made, end = super()._longest_match(start, dead_ends)
            if self._buffer.undecided == DEAD:
                tell(_match(machine, self._buffer.page, self.mode, rules.get(id(made)), start, end))
            return made, end

    scanner.__dict__["Scanner"] = Traced


def _match(
    machine: Machine, page: Any, mode: str, rule: Rule | None, start: int, end: int
) -> Match:
    piece = page.text[start - 1 : end + _FARTHEST]
    text = piece.decode("latin-1") if isinstance(piece, bytes) else piece
    before, chars = text[0], text[1:]
    class_of = machine.alphabet.class_of
    context = next(at for at, mask in enumerate(machine.contexts) if mask >> class_of(before) & 1)
    states = [machine.starts_of(mode, machine.dfa)[context]]
    # Only the automaton from before minimising still knows the rules that lose.
    raw = machine.starts_of(mode, machine.raw)[context]
    lengths: dict[Rule, int] = {}
    for length, char in enumerate(chars, 1):
        if (following := machine.dfa.step(states[-1], class_of(char))) == DEAD:
            break
        states.append(following)
        raw = machine.raw.step(raw, class_of(char))
        after = class_of(chars[length]) if length < len(chars) else len(machine.alphabet.classes)
        for entrant in map(machine.entrants.__getitem__, machine.raw.tags[raw]):
            if entrant.ahead >> after & 1:
                lengths[entrant.rule] = length
    read = chars[: len(states) - 1]
    stopped_by = chars[len(read)] if len(read) < len(chars) else None
    why = _why(rule, lengths, read) if rule else "no rule matches"
    line, column = page.locate(start)
    name = rule.name if rule else None
    return Match(line, column, mode, read, states, stopped_by, end - start, name, why)


def _why(winner: Rule, lengths: dict[Rule, int], read: str) -> str:
    length = lengths.pop(winner)
    reasons = [
        f"{rule.name} matches it too, but {winner.name} {reason_for(winner, rule)}"
        if other == length
        else f"{rule.name} matches only {quoted(read[:other])}"
        for rule, other in sorted(lengths.items(), key=lambda pair: -pair[1])[:4]
    ]
    if any(branch.tail for branch in winner.branches):
        reasons.append("its trailing context counts toward the length, and then goes back")
    return f"{winner.name} wins: " + ("; ".join(reasons) or "no other rule matches")


def as_text(match: Match) -> str:
    steps = [
        f"-{quoted(char)}-> {state}"
        for char, state in zip(match.read, match.states[1:], strict=True)
    ]
    if len(steps) > _LONGEST_PATH:
        steps[_LONGEST_PATH // 2 : -_LONGEST_PATH // 2] = ["..."]
    if len(match.read) >= match.length + _FARTHEST:
        stop = "and so on"
    else:
        stop = f"no edge for {quoted(match.stopped_by)}" if match.stopped_by else "end of the input"
    lines = [f"    states: {' '.join([str(match.states[0]), *steps])}; {stop}"]
    if match.rule:
        token, rest = match.read[: match.length], match.read[match.length :]
        lines.append(f"    last accept: state {match.states[match.length]}, after {quoted(token)}")
        lines += [f"    rewind: {quoted(rest)} goes back to the input"] * bool(rest)
    title = f"at {match.line}:{match.column}, in mode {match.mode}"
    return "\n".join([title, *lines, f"    {printable(match.why)}"])
