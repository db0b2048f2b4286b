"""What several test modules share."""

import json
import os
import shutil
import subprocess
import sys
from functools import cache, lru_cache
from importlib.util import find_spec
from pathlib import Path
from types import ModuleType
from unittest import mock

import pytest

import lexgen

ROOT = Path(__file__).parent.parent
EXAMPLES = sorted(path.name for path in (ROOT / "examples").glob("*.lex"))


def shared(name):
    """Public test data lies beside the checkout, and is read in place."""
    path = ROOT.parent / "shared" / name
    if not path.exists():
        pytest.skip(f"../shared/{name} is absent")
    return path


def _for_each_backend(build):
    """Builds once for each value of LEXGEN_BACKEND, which the `backend` fixture sets."""
    cached = cache(lambda backend, *arguments: build(*arguments))
    return lambda *arguments: cached(os.environ.get("LEXGEN_BACKEND"), *arguments)


@_for_each_backend
def example(name, *adapters):
    return lexgen.load(ROOT / "examples" / name, adapters=adapters)


@_for_each_backend
def scanner_of(spec, *adapters):
    return lexgen.compile(spec, adapters=adapters)


needs_dot = pytest.mark.skipif(not shutil.which("dot"), reason="Graphviz is absent")
needs_links = pytest.mark.skipif(os.name == "nt", reason="Windows lets few users make links")
needs_core = pytest.mark.skipif(
    not find_spec("lexgen.runtime._core"), reason="the C core is not built"
)


@lru_cache(maxsize=32)
def twins(spec):
    """The spec's scanner on the Python back end, and on the native one."""
    source, pair = lexgen.generate(spec), []
    code = compile(source, "<twin>", "exec")
    for backend in ("python", "native"):
        pair.append(ModuleType(name := f"twin_{backend}"))
        sys.modules[name] = pair[-1]  # For pickle.
        with mock.patch.dict(os.environ, LEXGEN_BACKEND=backend):
            exec(code, vars(pair[-1]))
    return pair


def scan(spec, text, **options):
    return [f"{token.type} {token.text}" for token in scanner_of(spec).tokenize(text, **options)]


def until_error(scanner, source, **options):
    """The tokens, and the LexError that follows them or None."""
    tokens = []
    try:
        for token in scanner.tokenize(source, **options):
            tokens.append(token)
    except scanner.LexError as error:
        return tokens, error
    return tokens, None


def lines_run(job):
    """A measure of the work of `job()` that does not depend on the machine."""
    count = 0

    def tracer(frame, event, argument):
        nonlocal count
        count += 1
        return tracer

    previous = sys.gettrace()
    sys.settrace(tracer)
    try:
        job()
    finally:
        sys.settrace(previous)
    return count


def error_codes(spec):
    with pytest.raises(lexgen.SpecError) as raised:
        lexgen.generate(spec)
    return [found.code for found in raised.value.diagnostics if found.severity == "error"]


def pyright(folder, **settings):
    """The file, line and message of each error and warning. `.ci/run` installs it in the venv."""
    path = os.pathsep.join([os.path.join(sys.prefix, "node_modules", ".bin"), os.environ["PATH"]])
    if not (program := shutil.which("pyright", path=path)):
        pytest.skip("pyright is absent")
    (folder / "pyrightconfig.json").write_text(json.dumps(settings))
    command = [program, "--outputjson", "--pythonpath", sys.executable, "--project", folder]
    report = json.loads(subprocess.run(command, capture_output=True, encoding="utf-8").stdout)
    assert report["summary"]["filesAnalyzed"]
    return [
        (Path(each["file"]).name, each["range"]["start"]["line"] + 1, each["message"])
        for each in report["generalDiagnostics"]
    ]


def linter(name, *arguments, **options):
    """Runs ruff, black or mypy. Wine 8 lacks a library that those with parts in Rust need."""
    if os.name == "nt" and not _starts(name):
        pytest.skip(f"{name} does not start here")
    return python("-m", name, *arguments, **options)


@cache
def _starts(name):
    return not python("-m", name, *(["-c", "pass"] if name == "mypy" else ["--version"])).returncode


def other_pythons():
    """The interpreters that pyenv has, or LEXGEN_PYTHONS names, if they can run lexgen."""
    found = Path("~/.pyenv/versions").expanduser().glob("3.1[0-9]*/bin/python")
    named = os.environ.get("LEXGEN_PYTHONS", "").split(os.pathsep)
    return [*sorted(map(str, found)), *filter(None, named)]


def python(*arguments, **options):
    command = [sys.executable, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, encoding="utf-8", **options)
