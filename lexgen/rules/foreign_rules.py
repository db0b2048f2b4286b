"""Rules that make tokens here, but were surely meant as a flex definition or a setting of PLY."""

from __future__ import annotations

import re
from collections.abc import Iterator

from lexgen.diagnostics import Diagnostic, diagnose
from lexgen.readers import syntax
from lexgen.regex.charset import CharSet
from lexgen.regex.unicode import shorthand

_Named = syntax.Rule | syntax.Definition


def foreign_rules(written: list[_Named], tests: list[syntax.Test]) -> Iterator[Diagnostic]:
    # A test or an action shows that a rule is meant as one. So does a place in `%keywords`.
    sound = {word.text for test in tests for word in test.types}
    for each in written:
        if isinstance(each, syntax.Definition) or each.actions or each.span == each.name.span:
            sound.add(each.name.text)
    doubtful = {each.name.text: each for each in written if each.name.text not in sound}
    for name, rule in doubtful.items():
        is_word = isinstance(rule.pattern, syntax.Text) and rule.pattern.text.isalpha()
        if not is_word and (setting := re.fullmatch(r"(literals)|ignore|t_ignore\w*", name)):
            yield diagnose(
                f"foreign-pattern/{setting[1] or 'ignore'}", rule.name.span, subject=name
            )

    for user in written:
        nodes = [user.pattern] if user.pattern else []
        for node in nodes:
            nodes += syntax.parts(node)
        uses = {node.name: node.span for node in nodes if isinstance(node, syntax.Reference)}
        for name, use in uses.items():
            if name in doubtful and _is_only_a_part(doubtful[name], user):
                key, place = "foreign-pattern/definition", doubtful.pop(name).name.span
                yield diagnose(key, place, related=use, subject=name, user=user.name.text)


def _is_only_a_part(rule: _Named, user: _Named) -> bool:
    """Whether `rule`, which `user` refers to, was surely meant as a definition.

    A reference alone does not show that: `FLOAT = INT "." INT` is fine. Each of these does:
    - `rule` is named in small letters, and `user` in capitals.
    - `rule` is a class with letters or digits, as in `DIGIT = [0-9]`.
    - `rule` is a class and `user` is a repeat of a name, as in `BLANKS = BLANK+`.
    """
    if not (rule.pattern and user.pattern) or rule is user:
        return False
    if rule.name.text.islower() and user.name.text.isupper():
        return True
    part, whole = syntax.unwrapped(rule.pattern), syntax.unwrapped(user.pattern)
    choices = part.items[:60] if isinstance(part, syntax.Choice) else [part]
    sets = [_characters(syntax.unwrapped(each)) for each in choices]
    if not all(sets) or isinstance(part, syntax.Text):
        return False
    is_run = isinstance(whole, syntax.Repeat) and isinstance(whole.item, syntax.Reference)
    return is_run or any(char in chars for chars in sets for char in "1aA")


def _characters(node: syntax.Pattern) -> CharSet:
    """Some characters of a pattern that matches just one. For any other pattern, none."""
    if isinstance(node, syntax.Class) and not node.negated:
        return shorthand(node.shorthands[0], True) if node.shorthands else node.listed
    return CharSet.of(node.text if isinstance(node, syntax.Text) and len(node.text) == 1 else "")
