"""Running a lexer's Python file, as an import of it would."""

from __future__ import annotations

import importlib.util
import io
import sys
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout
from importlib.machinery import SourceFileLoader
from pathlib import Path
from types import FrameType
from typing import Any

from lexgen.diagnostics import Source, SpecError, fail
from lexgen.diagnostics.render import printable
from lexgen.importers.libraries.project import Project


@contextmanager
def running(path: str, source: Source) -> Iterator[Project]:
    """Its module can be imported until this ends. It reads no input, and what it prints
    goes to standard error."""
    file = Path(path).absolute()
    root, packages = file.parent, list[str]()
    while (root / "__init__.py").exists() and root.name.isidentifier():
        root, packages = root.parent, [root.name, *packages]
    name = ".".join(packages if file.stem == "__init__" else [*packages, file.stem])
    # A module of the same name that is loaded already, such as `token`, is put back afterwards.
    top = name.partition(".")[0]
    hidden = {key: sys.modules.pop(key) for key in _loaded(top)}
    saved = sys.path, sys.argv, sys.stdin, sys.dont_write_bytecode
    sys.path, sys.argv = [str(root), *sys.path, str(file.parent)], [path]
    sys.stdin, sys.dont_write_bytecode = io.StringIO(), True
    try:
        with redirect_stdout(sys.stderr):
            yield _run(name, file, source)
    except Exception as error:  # Looking at its objects can run more of its code.
        frames = traceback.extract_tb(error.__traceback__)
        if isinstance(error, SpecError) or str(file) not in [each.filename for each in frames]:
            raise
        raise _failure(error, file, source) from None
    finally:
        sys.path, sys.argv, sys.stdin, sys.dont_write_bytecode = saved
        for key in _loaded(top):
            del sys.modules[key]
        sys.modules.update(hidden)


def _loaded(top: str) -> list[str]:
    return [name for name in sys.modules if name.partition(".")[0] == top]


def _run(name: str, file: Path, source: Source) -> Project:
    loader = SourceFileLoader(name, str(file))
    spec = importlib.util.spec_from_file_location(name, file, loader=loader)
    assert spec
    project = Project(importlib.util.module_from_spec(spec), str(file), source)
    try:
        with watching(project):
            if package := name.rpartition(".")[0]:
                __import__(package)
            if name in sys.modules:
                project.module = sys.modules[name]
            else:
                sys.modules[name] = project.module
                exec(compile(source.text, file, "exec", dont_inherit=True), vars(project.module))
    except Exception as error:
        raise _failure(error, file, source) from None
    return project


@contextmanager
def watching(project: Project) -> Iterator[None]:
    """Note the lexers that PLY builds, and the functions that run before any text is scanned."""
    has_scanned, tracer = False, sys.gettrace()

    def on_call(frame: FrameType, event: str, argument: Any) -> Any:
        nonlocal has_scanned
        code = frame.f_code
        has_scanned |= code.co_name in ("token", "tokenize") and "lineno" in code.co_names
        if not has_scanned:
            project.has_run.add((code.co_filename, code.co_firstlineno, code.co_name))
        return in_lex if code.co_name == "lex" and "reflags" in code.co_varnames else None

    def in_lex(frame: FrameType, event: str, result: Any) -> Any:
        if event == "return" and hasattr(result, "lexstatere") and frame.f_back:
            caller = sys.modules.get(frame.f_back.f_globals.get("__name__", ""))
            owner = frame.f_locals.get("object") or frame.f_locals.get("module") or caller
            project.built.append((result, owner))
        return in_lex

    sys.settrace(on_call)
    try:
        yield
    except (SystemExit, EOFError):
        pass  # A script ends so when it has no arguments or input. Its lexer is defined by then.
    finally:
        sys.settrace(tracer)


def _failure(error: Exception, file: Path, source: Source) -> SpecError:
    frames = traceback.extract_tb(error.__traceback__)
    lines = [frame.lineno for frame in frames if frame.filename == str(file)]
    problem = f"{type(error).__name__}: {error}"
    if isinstance(error, SyntaxError) and error.filename == str(file):
        lines, problem = [error.lineno], f"{type(error).__name__}: {error.msg}"
    line = min((lines[-1] if lines else None) or 1, len(source.line_starts))
    start, text = source.line_starts[line - 1], source.line_text(line)
    span = source.span(start + len(text) - len(text.lstrip()), start + len(text))
    return fail("cannot-load/raises", span, problem=printable(problem))
