"""All engines on one input, side by side."""

from __future__ import annotations

import json
from collections.abc import Callable
from importlib import import_module
from time import perf_counter
from typing import NamedTuple

from lexgen.automata.dfa import Dfa
from lexgen.diagnostics.messages import analysis as wording
from lexgen.engines import ENGINES, MINIMISER_OF
from lexgen.engines.language import Language
from lexgen.engines.method import Method
from lexgen.explain.formats.text import aligned
from lexgen.explain.sections import Table
from lexgen.limits import Budget, OverBudget
from lexgen.regex.masks import cached_partition
from lexgen.tables.tagged_dfa import TaggedDfa


class Result(NamedTuple):
    method: Method
    peak_states: int  # Of the largest automaton on the way, deterministic or not.
    built_states: int | None  # None, like `minimal`, if the engine went over its budget.
    minimal: Dfa | None
    seconds: float


def compare_engines(
    build: Callable[[Method, Budget], TaggedDfa | Language], whole: Budget, main: str
) -> list[Result]:
    """The engines share the work limit. Raises OverBudget if the `main` engine fails."""
    results: list[Result] = []
    for engine in ENGINES:
        import_module(f"lexgen.engines.{engine}")  # So that the import is not timed.
        cached_partition.cache_clear()  # So that no engine gains from an earlier one's work.
        method, budget = Method.named(engine, MINIMISER_OF[engine]), whole.share(len(ENGINES))
        start = perf_counter()
        try:
            built = build(method, budget)
        except OverBudget:
            if engine == main:
                raise
            results.append(Result(method, budget.peak_states, None, None, perf_counter() - start))
        else:
            seconds = perf_counter() - start
            results.append(Result(method, budget.peak_states, built.raw.size, built.dfa, seconds))
    return results


def all_agree(results: list[Result]) -> bool:
    """Minimal DFAs are numbered canonically, so equal languages give equal tables."""
    finished = [result.minimal for result in results if result.minimal is not None]
    return all(minimal == finished[0] for minimal in finished)


def as_text(results: list[Result]) -> str:
    rows = [
        [
            result.method.engine,
            result.method.minimiser,
            str(result.peak_states),
            str(result.built_states) if result.minimal else "over budget",
            str(result.minimal.size) if result.minimal else "-",
            f"{result.seconds * 1000:.2f} ms",
        ]
        for result in results
    ]
    header = ["engine", "minimiser", "peak states", "DFA states", "minimal", "time"]
    finished = [result.method.engine for result in results if result.minimal is not None]
    if not all_agree(results):
        summary = wording.ENGINES_DISAGREE
    elif len(finished) == len(results):
        summary = wording.ALL_ENGINES_AGREE.format(count=len(finished))
    elif len(finished) == 1:
        summary = wording.ONE_ENGINE_FINISHED.format(engine=finished[0])
    else:
        summary = wording.FINISHED_ENGINES_AGREE.format(count=len(finished), engine=finished[0])
    return "\n".join([*aligned(Table(header, rows)), "", summary, ""])


def as_json(results: list[Result]) -> str:
    engines = [
        {
            "engine": result.method.engine,
            "minimiser": result.method.minimiser,
            "peak_states": result.peak_states,
            "dfa_states": result.built_states,
            "state_count": result.minimal and result.minimal.size,
            "seconds": result.seconds,
        }
        for result in results
    ]
    return json.dumps({"agree": all_agree(results), "engines": engines}) + "\n"
