"""A search for the rules and edges that no check has reached, as with some look-arounds.

It goes breadth first through the transducer, which is exact but can be very large.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress

from lexgen.analysis.behaviour.transducer import Configuration, Step, Transducer
from lexgen.analysis.behaviour.unpacked import MODELLED_STEPS, UnpackedTables, without
from lexgen.analysis.samples.places import Places
from lexgen.automata.dfa import reachable
from lexgen.limits import Budget, OverBudget
from lexgen.regex.alphabet import example_order
from lexgen.tables.classes import best_character
from lexgen.tables.model import moves_of

_STACKS_EACH = 2  # For configurations that differ only below the top of their stacks.
_DEEPEST_TRIED = 6
_WORK_SHARE = 4

_Goal = int | tuple[int, int]  # A rule, or an edge's source and target.


def search_for_rest(
    places: Places, rules: set[int], states: set[int]
) -> list[tuple[str, tuple[int, ...]]]:
    """Inputs that reach the rules not in `rules`, and the edges of the states not in `states`.

    Each input comes with the rules that act at the step which it was found for.
    """
    tables = places.tables
    wanted = {
        goal
        for goal in _possible(tables, places.paths.edges)
        if (goal not in rules if isinstance(goal, int) else goal[0] not in states)
    }
    found: list[tuple[str, tuple[int, ...]]] = []
    if not wanted:
        return found
    with suppress(OverBudget):
        budget = places.budget.share(_WORK_SHARE)
        plain = without(tables.model, *tables.model["effects"].keys() - MODELLED_STEPS)
        scanner = Transducer(UnpackedTables(plain, budget), budget)
        for text, step, is_last in _steps_from(scanner.start, scanner, budget):
            if goals := wanted & {*step.rules, (step.source, step.after.state)}:
                onward = _steps_from(step.after, scanner, budget)
                rest = "" if is_last else next((more for more, _, ends in onward if ends), None)
                if rest is not None:
                    found.append((text + rest, step.rules))
                    if not (wanted := wanted - goals):
                        break
    return found


def _possible(tables: UnpackedTables, edges: list[dict[int, str]]) -> set[_Goal]:
    """The rules and edges of the modes that the rules may lead to."""
    goals: set[_Goal] = set()
    for name in (names := ["INITIAL"]):
        mode = tables.modes[name]
        rules = {*mode.get("at_end", ()), mode.get("default")}
        for state in reachable(mode["starts"], edges.__getitem__):
            goals.update((state, target) for target in edges[state])
            rules.update(tables.results(tables.accepts[state]))
        for rule in (rule for rule in rules if rule is not None):
            goals.add(rule)
            targets = {target for _, target in moves_of(tables.rules[rule])}
            names += targets.union(tables.steps[rule].get("choose", ())) - {"", *names}
    return goals


def _steps_from(
    first: Configuration, scanner: Transducer, budget: Budget
) -> Iterator[tuple[str, Step, bool]]:
    """Each step from `first` on, the text through its symbol, and whether it ends the input."""
    chars = list(map(best_character, scanner.tables.classes))
    symbols = sorted(range(len(chars)), key=lambda symbol: example_order(chars[symbol]))
    texts, pending = {first: ""}, [first]
    stacks: Counter[Configuration] = Counter()
    for now in pending:
        if last := next(scanner.endings(now), None):
            yield texts[now], last, True
        row = scanner.steps(now)
        budget.spend(4 * len(row) + len(texts[now]))
        for symbol in symbols:
            for step in row[symbol]:
                yield (text := texts[now] + chars[symbol]), step, False
                if (after := step.after) not in texts:
                    alike = after._replace(stack=after.stack[-1:])
                    if stacks[alike] < (1 if len(after.stack) > _DEEPEST_TRIED else _STACKS_EACH):
                        stacks[alike] += 1
                        texts[after] = text
                        pending.append(after)
