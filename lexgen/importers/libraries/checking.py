"""What `lexgen check` says of a lexer for PLY, SLY or Lark."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from dataclasses import replace
from typing import Any

from lexgen.diagnostics import Diagnostic, diagnose
from lexgen.diagnostics.messages import dropins as wording
from lexgen.dropins import building
from lexgen.importers.libraries.actions import plain_actions
from lexgen.importers.libraries.first_or_longest import Comparison, Example
from lexgen.importers.libraries.model import Lexer, Rule, State
from lexgen.importers.libraries.reading import lexers_of
from lexgen.limits import Budget, OverBudget
from lexgen.regex.expr import Repeat, nodes
from lexgen.regex.notation import quoted

# The ranks of findings. An earlier rule with a shorter match is often meant to win. It is a likely
# bug if it splits a word, as `if` does with `iffy`.
_LIKELY_BUG, _CHANGES_TOKENS, _NOT_CHECKED, _HARMLESS = range(4)


def check_file(path: str, encoding: str | None, max_states: int) -> list[Diagnostic]:
    found: list[Diagnostic] = []
    with lexers_of(path, encoding) as lexers:
        for lexer in lexers:
            states = lexer.parser_states or lexer.states
            obstacles = obstacles_in(states)
            for rule, reason in obstacles.items():
                unchecked = diagnose("runs-on-re", rule.span, subject=rule.name, reason=reason)
                found.append(replace(unchecked, rank=_NOT_CHECKED))
            try:
                comparison = compare(states, obstacles, Budget(max_states))
            except OverBudget:
                found.append(diagnose("too-much-work/library", lexer.span))
            else:
                found += _never_winning(lexer, obstacles, comparison)
                found += _differences(lexer, comparison)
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
    lexer: Lexer, left_out: Collection[Rule], comparison: Comparison
) -> Iterator[Diagnostic]:
    states = lexer.parser_states or lexer.states
    keywords = {kind for state in states for kind in state.keyword_types}
    for rule in dict.fromkeys(rule for state in states for rule in state.rules):
        if rule in comparison.winners or rule in left_out or rule.type in keywords:
            continue
        if example := comparison.matched.get(rule):
            found = diagnose(
                "never-wins/library",
                rule.span,
                subject=rule.name,
                related=example.winner.span,
                winner=example.winner.name,
                example=shown(example),
            )
            if _is_redundant(rule, example, lexer):
                yield _harmless(found, wording.REDUNDANT.format(subject=rule.name))
            else:
                yield replace(found, brief=_brief(example))
        else:
            yield diagnose("never-wins/library-unexplained", rule.span, subject=rule.name)


def _is_redundant(rule: Rule, example: Example, lexer: Lexer) -> bool:
    """Whether the rule that wins is evidently there to do the same job."""
    winner = example.winner
    if rule.function:
        return False
    if rule.is_ignored:
        return _only_skips(winner, lexer)
    if rule.is_literal and not _only_skips(winner, lexer):
        repeats = [each for each in nodes([winner.tree.expr]) if isinstance(each, Repeat)]
        if all(each.high is not None for each in repeats):
            return True  # A rule for this sign, and not one for names that happens to take it.
    return example.length == example.longest and rule.type in _types_given(winner, lexer)


def _types_given(rule: Rule, lexer: Lexer) -> list[Any]:
    """The rule's own type, and any constant that its function names or has in a dict."""
    if not (code := getattr(rule.function, "__code__", None)):
        return [rule.type]
    scopes = [rule.function.__globals__, *map(vars, type(lexer.instance).__mro__)]
    tables = [scope.get(name) for scope in scopes for name in code.co_names]
    listed = [each for table in tables if isinstance(table, dict) for each in table.values()]
    return [rule.type, *code.co_consts, *listed]


def _only_skips(rule: Rule, lexer: Lexer) -> bool:
    if not rule.function:
        return rule.is_ignored
    plain = plain_actions(lexer.project.definition(rule.function), {}, ["self", "self.lexer"])
    return bool(plain and not (plain.returns_token or plain.moves))


def _differences(lexer: Lexer, comparison: Comparison) -> Iterator[Diagnostic]:
    for (first, longest), example in comparison.differences.items():
        if all(rule.is_ignored and not rule.function for rule in (first, longest)):
            continue
        taken, longer = example.text[: example.length], example.text[: example.longest]
        found = diagnose(
            "first-match-differs/itself" if first == longest else "first-match-differs",
            longest.span,
            subject=longest.name,
            related=None if first == longest else first.span,
            winner=first.name,
            example=shown(example),
            taken=quoted(taken),
            longer=quoted(longer),
        )
        if taken.isspace() and first != longest and _only_skips(first, lexer):
            brief = wording.SKIPPED_FIRST.format(winner=first.name, subject=longest.name)
            yield _harmless(found, brief)
        else:
            is_in_word = longer[len(taken) - 1 : len(taken) + 1].replace("_", "a").isalnum()
            rank = _LIKELY_BUG if is_in_word or first == longest else _CHANGES_TOKENS
            yield replace(found, rank=rank, brief=_brief(example))


def _brief(example: Example) -> str:
    return wording.TAKEN_BY.format(winner=example.winner.name, example=shown(example))


def _harmless(found: Diagnostic, brief: str) -> Diagnostic:
    return replace(found, severity="note", rank=_HARMLESS, brief=brief)
