"""The result of one comparison."""

from __future__ import annotations

from typing import Literal, NamedTuple

from lexgen.diagnostics import SpecError
from lexgen.diagnostics.messages import grading as wording
from lexgen.regex.notation import quoted

_LIMIT_CODES = ("too-many-states", "too-much-work", "out-of-memory")
_LONGEST_SHOWN = 80

Names = tuple[str, str]
"""What a reason calls the two things that are compared."""


class Result(NamedTuple):
    verdict: Literal["same", "different", "invalid", "undecided"]
    example: str | None
    reason: str
    passed: int = 0  # How many of the course's inputs pass.
    total: int | None = None  # How many the course has. None without any.

    def columns(self) -> dict[str, str | int | None]:
        columns = self._asdict()
        if self.total is None:
            del columns["passed"], columns["total"]
        return columns


def shown_input(text: str) -> str:
    if len(text) > _LONGEST_SHOWN:
        return wording.LONG_TEXT.format(start=quoted(text, _LONGEST_SHOWN // 2), length=len(text))
    return quoted(text, len(text)) if text else wording.EMPTY_TEXT


def result_of_error(error: SpecError) -> Result:
    """A file that is only too large to build may still be right."""
    first, *others = (each for each in error.diagnostics if each.severity == "error")
    reason = repr(first) + (wording.MORE_ERRORS.format(count=len(others)) if others else "")
    return Result("undecided" if first.code in _LIMIT_CODES else "invalid", None, reason)
