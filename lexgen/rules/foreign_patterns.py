"""Patterns that are valid here, but were surely written with another tool in mind."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from itertools import pairwise
from typing import Any

from lexgen.diagnostics import Diagnostic, Span, diagnose
from lexgen.readers import syntax
from lexgen.readers.classes import class_operation
from lexgen.regex.charset import CharSet
from lexgen.regex.notation import class_members

_Named = Mapping[str, list[syntax.Pattern | None]]
_Form = tuple[str, Span, dict[str, Any]]  # A variant of the warning, its place, and its details.
_QUOTED_CHARACTER = r"'(\\.|[^\\])'"
_QUOTED_SIGN = r'(?<=[*+}])"(\.)"(?=[\[{(\\])|(?<!")"([*+])"(?!")'
_SEQUENCES = syntax.Sequence | syntax.Juxtaposition
_MAX_VISITS = 60  # Under one `~`. Definitions can be cyclic, or very large when written out.


def foreign_patterns(
    pattern: syntax.Pattern, named: _Named, name: str = "", is_definition: bool = False
) -> Iterator[Diagnostic]:
    # A `~` is not suspect as an operand of `&` or `-`. A definition that is just `~x` is judged
    # where it is used.
    pending = [(pattern, is_definition)]
    while pending:
        node, is_operand = pending.pop()
        if isinstance(node, syntax.Class):
            form = _class(node, named, name)
        elif isinstance(node, syntax.Regex):
            form = _regex(node)
        elif isinstance(node, syntax.Complement | syntax.Reference):
            form = None if is_operand else _complement(node, named)
        else:
            form = _other(node)
        if form:
            cause, span, details = form
            details = {"subject": name, "found": span.text[:40], **details}
            yield diagnose(f"foreign-pattern/{cause}", span, **details)
        is_operation = isinstance(node, syntax.Intersection | syntax.Complement)
        pending += ((part, is_operation) for part in syntax.parts(node))


def _class(node: syntax.Class, named: _Named, name: str) -> _Form | None:
    span, text = node.span, node.span.text
    if not text.startswith("["):
        return None
    body = text[1:-1].removeprefix("^")
    if re.fullmatch(rf" *(?:{_QUOTED_CHARACTER}(?: *[-,])? *)+", body) and body.strip("'\"\\"):
        members = re.sub(rf"{_QUOTED_CHARACTER}|[ ,]", _unquoted, body)
        return "quotes-in-class", span, {"meant": f"[{'^' if node.negated else ''}{members}]"}
    if re.match(r"""\[\s*(["'])[^"'\\]+\1""", text):
        return "optional", span, {}
    if re.search(r"(?<![\\pPN])\{[^\W\d]\w*\}", text):
        return "name-in-class", span, {}
    if re.fullmatch(r":[a-z]{3,}:", body):
        return "named-class", span, {}
    words = re.split(r"[ |]+", body)
    if all(len(word) > 2 and word in named and word != name for word in words):
        return "name-as-class", span, {"name": words[0]}
    if whole := class_operation(span):
        return "class-operation", whole, {}
    return None


def _unquoted(match: re.Match[str]) -> str:
    return "\\" + match[1] if match[1] in ("-", "^") else match[1] or ""


def _regex(node: syntax.Regex) -> _Form | None:
    span, text = node.span, node.span.text
    if text.startswith("["):
        after = span.source.text[span.end : span.end + 200]
        if re.match(r" *# *\[(?!\d+\])[^\]\n]+\][)*+]* *(?:\n|\Z|->)", after):
            return "hash-difference", span, {}
    elif '"' in text and "#" not in text:  # A comment may quote a sign.
        for match in re.finditer(rf"\\.|\[(?:\\.|[^\]\\])*|{_QUOTED_SIGN}", text):
            if sign := match[1] or match[2]:
                return "quotes-in-regex", span.part(*match.span()), {"sign": sign}
    return None


def _other(node: syntax.Pattern) -> _Form | None:
    span = node.span
    if isinstance(node, syntax.Text):
        if node.text.startswith("[") and re.match(r"(?:\[\^?_?(?:\w-\w_?)+\])+[*+]", node.text):
            return "quoted-regex", span, {}
    elif isinstance(node, syntax.Choice):
        for first, second in pairwise(map(syntax.parts, node.items)):
            edges = [_is_blank(each) for each in [*first[:1], *first[-1:], *second[:1]]]
            if edges == [False, True, True] and not _is_blank(second[-1]):
                return "blanks-in-regex", first[-1].span.to(second[0].span), {}
    elif isinstance(node, syntax.Repeat):
        around = span.source.text[max(0, node.sign.start - 2) : node.sign.end + 2]
        if re.fullmatch(r"""(["']) \+ \1""", around) and not _is_blank(node.item):
            return "plus", node.sign, {}
    elif isinstance(node, syntax.Intersection) and (
        ends := re.fullmatch(r"(['\"])(.)\1 *- *\1(.)\1", span.text)
    ):
        return "range", span, {"low": ends[2], "high": ends[3]}
    return None


def _is_blank(node: syntax.Pattern) -> bool:
    return isinstance(node, syntax.Text) and node.span.text == " "


def _complement(node: syntax.Pattern, named: _Named) -> _Form | None:
    """Outside `&` and `-`, nobody wants all texts but a few short ones.

    In ANTLR, `~` gives one character and binds tighter than a repeat. In JFlex, it means "up to".
    """
    details = {}
    if isinstance(node, syntax.Reference):
        details["subject"] = node.name
        node = named.get(node.name, [None])[0] or node
    if not isinstance(node, syntax.Complement):
        return None
    span, item = node.span, node.item
    nodes: list[syntax.Pattern | None] = [item.item if isinstance(item, syntax.Repeat) else item]
    if not isinstance(item, syntax.Repeat) and re.match(r"~ *\(", span.text):
        span = span._replace(end=span.source.text.index(")", span.end) + 1)
    sets, is_one_character, is_listed = [], True, True
    for each in nodes:
        if len(nodes) > _MAX_VISITS:
            return None
        if isinstance(each, syntax.Reference):
            nodes += named.get(each.name, [None])[:_MAX_VISITS]
        elif isinstance(each, syntax.Text):
            sets.append(CharSet.of(each.text[:1]))
            is_one_character &= len(each.text) == 1
        elif isinstance(each, syntax.Class):
            sets.append(each.listed)
            is_listed &= not (each.negated or each.shorthands or each.has_property)
        elif isinstance(each, _SEQUENCES | syntax.Choice | syntax.Regex | syntax.Flagged):
            nodes += syntax.parts(each)[:_MAX_VISITS]
            is_one_character &= not isinstance(each, _SEQUENCES)
        else:
            return None
    if not is_one_character:
        return "up-to", span, details
    members = class_members(CharSet.union(sets).ranges[:20]) if is_listed else "..."
    return "complement", span, {**details, "members": members}
