"""Rows of edges, written compactly: each as its difference from an earlier row."""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache, reduce
from operator import or_

from lexgen.automata.dfa import DEAD

Row = dict[int, int]
"""Each target with its mask."""
_GOOD_ENOUGH = 2  # The cost of a default row and one edge.


def with_default_rows(rows: list[Row]) -> Iterator[tuple[int | None, Row]]:
    """For each row, a similar earlier one, and the edges that differ from it.

    Few candidates are tried: the row's commonest target, and the first and last rows that share
    it. A state within a keyword, for example, goes to the state of identifiers on most letters, and
    its row is nearly that state's.
    """

    @lru_cache(maxsize=1024)
    def leaving(state: int) -> int:
        return reduce(or_, rows[state].values()) if rows[state] else 0

    def difference(state: int, default: int) -> Row:
        base = rows[default]
        changes = {to: _without(mask, base.get(to, 0)) for to, mask in rows[state].items()}
        changes[DEAD] = _without(leaving(default), leaving(state))
        return {to: mask for to, mask in changes.items() if mask}

    rows_by_commonest: dict[int, list[int]] = {}
    for state, row in enumerate(rows):
        sizes = {target: mask.bit_count() for target, mask in row.items()}
        commonest = max(sizes, key=sizes.__getitem__, default=DEAD)
        similar = rows_by_commonest.setdefault(commonest, [])
        best: tuple[int | None, Row] = (None, row)
        least = sum(sizes.values())
        candidates = [commonest] if DEAD < commonest < state else []
        for default in candidates + similar[:1] + similar[-1:]:
            if least <= _GOOD_ENOUGH:
                break
            changes = difference(state, default)
            if (cost := 1 + sum(map(int.bit_count, changes.values()))) < least:
                best, least = (default, changes), cost
        yield best
        similar.append(state)


def _without(mask: int, removed: int) -> int:
    """`mask & ~removed`, but faster on wide masks, for it makes no negative number."""
    return mask ^ shared if (shared := mask & removed) else mask
