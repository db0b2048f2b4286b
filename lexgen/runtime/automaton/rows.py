"""The fast loop's rows"""

from __future__ import annotations

from lexgen.runtime.automaton.decisions import _choose
from lexgen.runtime.automaton.dfa import _DEAD
from lexgen.runtime.automaton.wide import _LazyRow, _WideDfa

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from lexgen.runtime.automaton.dfa import _Dfa
    from lexgen.runtime.automaton.rules import _Rule

# The fast loop. Most tokens end where the DFA has no edge, in a state that accepts, so the scanner
# need not back up. The loop in `_Scan._scan` takes just those. For each character it does only
# `row = row[symbol]`: a state is a list whose items are the lists of the next states. Where the
# item is None, the match is over, and the row's last item, an `_Exit`, says what to do: yield a
# token, skip the text, change the mode, or leave the loop for `_act` or `_longest_match`. The
# symbol that has ended one token is the first of the next, and `first_row[symbol]` takes it with no
# test for None. That is why a first row has every edge.


class _Exit:
    """What the fast loop does where a row has no edge. By default, it stops."""

    __slots__ = ("after_moves", "last_rule", "rule", "run", "skips", "skips_one", "state", "yields")

    def __init__(self, state: int, rule: Any = None) -> None:
        self.state, self.rule = state, rule
        self.last_rule: Any = None  # The rule, if it also wins where the window ends.
        self.yields: Any = None  # The rule, if the fast loop makes its token.
        # Whether the match is dropped. With `skips_one`, it is one character long.
        self.skips = self.skips_one = False  # only: drop hold
        self.after_moves: Any = None  # The exit to take after changing the mode.  # only: modes
        self.run: Any = None  # For a long run: the symbols that end it, and its row.  # only: runs


class _Rows:
    """Linked rows: `row[symbol]` is the next row itself, or None, and `row[-1]` is an `_Exit`. A
    token starts in a first row, which has every edge: those that the DFA lacks lead to a dead row.
    """

    def __init__(self, dfa: _Dfa, keep_skipped: bool, is_holding: bool) -> None:
        self.dfa, self.keep_skipped, self.is_holding = dfa, keep_skipped, is_holding
        self.second_rows = self._link()  # By state: the row after a token's first symbol.
        starts = {state for mode in dfa.modes.values() for state in mode["starts"]}
        rows = {state: [self.second_rows[to] for to in dfa.targets(state)] for state in starts}
        self.first_rows = {m: [rows[state] for state in dfa.modes[m]["starts"]] for m in dfa.modes}
        for first_rows in self.first_rows.values():  # only: look_behind
            self._keep_common_edges(first_rows)
        self.defaults = {  # The `<<DEFAULT>>` rules that do nothing but move.  # only: default
            name: dfa.rules[mode["default"]]
            for name, mode in dfa.modes.items()
            if "default" in mode and self._skips(dfa.rules[mode["default"]])
        }

    def _link(self) -> Any:
        dfa, dead = self.dfa, [None] * self.dfa.width + [_Exit(_DEAD)]
        if isinstance(dfa, _WideDfa):  # only: wide
            lazy = _LazyRow(lambda state: None if state == _DEAD else self._lazy_row(state, lazy))
            return _LazyRow(lambda state: lazy[state] or dead)
        rows: list[Any] = [[] for _ in dfa.edges[:-1]]
        entries: list[Any] = [*rows, None]  # By state: the row that edges lead to.
        entries[:-1] = map(self._entry, range(len(rows)), rows)  # only: runs
        for state, row in enumerate(rows):
            row += [*map(entries.__getitem__, dfa.edges[state]), self._exit(state)]
        # Most skipped tokens are one blank. A copy of the row, for that case, saves asking the end.
        for state, row in enumerate(entries[:-1]):  # only: drop hold
            if row[-1].skips:
                entries[state] = [*row[:-1], self._exit(state)]
                entries[state][-1].skips_one = True
        return [*entries[:-1], dead]

    def _lazy_row(self, state: int, rows: Any) -> Any:  # only: wide
        row = _LazyRow(lambda symbol: rows[self.dfa.edges[state][symbol]])
        row[self.dfa.width] = self._exit(state)
        return row

    def _entry(self, state: int, row: list[Any]) -> list[Any]:  # only: runs
        """`row`, or for a long run, as in a comment, a row whose exit searches for its end."""
        targets, printable = self.dfa.edges[state], self.dfa.classes.low[0x20:0x7F]
        if state not in targets or sum(targets[n] == state for n in printable) < 72:
            return row
        found = _Exit(state)
        found.run = bytes([to != state for to in targets]).ljust(256), row
        return [None] * self.dfa.width + [found]

    def _keep_common_edges(self, first_rows: list[Any]) -> None:  # only: look_behind
        """The fast loop does not look behind. It keeps the edges that no look-behind can change."""
        count = len(first_rows) - max(self.dfa.tables.get("after", {}).values(), default=0)
        for at in range(0, len(first_rows), count):
            first_rows[at] = [
                row if all(row is other for other in others) else self.second_rows[_DEAD]
                for row, *others in zip(*first_rows[at : at + count])
            ]

    def _exit(self, state: int) -> _Exit:
        dfa, accepted = self.dfa, self.dfa.accepts[state]
        # An exit is taken only on a symbol with no edge. If all those give one rule, it is known.
        if accepted is not None and accepted < 0:  # only: look_ahead
            stuck = (symbol for symbol, to in enumerate(dfa.targets(state)) if to == _DEAD)
            winners = {_choose(dfa.tables["look_ahead"], accepted, symbol) for symbol in stuck}
            accepted = winners.pop() if len(winners) == 1 else None
        if accepted is None or accepted < 0:
            return _Exit(state)
        found = _Exit(state, rule := dfa.rules[accepted])
        found.skips = self._skips(rule)  # only: drop hold
        # The fast loop knows these steps. A rule with any other goes to `_act`.
        known = {"value", "unquote", "push", "pop", "begin"}
        if self.keep_skipped and not {"after", "indentation"} & dfa.tables.keys():  # only: drop
            known.add("skip")
        found.yields = rule if rule.effects.keys() <= known and not self.is_holding else None
        if rule.effects.keys() <= {*known, "skip"} and accepted == dfa.accepts[state]:
            found.last_rule = rule
        if rule.moves and (found.yields or self._skips(rule, "more")):  # only: modes
            moving = _Exit(state, rule)
            moving.after_moves, found.rule = found, None
            found.skips = not found.yields  # only: hold
            return moving
        return found

    def _skips(self, rule: _Rule, also: str = "") -> bool:  # only: drop hold modes
        """Whether the rule makes no token, and at most changes the mode."""
        others = rule.effects.keys() - {"push", "pop", "begin"}
        dropping = "more" if self.is_holding else "" if self.keep_skipped else "skip"
        return others in ({dropping}, {also})


def _rows_of(dfa: _Dfa, *case: bool) -> Any:
    return dfa.rows.get(case) or dfa.rows.setdefault(case, _Rows(dfa, *case))
