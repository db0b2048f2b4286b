"""The automaton"""

from __future__ import annotations

from lexgen.runtime.automaton.classes import _Classes
from lexgen.runtime.automaton.decisions import _possible_rules
from lexgen.runtime.automaton.expectations import _breaks_off
from lexgen.runtime.automaton.labels import _in_mode
from lexgen.runtime.automaton.rules import _Rule
from lexgen.runtime.input.line_ends import _PlainLines
from lexgen.runtime.input.window import _plain_lines
from lexgen.runtime.public.errors import LexError, _error_at, _reaching

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_DEAD = -1


class _Dfa:
    """The tables, unpacked. `edges[state][symbol]` is a state, and `accepts[state]` a rule."""

    def __init__(self, tables: Any, callables: dict[int, Any], steps: dict[str, Any]) -> None:
        self.tables, self.modes, self.width = tables, tables["modes"], len(tables["classes"])
        self.classes, self.is_bytes = _Classes(tables), tables["bytes"]
        self.empty: Any = b"" if self.is_bytes else ""
        rules = enumerate(tables["rules"])
        self.rules = [_Rule(rule, tables, steps, callables.get(n, {})) for n, rule in rules]
        self.accepts: list[Any] = [rule for rule, _, _ in tables["states"]] + [None]
        self.edges: list[Any] = []
        for _, default, edges in [*tables["states"], (None, None, ())]:  # Last is _DEAD's row.
            self.edges.append(self._unpacked(default, edges))
        self.rows: dict[Any, Any] = {}  # See `_Rows`.
        self.plain_lines, halves = _line_reader(tables), ["\r"]
        if ends := tables.get("line_ends"):  # only: line_ends
            halves = [end[0] for end in ends if len(end) == 2 and end[0] in ends]
        self.half_line_ends = [half.encode("latin-1") if self.is_bytes else half for half in halves]
        self.expected: dict[int, tuple[str, str]] = {}  # See `_breaks_off`.  # only: breaks_off
        self.others: dict[str, list[bool]] = {}  # See `only_other`.  # only: other
        if layout := tables.get("indentation"):  # only: indentation
            first, second = ({pair[side] for pair in layout["brackets"]} for side in (0, 1))
            self.openers, self.closers = first - second, second - first
            at_end = {number for mode in self.modes.values() for number in mode.get("at_end", ())}
            self.end_types = {self.rules[number].type for number in at_end - {None}}

    def _unpacked(self, default: int | None, edges: Any) -> Any:
        row = [_DEAD] * self.width if default is None else self.edges[default].copy()
        for edge in edges:
            row[edge[0] : edge[-2] + 1] = [edge[-1]] * (edge[-2] + 1 - edge[0])
        return row

    def targets(self, state: int) -> Any:
        return self.edges[state]

    def has_edges(self, state: int) -> bool:
        return bool(max(self.targets(state)) != _DEAD)

    def possible_rules(self, state: int) -> list[_Rule]:  # only: breaks_off error
        accepted = self.accepts[state]
        if accepted is not None and accepted < 0:  # only: look_ahead
            return [self.rules[n] for n in _possible_rules(self.tables["look_ahead"], accepted)]
        return [] if accepted is None else [self.rules[accepted]]

    def leads_to_token(self, state: int) -> bool:  # only: error
        """Whether some text leads from `state` to a rule that is not an error."""
        states, seen = [state], {_DEAD}
        for each in states:
            states += set(self.targets(each)) - seen
            seen.update(self.targets(each))
        return any(not rule.is_error for each in seen for rule in self.possible_rules(each))

    def only_other(self, mode: str) -> list[bool]:  # only: other
        """For each symbol, whether no rule but `<<OTHER>>` can start with it in this mode."""
        if mode not in self.others:
            rules = {n for n, rule in enumerate(self.rules) if "other" in rule.effects}
            rows = [self.targets(start) for start in set(self.modes[mode]["starts"])]
            states = {state for row in rows for state in row}
            ends = {s for s in states if self.accepts[s] in rules and not self.has_edges(s)}
            self.others[mode] = [ends.issuperset(targets) for targets in zip(*rows)]
        return self.others[mode]

    def unmatched(self, window: Any, mode: str, start: int, stop: Any, incomplete: bool) -> Any:
        """A function that gives the error for text that no rule matches."""

        def worded() -> LexError:
            found, inside = window.text[start : start + 1], ""
            inside = _in_mode(self.tables, mode)  # only: modes labels
            message = f"unexpected {'byte' if self.is_bytes else 'character'} {found!r}{inside}"
            if stop[0] > start:  # only: breaks_off
                message = _breaks_off(self, window, inside, *stop)
            error = _error_at(window, message, start, max(stop[0], start + 1))
            error.incomplete = incomplete
            return error

        return worded

    @staticmethod
    def covering(error: Any, window: Any, end: int) -> Any:
        """As `unmatched`, with `error` extended to `end`."""
        return lambda: _reaching(error if isinstance(error, LexError) else error(), window, end)


def _line_reader(tables: dict[str, Any]) -> Any:
    if "line_ends" in tables:  # only: line_ends
        return _PlainLines(tables["line_ends"])
    return _plain_lines
