"""A flex file as a scanner to grade. Only its translation runs, and never its C."""

from __future__ import annotations

import ast
from collections.abc import Iterator
from functools import cached_property
from itertools import combinations
from typing import Any

from lexgen.analysis.behaviour.same_tables import Code
from lexgen.analysis.behaviour.unpacked import UnpackedTables
from lexgen.diagnostics import Source
from lexgen.diagnostics.messages import grading as wording
from lexgen.engines.method import Method
from lexgen.grading.scanners.base import Scanner, View, constants_in
from lexgen.grading.scanners.flex_steps import EFFECTS, Summariser
from lexgen.grading.scanners.flex_writing import attributes
from lexgen.grading.scanners.outcomes import Outcome
from lexgen.grading.scanners.yylex import Yylex
from lexgen.grading.verdicts import Names
from lexgen.importers.c.markers import calls_of, parsed, walk
from lexgen.importers.flex.runnable import Routine, Runnable
from lexgen.limits import Budget
from lexgen.pipeline import building, read_any_spec, stage
from lexgen.readers.other_tools import refuse_other_tools
from lexgen.rules.model import MOVES
from lexgen.tables.build import build_tables
from lexgen.tables.model import Step, Tables
from lexgen.tables.tagged_dfa import build_tagged_dfa


def translate(source: Source, view: View) -> Runnable:
    with stage(source.span(0, 0)):
        refuse_other_tools(source)
        return Runnable(source, "output" if view.compare == "output" else "tokens", view.is_c)


def _types_given(runnable: Runnable, routine: Routine) -> list[object]:
    """The types that `routine` may return. None stands for a computed one, or for no return."""
    kinds = [call.args[0] for call in calls_of("TOKEN", runnable.with_functions(routine.body))]
    exits = [node for node in walk(routine.body) if isinstance(node, ast.Return)]
    always_returns = routine.body[-1] in exits and len(exits) == len(kinds)
    given = [each.value if isinstance(each, ast.Constant) else None for each in kinds]
    return [*given] if always_returns else [*given, None]


def valued_types(runnable: Runnable) -> frozenset[object] | None:
    """The types to which an action may give a value. None if the code does not show which."""
    found: set[object] = set()
    for routine in runnable.routines():
        if "value" in attributes(runnable.with_functions(routine.body), "token"):
            found.update(_types_given(runnable, routine))
    return None if None in found else frozenset(found)


def unseen_differences(first: Runnable, second: Runnable, names: Names) -> Iterator[str]:
    """What may matter to a parser, in two files whose types and values are proved the same."""
    members: list[dict[object, set[str]]] = [{}, {}]
    for runnable, by_type in zip((first, second), members, strict=True):
        for routine in filter(lambda each: each.members and each.body, runnable.routines()):
            for kind in _types_given(runnable, routine):
                by_type.setdefault(kind, set()).update(routine.members)
    for kind, own in members[0].items():
        if (others := members[1].get(kind, own)) != own:
            one, other = min(own - others or own), min(others - own or others)
            yield wording.OTHER_MEMBER.format(*names, one, other)
    for one, other in combinations(second.program.type_numbers, 2):
        numbers = first.number_of(one), first.number_of(other)
        is_shared = second.number_of(one) == second.number_of(other)
        if is_shared and (None in numbers or numbers[0] != numbers[1]):
            yield wording.SHARED_NUMBER.format(*names, one, other)


class FlexScanner(Scanner):
    def __init__(
        self, runnable: Runnable, view: View, method: Method, budget: Budget, is_reference: bool
    ) -> None:
        self.runnable, self.view, self.warnings = runnable, view, runnable.warnings
        self._is_reference = is_reference
        spec = read_any_spec(runnable.patterns)
        with building(spec, method):
            self._patterns = build_tables(build_tagged_dfa(spec, method, budget), budget)
            summariser = Summariser(runnable, view, self._patterns["bytes"])
            self.frame = summariser.frame()
            self.has_known_frame = not summariser.untranslated
            self.tables = UnpackedTables(self._with_actions(summariser), budget)
        self.untranslated = summariser.untranslated
        self.code = Code([], [{}] * len(self.tables.rules))

    def _routines(self) -> list[Routine]:
        """The action of each rule of the patterns' tables."""
        names = (rule["type"] for rule in self._patterns["rules"])
        return [
            self.runnable.rules[int(name[1:])] if name[1:].isdigit() else Routine([], 0)
            for name in names
        ]

    def _with_actions(self, summariser: Summariser) -> Tables:
        tables = self._patterns
        rules: list[tuple[Step, ...]] = [
            (*rule.get("steps", ()), *summariser.steps(routine))
            for rule, routine in zip(tables["rules"], self._routines(), strict=True)
        ]
        modes: Any = {}
        for name in self.runnable.modes:
            starts = tables["modes"][name]["starts"]
            modes[name] = {"starts": starts, "at_end": (len(rules),) * len(starts)}
            rules.append(summariser.steps_at_end(name))
        known: Any = tables["effects"] | EFFECTS
        effects = {name: known[name] for steps in rules for name, *_ in steps}
        typed: Any = tuple({"type": "", "steps": steps} for steps in rules)
        return {**tables, "rules": typed, "modes": modes, "effects": effects}

    def sampled_tables(self) -> Tables:
        """Tables for `find_samples`: each rule that returns or prints has a type of its own."""
        tables, rules = self.tables.model, list[Any]()
        for number, rule in enumerate(tables["rules"]):
            kept = (*self._patterns["effects"], *MOVES, "more")
            steps = [step for step in rule["steps"] if step[0] in kept]
            if self.tables.written[number] == (None, ()) and ("more",) not in steps:
                steps.append(("skip",))
            rules.append({"type": f"R{number}", "steps": tuple(steps)})
        effects: Any = {
            name: tables["effects"].get(name, ("drop",)) for r in rules for name, *_ in r["steps"]
        }
        return {**tables, "rules": tuple(rules), "effects": effects}

    @cached_property
    def constants(self) -> list[set[object]]:
        runnable = self.runnable
        first_values = constants_in(parsed("\n".join(runnable.variables.values())))
        own = (constants_in(runnable.with_functions(each.body)) for each in self._routines())
        return [
            (each - runnable.variables.keys()) | first_values
            if each & runnable.variables.keys()
            else each
            for each in own
        ]

    @cached_property
    def _yylex(self) -> Yylex:
        return Yylex(self.runnable, self._patterns, self.view, self._is_reference)

    def run(self, text: str) -> Outcome:
        outcome = self._yylex.run(text)
        self.work = self._yylex.work
        return outcome

    def number_of(self, kind: str | int) -> int | None:
        return self.runnable.number_of(kind)

    def has_name(self, kind: str | int) -> bool:
        return kind in self.runnable.program.type_numbers
