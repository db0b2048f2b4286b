"""Stopping a scan, and starting it again somewhere else"""

from __future__ import annotations

from copy import deepcopy as _deepcopy
from typing import NamedTuple as _NamedTuple

from lexgen.runtime.input.window import _MARGIN

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from lexgen.runtime.editor.rope import _Rope

_OPEN_LINE, _OPEN_MODES, _OPEN_BRACKETS = range(3)


class _ScanState(_NamedTuple):
    """A scan's state without its position. From equal states, a text gives the same tokens."""

    mode: str
    pushed: tuple[str, ...]
    previous: int
    layout: Any
    numbering: list[Any]
    own: dict[str, Any]  # The scanner's attributes, with its context.
    own_size: int  # How many items the lists, dicts and sets in `own` have.

    @property
    def size(self) -> int:
        """To save or restore the state takes time in proportion to this."""
        widths, brackets, *_ = self.layout or ((), ())
        return len(self.pushed) + len(widths) + len(brackets) + self.own_size


class _Checkpoint(_NamedTuple):
    """A place between two tokens."""

    offset: int
    line: int
    column: int
    state: _ScanState


def _checkpoint(scanner: Any, saved: dict[str, Any], last: _ScanState) -> _Checkpoint | None:
    """Where `scanner` stands, unless that is within a token, or its state cannot be copied."""
    _, offset, first, line, column, *numbering = saved["window"]
    repeated_at = max(saved.get(name, [-1])[0] for name in ("stalls", "defaults"))
    if "held" in saved or repeated_at >= offset + first:
        return None
    own = {name: value for name, value in vars(scanner).items() if name[0] != "_"}
    if _are_equal(own, last.own):
        own, size = last.own, last.own_size
    else:
        copies: dict[int, Any] = {}
        try:
            own = _deepcopy(own, copies)
        except Exception:  # noqa: BLE001, RUF100
            return None
        size = sum([len(each) for each in copies.values() if isinstance(each, (list, dict, set))])
    pushed = tuple([mode for mode, _ in saved.get("stack", ())])
    previous, layout = saved.get("previous", 0), saved.get("layout")
    state = _ScanState(scanner.mode, pushed, previous, layout, numbering, own, size)
    is_same = own is last.own and state == last
    return _Checkpoint(offset + first, line, column, last if is_same else state)


def _are_equal(one: Any, other: Any) -> bool:
    try:
        return bool(one == other)
    except Exception:  # noqa: BLE001, RUF100
        return False


def _kept_open(here: _Checkpoint, saved: dict[str, Any], start: int) -> tuple[int, int, int]:
    """Count what is open at `here` and began before `start`: its line (0 or 1), modes, brackets."""
    modes = [window for _, window in saved.get("stack", ())]
    brackets = [window for window, _ in saved.get("openers", ())]
    return (
        int(start > 0 and here.column > here.offset - start),
        sum([offset + first < start for _, offset, first, *_ in modes]),
        sum([offset + first < start for _, offset, first, *_ in brackets]),
    )


def _resumed(new_scanner: Any, text: _Rope, at: _Checkpoint, **places: Any) -> Any:
    """A scanner that stands at `at`. `places` may hold the true `stack` and `openers`."""
    mode, pushed, previous, layout, numbering, own, _ = at.state
    scanner = new_scanner(errors="token", keep_skipped=True, mode=mode)
    if own != {"context": {}}:
        vars(scanner).update(_deepcopy(own))
    margin = text.part(at.offset - _MARGIN, at.offset)
    window = margin, at.offset - len(margin), len(margin), at.line, at.column, *numbering
    # Only an error at the input's end asks where something was opened. Until then, any earlier
    # place will do.
    earlier = text.empty, 0, 0, 1, 1, None, None
    state = {"previous": previous, "stack": tuple([(each, earlier) for each in pushed])}
    if layout:
        state.update(layout=layout, openers=((earlier, 0),) * len(layout[1]))
    scanner._scan.restore(window=window, **state | places)
    return scanner
