"""Output that goes to a pipe or a file is the same on every system."""

import os
import subprocess
import sys
from pathlib import Path

import pytest
from support import python


@pytest.mark.parametrize(
    "program", [["-m", "lexgen", "run", "s.lex"], ["s.py"], ["simple.py"]], ids=" ".join
)
def test_tokens_and_errors_keep_their_characters(cli, backend, program):
    Path("s.lex").write_text("WORD = /\\w+/")
    Path("in.txt").write_text("größe名😀", "utf-8")
    assert cli("s.lex", "-o", "s.py").exit_code == 0
    assert cli("s.lex", "-o", "simple.py", "--simple").exit_code == 0
    settings = os.environ | {"PYTHONIOENCODING": "cp1252", "PYTHONUTF8": "0"}
    done = python(*program, "in.txt", env=settings)
    assert "'größe名'" in done.stdout and "😀" in done.stderr


@pytest.mark.parametrize("program", [["-m", "lexgen", "run", "s.lex"], ["s.py"]], ids=" ".join)
def test_a_reader_may_close_the_pipe(cli, backend, program):
    Path("s.lex").write_text("A = 'a'")
    Path("in.txt").write_text("a" * 100_000)
    assert cli("s.lex", "-o", "s.py").exit_code == 0
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([sys.executable, *program, "in.txt"], **pipes) as process:
        assert process.stdout.readline().startswith(b"1:1")
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)
