"""Lines that `set_position` has numbered anew"""

from __future__ import annotations

from lexgen.runtime.input.window import _Window

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class _RenumberedWindow(_Window):
    """A window whose lines are numbered anew from some line on, as after `#line` in C.

    `old` and `rest` have the same text, in the old and the new numbering. The new one holds from
    the line that `rest` calls `next_line`.
    """

    def __init__(self, old: _Window, rest: _Window, next_line: int) -> None:
        super().__init__(old.text, old.offset, old.first, old.line, 1, None, old.plain_lines)
        self.old, self.rest, self.next_line = old, rest, next_line

    def window_of(self, at: int) -> _Window:
        return self.old if self.rest.locate(at)[0] < self.next_line else self.rest

    def locate(self, at: int) -> tuple[int, int]:
        return self.window_of(at).locate(at)

    def filename_at(self, at: int) -> str | None:
        return self.window_of(at).filename

    def saved(self, at: int, end: int) -> tuple[Any, ...]:
        window = self.window_of(at)
        following = None if window is self.rest else (self.next_line, self.rest.filename)
        return *window.saved(at, end)[:-1], following

    def shifted(self, text: Any, cut: int, first: int) -> _Window:
        rest = self.rest.shifted(text, cut, first)
        if rest.line >= self.next_line:
            return rest
        return _RenumberedWindow(self.old.shifted(text, cut, first), rest, self.next_line)


def _renumbered(window: _Window, at: int, line: int, filename: str | None) -> _Window:
    """A copy of `window` in which the first line that starts at `at` or later is number `line`."""
    old = window.window_of(at) if isinstance(window, _RenumberedWindow) else window
    old_line, column = old.locate(at)
    first_line = old.line + line - (old_line if column == 1 else old_line + 1)
    name = old.filename if filename is None else filename
    rest = _Window(old.text, old.offset, old.first, first_line, 1, name, old.plain_lines)
    rest.starts, rest.lines = old.starts, old.lines  # To find them anew would take quadratic time.
    return rest if column == 1 else _RenumberedWindow(old, rest, line)
