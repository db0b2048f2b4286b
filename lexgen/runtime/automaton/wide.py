"""An automaton that is too large for a full table"""

from __future__ import annotations

from lexgen.runtime.automaton.dfa import _DEAD, _Dfa

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any


_MAX_CELLS = 4_000_000


def _is_wide(tables: dict[str, Any]) -> bool:
    """Whether a symbol needs more than a byte, or a full table would take too long to unpack."""
    width = len(tables["classes"])
    return not tables["bytes"] and (width > 256 or width * len(tables["states"]) > _MAX_CELLS)


class _LazyRow(dict[int, "Any"]):
    """A row whose cells are found when they are first read. A full table could take gigabytes."""

    def __init__(self, find: Callable[[int], Any]) -> None:
        self.find = find

    def __missing__(self, key: int) -> Any:
        self[key] = cell = self.find(key)
        return cell


class _WideDfa(_Dfa):
    def _unpacked(self, default: int | None, edges: Any) -> Any:
        state = len(self.edges) if edges or default is not None else _DEAD
        return _LazyRow(lambda symbol: self._target(state, symbol))

    def _target(self, state: int | None, symbol: int) -> int:
        while state is not None and state != _DEAD:
            _, state, edges = self.tables["states"][state]
            low, high = 0, len(edges)
            while low < high:
                middle = (low + high) // 2
                low, high = (middle + 1, high) if edges[middle][-2] < symbol else (low, middle)
            if low < len(edges) and edges[low][0] <= symbol:
                return int(edges[low][-1])
        return _DEAD

    def targets(self, state: int) -> list[int]:
        rows = []
        while state is not None and state != _DEAD:
            _, state, edges = self.tables["states"][state]
            rows += edges[::-1]
        return list(super()._unpacked(None, rows[::-1]))

    def has_edges(self, state: int) -> bool:
        _, default, edges = self.tables["states"][state]
        if any(edge[-1] != _DEAD for edge in edges):
            return True
        return default is not None and super().has_edges(state)
