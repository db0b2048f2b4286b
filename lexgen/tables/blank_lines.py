"""The rules that can take a whole blank line, after which `%indent` counts blanks anew."""

from __future__ import annotations

from lexgen.engines.language import build_language
from lexgen.engines.method import Method
from lexgen.limits import Budget
from lexgen.regex import expr as tree
from lexgen.regex.charset import CharSet
from lexgen.regex.expr import Expr
from lexgen.regex.extended import literal
from lexgen.rules.model import Rule, Spec

_BLANK = tree.one_of(CharSet.of(" \t\f"))
_NO_BACKSLASH = tree.repeat(tree.one_of(~CharSet.of("\\")), 0, None)


def blank_line_rules(spec: Spec, method: Method, budget: Budget) -> set[Rule]:
    if not spec.indentation:
        return set()
    modes, wanted, found = spec.layout_modes, _blank_line(spec.line_ends), set()
    for rule in spec.rules:
        is_ignored = rule.actions.has("drop") or rule.actions.type in spec.indentation.comments
        if is_ignored and not modes.isdisjoint(rule.modes):
            texts = tree.union(branch.head or branch.expr for branch in rule.branches)
            if build_language(tree.intersection([texts, wanted]), method, budget).dfa.size:
                found.add(rule)
    return found


def _blank_line(ends: tuple[str, ...]) -> Expr:
    """The texts that end in a line end and blanks, unless a sign such as `\\` joins the lines."""
    before = tree.concat([_NO_BACKSLASH, tree.union([_BLANK, *map(literal, ends)])])
    texts = []
    for end in ends:
        text = tree.concat([tree.repeat(before, 0, 1), literal(end)])
        for longer in ends:
            if longer != end and longer.endswith(end):
                text = tree.difference(text, tree.concat([tree.ANY_TEXT, literal(longer)]))
        texts.append(text)
    return tree.concat([tree.union(texts), tree.repeat(_BLANK, 0, None)])
