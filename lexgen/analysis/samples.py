"""Short inputs that together reach every rule of a spec, and every edge of its DFA."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from heapq import heapify, heappop, heappush
from typing import Any, NamedTuple

from lexgen.analysis.behaviour.transducer import ERROR, Configuration, Step, Transducer
from lexgen.analysis.behaviour.unpacked import (
    MODELLED_STEPS,
    PlainScanner,
    Undecided,
    UnpackedTables,
    without,
)
from lexgen.limits import Budget
from lexgen.regex.alphabet import example_order
from lexgen.runtime.public.errors import LexError
from lexgen.tables.classes import best_character
from lexgen.tables.model import Tables, steps_of

_STACKS_EACH = 2  # For configurations that differ only below the top of their stacks.
_DEEPEST_TRIED = 6
# Costs beside an input's length. An input that scans is better than one that ends in an error.
# The edges of trailing context are only on runs that guess wrongly and stop, but the scanner does
# take them.
_ERROR_COST, _STOPPED_COST = 1 << 20, 1 << 21

_Goal = tuple[object, ...]


class Samples(NamedTuple):
    inputs: list[str]
    rules: set[int]  # Those that act in one of them.


class _Edge(NamedTuple):
    source: int
    char: str
    target: int
    goals: tuple[_Goal, ...]


def find_samples(tables: Tables, budget: Budget) -> Samples:
    """Steps that the transducer cannot follow, such as `call`, are left out."""
    plain = without(tables, *tables["effects"].keys() - MODELLED_STEPS)
    graph = _Graph(Transducer(UnpackedTables(plain, budget), budget), budget)
    inputs: list[str] = []
    reached: set[_Goal] = set()
    cheapest = graph.cheapest()
    # The longest come first, because they reach the goals of shorter ones on their way.
    for goal, (cost, edge) in sorted(cheapest.items(), key=lambda item: -item[1][0]):
        if goal not in reached and (goal[0] == "edge" or cost < _STOPPED_COST):
            path = graph.path_through(edge)
            budget.spend(5 * len(path))
            inputs.append("".join(each.char for each in path))
            # A goal counts only on a path as good as its own best.
            goals = (each for step in path for each in step.goals)
            rank = cost // _ERROR_COST
            reached.update(each for each in goals if cheapest[each][0] // _ERROR_COST >= rank)
    inputs += _completed(tables, inputs)
    rules = {goal[1] for goal in reached if goal[0] == "rule" and cheapest[goal][0] < _STOPPED_COST}
    ordered = sorted(set(inputs), key=lambda text: (len(text), list(map(example_order, text))))
    return Samples(ordered, {rule for rule in rules if isinstance(rule, int)})


class _Graph:
    """The configurations of a transducer, nearest first. Node 0 stands for the input's end."""

    def __init__(self, scanner: Transducer, budget: Budget) -> None:
        chars = list(map(best_character, scanner.tables.classes))
        symbols = sorted(range(len(chars)), key=lambda symbol: example_order(chars[symbol]))
        nodes, numbers = [scanner.start], {scanner.start: 1}
        stacks: Counter[Configuration] = Counter()
        self._edges: list[tuple[int, _Edge]] = []  # Each with its cost.
        self._into: dict[int, _Edge] = {}
        self._distances = {1: 0}
        for number, now in enumerate(nodes, 1):
            self._add_ending(number, now, scanner.ending(now))
            row, known = scanner.steps(now), set()
            for symbol in symbols:
                for step in row[symbol]:
                    if (after := step.after) not in numbers:
                        alike = after._replace(stack=after.stack[-1:])
                        is_deep = len(after.stack) > _DEEPEST_TRIED
                        if stacks[alike] >= (1 if is_deep else _STACKS_EACH):
                            continue
                        stacks[alike] += 1
                        nodes.append(after)
                        numbers[after] = len(nodes)
                    goals = tuple(_goals(now, symbol, step, scanner))
                    if (key := (numbers[after], goals)) not in known:
                        known.add(key)
                        self._add(_Edge(number, chars[symbol], *key), step)
            budget.spend(30 * len(known))
        self._remaining, self._onward = self._ways_to_the_end()

    def _add_ending(self, number: int, now: Configuration, step: Step | None) -> None:
        if step is None:
            self._edges.append((_STOPPED_COST, _Edge(number, "", 0, ())))
            return
        goals: list[_Goal] = [("rule", rule) for rule in step.rules]
        # The scanner has read on to these states, and must back up.
        goals += [
            ("backs up", at)
            for kind, at, _, _ in sorted(now.conditions, key=str)
            if kind == "never"
        ]
        goals += [("left open", now.mode, now.state)] * (ERROR in step.output)
        self._edges.append(
            (_ERROR_COST * (ERROR in step.output), _Edge(number, "", 0, tuple(goals)))
        )

    def _add(self, edge: _Edge, step: Step) -> None:
        cost = 1 + _ERROR_COST * (ERROR in step.output)
        self._edges.append((cost, edge))
        if edge.target not in self._distances:
            self._into[edge.target] = edge
            self._distances[edge.target] = self._distances[edge.source] + cost

    def _ways_to_the_end(self) -> tuple[dict[int, int], dict[int, _Edge]]:
        """Dijkstra's algorithm, backwards: each node's cost to the end, and its edge to take."""
        incoming: dict[int, list[int]] = {}
        for index, (_, edge) in enumerate(self._edges):
            incoming.setdefault(edge.target, []).append(index)
        remaining, onward = {0: 0}, {}
        pending = [(self._edges[index][0], index) for index in incoming[0]]
        heapify(pending)
        while pending:
            cost, index = heappop(pending)
            if (edge := self._edges[index][1]).source not in remaining:
                remaining[edge.source], onward[edge.source] = cost, edge
                for earlier in incoming.get(edge.source, ()):
                    heappush(pending, (cost + self._edges[earlier][0], earlier))
        return remaining, onward

    def cheapest(self) -> dict[_Goal, tuple[int, _Edge]]:
        """For each goal, the cost of the best input that reaches it, and the edge where it does."""
        found: dict[_Goal, tuple[int, _Edge]] = {}
        for cost, edge in self._edges:
            total = self._distances[edge.source] + cost + self._remaining[edge.target]
            for goal in edge.goals:
                if goal not in found or total < found[goal][0]:
                    found[goal] = total, edge
        return found

    def path_through(self, edge: _Edge) -> list[_Edge]:
        path = [edge]
        while path[-1].source != 1:
            path.append(self._into[path[-1].source])
        path.reverse()
        while path[-1].target:
            path.append(self._onward[path[-1].target])
        return path


def _goals(now: Configuration, symbol: int, step: Step, scanner: Transducer) -> Iterator[_Goal]:
    """Beside rules and edges: each class as the first character, where a scanner branches most."""
    yield from (("rule", rule) for rule in step.rules)
    if step.after.state >= 0:
        yield "edge", step.source, step.after.state
    if now == scanner.start:
        yield "first", symbol


def _completed(tables: Tables, inputs: list[str]) -> Iterator[str]:
    """The inputs that end with a match of an `until` or `take` rule, with the rest of its token."""
    extending = [rule for rule in tables["rules"] if steps_of(rule).keys() & {"until", "take"}]
    scanner = PlainScanner(without(tables, "call", "until", "take", "more"))
    for text in inputs if extending else ():
        tokens: list[Any] = []
        with suppress(LexError, Undecided):
            tokens.extend(scanner.tokens(text, keep_skipped=True))
        for rule in extending:
            if tokens and (last := tokens[-1]).type == rule["type"] and last.end == len(text):
                steps = steps_of(rule)
                if parts := steps.get("until"):
                    found = (_group(last, p) if at % 2 else p for at, p in enumerate(parts))
                    yield text + "a" + "".join(found)
                elif (count := _group(last, *steps["take"])).isdecimal() and len(count) < 4:
                    yield text + "a" * int(count)


def _group(token: Any, name: str) -> str:
    found = token.group(name) or ""
    return found.decode("latin-1") if isinstance(found, bytes) else found
