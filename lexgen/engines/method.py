"""An engine and a minimiser, chosen by name."""

from __future__ import annotations

from importlib import import_module
from typing import NamedTuple

from lexgen.automata.dfa import Dfa, Log
from lexgen.automata.minimise import MINIMISERS, hopcroft
from lexgen.engines import ENGINES, MINIMISER_OF
from lexgen.engines.problem import Engine, Problem
from lexgen.limits import Budget

_LARGEST_TABLE = 500


class Method(NamedTuple):
    engine: str
    minimiser: str
    insists: bool  # On that minimiser, because it was named.

    @classmethod
    def named(cls, engine: str = ENGINES[0], minimiser: str | None = None) -> Method:
        if engine not in ENGINES:
            raise ValueError(f"there is no engine {engine!r}: choose from {', '.join(ENGINES)}")
        return cls(engine, minimiser or MINIMISER_OF[engine], minimiser is not None)

    def construct(self, problem: Problem, budget: Budget, log: Log | None = None) -> Dfa:
        build: Engine = import_module(f"lexgen.engines.{self.engine}").build
        return build(problem, budget, log)

    def minimise(self, dfa: Dfa, budget: Budget, log: Log | None = None) -> Dfa:
        # The table grows as the square of the states. If only the result counts, it is spared.
        is_optional = log is None and not self.insists
        if self.minimiser == "table-filling" and dfa.size > _LARGEST_TABLE and is_optional:
            return hopcroft(dfa, budget)
        return MINIMISERS[self.minimiser](dfa, budget, log)
