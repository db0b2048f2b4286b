"""A Pygments style for each token type: the spec's own, or a guess from the rule."""

from __future__ import annotations

import re

from lexgen.regex import expr as tree
from lexgen.regex.charset import CharSet
from lexgen.rules.model import Rule, Spec

_BY_NAME = {
    "Comment": "COMMENT|REMARK",
    "String": r"STRING|\bSTR\b|\bCHAR(ACTER)?\b|QUOTE",
    "Number": r"NUM|\bINT(EGER)?\b|FLOAT|REAL|\bHEX|\bOCT|DIGIT",
    "Name": r"NAME|IDENT|ID\b|\bVAR|SYMBOL",
    "Keyword": r"KEYWORD|\bKW\b|BOOL",
    "Operator": r"\bOP\b|OPERATOR",
}
_BLANKS = CharSet.of(" \t\n\r\f\v")
_PUNCTUATION = CharSet.of("()[]{},;:.")
_LETTERS = CharSet([(0x41, 0x5A), (0x61, 0x7A)])
_SIGNS = CharSet.of("!#$%&*+-/<=>?@\\^|~") | _PUNCTUATION


def token_styles(spec: Spec) -> dict[str, str]:
    styles: dict[str, str] = {}
    for rule in spec.rules:
        if not (rule.is_end or rule.actions.has("hold", "error")):
            styles.setdefault(rule.actions.type, _guess(rule))
    return styles | spec.styles


def _by_name(names: list[str]) -> str | None:
    words = " ".join(names).upper().replace("_", " ")
    return next((style for style, hint in _BY_NAME.items() if re.search(hint, words)), None)


def _guess(rule: Rule) -> str:
    exprs = [branch.head or branch.expr for branch in rule.branches]
    first = CharSet.union(map(tree.edge_chars, exprs))
    is_finite = not any(
        isinstance(node, tree.Repeat) and node.high is None for node in tree.nodes(exprs)
    )
    if rule.actions.has("drop"):
        modes = [*rule.modes, *(move.mode for move in rule.actions.moves)]
        is_blank = " " in first or first <= _BLANKS
        return "Whitespace" if is_blank and _by_name(modes) != "Comment" else "Comment"
    if first <= _BLANKS:
        return "Whitespace"
    if is_finite and first.meets(_LETTERS) and len(first) < 26 and '"' not in first:
        return "Keyword"
    if named := _by_name([rule.actions.type]) or _by_name(rule.modes):
        return named
    if is_finite and first <= _SIGNS:
        return "Punctuation" if CharSet.union(tree.charsets(exprs)) <= _PUNCTUATION else "Operator"
    by_first = {"Name": "aA", "Number": "01", "String": "\"'"}
    matching = (style for style, chars in by_first.items() if first.meets(CharSet.of(chars)))
    return "Text" if " " in first else next(matching, "Text")
