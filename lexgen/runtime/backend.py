"""Choosing a back end"""

from __future__ import annotations

from lexgen.runtime.automaton.dfa import _Dfa, _line_reader
from lexgen.runtime.automaton.labels import _label
from lexgen.runtime.automaton.wide import _is_wide, _WideDfa
from lexgen.runtime.public.errors import _blame, _error_at
from lexgen.runtime.public.tokens import Token
from lexgen.runtime.scan import _Scan
from lexgen.runtime.steps.match import _run_for_core

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from lexgen.runtime.public.errors import LexError


class _Backend:
    """`new_scan` starts a scan: in the C core if there is one, or else in Python."""

    def __init__(self, tables: Any, callables: Any, steps: Any, core: Any) -> None:
        self.tables, self.callables, self.steps, self.core = tables, callables, steps, core
        self.dfa: _Dfa | None = None
        self.for_arrays: Any = None
        self.plain_lines, self.line_counts = _line_reader(tables), dict[object, object]()
        self.new_scan: Any = lambda *options: _Scan(self.dfa or self.automaton(), *options)
        if core:
            blame: Any = None
            blame = self.blame  # only: value call
            helpers = [Token, self.plain_lines, _error_at, blame, self.automaton]
            helpers += [steps, _run_for_core]  # only: foreign
            self.new_scan = core.Tables(tables, callables, *helpers).new_scan

    def blame(self, token: Token, cause: Exception) -> LexError:  # only: value call
        return _blame(token, cause, _label(self.tables, token.type))

    def automaton(self) -> _Dfa:
        """The DFA, unpacked on demand. A C core needs it only to word errors."""
        if not self.dfa and _is_wide(self.tables):  # only: wide
            self.dfa = _WideDfa(self.tables, self.callables, self.steps)
        self.dfa = self.dfa or _Dfa(self.tables, self.callables, self.steps)
        return self.dfa
