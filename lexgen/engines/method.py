"""An engine and a minimiser, chosen by name."""

from __future__ import annotations

from importlib import import_module
from typing import NamedTuple

from lexgen.automata.dfa import Dfa, Log
from lexgen.automata.minimise import MINIMISERS
from lexgen.engines import ENGINES, MINIMISER_OF
from lexgen.engines.problem import Engine, Problem
from lexgen.limits import Budget


class Method(NamedTuple):
    engine: str
    minimiser: str

    @classmethod
    def named(cls, engine: str = ENGINES[0], minimiser: str | None = None) -> Method:
        if engine not in ENGINES:
            raise ValueError(f"there is no engine {engine!r}: choose from {', '.join(ENGINES)}")
        return cls(engine, minimiser or MINIMISER_OF[engine])

    def construct(self, problem: Problem, budget: Budget, log: Log | None = None) -> Dfa:
        build: Engine = import_module(f"lexgen.engines.{self.engine}").build
        return build(problem, budget, log)

    def minimise(self, dfa: Dfa, budget: Budget, log: Log | None = None) -> Dfa:
        return MINIMISERS[self.minimiser](dfa, budget, log)
