"""The manual's examples run, and say what the manual says.

A block whose first line is a comment with a file's name is saved as that file. Any other `lex`
block must pass `lexgen check --strict`. In a `console` block, a line of `...` stands for any lines,
and a time for any time. A command must exit with 1 if the manual shows an error or a difference as
its result, and with 0 otherwise.
"""

import doctest
import os
import re
import subprocess
import sys
import sysconfig

import pytest
from support import ROOT

from lexgen import limits
from lexgen.cli import main
from lexgen.diagnostics.messages import MESSAGES

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
FAILURE = re.compile(r'(?m)^[^\s"]+: error: |^different: ')


def shell(command):
    path = os.pathsep.join(
        [sysconfig.get_path("scripts"), os.path.dirname(sys.executable), os.defpath]
    )
    settings = os.environ | {"PATH": path, "PYTHONUTF8": "1"}
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    return subprocess.run(command, shell=True, env=settings, encoding="utf-8", **pipes)


@pytest.mark.skipif(os.name != "posix", reason="the examples are for a POSIX shell")
@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_examples(page, cli, tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(tmp_path)
    names = {}
    for kind, text in re.findall(r"(?ms)^```(\w+)\n(.*?)^```", page.read_text("utf-8")):
        if named := re.match(r"(?:#|/\*) (\w+\.\w+)( \*/)?\n", text):
            (tmp_path / named[1]).write_text(text, "utf-8")
        elif kind == "lex":
            result = cli("check", "--strict", "-", stdin=text)
            assert result.exit_code == 0, result.stderr
        elif kind == "console":
            for command, shown in re.findall(r"(?m)^\$ (.*)\n((?:(?!\$ ).*\n)*)", text):
                pattern = "(?:.*\n)*".join(map(re.escape, re.split(r"(?m)^\.\.\.\n", shown)))
                pattern = re.sub(r"\d+\\\.\d+\\ ms|─+", lambda _: r"(?:[\d.]+ ms|─+)", pattern)
                done = shell(command)
                assert re.fullmatch(pattern, done.stdout), f"$ {command}\n{done.stdout}"
                assert done.returncode == bool(FAILURE.search(shown)), f"$ {command}"
        elif kind == "pycon":
            test = doctest.DocTestParser().get_doctest(text, names, page.name, None, 0)
            assert doctest.DocTestRunner().run(test, clear_globs=False).failed == 0
            names = test.globs


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links(page):
    prose = re.sub(r"(?s)```.*?```|`[^`\n]*`", "", page.read_text("utf-8"))
    for target, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", prose):
        path = page.parent / target if target else page
        assert path.exists(), target
        if anchor:
            titles = re.findall(r"(?m)^#+ (.*)", path.read_text("utf-8").lower())
            assert anchor in [re.sub(r"[^\w -]", "", title).replace(" ", "-") for title in titles]


def test_every_code_and_limit_is_listed():
    page = (ROOT / "docs" / "messages.md").read_text("utf-8")
    first_cells = " ".join(re.findall(r"(?m)^\| (`.*?) \|", page))
    assert set(re.findall("`(.*?)`", first_cells)) == set(MESSAGES)
    stated = [value for name, value in vars(limits).items() if name.startswith("MAX_")]
    assert [value for value in stated if f"{value:,}" not in page] == []


def test_every_option_is_documented_and_frozen():
    options = {
        name for command in main.commands.values() for p in command.params for name in p.opts
    }
    flags = {name for name in options if name.startswith("--")}
    manual = (ROOT / "docs" / "commands.md").read_text("utf-8")
    frozen = "".join(path.read_text("utf-8") for path in (ROOT / "tests" / "frozen").rglob("*.py"))
    assert [flag for flag in flags - {"--output"} if flag not in manual] == []
    assert [flag for flag in flags if flag not in frozen] == []


def test_ci_runs_the_readmes_test_command():
    command = re.search(r"(?m)^python3 .*pytest.*$", PAGES[0].read_text("utf-8"))[0]
    assert command in (ROOT / ".ci" / "run").read_text("utf-8")
