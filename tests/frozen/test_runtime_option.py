"""Frozen: `--runtime`. Add new files; never change this one."""

import subprocess
import sys
from pathlib import Path

WORDS = "WORD = /[a-z]+/\nSPACE = ' ' -> skip"
NUMBERS = "NUMBER = /[0-9]+/ -> value(int)"
PROGRAM = """import words, numerals
print([t.text for t in words.tokenize("a bc")], [t.value for t in numerals.tokenize("12")])
"""


def run_program():
    return subprocess.run([sys.executable, "-B", "-c", PROGRAM], capture_output=True, text=True)


def test_two_scanners_share_a_runtime(cli):
    assert cli("-", "-o", "words.py", "--runtime", "common.py", stdin=WORDS).exit_code == 0
    runtime = Path("common.py").read_bytes()
    arguments = ["-", "-o", "numerals.py", "--runtime", "common.py"]
    assert cli(*arguments, stdin=NUMBERS).exit_code == 0
    assert Path("common.py").read_bytes() == runtime
    assert len(Path("words.py").read_text("utf-8").splitlines()) <= 300
    assert run_program().stdout == "['a', 'bc'] [12]\n"
    assert cli(*arguments, "--check", stdin=NUMBERS).exit_code == 0

    Path("common.py").write_text("mine = 1\n")
    assert run_program().stderr.splitlines()[-1].startswith("ImportError")
    assert "[out-of-date]" in cli(*arguments, "--check", stdin=NUMBERS).stderr
    assert "[cannot-write]" in cli(*arguments, stdin=NUMBERS).stderr
    assert Path("common.py").read_text() == "mine = 1\n"
