"""A spec's `%test` lines, compared with the tokens of its real scanner."""

from __future__ import annotations

from itertools import zip_longest
from math import isnan
from types import ModuleType
from typing import Any

from lexgen.diagnostics import Diagnostic, diagnose
from lexgen.diagnostics.messages import analysis as wording
from lexgen.readers.python_code import Python
from lexgen.readers.syntax import Test
from lexgen.regex.notation import show_type
from lexgen.rules.model import Spec

_LONGEST_VALUE = 80


def as_input(text: str, spec: Spec) -> str | bytes:
    """Text for a scanner. For one that reads bytes, each character up to U+00FF is one byte."""
    if not spec.is_bytes:
        return text
    return text.encode("latin-1" if max(text, default="") <= "\xff" else "utf-8", "replace")


def check_test(test: Test, tokens: list[Any], scanner: ModuleType) -> Diagnostic | None:
    """The first way in which `tokens` are not what the test wants."""
    if [token.type for token in tokens] != [word.text for word in test.types]:
        return _difference(test, tokens)
    pairs = zip(tokens, test.values, strict=True)
    wrong = (_check_value(token, code, scanner) for token, code in pairs if code)
    return next(filter(None, wrong), None)


def _check_value(token: Any, code: Python, scanner: ModuleType) -> Diagnostic | None:
    """The expected value may use the spec's helpers."""
    details: dict[str, Any] = {
        "text": repr(token.text)[:_LONGEST_VALUE],
        "wanted": code.span.text.strip(),
    }
    try:
        wanted = eval(code.text, dict(vars(scanner)))
        if token.error:
            if isinstance(wanted, str) and wanted in token.error.message:
                return None
            return diagnose("test-failed/message", code.span, found=token.error.message, **details)
        if _are_equal(token.value, wanted):
            return None
        found = repr(token.value)[:_LONGEST_VALUE]
    except (Exception, SystemExit) as error:
        reason = f"{type(error).__name__}: {error}"
        return diagnose("test-failed/raises", code.span, reason=reason)
    return diagnose("test-failed/value", code.span, found=found, **details)


def _are_equal(value: Any, wanted: Any) -> bool:
    """As `==`, except that True is not 1, and NaN is NaN."""
    if isinstance(value, float) and isinstance(wanted, float) and isnan(value):
        return isnan(wanted)
    return isinstance(value, bool) == isinstance(wanted, bool) and bool(value == wanted)


def _difference(test: Test, tokens: list[Any]) -> Diagnostic:
    wanted = [show_type(word.text) for word in test.types]
    got = [show_type(each.type) for each in tokens]
    columns = list(zip_longest(wanted, got, [repr(each.text) for each in tokens], fillvalue="-"))
    index = next(at for at, column in enumerate(columns) if column[0] != column[1])
    shown = columns[max(0, index - 4) : index + 5]
    ellipsis = "... " if index > 4 else ""
    lines = [
        f"{title:<9} {ellipsis}"
        + "  ".join(column[row].ljust(max(map(len, column))) for column in shown).rstrip()
        for row, title in enumerate(wording.TEST_ROW_TITLES)
    ]
    if index < len(tokens) and tokens[index].error:
        lines.append(wording.TEST_SCAN_ERROR.format(message=tokens[index].error.message))
    place = test.types[index].span if index < len(wanted) else test.input.span
    return diagnose("test-failed", place, index=index + 1, hint="\n".join(lines))
