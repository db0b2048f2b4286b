"""The verdict on two scanners."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from lexgen.analysis.behaviour.difference import DEEPEST_STACK
from lexgen.analysis.behaviour.joint_alphabet import joint_symbols
from lexgen.analysis.behaviour.unpacked import MODELLED_STEPS
from lexgen.diagnostics.messages import grading as wording
from lexgen.grading.inputs import CourseInput
from lexgen.grading.scanners.base import Scanner
from lexgen.grading.scanners.flex import FlexScanner, unseen_differences
from lexgen.grading.scanners.outcomes import describe
from lexgen.grading.scanners.proof import Proof, prove
from lexgen.grading.scanners.spec import SpecScanner
from lexgen.grading.scanners.trial_runs import Search
from lexgen.grading.verdicts import Names, Result, shown_input
from lexgen.limits import Budget, OverBudget


class Comparison:
    def __init__(
        self, first: Scanner, second: Scanner, names: Names, budget: Budget, deadline: float
    ) -> None:
        self._scanners, self._names, self._budget = (first, second), names, budget
        self._symbols = joint_symbols(first.tables, second.tables, budget)
        self._deadline = deadline
        self._search = Search(first, second, self._symbols, deadline)

    def result(self, inputs: Sequence[CourseInput] = ()) -> Result:
        search, is_bytes = self._search, self._scanners[0].reads_latin_1
        texts = [each.latin_1 if is_bytes else each.text for each in inputs]
        tried = [
            (each, text) for each, text in zip(inputs, texts, strict=True) if search.can_read(text)
        ]
        failed = [(each, text) for each, text in tried if search.differ(text)]
        if failed:
            result = self._different(*search.shortened(min((text for _, text in failed), key=len)))
            reason = wording.failed_inputs([each.name for each, _ in failed])
            result = result._replace(reason=reason + result.reason)
        else:
            result = self._verdict()
        whole = sum(
            all(each.is_whole for each in search.outcomes(text)) and not search.differ(text)
            for _, text in tried
        )
        return result._replace(passed=len(inputs) if result.verdict == "same" else whole)

    def _verdict(self) -> Result:
        search = self._search
        try:
            proof = prove(*self._scanners, self._symbols, search.differ, self._budget)
        except OverBudget:
            proof = Proof(gaps={"limit": 0})
        if proof.example is not None and proof.is_shortest:
            return self._different(proof.example, True)
        example = proof.example
        # A proof ignores the errors that `value(int)` and the like raise, so try the samples too.
        runs_python = any(isinstance(s, SpecScanner) and s.runs_code for s in self._scanners)
        if example is None and (runs_python or not proof.is_same):
            example = search.find(is_thorough=not proof.is_same)
        if example is not None:
            return self._different(*search.shortened(example))
        if not proof.is_same:
            return Result("undecided", None, self._why_undecided(proof.gaps))
        if doubt := next(self._doubts(), None):
            return Result("undecided", None, wording.TOKENS_AGREE + doubt)
        compare = self._scanners[0].view.compare
        return Result("same", None, wording.SAME[compare].format(*self._names))

    def _doubts(self) -> Iterator[str]:
        """Why two flex files may differ for a parser, though their types and values agree."""
        first, second = self._scanners
        is_by_value = first.view.is_c and first.view.compare == "value"
        if is_by_value and isinstance(first, FlexScanner) and isinstance(second, FlexScanner):
            yield from unseen_differences(first.runnable, second.runnable, self._names)
            if first.runnable.reports_errors:
                self._search.find_unreported()
            if self._search.unreported is not None:
                yield self._unreported()

    def _different(self, text: str, is_shortest: bool) -> Result:
        reason = self._described(self._search, text)
        if not self._search.differ(text, heeds_doubts=True):
            reason += wording.UNLESS_VALUE_RAISES
        return Result("different", text, reason if is_shortest else reason + wording.MAY_BE_SHORTER)

    def _described(self, search: Search, text: str) -> str:
        first, second = search.outcomes(text)
        sides = describe(first, second), describe(second, first)
        return wording.OTHER_TOKENS.format(*self._names, *sides, text=shown_input(text))

    def _unreported(self) -> str:
        text = shown_input(self._search.unreported or "")
        return wording.UNREPORTED.format(*self._names, text=text)

    def _why_undecided(self, gaps: dict[str, int]) -> str:
        scanners = self._scanners
        steps = {name for each in scanners for name in each.tables.model["effects"]}
        is_flex = all(isinstance(each, FlexScanner) for each in scanners)
        known = wording.FLEX_STEPS if is_flex else wording.STEPS
        unfollowed = sorted(steps - MODELLED_STEPS - {"untranslated"})
        found = " and ".join(known.get(name, f"`{name}`") for name in unfollowed)
        causes = [
            wording.IN_FILE.format(name, each.untranslated)
            for name, each in zip(self._names, scanners, strict=True)
            if each.untranslated
        ]
        if causes:
            gaps = {gap: at for gap, at in gaps.items() if gap not in ("action", "code")}
        details = {"found": found or wording.DEFAULT_CHAIN, "depth": DEEPEST_STACK}
        causes += (wording.GAPS[gap].format_map(details) for gap in gaps)
        reason = wording.undecided(causes, self._search.count, self._search.stops)
        if self._search.unreported is not None:
            reason += f"; {self._unreported()}"
        return reason + self._without_code()

    def _without_code(self) -> str:
        """What to add to the reason if Python was not run: any difference without the `call`s.

        That is a hint and no verdict, because the calls may remove the difference.
        """
        specs = [each for each in self._scanners if isinstance(each, SpecScanner)]
        if not any(each.has_unrun_code for each in specs):
            return ""
        if len(specs) < 2 or not any("call" in each.tables.model["effects"] for each in specs):
            return wording.TRY_RUN_CODE
        first, second = (each.without_calls(self._budget) for each in specs)
        search = Search(first, second, self._symbols, self._deadline)
        example = prove(first, second, self._symbols, search.differ, self._budget).example
        if example is None:
            return wording.TRY_RUN_CODE
        return wording.WITHOUT_CALLS.format(self._described(search, example)) + wording.TRY_RUN_CODE
