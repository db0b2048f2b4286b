"""Scanners in the style of compiler courses, imported and held against flex itself."""

import json
import random
import re
import shutil
import subprocess
from pathlib import Path

import pytest

import lexgen

pytestmark = [
    pytest.mark.usefixtures("backend"),
    pytest.mark.skipif(not all(map(shutil.which, ["flex", "c++"])), reason="flex or c++ is absent"),
]
FOLDER = Path(__file__).parent / "scanners"
PIECES = {
    "cool": '(* (* *) *) " " " \\ \\n \\t \\b -- CLASS iF tRUE false 12 x Ty <- ; \0 # abcdefghij',
    "tiger": '/* /* */ */ " " " \\ \\n \\" \\065 \\300 \\^C let := / * x1 42 # abcdefghijk',
    "decaf": '/* */ */ // " " \\ \\n while <= true false 012; 0x1F; 1.5; 2.e+3; name longer_name #',
    "cminus": "/* /* */ */ * / // { } if == = 42; x #",
    "pl0": "(* *) *) ' ' '' BEGIN; End odd x1 Name 12; 1234567; 1a := < <= + # # # # .",
}


@pytest.fixture(scope="module", params=PIECES)
def course(request, tmp_path_factory):
    """A scanner's name, the program that flex makes of it, and the names of its token numbers."""
    name, folder = request.param, tmp_path_factory.mktemp(request.param)
    path = FOLDER / f"{name}.l"
    text = path.read_text()
    declared = re.search(r"enum \{(.*)\}", text)
    types = [kind for kind in lexgen.load(path).TOKEN_TYPES if len(kind) > 1]
    types = re.findall("[A-Z]+", declared[1]) if declared else types
    header = "" if declared else f"enum {{ BEFORE_TYPES = 299, {', '.join(types)} }};\n"
    header += f"#define LAST_TYPE {'ENDFILE' if 'ENDFILE' in types else 0}\n"
    (folder / "all.h").write_text(header + (FOLDER / "course.h").read_text())
    (folder / "scanner.l").write_text(re.sub('#include ".*"', "", text))
    for command in ["flex -w --yylineno --noyywrap scanner.l", "c++ -w -include all.h lex.yy.c"]:
        subprocess.run(command.split(), cwd=folder, check=True)
    return name, folder / "a.out", dict(enumerate(types, 300))


def from_flex(program, types, text):
    lines = subprocess.run(program, input=text, capture_output=True, text=True, check=True).stderr
    rows = [json.loads(line) if line[0] == "[" else None for line in lines.splitlines()]
    return [row and [types.get(row[0], chr(row[0])), *row[1:]] for row in rows]


def test_types_values_lines_and_errors_are_those_of_flex(course, cli):
    name, program, types = course
    assert cli("import", FOLDER / f"{name}.l", "-o", "out.lex").stderr == ""
    scanner, chance = lexgen.load("out.lex"), random.Random(name)
    pieces, seen = [*PIECES[name].split(" "), " ", " ", "\n", "\n"], set()
    for _ in range(120):
        text = "".join(chance.choices(pieces, k=chance.randint(0, 30)))
        expected = from_flex(program, types, text)
        tokens = list(scanner.tokenize(text, errors="token"))
        rows = [
            None if token.error else [token.type, token.end_line, token.value] for token in tokens
        ]
        assert len(rows) == len(expected), text
        # Where C sets no value, a token has its text.
        assert [
            row and row[: len(want or row)] for row, want in zip(rows, expected, strict=True)
        ] == expected, text
        seen |= {token.type for token in tokens}
    assert seen >= set(types.values())
