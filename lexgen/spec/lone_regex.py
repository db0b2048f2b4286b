"""One regex outside any spec, as `explain`, `compare`, `equiv` and `minimal_dfa` take it."""

from __future__ import annotations

from lexgen.diagnostics import Findings, Source, fail
from lexgen.regex.expr import Expr, union
from lexgen.spec.anchors import split_branches
from lexgen.spec.lowering import Lowering
from lexgen.spec.regex_reader import read_regex
from lexgen.spec.textbook_reader import read_textbook


def read_lone_regex(source: Source, syntax: str) -> Expr:
    """The texts that the regex matches from their start to their end."""
    span, findings = source.span(), Findings()
    pattern = read_textbook(span) if syntax == "textbook" else read_regex(span, "", findings)
    expr = Lowering({}, set(), findings).lower(pattern)
    findings.raise_errors()
    branches = split_branches(expr, span)
    if any(branch.tail for branch in branches):
        hint = "trailing context has a meaning only in a rule of a spec"
        raise fail("look-around", span, found="(?=...)", hint=hint)
    return union(branch.expr for branch in branches if "\n" in branch.behind and branch.at_end)
