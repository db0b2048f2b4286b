"""C's values in a run that is graded, which must stop where C's result is not known."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from lexgen.importers.c import library

_FURTHEST_READ = 20_000  # Beyond what has been written. An array's size is not known.


class Pointer(library.Pointer):
    """With a fast path for ASCII, since a search builds long strings a character at a time."""

    def __init__(self, items: str | list[Any] = "", at: int = 0) -> None:
        self.items, self.at = _codes(items) if isinstance(items, str) else items, at

    def __getitem__(self, index: int) -> Any:
        index += self.at
        if 0 <= index < len(self.items):
            return self.items[index]
        if not -_FURTHEST_READ < index < len(self.items) + _FURTHEST_READ:
            raise IndexError(index)
        return 0

    def __add__(self, count: int) -> Pointer:
        return Pointer(self.items, self.at + count)

    def read(self, count: int) -> str:
        try:
            return bytes(self.items[self.at : self.at + count]).decode("ascii").ljust(count, "\0")
        except ValueError:
            return super().read(count)

    def write(self, text: str) -> None:
        self.items += [0] * (self.at - len(self.items))
        self.items[self.at : self.at + len(text)] = _codes(text)


def _codes(text: str) -> list[int]:
    return list(text.encode() if text.isascii() else map(library.c_code, text))


class Foreign:
    """The value of another file's variable. Code may add to it, but cannot test it."""

    def __init__(self, stop: Callable[[], None]) -> None:
        self._stop = stop

    def __add__(self, other: object) -> Foreign:
        return self

    def __eq__(self, other: object = None) -> bool:
        self._stop()
        return False

    __radd__ = __sub__ = __rsub__ = __add__
    __bool__ = __eq__


def as_string(value: object) -> str:
    if value is None:
        raise TypeError("a null pointer is no string")
    return str(value)
