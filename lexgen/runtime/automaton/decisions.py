"""Decision tables"""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def _choose(table: Any, choice: int, symbol: int) -> Any:
    """Look up `symbol` in the row `~choice` of a table that decides by the text around a match.

    Gives a result (0 or more), None for no result, or `~row` if that row must read another symbol.
    """
    otherwise, edges = table[~choice]
    for edge in edges:
        if edge[0] <= symbol <= edge[-2]:
            return edge[-1]
    return otherwise


def _context_before(dfa: Any, symbols: Any, start: int) -> int:
    """What the text before `start` adds to the index into a mode's start states."""
    table, context = dfa.tables["look_behind"], ~0
    while context < 0:
        start -= 1
        context = _choose(table, context, symbols[start] if start >= 0 else dfa.width)
    return context


def _rule_by_look_ahead(dfa: Any, choice: Any, buffer: Any, at: int) -> tuple[int | None, bool]:
    """The rule of a match that ends at `at`, and whether it was decided before the text's end."""
    table, symbols = dfa.tables["look_ahead"], buffer.symbols
    while choice is not None and choice < 0:
        if at == len(symbols):
            return _choose(table, choice, dfa.width) if buffer.is_closed else None, False
        choice, at = _choose(table, choice, symbols[at]), at + 1
    return choice, True


def _possible_rules(table: Any, choice: int) -> list[int]:
    """The results that the row `~choice` may lead to."""
    choices = [choice]
    for each in choices:
        if each < 0:
            otherwise, edges = table[~each]
            choices += sorted({otherwise, *(edge[-1] for edge in edges)} - {None, *choices})
    return [each for each in choices if each >= 0]
