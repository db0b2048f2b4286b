"""From a file's path to its lexers. A Python file is run, as an import of it would."""

from __future__ import annotations

import importlib.util
import io
import sys
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout
from importlib.machinery import SourceFileLoader
from pathlib import Path

from lexgen.diagnostics import Source, SpecError, fail
from lexgen.diagnostics.render import printable
from lexgen.files import read_source
from lexgen.importers.libraries.lark_grammars import lark_lexer
from lexgen.importers.libraries.model import Lexer
from lexgen.importers.libraries.project import Project
from lexgen.importers.libraries.python_lexers import lexers_in


@contextmanager
def lexers_of(path: str, encoding: str | None) -> Iterator[list[Lexer]]:
    """The modules of a Python file stay loaded until this ends."""
    source = read_source(path, encoding)
    if path.lower().endswith(".lark"):
        yield [lark_lexer(path, source)]
    else:
        with _running(path, source) as project:
            yield lexers_in(project)


@contextmanager
def _running(path: str, source: Source) -> Iterator[Project]:
    """Run the file as a module, which can be imported until this context ends.

    It reads no input, and what it prints goes to standard error.
    """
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
        with project.watching():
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
