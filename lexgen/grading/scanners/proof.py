"""Comparing two scanners' tables, without running their code."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from lexgen.analysis.behaviour.difference import DifferenceSearch
from lexgen.analysis.behaviour.joint_alphabet import JointSymbol
from lexgen.analysis.behaviour.same_tables import TableMatcher
from lexgen.analysis.behaviour.transducer import Transducer
from lexgen.grading.scanners.base import Scanner
from lexgen.limits import Budget

_SEARCH_SHARE = 2  # A search may do half of the work that a build may.


class Proof(NamedTuple):
    example: str | None = None  # Running has confirmed it.
    # Why some inputs are not covered, each with the length of the shortest. The keys are those of
    # the messages' GAPS.
    gaps: dict[str, int] = {}  # noqa: RUF012

    @property
    def is_same(self) -> bool:
        return self.example is None and not self.gaps

    @property
    def is_shortest(self) -> bool:
        return self.example is not None and all(
            len(self.example) <= at for at in self.gaps.values()
        )


def prove(
    first: Scanner,
    second: Scanner,
    symbols: list[JointSymbol],
    confirms: Callable[[str], bool],
    budget: Budget,
) -> Proof:
    """Prove the scanners the same, or find an input on which they differ, or say why neither.

    `analysis/behaviour` explains the proof. `confirms` runs both scanners on an example.
    """
    tables = first.tables, second.tables
    if not (first.has_known_frame and second.has_known_frame):
        return Proof(gaps={"action": 0})
    if first.frame != second.frame:
        return Proof(gaps={"code": 0})
    if TableMatcher(tables, (first.code, second.code), symbols).are_alike(budget):
        return Proof()
    return _search((first.transducer, second.transducer), symbols, confirms, budget)


def _search(
    scanners: tuple[Transducer, Transducer],
    symbols: list[JointSymbol],
    confirms: Callable[[str], bool],
    budget: Budget,
) -> Proof:
    tables = [each.tables for each in scanners]
    gaps = {"indent": 0} if any("indentation" in each.model for each in tables) else {}
    if tables[0].universe != tables[1].universe:
        gaps["bytes"] = 1
    # A summary of the stacks may give a false example. Then search again with the real stacks.
    has_stacks = any("push" in each.model["effects"] for each in tables) and "indent" not in gaps
    for summarises_stacks in (True, False) if has_stacks else (True,):
        scanners[0].budget = scanners[1].budget = share = budget.share(_SEARCH_SHARE)
        search = DifferenceSearch(scanners, symbols, share, summarises_stacks=summarises_stacks)
        example = search.run()
        if example is None or confirms(example):
            return Proof(example, gaps | search.gaps)
    has_code = any("write" in each.model["effects"] for each in tables)
    return Proof(gaps=gaps | search.gaps | {"code" if has_code else "action": 0})
