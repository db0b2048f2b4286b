"""Running a spec's `%test` lines, and checking that the two back ends give the same tokens."""

from __future__ import annotations

import io
from collections.abc import Iterator
from contextlib import redirect_stderr, redirect_stdout
from itertools import zip_longest
from types import ModuleType
from typing import Any, NamedTuple

from lexgen.analysis.conflicts import Conflicts
from lexgen.analysis.spec_tests import as_input, check_test
from lexgen.diagnostics import Diagnostic, Span, SpecError, diagnose
from lexgen.diagnostics.messages import analysis as wording
from lexgen.readers.syntax import INITIAL, Test
from lexgen.regex.notation import quoted, show_type
from lexgen.tables.tagged_dfa import TaggedDfa
from lexgen.targets.loading import execute, execute_on

_MOST_EXAMPLES = 200
_LONGEST_LINE = 160


class _Trial(NamedTuple):
    text: str
    mode: str
    span: Span
    test: Test | None = None


class _Outcome(NamedTuple):
    lines: list[str]  # The tokens as text, because each module has its own class of tokens.
    failure: Diagnostic | None


def check_scanner(tagged: TaggedDfa, source: str) -> Iterator[Diagnostic]:
    """The `%test` lines that fail, and the inputs on which the two back ends differ."""
    spec, trials = tagged.spec, list(_trials(tagged))
    if not trials:
        return

    def outcomes(module: ModuleType) -> list[_Outcome]:
        return [_outcome(module, trial, as_input(trial.text, spec)) for trial in trials]

    def repeated(backend: str) -> list[_Outcome]:
        """Run again in a new module, since the spec's Python may keep state. Print nothing."""
        with redirect_stdout(io.StringIO()), redirect_stderr(io.StringIO()):
            return outcomes(execute_on(backend, source, spec))

    module = execute(source, spec)
    first, own = outcomes(module), _backend_of(module)
    other = "python" if own == "native" else "native"
    try:
        second = repeated(other)
    except (ImportError, SpecError):  # There is no core, or the spec's Python can run only once.
        second = first
    # The spec's Python may be random. So a difference counts only if the first result repeats.
    is_alike = [each.lines for each in first] == [each.lines for each in second]
    again = first if is_alike else repeated(own)
    for trial, one, two, three in zip(trials, first, second, again, strict=True):
        if one.lines != two.lines and one.lines == three.lines:
            yield _difference(trial, {own: one.lines, other: two.lines})
        if trial.test and (failure := one.failure or two.failure):
            yield failure


def _backend_of(module: ModuleType) -> str:
    """Does not read `module.BACKEND`, because a helper of the spec may have taken that name."""
    return "python" if module.Scanner._backend.core is None else "native"


def _trials(tagged: TaggedDfa) -> Iterator[_Trial]:
    """The `%test` inputs. If the spec has no Python, also a text that each rule wins."""
    spec = tagged.spec
    yield from (_Trial(test.input.text, INITIAL, test.input.span, test) for test in spec.tests)
    if not (spec.code or spec.callables):
        conflicts = Conflicts(tagged)
        for rule in spec.rules[:_MOST_EXAMPLES]:
            if example := conflicts.example(rule):
                yield _Trial(example, rule.modes[0], rule.span)


def _outcome(module: ModuleType, trial: _Trial, text: str | bytes) -> _Outcome:
    tokens = list(module.tokenize(text, errors="token", mode=trial.mode))
    failure = check_test(trial.test, tokens, module) if trial.test else None
    verdict = wording.TEST_FAILS if failure else wording.TEST_PASSES
    return _Outcome([*map(_described, tokens), wording.NO_MORE_TOKENS, verdict], failure)


def _described(token: Any) -> str:
    place = f"{token.line}:{token.column} to {token.end_line}:{token.end_column}"
    line = f"{show_type(str(token.type))} {token.text!r} at {place}"
    if token.error:
        return f"{line}: {token.error.message}"
    # The `repr` of any other value may hold an address, or fail.
    is_short_number = type(token.value) is int and token.value.bit_length() < 1000
    is_shown = is_short_number or type(token.value) in (str, bytes, float, bool)
    return f"{line} -> {token.value!r}" if is_shown and token.value is not token.text else line


def _difference(trial: _Trial, lines: dict[str, list[str]]) -> Diagnostic:
    pairs = zip_longest(lines["python"], lines["native"], fillvalue="")
    python, native = (each[:_LONGEST_LINE] for each in next(p for p in pairs if p[0] != p[1]))
    return diagnose(
        "back-ends-differ", trial.span, text=quoted(trial.text), python=python, native=native
    )
