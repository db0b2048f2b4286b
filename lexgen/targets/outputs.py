"""A scanner's file, and those beside it: the shared runtime, and the C core."""

from __future__ import annotations

import os
import re
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from itertools import zip_longest
from pathlib import Path
from typing import NamedTuple

from lexgen.diagnostics import Diagnostic, Source, diagnose, fail
from lexgen.files import refuse_overwriting, write_all
from lexgen.targets.c_compiler import SUFFIX, CompileError, compile_core, core_source
from lexgen.targets.header import COMMAND
from lexgen.targets.module import shared_runtime

_SHOWN_LINES = 12
_COMPARED_LINES = 3000  # difflib takes quadratic time.
_MARKS = {"runtime": "The runtime for scanners that lexgen", "source": "lexgen's C core"}


class Outputs(NamedTuple):
    scanner: str
    source: str
    inputs: Sequence[str]  # The files that it is made from.
    runtime: str | None = None
    core: str = ""  # The name of its own extension module, if it has one.
    compiles_core: bool = False

    @property
    def texts(self) -> dict[str, str]:
        texts = {self.scanner: self.source}
        if self.runtime:
            texts[self.runtime] = shared_runtime().source
        if self.core:
            texts[self._core_path(".c")] = core_source(self.core)
        return texts

    @property
    def library(self) -> str | None:
        return self._core_path(SUFFIX) if self.compiles_core else None

    def _core_path(self, suffix: str) -> str:
        """`_core_beside` in runtime/cores.py looks there."""
        return f"{os.path.splitext(self.scanner)[0]}_core{suffix}"

    def differences(self) -> list[Diagnostic]:
        """The compiled core is left out: it is for one platform, and seldom kept in git."""
        return [found for each in self.texts.items() for found in _differences(*each)]

    def refuse_others_files(self, is_strict: bool = False) -> None:
        """A file of lexgen's has a mark in its first line. Any other may be the user's own work.

        If `is_strict`, so may an empty file, or the place that a broken link leads to.
        """
        paths = [*self.texts, *filter(None, [self.library])]
        for path in paths:
            refuse_overwriting(path, self.inputs)
            is_locked = os.path.exists(path) and not os.access(path, os.W_OK)
            if len(paths) > 1 and (is_locked or os.path.isdir(path)):
                raise fail("cannot-write/not-allowed", path)
        if self.runtime:
            refuse_overwriting(self.runtime, [self.scanner])
        others = {"runtime": self.runtime, "source": self.core and self._core_path(".c")}
        for kind, other in others.items():
            if other and not _is_marked(other, _MARKS[kind]):
                has_text = os.path.isfile(other) and os.path.getsize(other)
                if has_text or (is_strict and os.path.lexists(other)):
                    raise fail(f"cannot-write/foreign-{kind}", other)


def _is_marked(path: str, mark: str) -> bool:
    if not os.path.isfile(path):
        return False
    with open(path, encoding="utf-8", errors="replace") as file:
        return mark in file.readline(200)


def write_outputs(scanners: Sequence[Outputs]) -> None:
    """Nothing is written unless all can be, and each core compiles."""
    with ExitStack() as stack:
        libraries = {each.library: _compiled(each, stack) for each in scanners if each.library}
        write_all({path: text for each in scanners for path, text in each.texts.items()}, libraries)


def _compiled(outputs: Outputs, stack: ExitStack) -> Path:
    # It is built in the scanner's folder, so that moving the library there is one step. A running
    # program may have the old one mapped, and would crash if that file's bytes changed.
    beside = Path(outputs.scanner).parent
    try:
        folder = stack.enter_context(tempfile.TemporaryDirectory(dir=beside, prefix=".lexgen-"))
        return compile_core(Path(folder).absolute(), outputs.core)
    except CompileError as error:
        raise fail("cannot-compile", outputs.scanner, reason=error) from None
    except OSError as error:
        raise fail("cannot-write", outputs.scanner, reason=error.strerror) from None


def _differences(path: str, text: str) -> Iterator[Diagnostic]:
    """Line ends do not count: version control may have changed them."""
    try:
        current = Path(path).read_text(encoding="utf-8-sig", errors="replace")
    except FileNotFoundError:
        yield diagnose("out-of-date/missing", path)
        return
    except OSError as error:
        raise fail("cannot-read", path, reason=error.strerror) from None
    old, new = current.split("\n"), _with_command_of(current, text).split("\n")
    if old != new:
        from difflib import unified_diff

        same = next(n for n, (a, b) in enumerate(zip_longest(old, new)) if a != b)
        old, new = old[same:][:_COMPARED_LINES], new[same:][:_COMPARED_LINES]
        changes = [line[:90] for line in list(unified_diff(old, new, n=0))[2:] if line[0] in "+-"]
        shown = "\n".join(changes[:_SHOWN_LINES] + (["..."] if changes[_SHOWN_LINES:] else []))
        at = min(sum(len(line) + 1 for line in current.split("\n")[:same]), len(current))
        yield diagnose("out-of-date", Source(path, current).span(at, at), lines=shown)


def _with_command_of(current: str, text: str) -> str:
    """Another spelling of the command, or another folder, makes no other scanner."""
    for pattern in (COMMAND, re.compile(r'(?m)^"""(  # noqa: E501, RUF100)?$')):
        if (old := pattern.search(current)) and (new := pattern.search(text)):
            text = text[: new.start()] + old[0] + text[new.end() :]
    return text
