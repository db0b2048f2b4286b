"""All engines on one input, side by side."""

from __future__ import annotations

import json
from collections.abc import Callable
from importlib import import_module
from time import perf_counter
from typing import NamedTuple

from lexgen.automata.dfa import Dfa
from lexgen.engines import ENGINES, MINIMISER_OF
from lexgen.engines.method import Method
from lexgen.explain.document import Table
from lexgen.explain.formats import aligned
from lexgen.limits import Budget, OverBudget
from lexgen.machine.combined import Machine
from lexgen.machine.language import Language
from lexgen.regex.alphabet import partition


class Result(NamedTuple):
    method: Method
    peak_states: int  # Of the largest automaton on the way, deterministic or not.
    built_states: int | None  # None, like `minimal`, if the engine went over its budget.
    minimal: Dfa | None
    seconds: float


def compare_engines(
    build: Callable[[Method, Budget], Machine | Language], whole: Budget
) -> list[Result]:
    """The engines share the work limit. Raises OverBudget if the first, the leanest, fails."""
    results: list[Result] = []
    for engine in ENGINES:
        import_module(f"lexgen.engines.{engine}")  # Or the import would count as its time.
        partition.cache_clear()  # Or later engines would gain from the work of earlier ones.
        method, budget = Method.named(engine, MINIMISER_OF[engine]), whole.share(len(ENGINES))
        start = perf_counter()
        try:
            built = build(method, budget)
        except OverBudget:
            if not results:
                raise
            results.append(Result(method, budget.peak_states, None, None, perf_counter() - start))
        else:
            seconds = perf_counter() - start
            results.append(Result(method, budget.peak_states, built.raw.size, built.dfa, seconds))
    return results


def all_agree(results: list[Result]) -> bool:
    """Minimal DFAs are numbered canonically, so equal languages give equal tables."""
    return all(result.minimal in (None, results[0].minimal) for result in results)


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
    finished = sum(result.minimal is not None for result in results)
    if not all_agree(results):
        verdict = "The engines DISAGREE. This is a fault in lexgen."
    elif finished == len(results):
        verdict = f"All {finished} engines agree on the minimal DFA."
    else:
        verdict = f"The {finished} that finished agree. Raise --max-states, or use {ENGINES[0]}."
    return "\n".join([*aligned(Table(header, rows)), "", verdict, ""])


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
