"""A carriage return that ends no line stays what it is, however a file reaches the scanner."""

import io
import json
import re

import pytest
from support import python, scanner_of

RULES = 'WORD = /\\w+/\nCR = "\\r"\nLF = "\\n"\nSEMICOLON = ";"'
TEXT = "a\rb\r\né;\n\r"
SEEN = {
    "": "a\nb\né;\n\n",
    r'%line_ends "\n"': "a\rb\né;\n\r",
    r'%line_ends "\n" "\r\n"': "a\rb\né;\n\r",
    r'%line_ends "\n" "\r" ";"': "a\nb\né;\n\n",
    r'%line_ends "\r\n"': TEXT,
    r'%line_ends "\r" ";"': TEXT,
}
pytestmark = pytest.mark.parametrize("directive", SEEN)


def fields(tokens):
    return [(token.text, token.line, token.column) for token in tokens]


@pytest.mark.usefixtures("backend")
def test_files_and_run(cli, tmp_path, directive):
    scanner = scanner_of(spec := f"{directive}\n{RULES}")
    (tmp_path / "s.lex").write_text(spec)
    wanted = fields(scanner.tokenize(SEEN[directive]))

    def run(*arguments, **options):
        lines = cli("run", "s.lex", "--format=json", *arguments, **options).stdout.splitlines()
        return [(each["text"], each["line"], each["column"]) for each in map(json.loads, lines)]

    for data in (TEXT.encode(), TEXT.encode("utf-16")):
        (tmp_path / "in").write_bytes(data)
        assert fields(scanner.tokenize(tmp_path / "in")) == wanted
        assert fields(scanner.tokenize(io.BytesIO(data))) == wanted
        assert run("in") == run("-", stdin=data) == wanted
    assert run("--text", TEXT) == fields(scanner.tokenize(TEXT))


def test_generated_programs(cli, tmp_path, directive):
    scanner = scanner_of(spec := f"{directive}\n{RULES}")
    wanted = [(f"{t.line}:{t.column}", t.type) for t in scanner.tokenize(SEEN[directive])]
    (tmp_path / "in").write_bytes(TEXT.encode())
    for options in ([], ["--simple"]):
        assert cli("-", "-o", "s.py", *options, stdin=spec).exit_code == 0
        for name in ("in", "-"):
            with open(tmp_path / "in", "rb") as file:
                done = python("-S", "s.py", name, stdin=file, cwd=tmp_path)
            assert re.findall(r"(?m)^(\S+)\s+(\S+)", done.stdout) == wanted
