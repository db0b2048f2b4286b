"""Stopping a scan, and starting it again somewhere else"""

from __future__ import annotations

from copy import deepcopy as _deepcopy

from lexgen.runtime.input.window import _MARGIN

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable
    from typing import Any

    from lexgen.runtime.editor.segments import _Segment


class _Checkpoint:
    """A place between two tokens, and all of the scan's state there that tells no place."""

    def __init__(self, offset: int, line: int, column: int, state: Any) -> None:
        self.offset, self.line, self.column, self.state = offset, line, column, state


def _checkpoint(scanner: Any, last_state: Any) -> _Checkpoint | None:
    """Where `scanner` stands, unless that is within a token, or its state cannot be copied."""
    saved = scanner._scan.save()
    _, offset, first, line, column, *numbering = saved["window"]
    repeated_at = max(saved.get(name, [-1])[0] for name in ("stalls", "defaults"))
    if "held" in saved or repeated_at >= offset + first:
        return None
    own = {name: value for name, value in vars(scanner).items() if name[0] != "_"}
    if not _are_equal(own, last_state[-1]):
        try:
            own = _deepcopy(own)
        except Exception:  # noqa: BLE001, RUF100
            return None
    else:
        own = last_state[-1]
    pushed = tuple([mode for mode, _ in saved.get("stack", ())])
    state = scanner.mode, pushed, saved.get("previous", 0), saved.get("layout"), numbering, own
    is_same = own is last_state[-1] and state[:-1] == last_state[:-1]
    return _Checkpoint(offset + first, line, column, last_state if is_same else state)


def _has_open(state: Any) -> bool:
    """Whether a mode is pushed, or a bracket is open."""
    _, pushed, _, layout, *_ = state
    return bool(pushed or (layout and layout[1]))


def _are_equal(one: Any, other: Any) -> bool:
    try:
        return bool(one == other)
    except Exception:  # noqa: BLE001, RUF100
        return False


def _resumed(new_scanner: Any, at: _Checkpoint, before: Iterable[_Segment], empty: Any) -> Any:
    """A scanner that stands at `at`. `before` are the segments before that, the nearest first."""
    mode, pushed, previous, layout, numbering, own = at.state
    margin = empty
    for segment in before:
        if len(margin := segment.text[-_MARGIN:] + margin) >= _MARGIN:
            break
    scanner = new_scanner(errors="token", keep_skipped=True, mode=mode)
    if own != {"context": {}}:
        vars(scanner).update(_deepcopy(own))
    window = margin, at.offset - len(margin), len(margin), at.line, at.column, *numbering
    state = {"previous": previous, "stack": tuple([(each, window) for each in pushed])}
    scanner._scan.restore(window=window, **state, **{"layout": layout} if layout else {})
    return scanner


def _column_after(before: Iterable[_Segment]) -> int:
    passed = 0
    for segment in before:
        if segment.end_column is not None:
            return passed + segment.end_column
        passed += len(segment.text)
    return passed + 1
