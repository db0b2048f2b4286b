"""Grading one hand-in."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from typing import NamedTuple

from lexgen.diagnostics import Source, SpecError
from lexgen.diagnostics.messages import grading as wording
from lexgen.grading.hand_ins.finding import HandIn, read_hand_in, read_included_by
from lexgen.grading.inputs import CourseInput
from lexgen.grading.reference import Reference
from lexgen.grading.verdicts import Result, result_of_error
from lexgen.limits import Budget
from lexgen.readers.kinds import kind_of


class Grader(NamedTuple):
    reference: Reference
    inputs: Sequence[CourseInput]

    def grade(self, hand_in: HandIn) -> Result:
        budget = Budget(self.reference.settings.max_states)
        try:
            source, notes = self._read(hand_in)
            read_file = partial(read_included_by, hand_in)
            kind = kind_of(source, self.reference.kind)
            result, warnings = self.reference.compare(
                source, kind, wording.GRADED, budget, self.inputs, read_file
            )
        except SpecError as error:
            return result_of_error(error)
        said = [] if result.verdict == "same" else [result.reason]
        return result._replace(reason="; ".join([*said, *notes, *map(repr, warnings)]))

    def _read(self, hand_in: HandIn) -> tuple[Source, list[str]]:
        """The source, and notes on it. flex takes any encoding, so Latin-1 is a fallback for it."""
        try:
            return read_hand_in(hand_in, self.reference.settings.encoding), []
        except SpecError as error:
            if error.diagnostics[0].code == "bad-encoding":
                with suppress(SpecError):
                    if kind_of(source := read_hand_in(hand_in, "latin-1")) == "flex":
                        return source, [wording.READ_AS_LATIN_1]
            raise
