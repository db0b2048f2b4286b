"""What the comparison needs of a scanner, whatever kind of file it came from."""

from __future__ import annotations

import ast
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from functools import cached_property, lru_cache
from typing import Any, Literal, NamedTuple

from lexgen.analysis.behaviour.same_tables import Code
from lexgen.analysis.behaviour.transducer import Transducer
from lexgen.analysis.behaviour.unpacked import UnpackedTables
from lexgen.analysis.samples import find_samples
from lexgen.diagnostics import Diagnostic
from lexgen.grading.scanners.outcomes import Outcome
from lexgen.limits import Budget, OverBudget
from lexgen.runtime.cores import _find_core, _installed_core
from lexgen.tables.model import FORMAT, Tables

Compare = Literal["text", "value", "output"]
_MOST_REMEMBERED = 50_000
_LARGEST_COUNT = 3  # In `Outcome.place`, all larger numbers count as this one.


class View(NamedTuple):
    """Which parts of a scanner's behaviour are compared. Both scanners have the same view."""

    compare: Compare = "text"
    # True for two flex files that run as C would: on UTF-8 bytes, and on past a reported error.
    is_c: bool = False
    runs_code: bool = False
    compares_types: bool = True
    # With `is_c`, the only types to which the reference gives values. None if any may have one.
    valued_types: frozenset[object] | None = None


class Scanner(ABC):
    view: View
    tables: UnpackedTables  # With steps that say what is known of each rule's code.
    code: Code
    included_files: tuple[str, ...] = ()
    warnings: Sequence[Diagnostic]  # From reading its file.
    frame = ""  # Code around the rules. A proof holds only if both scanners have the same.
    has_known_frame = True
    untranslated = ""  # Describes the first C that could not be translated, for a verdict's reason.
    work = 0  # Of all runs so far. A unit is about one match.

    @abstractmethod
    def run(self, text: str) -> Outcome: ...

    @cached_property
    def transducer(self) -> Transducer:
        """Cached, so that a reference reuses the steps that it has worked out for each hand-in."""
        return Transducer(self.tables, Budget())

    @cached_property
    def constants(self) -> list[set[object]]:
        """For each rule, the numbers and texts in its code."""
        return []

    @property
    def reads_latin_1(self) -> bool:
        """Whether each character of an input stands for one byte."""
        return self.tables.model["bytes"] and not self.view.is_c

    def has_name(self, kind: str | int) -> bool:
        """Whether the file itself defines this type."""
        return False

    def number_of(self, kind: str | int) -> int | None:
        """The number that C has for this type, if the file defines it."""
        return None

    def sampled_tables(self) -> Tables:
        return self.tables.model

    @cached_property
    def samples(self) -> list[str]:
        with suppress(OverBudget):
            return find_samples(self.sampled_tables(), Budget()).inputs
        return []

    @cached_property
    def remembered(self) -> Callable[[str], Outcome]:
        """As `run`. A reference meets the same inputs again with each hand-in."""
        return lru_cache(_MOST_REMEMBERED)(self.run)


def core() -> Any:
    return _find_core(FORMAT, _installed_core)


def constants_in(code: Iterable[ast.AST]) -> set[object]:
    nodes = (node for each in code for node in ast.walk(each) if isinstance(node, ast.Constant))
    return {node.value for node in nodes if type(node.value) in (int, str)}


def small_numbers(values: Iterable[object]) -> tuple[object, ...]:
    return tuple(max(-1, min(each, _LARGEST_COUNT)) for each in values if isinstance(each, int))
