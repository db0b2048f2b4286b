"""Frozen: what `grade` compares, and what it runs. Add new files; never change this one."""

import json
import sys

import pytest

FILES = {
    "one.l": "%%\n[0-9]+ { yylval = 1; return N; }\n",
    "two.l": '%%\n[0-9]+ { yylval = 2; puts("N"); return N; }\n',
    "ref.lex": "N = [0-9]+\n",
    "drops.lex": "N = [0-9]+ -> call(lambda token, scanner: None)\n",
    "nfa.txt": "  a\n->p {p,q}\n*q -\n",
    "seven.in": "7",
    "silent.py": "",
}


@pytest.fixture
def row(cli, tmp_path):
    for name, text in FILES.items():
        (tmp_path / name).write_text(text)
    return lambda *arguments: json.loads(cli(*arguments, "--format", "json").stdout)


@pytest.mark.parametrize("command", ["grade", "equiv"])
@pytest.mark.parametrize(
    ("compare", "verdict"), [("text", "same"), ("value", "different"), ("output", "different")]
)
def test_compare(row, command, compare, verdict):
    assert row(command, "one.l", "two.l", "--compare", compare)["verdict"] == verdict


def test_run_code_and_inputs(row):
    found = row("grade", "ref.lex", "drops.lex", "--run-code", "--inputs", "seven.in")
    assert (found["verdict"], found["passed"], found["total"]) == ("different", 0, 1)


def test_program(row):
    found = row("grade", "ref.lex", "--program", f'"{sys.executable}" silent.py')
    assert (found["verdict"], len(found["example"])) == ("different", 1)


@pytest.mark.parametrize("kind", ["dfa", "minimal"])
def test_require(row, kind):
    found = row("grade", "nfa.txt", "nfa.txt", "--require", kind)
    assert (found["verdict"], found["example"]) == ("different", None)
