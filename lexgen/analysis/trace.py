"""`lexgen run --trace`: how the scanner came to each match, and why its rule won."""

from __future__ import annotations

import sys
from collections.abc import Callable
from types import ModuleType
from typing import Any, NamedTuple

from lexgen.analysis.conflicts import reason_for
from lexgen.automata.dfa import DEAD
from lexgen.diagnostics.render import printable
from lexgen.rules.model import Rule, Spec
from lexgen.runtime.automaton.decisions import _context_before
from lexgen.tables.build import table_rules
from lexgen.tables.tagged_dfa import Pattern, TaggedDfa

_FARTHEST = 500  # Characters past the last accept that a trace follows.
_LONGEST_PATH = 24


class Match(NamedTuple):
    line: int
    column: int
    mode: str
    read: str  # All that the automaton read, which may go past the match.
    states: list[int]
    stopped_by: str | None  # The next character, or None at the end of the input.
    length: int  # Up to the last accept.
    rule: str | None
    why: str


def trace_scans(module: ModuleType, tagged: TaggedDfa, tell: Callable[[Match], None]) -> None:
    """Make the scans of `module` call `tell` for each match. It must use the Python back end."""
    backend, rules = module.Scanner._backend, [action.rule for action in table_rules(tagged)]
    dfa = backend.automaton()
    plain: Any = type(backend.new_scan("raise", False, "INITIAL", None))

    class TracedScan(plain):  # type: ignore[misc]
        told: Any = None  # Where the last match starts, so that it is not told twice on a retry.
        is_acting = False  # The step of `<<OTHER>>` seeks matches too.

        def __init__(self, *options: Any) -> None:
            super().__init__(dfa, *options)
            self.buffer.furthest = sys.maxsize  # So every match takes the textbook's loop.

        def _longest_match(self, start: int) -> Any:
            found, end, stop = super()._longest_match(start)
            window, place = self.buffer.window, (self.buffer.window.offset + start, self.mode)
            is_final = self.buffer.awaited is None and not (found and self.output.unmatched)
            if is_final and self.told != place and not self.is_acting:
                self.told, rule = place, found and rules[dfa.rules.index(found)]
                index = self.output.previous
                if "look_behind" in dfa.tables:
                    index += _context_before(dfa, self.buffer.symbols, start)
                tell(_match(tagged, window, self.mode, index, rule, start, end))
            return found, end, stop

        def _act(self, *match: Any) -> Any:
            self.is_acting = True
            tokens = super()._act(*match)
            self.is_acting = False
            self.told = self.told if self.buffer.awaited is not None else None
            return tokens

    backend.new_scan = TracedScan


def _match(
    tagged: TaggedDfa, window: Any, mode: str, index: int, rule: Rule | None, start: int, end: int
) -> Match:
    piece = window.text[start : end + _FARTHEST]
    chars = piece.decode("latin-1") if isinstance(piece, bytes) else piece
    class_of = tagged.alphabet.class_of
    states = [tagged.starts_of(mode, tagged.dfa)[index]]
    # Only the automaton from before minimising still knows the rules that lose.
    raw = tagged.starts_of(mode, tagged.raw)[index]
    lengths: dict[Rule, int] = {}
    for length, char in enumerate(chars, 1):
        if (following := tagged.dfa.step(states[-1], class_of(char))) == DEAD:
            break
        states.append(following)
        raw = tagged.raw.step(raw, class_of(char))
        for pattern in map(tagged.patterns.__getitem__, tagged.raw.tags[raw]):
            if _allows(pattern, tagged, window.text, start + length):
                lengths[pattern.rule] = length
    read = chars[: len(states) - 1]
    stopped_by = chars[len(read)] if len(read) < len(chars) else None
    why = _why(rule, lengths, read, tagged) if rule else "no rule matches"
    if not rule and (default := tagged.spec.default_rules.get(mode)):
        why += f", which leaves the `<<DEFAULT>>` rule {default.name}"
    line, column = window.locate(start)
    name = rule.name if rule else None
    return Match(line, column, mode, read, states, stopped_by, end - start, name, why)


def _allows(pattern: Pattern, tagged: TaggedDfa, text: str | bytes, at: int) -> bool:
    """Whether the pattern's assertions allow the text from `at` on to follow it."""
    choice, row = -1, pattern.first_row
    while choice < 0 and row:
        char = text[at : at + 1]
        symbol = tagged.alphabet.class_of(chr(ord(char))) if char else len(tagged.alphabet.classes)
        choice = next((choice for choice, mask in row if mask >> symbol & 1), -1)
        row, at = tagged.conditions.get(choice, ()), at + 1
    return choice >= 0


def _why(winner: Rule, lengths: dict[Rule, int], read: str, tagged: TaggedDfa) -> str:
    length = lengths.pop(winner)
    if winner.is_other:
        return f"{winner.name} wins: no other rule matches, so it goes on until one does"
    lengths = {rule: lengths[rule] for rule in lengths if not rule.is_other}
    if tagged.spec.is_first_match:
        return f"{winner.name} wins: it is the first rule that matches"
    reasons = [
        f"{rule.name} matches it too, but {winner.name} {reason_for(winner, rule)}"
        if other == length
        else f"{rule.name} matches only {tagged.spec.quoted(read[:other])}"
        for rule, other in sorted(lengths.items(), key=lambda pair: -pair[1])[:4]
    ]
    if any(branch.tail for branch in winner.branches):
        reasons.append("its trailing context counts toward the length, and then goes back")
    why = f"{winner.name} wins: " + ("; ".join(reasons) or "no other rule matches")
    return why + "".join(
        f"; `{step.name}` then moves the token's end" for step in winner.actions.extensions
    )


def as_text(match: Match, spec: Spec) -> str:
    steps = [
        f"-{spec.quoted(char)}-> {state}"
        for char, state in zip(match.read, match.states[1:], strict=True)
    ]
    if len(steps) > _LONGEST_PATH:
        steps[_LONGEST_PATH // 2 : -_LONGEST_PATH // 2] = ["..."]
    if len(match.read) >= match.length + _FARTHEST:
        stop = "and so on"
    else:
        stop = (
            f"no edge for {spec.quoted(match.stopped_by)}"
            if match.stopped_by
            else "end of the input"
        )
    lines = [f"    states: {' '.join([str(match.states[0]), *steps])}; {stop}"]
    if match.rule:
        token, rest = match.read[: match.length], match.read[match.length :]
        lines.append(
            f"    last accept: state {match.states[match.length]}, after {spec.quoted(token)}"
        )
        if rest:
            lines.append(f"    rewind: {spec.quoted(rest)} goes back to the input")
    title = f"at {match.line}:{match.column}, in mode {match.mode}"
    return "\n".join([title, *lines, f"    {printable(match.why)}"])
