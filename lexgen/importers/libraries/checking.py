"""What `lexgen check` says of a lexer for PLY, SLY or Lark."""

from __future__ import annotations

from collections.abc import Collection, Iterator

from lexgen.diagnostics import Diagnostic, diagnose
from lexgen.diagnostics.messages import dropins as wording
from lexgen.dropins import building
from lexgen.importers.libraries.comparison import Comparison, Example
from lexgen.importers.libraries.model import Rule, State
from lexgen.importers.libraries.reading import lexers_of
from lexgen.limits import Budget, OverBudget
from lexgen.regex.notation import quoted


def check_file(path: str, encoding: str | None, max_states: int) -> list[Diagnostic]:
    found: list[Diagnostic] = []
    with lexers_of(path, encoding) as lexers:
        for lexer in lexers:
            states = lexer.parser_states or lexer.states
            obstacles = obstacles_in(states)
            for rule, reason in obstacles.items():
                found.append(diagnose("runs-on-re", rule.span, subject=rule.name, reason=reason))
            try:
                comparison = compare(states, obstacles, Budget(max_states))
            except OverBudget:
                found.append(diagnose("too-much-work/library", lexer.span))
            else:
                found += _never_winning(states, obstacles, comparison)
                found += _differences(comparison)
    return found


def obstacles_in(states: list[State]) -> dict[Rule, str]:
    """The rules that a drop-in leaves to `re`, each with the reason in words."""
    modes = {str(n): [rule.tree for rule in state.rules] for n, state in enumerate(states)}
    by_tree = building.build(modes, is_bytes=False).obstacles if any(modes.values()) else {}
    rules = (rule for state in states for rule in state.rules if rule.tree in by_tree)
    return {rule: wording.OBSTACLES[by_tree[rule.tree]] for rule in rules}


def compare(states: list[State], left_out: Collection[Rule], budget: Budget) -> Comparison:
    held = {tuple(rule for rule in state.rules if rule not in left_out): 0 for state in states}
    return Comparison([rules for rules in held if rules], budget)


def shown(example: Example) -> str:
    if not example.before:
        return quoted(example.text)
    return wording.AFTER_TEXT.format(example=quoted(example.text), before=quoted(example.before))


def _never_winning(
    states: list[State], left_out: Collection[Rule], comparison: Comparison
) -> Iterator[Diagnostic]:
    keywords = {kind for state in states for kind in state.keyword_types}
    for rule in dict.fromkeys(rule for state in states for rule in state.rules):
        if rule in comparison.winners or rule in left_out or rule.type in keywords:
            continue
        if example := comparison.matched.get(rule):
            yield diagnose(
                "never-wins/library",
                rule.span,
                subject=rule.name,
                related=example.winner.span,
                winner=example.winner.name,
                example=shown(example),
            )
        else:
            yield diagnose("never-wins/library-unexplained", rule.span, subject=rule.name)


def _differences(comparison: Comparison) -> Iterator[Diagnostic]:
    for (first, longest), example in comparison.differences.items():
        if not all(rule.is_ignored and not rule.function for rule in (first, longest)):
            yield diagnose(
                "first-match-differs" + "/itself" * (first == longest),
                longest.span,
                subject=longest.name,
                related=None if first == longest else first.span,
                winner=first.name,
                example=shown(example),
                taken=quoted(example.text[: example.length]),
                longer=quoted(example.text[: example.longest]),
            )
