"""A reference of any kind, and the verdict on a file that is compared with it."""

from __future__ import annotations

import time
from collections.abc import Sequence
from functools import cached_property
from typing import Any

from lexgen.diagnostics import Diagnostic, Source, diagnose, fail
from lexgen.diagnostics.messages import grading as wording
from lexgen.engines.language import shortest_difference
from lexgen.engines.method import Method
from lexgen.grading.inputs import CourseInput
from lexgen.grading.languages import LoadedLanguage, doubts, load_language, unmet_requirement
from lexgen.grading.scanners.base import Scanner, View
from lexgen.grading.scanners.comparison import Comparison
from lexgen.grading.scanners.flex import FlexScanner, translate, valued_types
from lexgen.grading.scanners.spec import SpecScanner
from lexgen.grading.settings import Settings
from lexgen.grading.verdicts import Names, Result, shown_input
from lexgen.importers.flex.runnable import Runnable
from lexgen.limits import Budget, OverBudget
from lexgen.pipeline import read_any_spec
from lexgen.readers.includes import FileReader, read_included
from lexgen.readers.kinds import SCANNER_KINDS, Kind

_SEARCH_SHARE = 0.7  # Of the time limit. The search then stops with what it has found.


def _look_alikes(scanner: Scanner) -> list[Diagnostic]:
    """The warnings about pasted characters. No example shows a teacher that these are the cause."""
    return [each for each in scanner.warnings if each.code == "look-alike"]


class Reference:
    """`kind` is None for a regex from the command line. Raises SpecError if it does not load."""

    def __init__(self, source: Source, kind: Kind | None, settings: Settings) -> None:
        self.source, self.kind, self.settings = source, kind, settings
        self._method = Method.named(settings.engine)
        self._scanners: dict[View, Scanner] = {}
        is_scanner = kind in SCANNER_KINDS
        if settings.require and is_scanner:
            raise self.wrong_option("--require", "automata")
        if settings.compare and not is_scanner:
            raise self.wrong_option("--compare", "specs and flex files")
        self.included_files: tuple[str, ...] = ()
        if is_scanner:
            scanner = self.scanner(self.view_for(kind))
            self.included_files, self.warnings = scanner.included_files, self._warnings(scanner)
        else:
            self.warnings = self._language.warnings

    def __reduce__(self) -> tuple[Any, ...]:
        """A process that is spawned builds its own, since compiled code cannot be pickled."""
        return Reference, (self.source, self.kind, self.settings)

    def wrong_option(self, option: str, wanted: str) -> Exception:
        kind = wording.KINDS[self.kind or "regex"]
        place = self.source.span(0, 0)
        return fail("cannot-compare/option", place, kind=kind, option=option, wanted=wanted)

    def _warnings(self, scanner: Scanner) -> list[Diagnostic]:
        place, found = self.source.span(0, 0), _look_alikes(scanner)
        if scanner.untranslated:
            found.append(diagnose("flex-action/reference", place, why=scanner.untranslated))
        if scanner.view.compare == "value" and not self.settings.compare and self._flex.prints:
            found.append(diagnose("flex-differs/also-prints", place))
        return found

    @cached_property
    def _language(self) -> LoadedLanguage:
        budget = Budget(self.settings.max_states)
        return load_language(self.source, self.kind, self.settings.syntax, self._method, budget)

    @cached_property
    def _flex(self) -> Runnable:
        return translate(self.source, View("value", is_c=True))

    @property
    def returns_tokens(self) -> bool:
        return self.kind == "spec" or self._flex.returns_tokens

    def view_for(self, other: Kind | None) -> View:
        """What is compared with a scanner of this kind."""
        compare, runs_code, place = (
            self.settings.compare,
            self.settings.run_code,
            self.source.span(0, 0),
        )
        if compare in ("text", "value") and not self.returns_tokens:
            raise fail("cannot-compare/no-tokens", place)
        if compare == "output" and self.kind == "spec" and not runs_code:
            raise fail("cannot-compare/spec-output", place)
        if not self.kind == other == "flex" or compare == "text":
            return View(compare or "text", runs_code=runs_code)
        if compare == "output" or not self.returns_tokens:
            return View("output", is_c=True, compares_types=self.returns_tokens)
        return View("value", is_c=True, valued_types=valued_types(self._flex))

    def scanner(self, view: View) -> Scanner:
        if view not in self._scanners:
            budget = Budget(self.settings.max_states)
            if self.kind == "spec":
                spec = read_any_spec(self.source)
                self._scanners[view] = SpecScanner(spec, view, self._method, budget)
            else:
                is_known = view.is_c and view.compare == "value"
                runnable = self._flex if is_known else translate(self.source, view)
                self._scanners[view] = FlexScanner(runnable, view, self._method, budget, True)
        return self._scanners[view]

    def find_samples(self) -> list[str]:
        return [text for scanner in self._scanners.values() for text in scanner.samples]

    def compare(
        self,
        source: Source,
        kind: Kind | None,
        names: Names,
        budget: Budget,
        inputs: Sequence[CourseInput] = (),
        read_file: FileReader = read_included,
    ) -> tuple[Result, list[Diagnostic]]:
        """The verdict, and the warnings that go with it."""
        deadline = time.monotonic() + self.settings.time_limit * _SEARCH_SHARE
        self._require_comparable(source, kind, names[0])
        try:
            if kind not in SCANNER_KINDS:
                other = load_language(source, kind, self.settings.syntax, self._method, budget)
                return self._compare_languages(other, names, budget.share(1), inputs)
            view = self.view_for(kind)
            if kind == "spec":
                scanner: Scanner = SpecScanner(
                    read_any_spec(source, read_file), view, self._method, budget
                )
            else:
                runnable = translate(source, view)
                if self.kind == "spec" and runnable.prints and not runnable.returns_tokens:
                    return Result("undecided", None, wording.ONLY_PRINTS), []
                scanner = FlexScanner(runnable, view, self._method, budget, False)
            comparison = Comparison(self.scanner(view), scanner, names, budget.share(1), deadline)
            return comparison.result(inputs), _look_alikes(scanner)
        except OverBudget:
            return Result("undecided", None, wording.undecided([wording.GAPS["limit"]])), []

    def _require_comparable(self, source: Source, kind: Kind | None, name: str) -> None:
        kinds = {
            "kind": wording.KINDS[kind or "regex"],
            "other_kind": wording.KINDS[self.kind or "regex"],
        }
        if (kind in SCANNER_KINDS) != (self.kind in SCANNER_KINDS):
            raise fail("cannot-compare", source.span(0, 0), other=name, **kinds)
        is_mixed = kind in SCANNER_KINDS and kind != self.kind
        if is_mixed and (self.settings.compare == "output" or not self.returns_tokens):
            raise fail("cannot-compare/output", source.span(0, 0), other=name, **kinds)

    def _compare_languages(
        self, other: LoadedLanguage, names: Names, budget: Budget, inputs: Sequence[CourseInput]
    ) -> tuple[Result, list[Diagnostic]]:
        own, required = self._language, self.settings.require
        words = [each.text.removesuffix("\n").removesuffix("\r") for each in inputs]
        passed = sum(own.language.accepts(word) == other.language.accepts(word) for word in words)
        if required and (why := unmet_requirement(other, required, budget)):
            return Result("different", None, why, passed), other.warnings
        difference = shortest_difference(own.language, other.language, budget)
        if difference is None:
            return Result(
                "same", None, wording.SAME_LANGUAGE.format(*names), passed
            ), other.warnings
        text, is_in_first = difference
        does, does_not = names if is_in_first else names[::-1]
        reason = wording.OTHER_LANGUAGE.format(does=does, does_not=does_not, text=shown_input(text))
        warnings = [*other.warnings, *doubts(own, other, budget)]
        return Result("different", text, reason, passed), list(dict.fromkeys(warnings))
