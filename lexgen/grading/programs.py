"""`--program`: grading a scanner in any language, by running it on samples."""

from __future__ import annotations

import os
import re
import time
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import partial

from lexgen.diagnostics import SpecError
from lexgen.diagnostics.messages import grading as wording
from lexgen.grading.inputs import CourseInput
from lexgen.grading.processes import run_process
from lexgen.grading.reference import Reference
from lexgen.grading.scanners.base import Scanner, View
from lexgen.grading.scanners.outcomes import Outcome, Token, contradict, describe
from lexgen.grading.scanners.shrinking import shrinking
from lexgen.grading.verdicts import Result, result_of_error, shown_input
from lexgen.grading.workers import processor_count

_RUNS_IN_TIME_LIMIT = 3  # One run may take a third of the time limit.
_MOST_SHRINKING_RUNS = 200
_LONGEST_TYPE = 100


class _OutOfRuns(Exception):
    pass


def grade_program(reference: Reference, command: str, inputs: Sequence[CourseInput]) -> Result:
    if reference.settings.compare == "output" or not reference.returns_tokens:
        scanner = reference.scanner(reference.view_for(reference.kind))
    else:
        scanner = reference.scanner(View(runs_code=reference.settings.run_code))
    try:
        return _Trial(scanner, command, reference.settings.time_limit).result(inputs)
    except SpecError as error:
        return result_of_error(error)


class _Trial:
    def __init__(self, scanner: Scanner, command: str, seconds: int) -> None:
        self._scanner, self._command = scanner, command
        self._is_output = scanner.view.compare == "output"
        self._patience = seconds / _RUNS_IN_TIME_LIMIT
        self._samples = scanner.samples[::-1]  # The longest hold the most checks.
        self._deadline = time.monotonic() + seconds
        self._outcomes: dict[str, Outcome] = {}
        self._runs_left = _MOST_SHRINKING_RUNS

    def result(self, inputs: Sequence[CourseInput]) -> Result:
        texts = [each.latin_1 if self._scanner.reads_latin_1 else each.text for each in inputs]
        every = [*texts, *self._samples]
        expected = [self._expected(text) for text in every]
        self._types = {str(token.type) for each in expected for token in each.tokens}
        failing = []
        for number, text in enumerate(self._run_all(every)):
            if self._differs(text):
                failing.append(number)
            if failing and number >= len(texts) - 1:
                break
        tried = [text for text in every if text in self._outcomes]
        passed = sum(
            text in self._outcomes and self._expected(text).is_whole and not self._differs(text)
            for text in texts
        )
        if not failing:
            causes = [wording.GAPS["program"]]
            if untried := len(every) - len(tried):
                causes.append(wording.GAPS["time"].format(count=untried))
            stops = list(filter(None, (self._expected(text).why for text in tried)))
            return Result("undecided", None, wording.undecided(causes, len(tried), stops), passed)
        example = self._shortened(min((every[number] for number in failing), key=len))
        first, second = self._expected(example), self._outcomes[example]
        sides = describe(first, second), describe(second, first)
        reason = wording.OTHER_TOKENS.format(*wording.GRADED, *sides, text=shown_input(example))
        if names := [inputs[number].name for number in failing if number < len(inputs)]:
            reason = wording.failed_inputs(names) + reason
        return Result("different", example, reason, passed)

    def _expected(self, text: str) -> Outcome:
        outcome = self._scanner.remembered(text)
        tokens = (Token(str(each.type), may_be=each.may_be) for each in outcome.tokens)
        return outcome._replace(tokens=() if self._is_output else tuple(tokens))

    def _differs(self, text: str) -> bool:
        outcomes = self._expected(text), self._outcomes[text]
        return contradict(*outcomes, lambda one, other: one.type != other.type, True)

    def _run_all(self, texts: list[str]) -> Iterator[str]:
        """Each text once it has been run, in order, until the time is up."""
        count = processor_count()
        with ThreadPoolExecutor(count) as pool:
            for start in range(0, len(texts), count):
                if time.monotonic() > self._deadline:
                    return
                batch = texts[start : start + count]
                self._outcomes.update(zip(batch, pool.map(self._run, batch), strict=True))
                yield from batch

    def _shortened(self, example: str) -> str:
        def differs(text: str) -> bool:
            if text not in self._outcomes:
                self._runs_left -= 1
                if self._runs_left < 0 or time.monotonic() > self._deadline:
                    raise _OutOfRuns
                self._outcomes[text] = self._run(text)
            return self._differs(text)

        # Shrinking an input on which the program never ends would use up the time limit.
        if self._outcomes[example].ending != "endless":
            with suppress(_OutOfRuns):
                for shorter in shrinking(example, (), differs):
                    example = shorter
        return example

    def _run(self, text: str) -> Outcome:
        encoding = "latin-1" if self._scanner.reads_latin_1 else "utf-8"
        data = text.encode(encoding, "surrogateescape")
        status, why, streams = run_process(self._command, data, self._patience)
        stdout, stderr = (each.decode(encoding, "surrogateescape") for each in streams)
        if self._is_output:
            output = stdout.replace(os.linesep, "\n"), stderr.replace(os.linesep, "\n")
            return Outcome((), "endless" if why else "end", output, why)
        tokens: list[Token] = []
        # The last line of a program that was stopped may be cut off.
        lines = stdout.split("\n")[: -1 if why else None]
        for kind in map(self._type_in, filter(str.strip, lines)):
            if kind.upper() == "ERROR" and kind not in self._types:
                return Outcome(tuple(tokens), "error")
            tokens.append(Token(kind))
        if why or not status:
            return Outcome(tuple(tokens), "endless" if why else "end", why=why)
        said = [wording.PROGRAM_STATUS.format(status=status), *stderr.strip().split("\n")[-1:]]
        return Outcome(tuple(tokens), "error", why=": ".join(filter(None, said))[:200])

    def _type_in(self, line: str) -> str:
        """The type on a line of output: the first word, or its start, as in `NUMBER(12)`."""
        word = line.split()[0]
        starts = (word[:end] for end in range(min(len(word), _LONGEST_TYPE), 0, -1))
        is_whole = partial(_ends_word, word)
        known = (each for each in starts if each in self._types or each.upper() == "ERROR")
        return next(filter(is_whole, known), word)


def _ends_word(word: str, start: str) -> bool:
    """`IF` is not the type of `IFFY`, nor `<` that of `<=`."""
    rest = word[len(start) :]
    return not rest or bool(re.match(r"\W" if re.search(r"\w$", start) else r"[\w(,:;]", rest))
