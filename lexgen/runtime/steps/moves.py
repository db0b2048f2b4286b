"""The steps that change the mode"""

from __future__ import annotations

from lexgen.runtime.modes import _NOTHING_PUSHED

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lexgen.runtime.steps.match import _Match


def _push_step(match: _Match, mode: str) -> None:
    match.scan.move("push", mode, match.start)


def _pop_step(match: _Match) -> str | None:
    return None if match.scan.move("pop", "", match.start) else _NOTHING_PUSHED


def _begin_step(match: _Match, mode: str) -> None:
    match.scan.move("begin", mode, match.start)
