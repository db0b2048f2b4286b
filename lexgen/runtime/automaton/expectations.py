"""Where a token breaks off"""

from __future__ import annotations

from lexgen.runtime.automaton.decisions import _choose
from lexgen.runtime.automaton.labels import _fixed_text, _label, _one_of, _type_name

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def _breaks_off(dfa: Any, window: Any, inside: str, stop: int, state: int) -> str:
    if state not in dfa.expected:
        dfa.expected[state] = _types_ahead(dfa, state), _expected(dfa, state)
    (types, expected), (line, column) = dfa.expected[state], window.locate(stop)
    found = repr(char) if (char := window.text[stop : stop + 1]) else "the end of the input"
    if types and "labels" in dfa.tables:  # A label says enough.  # only: labels
        inside = ""
    place = f"line {line}, column {column}"
    return f"{types or 'a token'}{inside} breaks off at {place}: expected {expected}, found {found}"


def _types_ahead(dfa: Any, state: int) -> str:
    """The types that a token in `state` could still get, the nearest first."""
    states, seen = [state], {state}
    types: dict[str, None] = {}
    for each in states:
        types |= dict.fromkeys(rule.type for rule in dfa.possible_rules(each))
        if len(types) > 8 or len(states) * dfa.width > 10**7:  # Enough for a message.
            break
        states += sorted(set(dfa.targets(each)) - seen)
        seen.update(dfa.targets(each))
    if "labels" in (tables := dfa.tables):  # only: labels
        # The user of such a spec should not meet its internal names.
        types = {kind: None for kind in types if _label(tables, kind) or _fixed_text(tables, kind)}
    return _one_of([_type_name(dfa.tables, kind) for kind in types])


def _expected(dfa: Any, state: int) -> str:
    row, last = dfa.targets(state), 0xFF if dfa.is_bytes else 0x10FFFF
    allowed = {symbol for symbol, target in enumerate(row) if target >= 0}
    if (dfa.accepts[state] or 0) < 0:  # only: look_ahead
        table, choice = dfa.tables["look_ahead"], dfa.accepts[state]
        allowed.update(n for n in range(dfa.width) if _choose(table, choice, n) is not None)
    if (ordinary := dfa.classes.symbol_of(last)) not in allowed:
        return _one_of(_spelt(dfa, allowed, last)) or "the end of the input"
    # Nearly anything may come, as in a string. So name what is special, such as a quote.
    if special := {each for each, to in enumerate(row) if 0 <= to != row[ordinary]}:
        return _one_of([*_spelt(dfa, special, last), "more text"])
    excluded = _spelt(dfa, set(range(dfa.width)) - allowed, last)
    return f"anything but {_one_of(excluded)}" if excluded else "more text"


def _spelt(dfa: Any, symbols: set[int], last: int) -> list[str]:
    classes, names, low = dfa.classes, [], None
    for bound in [*(bound for bound in classes.bounds if bound <= last), last + 1]:
        if bound <= last and classes.symbol_of(bound) in symbols:
            low = bound if low is None else low
        elif low is not None:
            ends, count, low = [repr(chr(low)), repr(chr(bound - 1))], bound - low, None
            if dfa.is_bytes:  # only: bytes
                ends = [end.encode("ascii", "backslashreplace").decode() for end in ends]
            names += [" to ".join(ends)] if count > 2 else ends[:count]
    return names
