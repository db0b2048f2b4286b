"""The stages in order."""

from __future__ import annotations

import gc
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from traceback import clear_frames
from typing import NamedTuple

from lexgen.diagnostics import Findings, Source, Span, fail
from lexgen.emit.module import emit_module
from lexgen.emit.tables import Tables, build_tables
from lexgen.engines.method import Method
from lexgen.limits import MAX_NESTING, Budget, OverBudget
from lexgen.machine.combined import Machine, build_machine
from lexgen.machine.language import Language, build_language, shortest_difference
from lexgen.machine.refusal import refusal, spec_refusal
from lexgen.regex.expr import Expr
from lexgen.regex.grammar import Grammar
from lexgen.spec.checker import read_spec
from lexgen.spec.flex import is_flex
from lexgen.spec.grammar_reader import read_grammar
from lexgen.spec.lone_regex import read_lone_regex
from lexgen.spec.model import Spec


class Build(NamedTuple):
    machine: Machine
    tables: Tables
    source: str

    def sizes(self) -> dict[str, int]:
        return {
            "rules": len(self.machine.spec.rules),
            "modes": len(self.machine.spec.modes),
            "character classes": len(self.tables.classes),
            "states before minimising": self.machine.raw.size,
            "states": self.machine.dfa.size,
            "bytes of source": len(self.source.encode()),
        }


def build_scanner(
    source: Source, method: Method, budget: Budget, adapters: Iterable[str] = ()
) -> Build:
    spec = read_any_spec(source)
    with building(spec, method):
        machine = build_machine(spec, method, budget)
        tables = build_tables(machine, budget)
        module = emit_module(machine, tables, adapters)
    return Build(machine, tables, module)


def read_any_spec(source: Source) -> Spec:
    """A spec in lexgen's language, or in flex's."""
    with _stage(source.span(0, 0)):
        if not is_flex(source.text):
            return read_spec(source, Findings())
        from lexgen.spec.flex.importer import read_flex

        return read_flex(source)


def read_language(source: Source, syntax: str) -> Expr | Grammar:
    """`syntax` is python, textbook or grammar."""
    with _stage(source.span(0, 0)):
        return read_grammar(source) if syntax == "grammar" else read_lone_regex(source, syntax)


def build_minimal(source: Source, syntax: str, method: Method, budget: Budget) -> Language:
    given = read_language(source, syntax)
    with building_language(source, given, method):
        return build_language(given, method, budget)


def find_difference(
    sources: tuple[Source, Source], syntax: str, method: Method, budget: Budget
) -> tuple[str, bool] | None:
    """A shortest text that only one of two regexes matches, and whether that is the first."""
    first, second = (build_minimal(source, syntax, method, budget) for source in sources)
    with building_language(sources[1], second.problem.patterns[0], Method.named()):
        return shortest_difference(first, second, budget)


@contextmanager
def building(spec: Spec, method: Method) -> Iterator[None]:
    """Within this, going over the budget is a SpecError that points at the rule to blame."""
    with _stage(spec.source.span(0, 0)):
        try:
            yield
        except OverBudget as error:
            clear_frames(error.__traceback__)  # They keep the half-built automaton alive.
            raise spec_refusal(error, spec, method) from None


@contextmanager
def building_language(source: Source, given: Expr | Grammar, method: Method) -> Iterator[None]:
    with _stage(source.span()):
        try:
            yield
        except OverBudget as error:
            clear_frames(error.__traceback__)
            raise refusal(
                error,
                "this grammar" if isinstance(given, Grammar) else "this regex",
                source.span(),
                method,
                lambda *how: build_language(given, *how),
            ) from None


@contextmanager
def _stage(place: Span) -> Iterator[None]:
    # A build makes millions of small objects and almost no cycles, so collecting only slows it.
    was_collecting = gc.isenabled()
    gc.disable()
    try:
        yield
    except RecursionError:
        # The nesting limit leaves room, unless the caller's own stack is deep already.
        raise fail("too-deep", place, limit=MAX_NESTING) from None
    except MemoryError as error:
        clear_frames(error.__traceback__)
        raise fail("out-of-memory", place) from None
    finally:
        if was_collecting:
            gc.enable()
