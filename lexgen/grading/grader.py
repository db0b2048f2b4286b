"""Grading one hand-in."""

from __future__ import annotations

from functools import partial

from lexgen.diagnostics import Source, SpecError
from lexgen.diagnostics.messages import courses as wording
from lexgen.grading.comparing import compare, require_comparable
from lexgen.grading.hand_ins import HandIn, read_hand_in, read_included_by
from lexgen.grading.loading import Settings, load
from lexgen.grading.verdicts import Result, result_of_error
from lexgen.limits import Budget
from lexgen.readers.kinds import kind_of


class Grader:
    def __init__(self, reference: Source, settings: Settings) -> None:
        """Raises SpecError if the reference does not load."""
        self.settings = settings
        self.kind = kind_of(reference)
        self.reference = load(reference, self.kind, settings, Budget(settings.max_states))

    def grade(self, hand_in: HandIn) -> Result:
        budget = Budget(self.settings.max_states)
        try:
            source = read_hand_in(hand_in, self.settings.encoding)
            kind = kind_of(source)
            require_comparable(source, kind, wording.GRADED[0], self.kind)
            loaded = load(source, kind, self.settings, budget, partial(read_included_by, hand_in))
        except SpecError as error:
            return result_of_error(error)
        result = compare(self.reference, loaded, wording.GRADED, budget.share(1))
        said = [result.reason] * (result.verdict != "same")  # A `same` needs no reason.
        return result._replace(reason="; ".join([*said, *map(repr, loaded.warnings)]))
