"""A spec's `%test` lines, run on its real scanner."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import zip_longest
from types import ModuleType
from typing import Any

from lexgen.diagnostics import Diagnostic, diagnose
from lexgen.regex.notation import quoted
from lexgen.spec.model import Spec
from lexgen.spec.syntax import Test


def as_input(text: str, spec: Spec) -> str | bytes:
    """Text for a scanner. For one that reads bytes, each character up to U+00FF is one byte."""
    if not spec.is_bytes:
        return text
    return text.encode("latin-1" if max(text, default="") <= "\xff" else "utf-8", "replace")


def failed_tests(spec: Spec, scanner: ModuleType) -> Iterator[Diagnostic]:
    for test in spec.tests:
        tokens = list(scanner.tokenize(as_input(test.input.text, spec), errors="token"))
        if [token.type for token in tokens] != [word.text for word in test.types]:
            yield _difference(test, tokens)


def _shown(kind: str) -> str:
    return kind if kind.isidentifier() else quoted(kind)


def _difference(test: Test, tokens: list[Any]) -> Diagnostic:
    wanted, got = [_shown(word.text) for word in test.types], [_shown(each.type) for each in tokens]
    columns = list(zip_longest(wanted, got, [repr(each.text) for each in tokens], fillvalue="-"))
    index = next(at for at, column in enumerate(columns) if column[0] != column[1])
    shown = columns[max(0, index - 4) : index + 5]
    lines = [
        f"{title:<9} {'... ' * (index > 4)}"
        + "  ".join(column[row].ljust(max(map(len, column))) for column in shown).rstrip()
        for row, title in enumerate(["expected:", "got:", "text:"])
    ]
    if index < len(tokens) and tokens[index].error:
        lines.append(f"ERROR: {tokens[index].error.message}")
    place = test.types[index].span if index < len(wanted) else test.input.span
    return diagnose("test-failed", place, index=index + 1, hint="\n".join(lines))
