"""A document's tokens and errors"""

from __future__ import annotations

import collections.abc as _abc

from lexgen.runtime.editor.segments import _CHARACTERS, _ERRORS, _TOKENS
from lexgen.runtime.public.errors import LexError
from lexgen.runtime.public.tokens import Token

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

    from lexgen.runtime.editor.snapshot import _Snapshot


class _Listing:
    """A sequence whose items are found when they are asked for, a segment at a time."""

    _kind: int

    def __init__(self, snapshot: _Snapshot) -> None:
        self._snapshot = snapshot
        self._recent: tuple[int, list[Any]] = 0, []  # The last result of `_of_segment`.

    def _items(self, first: int, tokens: Iterator[Token]) -> list[Any]:
        return list(tokens)

    def _of_segment(self, kind: int, index: int) -> tuple[int, list[Any]]:
        """For the segment with this character, token or error: its first index, and its items."""
        place, recent = self._snapshot.segments.find(kind, index), self._recent
        first = place.before[self._kind]
        if recent[0] != first or len(recent[1]) != place.segment.sizes[self._kind]:
            recent = self._recent = first, self._items(first, self._snapshot.tokens(place, place))
        return recent

    def __len__(self) -> int:
        return self._snapshot.segments.total(self._kind)

    def __getitem__(self, index: Any) -> Any:
        if isinstance(found := range(len(self))[index], range):
            return [self[each] for each in found]
        first, items = self._recent
        if not 0 <= found - first < len(items):
            first, items = self._of_segment(self._kind, found)
        return items[found - first]

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, _abc.Sequence):
            return NotImplemented
        own: Any = self
        return len(self) == len(other) and all(a == b for a, b in zip(own, other))


class _TokenList(_Listing, _abc.Sequence[Token]):
    _kind = _TOKENS

    def _at(self, offset: int) -> Token | None:
        tokens = self._of_segment(_CHARACTERS, offset)[1]
        return next((token for token in tokens if token.start <= offset < token.end), None)

    def __iter__(self) -> Iterator[Token]:
        return self._snapshot.around(0, self._snapshot.text.length)

    def __repr__(self) -> str:
        return f"<{len(self)} tokens>"


class _ErrorList(_Listing, _abc.Sequence[LexError]):
    _kind = _ERRORS

    def __init__(self, snapshot: _Snapshot) -> None:
        super().__init__(snapshot)
        self._found: dict[int, list[Any]] = {}  # Kept, because an error equals only itself.

    def _items(self, first: int, tokens: Iterator[Token]) -> list[Any]:
        if first not in self._found:
            self._found.setdefault(first, [token.error for token in tokens if token._error])
        return self._found[first]

    def __repr__(self) -> str:
        return f"<{len(self)} errors>"
