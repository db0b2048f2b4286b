"""Running a generated module's source, with its failures traced back to the spec."""

from __future__ import annotations

import hashlib
import linecache
import os
import sys
import traceback
from collections.abc import Mapping
from itertools import count
from threading import RLock
from types import ModuleType

from lexgen.diagnostics import Span, fail
from lexgen.rules.model import Spec
from lexgen.targets.old_pickles import STEM, accept_old_pickles

NAMING_LOCK = RLock()
if hasattr(os, "register_at_fork"):  # A forked worker must not find it held by a thread it lacks.
    os.register_at_fork(
        before=NAMING_LOCK.acquire,
        after_in_parent=NAMING_LOCK.release,
        after_in_child=NAMING_LOCK.release,
    )


def run_module(module: ModuleType, source: str, helpers: Mapping[str, object]) -> None:
    """`module` is empty, and may be in `sys.modules`. If its source fails, it is there no more."""
    filename = f"<{module.__name__}>"
    lines = [line + "\n" for line in source.split("\n")]
    linecache.cache[filename] = (len(source), None, lines, filename)
    vars(module).update(helpers)
    try:
        exec(compile(source, filename, "exec", dont_inherit=True), vars(module))
    except BaseException:
        sys.modules.pop(module.__name__, None)
        raise


def execute(source: str, spec: Spec, helpers: Mapping[str, object] | None = None) -> ModuleType:
    # Pickle finds classes through `sys.modules`. The name depends on the spec's text alone, so
    # that another process, or a later release, that has compiled the same spec can load a pickle.
    text = spec.source.text.encode("utf-8", "surrogatepass")
    stem = STEM + hashlib.sha256(text).hexdigest()[:12]
    names = (f"{stem}_{number}" if number else stem for number in count())
    with NAMING_LOCK:
        name = next(name for name in names if name not in sys.modules)
        module = sys.modules[name] = ModuleType(name)
        accept_old_pickles()
    try:
        run_module(module, source, helpers or {})
    except (Exception, SystemExit) as error:
        if isinstance(error, ImportError) and str(error).startswith("LEXGEN_BACKEND"):
            raise  # The spec is not to blame.
        frames = traceback.extract_tb(error.__traceback__)
        failed = [frame.line or "" for frame in frames if frame.filename == f"<{name}>"]
        reason = f"{type(error).__name__}: {error}"
        raise fail("code-failed", _place(failed[::-1], spec), reason=reason) from error
    return module


def execute_on(backend: str, source: str, spec: Spec) -> ModuleType:
    """On this back end, whatever LEXGEN_BACKEND says. Raises ImportError if it is missing."""
    chosen = os.environ.get("LEXGEN_BACKEND")
    os.environ["LEXGEN_BACKEND"] = backend
    try:
        return execute(source, spec)
    finally:
        del os.environ["LEXGEN_BACKEND"]
        if chosen is not None:
            os.environ["LEXGEN_BACKEND"] = chosen


def _place(failed_lines: list[str], spec: Spec) -> Span | str:
    """The line of the spec from which the first of these lines was copied."""
    for failed in failed_lines:
        for block in spec.code:
            for number, line in enumerate(block.text.split("\n"), 1):
                if line.strip() == failed:
                    return block.place(number)
        for code in spec.callables:
            if f'": {code.text}' in failed or (failed and failed in code.text):
                return code.place(1)
    return spec.source.name
