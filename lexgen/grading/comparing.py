"""The verdict on two languages, or on two scanners."""

from __future__ import annotations

from collections.abc import Callable

from lexgen.analysis.behaviour.difference import DEEPEST_STACK, DifferenceSearch
from lexgen.analysis.behaviour.renaming import TableMatcher
from lexgen.analysis.behaviour.symbols import joint_symbols
from lexgen.analysis.behaviour.transducer import Transducer
from lexgen.analysis.behaviour.unpacked import (
    MODELLED_STEPS,
    PlainScanner,
    ScanResult,
    UnpackedTables,
    without,
)
from lexgen.diagnostics import Source, fail
from lexgen.diagnostics.messages import courses as wording
from lexgen.engines.language import shortest_difference
from lexgen.grading.loading import SCANNER_KINDS, Loaded, LoadedLanguage, LoadedScanner
from lexgen.grading.trials import try_inputs
from lexgen.grading.verdicts import Result
from lexgen.limits import Budget, OverBudget
from lexgen.readers.kinds import Kind
from lexgen.regex.notation import quoted, show_type

_SHOWN_TOKENS = 12
_SEARCH_SHARE = 2  # A search may take this fraction of the work that a build may.

Names = tuple[str, str]
"""What a reason calls the two things that are compared."""


def require_comparable(source: Source, kind: Kind, other: str, other_kind: Kind) -> None:
    if (kind in SCANNER_KINDS) != (other_kind in SCANNER_KINDS):
        kinds = {"kind": wording.KINDS[kind], "other_kind": wording.KINDS[other_kind]}
        raise fail("cannot-compare", source.span(0, 0), other=other, **kinds)


def compare(first: Loaded, second: Loaded, names: Names, budget: Budget) -> Result:
    try:
        if isinstance(first, LoadedLanguage) and isinstance(second, LoadedLanguage):
            return _compare_languages(first, second, names, budget)
        assert isinstance(first, LoadedScanner) and isinstance(second, LoadedScanner)
        return _ScannerComparison(first, second, names, budget).result()
    except OverBudget:
        return Result("undecided", None, wording.UNDECIDED.format(why=wording.GAPS["limit"]))


def _shown(text: str) -> str:
    return quoted(text, len(text)) if text else wording.EMPTY_TEXT


def _compare_languages(
    first: LoadedLanguage, second: LoadedLanguage, names: Names, budget: Budget
) -> Result:
    difference = shortest_difference(first.language, second.language, budget)
    if difference is None:
        return Result("same", None, wording.SAME_LANGUAGE.format(*names))
    text, is_in_first = difference
    does, does_not = names if is_in_first else names[::-1]
    reason = wording.OTHER_LANGUAGE.format(does=does, does_not=does_not, text=_shown(text))
    return Result("different", text, reason)


def _stream(result: ScanResult) -> str:
    parts = [f"{show_type(kind)} {quoted(text)}" for kind, text in result.tokens]
    if len(parts) > _SHOWN_TOKENS:
        parts[:-_SHOWN_TOKENS] = ["..."]
    parts += filter(None, [wording.ENDINGS[result.ending]])
    return ", ".join(parts) or wording.NO_TOKENS


class _ScannerComparison:
    def __init__(
        self, first: LoadedScanner, second: LoadedScanner, names: Names, budget: Budget
    ) -> None:
        self._first, self._second, self._names = first, second, names
        self._tables = first.tables, second.tables
        self._budget = budget
        self._symbols = joint_symbols(*self._tables, budget)

    def result(self) -> Result:
        same = Result("same", None, wording.SAME_TOKENS.format(*self._names))
        code = self._first.code, self._second.code
        if TableMatcher(self._tables, code, self._symbols).are_alike(self._budget):
            return same
        example, gaps = self._search(self._tables, self._differ)
        if example is None and not gaps:
            return same
        is_shortest = example is not None and all(len(example) <= at for at in gaps.values())
        if not is_shortest:
            models = [each.model for each in self._tables]
            chars = [symbol.samples[0] for symbol in self._symbols]
            example, is_shortest = try_inputs(models, chars, self._differ, example, self._budget)
        if example is None:
            return self._undecided(gaps)
        reason = self._describe(example, self._first.scanner, self._second.scanner)
        return Result("different", example, reason + wording.MAY_BE_SHORTER * (not is_shortest))

    def _differ(self, text: str) -> bool:
        return self._first.scanner.scan(text).contradicts(self._second.scanner.scan(text))

    def _search(
        self, tables: tuple[UnpackedTables, UnpackedTables], confirms: Callable[[str], bool]
    ) -> tuple[str | None, dict[str, int]]:
        """A confirmed example if one is found, and the search's gaps."""
        gaps = {"indent": 0} if any("indentation" in each.model for each in tables) else {}
        if tables[0].universe != tables[1].universe:
            gaps["bytes"] = 1
        for summarises_stacks in (True, False):
            budget = self._budget.share(_SEARCH_SHARE)
            scanners = Transducer(tables[0], budget), Transducer(tables[1], budget)
            search = DifferenceSearch(
                scanners, self._symbols, budget, summarises_stacks=summarises_stacks
            )
            example = search.run()
            if example is None or confirms(example):
                return example, gaps | search.gaps
            if "indent" in gaps:  # The search knows nothing of it, so it would find this again.
                break
        return None, gaps or {"action": 0}

    def _describe(self, text: str, first: PlainScanner, second: PlainScanner) -> str:
        streams = [_stream(scanner.scan(text)) for scanner in (first, second)]
        return wording.OTHER_TOKENS.format(*self._names, *streams, text=_shown(text))

    def _undecided(self, gaps: dict[str, int]) -> Result:
        steps = {name for each in self._tables for name in each.model["effects"]}
        names = [wording.STEPS.get(name, f"`{name}`") for name in sorted(steps - MODELLED_STEPS)]
        found = " and ".join(names) or wording.DEFAULT_CHAIN
        causes = (wording.GAPS[gap].format(found=found, depth=DEEPEST_STACK) for gap in gaps)
        reason = wording.UNDECIDED.format(why="; ".join(causes))
        reason += self._without_calls() if "call" in steps else ""
        return Result("undecided", None, reason)

    def _without_calls(self) -> str:
        """A difference that a callable may or may not mend is worth a look, but is no verdict."""
        one, other = (without(each.model, "call") for each in self._tables)
        first, second = PlainScanner(one), PlainScanner(other)
        example, _ = self._search(
            (UnpackedTables(one, self._budget), UnpackedTables(other, self._budget)),
            lambda text: first.scan(text).contradicts(second.scan(text)),
        )
        if example is None:
            return ""
        return wording.WITHOUT_CALLS.format(self._describe(example, first, second))
