"""One regex outside any spec, as `explain`, `compare`, `equiv` and `minimal_dfa` take it."""

from __future__ import annotations

import re

from lexgen.diagnostics import Diagnostic, Findings, Source, diagnose, fail
from lexgen.readers.regex import read_regex
from lexgen.readers.textbook import JflapRegex, read_jflap_regex, read_textbook
from lexgen.regex.expr import Expr, union
from lexgen.rules.foreign_patterns import foreign_patterns
from lexgen.rules.lowering import Lowering
from lexgen.rules.patterns import check_pattern

_EPSILON_WORD = re.compile(r"(?:^|[(+|]) ?(eps(?:ilon)?) ?(?:[)+|]|$)")


def read_lone_regex(source: Source, syntax: str, findings: Findings | None = None) -> Expr:
    """The texts that the regex matches from their start to their end. Warnings go to `findings`."""
    span, findings = source.span(), findings or Findings()
    if isinstance(source, JflapRegex):
        pattern = read_jflap_regex(span, findings)
    elif syntax == "textbook":
        pattern = read_textbook(span, findings)
    else:
        pattern = read_regex(span, "", findings)
        findings.add(*filter(None, [plus_as_union(source)]))
    if word := _EPSILON_WORD.search(source.text):
        findings.add(diagnose("foreign-pattern/stand-in", span.part(*word.span(1)), found=word[1]))
    findings.add(*foreign_patterns(pattern, {}))
    expr = Lowering({}, set(), findings).lower(pattern)
    findings.raise_errors()
    branches = check_pattern(expr, span).branches
    if any(branch.tail for branch in branches):
        raise fail("look-around/outside-spec", span, found="(?=...)")
    return union(b.exact or b.expr for b in branches if "\n" in b.behind and b.at_end)


def plus_as_union(source: Source) -> Diagnostic | None:
    """Warn of `(a+b)*`, `a + b` and `ab+ba`, if all of the regex could be from a textbook."""
    text = source.text
    if not re.fullmatch(r"[\w ()*+∅]*", text) or re.search(r"\+ *(?:[)*+]|$)", text):
        return None
    depth = 0
    for sign in re.finditer(r"[()+]", text):
        depth += {"(": 1, ")": -1}.get(sign[0], 0)
        before, after = (
            text[max(0, sign.start() - 2) : sign.start()],
            text[sign.end() : sign.end() + 2],
        )
        is_between_words = len(before + after) == 4 and (before + after).replace("*", "").isalnum()
        if sign[0] == "+" and (depth or before.endswith(" ") or is_between_words):
            return diagnose("foreign-pattern/union", source.span(*sign.span()))
    return None
