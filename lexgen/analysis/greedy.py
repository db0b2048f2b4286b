r"""Greedy bodies that run past their own closing delimiter, as in /\/\*.*\*\//."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import takewhile

from lexgen.automata.dfa import DEAD
from lexgen.diagnostics import Diagnostic, diagnose
from lexgen.machine.combined import Machine
from lexgen.regex import expr as tree
from lexgen.regex.charset import ANYTHING, CharSet, is_most_text
from lexgen.regex.notation import quoted
from lexgen.spec.model import Rule


def greedy_bodies(machine: Machine) -> Iterator[Diagnostic]:
    for rule in machine.spec.rules:
        # With an anchor or trailing context, the rule says itself which delimiter closes it.
        plain = [each.expr for each in rule.branches if each.ahead == ANYTHING and not each.tail]
        choices = [choice for expr in plain for choice in tree.choices(expr)]
        for delimiter, example in (found for c in choices for found in _overruns(c, machine)):
            if _wins(rule, example, machine):
                yield diagnose(
                    "greedy-body",
                    rule.pattern,
                    subject=rule.name,
                    delimiter=quoted(delimiter),
                    example=quoted(example),
                )
                break


def _overruns(expr: tree.Expr, machine: Machine) -> Iterator[tuple[str, str]]:
    """Each delimiter that a body before it can swallow, and a text in which that happens."""
    factors = tree.factors(expr)
    loops = [at for at, item in enumerate(factors) if type(item) is tree.Repeat and not item.high]
    for at in [at for at in loops if at][:10]:
        choices = tree.choices(factors[at].items[0])
        inside = CharSet.union(each.chars for each in choices if isinstance(each, tree.Chars))
        closing = takewhile(bool, map(tree.fixed_text, factors[at + 1 :]))
        delimiter = "".join(filter(None, closing))
        if delimiter and is_most_text(inside) and all(char in inside for char in delimiter):
            before = _shortest(tree.concat(factors[: at + 1]), machine)
            after = _shortest(tree.concat(factors[at + 1 :]), machine)
            yield delimiter, before + delimiter + after


def _shortest(expr: tree.Expr, machine: Machine) -> str:
    """A short match. With set operators it may be none, which `_wins` then finds out."""
    if isinstance(expr, tree.Chars):
        return machine.alphabet.sample(machine.alphabet.mask_of[expr.chars])
    texts = [] if expr.nullable else [_shortest(item, machine) for item in expr.items]
    if isinstance(expr, tree.Repeat):
        return "".join(texts) * expr.low
    return "".join(texts) if isinstance(expr, tree.Concat) else min(texts, key=len, default="")


def _wins(rule: Rule, text: str, machine: Machine) -> bool:
    for state in machine.starts_of(rule.modes[0], machine.dfa):
        for char in text:
            state = machine.dfa.step(state, machine.alphabet.class_of(char))
        verdict = () if state == DEAD else machine.dfa.tags[state]
        if any(machine.outcomes[outcome].rule is rule for outcome, _ in verdict):
            return True
    return False
