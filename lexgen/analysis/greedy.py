r"""Greedy repeats that run past their own closing delimiter, as in /\/\*.*\*\//."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import takewhile

from lexgen.diagnostics import Diagnostic, diagnose
from lexgen.regex import expr as tree
from lexgen.regex.charset import ANYTHING, CharSet, is_most_text
from lexgen.rules.model import Rule
from lexgen.tables.tagged_dfa import TaggedDfa


def greedy_bodies(tagged: TaggedDfa) -> Iterator[Diagnostic]:
    for rule in tagged.spec.rules:
        # With an anchor or trailing context, the rule says itself which delimiter closes it.
        plain = [each.expr for each in rule.branches if each.ahead == ANYTHING and not each.tail]
        choices = [choice for expr in plain for choice in tree.choices(expr)]
        for delimiter, example in (found for c in choices for found in _overruns(c, tagged)):
            if _wins(rule, example, tagged):
                yield diagnose(
                    "greedy-body",
                    rule.pattern,
                    subject=rule.name,
                    delimiter=tagged.spec.quoted(delimiter),
                    example=tagged.spec.quoted(example),
                )
                break


def _overruns(expr: tree.Expr, tagged: TaggedDfa) -> Iterator[tuple[str, str]]:
    """Each closing delimiter that the repeat before it can match too, with an example."""
    factors = tree.factors(expr)
    loops = [at for at, item in enumerate(factors) if type(item) is tree.Repeat and not item.high]
    for at in [at for at in loops if at][:10]:
        choices = tree.choices(factors[at].items[0])
        inside = CharSet.union(each.chars for each in choices if isinstance(each, tree.Chars))
        closing = takewhile(bool, map(tree.fixed_text, factors[at + 1 :]))
        delimiter = "".join(filter(None, closing))
        if delimiter and is_most_text(inside) and all(char in inside for char in delimiter):
            before = _shortest(tree.concat(factors[: at + 1]), tagged)
            after = _shortest(tree.concat(factors[at + 1 :]), tagged)
            yield delimiter, before + delimiter + after


def _shortest(expr: tree.Expr, tagged: TaggedDfa) -> str:
    """A short match. With set operators the text may not match, so the caller checks it."""
    if isinstance(expr, tree.Chars):
        return tagged.alphabet.sample(tagged.alphabet.mask_of[expr.chars])
    texts = [] if expr.nullable else [_shortest(item, tagged) for item in expr.items]
    if isinstance(expr, tree.Repeat):
        return "".join(texts) * expr.low
    return "".join(texts) if isinstance(expr, tree.Concat) else min(texts, key=len, default="")


def _wins(rule: Rule, text: str, tagged: TaggedDfa) -> bool:
    for state in tagged.starts_of(rule.modes[0], tagged.dfa):
        for char in text:
            state = tagged.dfa.step(state, tagged.alphabet.class_of(char))
        is_plain = not any(branch.exact for branch in rule.branches)
        if any(
            each is rule and (is_plain or ahead == tagged.anything_next)
            for each, ahead in tagged.accepted(state)
        ):
            return True
    return False
