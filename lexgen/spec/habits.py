"""Patterns that are valid here, but were surely written with another tool in mind."""

from __future__ import annotations

import re
from collections.abc import Iterator

from lexgen.diagnostics import Diagnostic, diagnose
from lexgen.spec import syntax


def foreign_patterns(node: syntax.Pattern) -> Iterator[Diagnostic]:
    def warning(part: syntax.Pattern, meaning: str, hint: str) -> Diagnostic:
        found = part.span.text[:40]
        return diagnose("foreign-pattern", part.span, found=found, meaning=meaning, hint=hint)

    if isinstance(node, syntax.Class):
        if re.match(r"""\[\s*(["'])[^"'\\]+\1""", node.span.text):
            yield warning(node, "a class of single characters", "an optional part is `(...)?`")
        elif re.search(r"(?<![\\pPN])\{[^\W\d]\w*\}", node.span.text):
            hint = "a definition cannot stand in a class: join the two with `|`"
            yield warning(node, "a class that holds braces and letters", hint)
    elif isinstance(node, syntax.Juxtaposition):
        for item in node.items:
            if isinstance(item, syntax.Complement) and _is_one_character(item.item):
                hint = "one character but these is `[^...]`"
                yield warning(item, "every text but these, of any length", hint)
    elif isinstance(node, syntax.Intersection) and re.fullmatch(
        r"(['\"]).\1 *- *\1.\1", node.span.text
    ):
        yield warning(
            node, "a difference", f"a range is [{node.span.text[1]}-{node.span.text[-2]}]"
        )


def _is_one_character(node: syntax.Pattern) -> bool:
    if isinstance(node, syntax.Repeat):
        node = node.item
    while isinstance(node, syntax.Regex | syntax.Flagged):
        node = node.item
    return isinstance(node, syntax.Class) or (isinstance(node, syntax.Text) and len(node.text) == 1)
