"""A scanner's file, and those beside it: the shared runtime, and the C core."""

from __future__ import annotations

import os
import re
import tempfile
from pathlib import Path
from typing import NamedTuple

from lexgen.diagnostics import fail
from lexgen.files import check_up_to_date, refuse_overwriting, write_all
from lexgen.targets.c_compiler import SUFFIX, CompileError, compile_core, core_source
from lexgen.targets.module import shared_runtime

# Another spelling of the command, or another folder, makes no other scanner.
_COMMAND = re.compile(r'(?m)^Command, .*|(?<=^""")  # noqa: E501, RUF100$')


class Outputs(NamedTuple):
    scanner: str
    runtime: str | None = None
    has_own_core: bool = False

    def check(self, module: str) -> None:
        """The compiled core is left out: it is for one platform, and seldom kept in git."""
        for path, text in self._texts(module).items():
            check_up_to_date(path, text, _COMMAND)

    def write(self, module: str, inputs: list[str]) -> None:
        """Nothing is written unless all can be, and the core compiles."""
        texts = self._texts(module)
        for path in [*texts, self._core(SUFFIX)] if self.has_own_core else texts:
            refuse_overwriting(path, inputs)
            is_locked = os.path.exists(path) and not os.access(path, os.W_OK)
            if len(texts) > 1 and (is_locked or os.path.isdir(path)):
                raise fail("cannot-write/not-allowed", path)
        if self.runtime:
            refuse_overwriting(self.runtime, [self.scanner])
            _refuse_foreign(self.runtime, "The runtime for scanners that lexgen", "runtime")
        if self.has_own_core:
            _refuse_foreign(self._core(".c"), "lexgen's C core", "source")
            self._write_with_core(texts)
        else:
            write_all(texts)

    def _core(self, suffix: str) -> str:
        """`_core_beside` in runtime/cores.py looks there."""
        return f"{os.path.splitext(self.scanner)[0]}_core{suffix}"

    def _texts(self, module: str) -> dict[str, str]:
        texts = {self.scanner: module}
        if self.runtime:
            texts[self.runtime] = shared_runtime().source
        if self.has_own_core:
            texts[self._core(".c")] = core_source()
        return texts

    def _write_with_core(self, texts: dict[str, str]) -> None:
        # It is built in the scanner's folder, so that moving the library there is one step. A
        # running program may have the old one mapped, and would crash if that file's bytes changed.
        beside = Path(self.scanner).parent
        try:
            with tempfile.TemporaryDirectory(dir=beside, prefix=".lexgen-") as folder:
                compiled = compile_core(Path(folder).absolute())
                write_all(texts)
                compiled.replace(self._core(SUFFIX))
        except CompileError as error:
            raise fail("cannot-compile", self.scanner, reason=error) from None
        except OSError as error:
            raise fail("cannot-write", self.scanner, reason=error.strerror) from None


def _refuse_foreign(path: str, mark: str, kind: str) -> None:
    """A file of lexgen's has `mark` in its first line. Any other may be the user's own work."""
    if os.path.isfile(path) and os.path.getsize(path):
        with open(path, encoding="utf-8", errors="replace") as file:
            if mark not in file.readline(200):
                raise fail(f"cannot-write/foreign-{kind}", path)
