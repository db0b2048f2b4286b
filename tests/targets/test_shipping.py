"""examples/package as a wheel and as a bundle, and the core's source in other builds."""

import os
import re
import shutil
import stat
import subprocess
import sysconfig
import venv
import zipfile
from pathlib import Path

import pytest
from support import ROOT, linter, needs_core, pyright, python

from lexgen.targets.c_compiler import SUFFIX, CompileError, compile_core

EXAMPLE = ROOT / "examples" / "package"
# Optimising takes most of a build's time, and the tests of the installed core cover that.
QUICK = {"CFLAGS": "-O0 -g0"}
PLAIN = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}


def installed(folder, **settings):
    """The example is built into a wheel. Gives the Python and the packages of a venv with that."""
    project = shutil.copytree(EXAMPLE, folder / "project")
    arguments = ["sums.lex", "-o", "src/sums/scanner.py", "--core-source"]
    assert python("-m", "lexgen", *arguments, cwd=project).returncode == 0
    if os.name == "nt" and os.environ.get("CC"):  # setuptools would look only for MSVC.
        (project / "setup.cfg").write_text("[build_ext]\ncompiler = mingw32\n")
    build = "from setuptools.build_meta import build_wheel; build_wheel('dist')"
    done = python("-c", build, cwd=project, env=os.environ | settings)
    assert done.returncode == 0, done.stderr
    venv.create(folder / "venv", symlinks=os.name != "nt")
    paths = sysconfig.get_paths(
        "venv" if "venv" in sysconfig.get_scheme_names() else "posix_prefix",
        vars=dict.fromkeys(["base", "platbase"], folder / "venv"),
    )
    with zipfile.ZipFile(next((project / "dist").glob("*.whl"))) as wheel:
        wheel.extractall(paths["platlib"])
    return Path(paths["scripts"], "python"), Path(paths["platlib"])


@pytest.fixture(scope="module")
def with_core(tmp_path_factory):
    return installed(tmp_path_factory.mktemp("shipping"), **QUICK)


def output_of(*command, **options):
    done = subprocess.run(command, capture_output=True, encoding="utf-8", env=PLAIN, **options)
    return done.stdout or done.stderr


@needs_core
def test_the_wheel_is_native_without_lexgen(with_core):
    interpreter, _ = with_core
    assert "No module named 'lexgen'" in output_of(interpreter, "-c", "import lexgen")
    assert output_of(interpreter, "-Werror", EXAMPLE / "app.py", "1", "+", "٢") == "3 (native)\n"


@needs_core
def test_a_scanner_finds_its_core_however_it_is_loaded(with_core, tmp_path):
    interpreter, packages = with_core
    shutil.copytree(packages / "sums", tmp_path / "copy")
    for code in [
        "import sys; sys.path.append('copy'); from scanner import BACKEND",
        "from sums.scanner import BACKEND",
        "import runpy; BACKEND = runpy.run_path('copy/scanner.py')['BACKEND']",
    ]:
        assert output_of(interpreter, "-c", f"{code}; print(BACKEND)", cwd=tmp_path) == "native\n"
    (tmp_path / "copy" / f"scanner_core{SUFFIX}").write_text("damaged")
    code = "import scanner; print(scanner.BACKEND)"
    assert output_of(interpreter, "-c", code, cwd=tmp_path / "copy") == "python\n"


@needs_core
@pytest.mark.skipif("LEXGEN_EMULATED" in os.environ, reason="a bundle cannot start under qemu")
def test_the_bundle_is_native(with_core, tmp_path):
    pytest.importorskip("PyInstaller", reason="PyInstaller is absent")
    _, packages = with_core
    shutil.copytree(packages / "sums", tmp_path / "sums")
    shutil.copy(EXAMPLE / "app.py", tmp_path)
    done = python("-m", "PyInstaller", "app.py", cwd=tmp_path)
    if "built without a shared library" in done.stderr:
        pytest.skip("PyInstaller needs a Python that has a shared library")
    assert done.returncode == 0, done.stderr
    assert output_of(tmp_path / "dist" / "app" / "app", "4", "+", "5") == "9 (native)\n"


@pytest.mark.skipif(os.name == "nt", reason="on Windows, setuptools does not go by CC alone")
def test_without_a_compiler_the_wheel_runs_in_python(tmp_path):
    interpreter, _ = installed(tmp_path, CC="false")
    assert output_of(interpreter, "-Werror", EXAMPLE / "app.py", "1", "+", "2") == "3 (python)\n"


def test_the_manual_shows_the_examples_own_files():
    page = (ROOT / "docs" / "shipping.md").read_text("utf-8")
    assert (EXAMPLE / "sums.lex").read_text("utf-8") in page
    assert (EXAMPLE / "setup.py").read_text("utf-8") in page
    hook = re.search(r"id: (.*)", (ROOT / ".pre-commit-hooks.yaml").read_text("utf-8"))[0]
    assert hook in page


def test_core_source_compiles_nothing_and_passes_the_checkers(cli, tmp_path, monkeypatch):
    monkeypatch.setenv("CC", "false")
    (tmp_path / "pkg").mkdir()
    (tmp_path / "pkg" / "__init__.py").touch()
    for arguments in (["s.py"], ["pkg/t.py", "--runtime", "pkg/shared.py"]):
        assert cli("-", "--core-source", "-o", *arguments, stdin="A = 'a'").exit_code == 0
    assert sorted(os.listdir()) == ["pkg", "s.py", "s_core.c"]
    assert "PyInit_t_core(" in Path("pkg/t_core.c").read_text("utf-8")
    for tool in [
        ["ruff", "check", "--config", ROOT / "pyproject.toml", "--target-version=py39"],
        ["mypy", "--strict"],
    ]:
        done = linter(*tool, ".", cwd=tmp_path)
        assert done.returncode == 0, done.stdout
    assert pyright(tmp_path, include=["pkg/t.py"]) == []


@pytest.mark.parametrize("flags", [[], ["-o", "my-scanner.py"], ["-o", "s.py", "--simple"]])
def test_core_source_is_refused_where_it_cannot_work(cli, flags):
    assert cli("-", "--core-source", *flags, stdin="A = 'a'").exit_code == 2
    assert os.listdir() == []


@needs_core
@pytest.mark.skipif(os.name != "posix", reason="the compiler here is a shell script")
def test_a_compilers_path_may_have_blanks(cli, tmp_path, monkeypatch):
    script = tmp_path / "my tools" / "the cc"
    script.parent.mkdir()
    script.write_text(f'#!/bin/sh\necho "$@" >>"$0.log"\nexec {os.environ.get("CC", "cc")} "$@"\n')
    script.chmod(stat.S_IRWXU)
    monkeypatch.setenv("CC", "my tools/the cc")
    monkeypatch.setenv("CFLAGS", "-O0")
    assert cli("-", "-o", "my-scanner.py", "--native", stdin="A = 'a'").exit_code == 0
    assert "-O0" in script.with_suffix(".log").read_text()
    code = "print(__import__('my-scanner').BACKEND)"
    assert python("-S", "-c", code).stdout == "native\n"


@pytest.mark.skipif(os.name != "posix", reason="these are programs of POSIX")
@pytest.mark.parametrize(
    ("compiler", "said"),
    [("false -x", "`false` (gave|failed)|false' failed"), ("/no/cc", "/no/cc")],
)
def test_a_failing_compiler_is_named(tmp_path, monkeypatch, compiler, said):
    monkeypatch.setenv("CC", compiler)
    with pytest.raises(CompileError, match=said):
        compile_core(tmp_path)
