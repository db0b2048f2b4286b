"""One regex outside any spec, as `explain`, `compare`, `equiv` and `minimal_dfa` take it."""

from __future__ import annotations

from lexgen.diagnostics import Findings, Source, fail
from lexgen.readers.regex import read_regex
from lexgen.readers.textbook import read_textbook
from lexgen.regex.expr import Expr, union
from lexgen.rules.foreign_patterns import foreign_patterns
from lexgen.rules.lowering import Lowering
from lexgen.rules.patterns import check_pattern


def read_lone_regex(source: Source, syntax: str, findings: Findings | None = None) -> Expr:
    """The texts that the regex matches from their start to their end. Warnings go to `findings`."""
    span, findings = source.span(), findings or Findings()
    pattern = (
        read_textbook(span, findings) if syntax == "textbook" else read_regex(span, "", findings)
    )
    findings.add(*foreign_patterns(pattern, {}))
    expr = Lowering({}, set(), findings).lower(pattern)
    findings.raise_errors()
    branches = check_pattern(expr, span).branches
    if any(branch.tail for branch in branches):
        raise fail("look-around/outside-spec", span, found="(?=...)")
    return union(b.exact or b.expr for b in branches if "\n" in b.behind and b.at_end)
