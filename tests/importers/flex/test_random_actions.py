"""Random actions, held against flex and gcc. LEXGEN_FLEX_FILES=200 makes the run longer."""

import math
import os
import random
import re
import shutil
import subprocess
from collections import Counter
from itertools import islice

import pytest
from importers.flex.random_actions import HEADER, PIECES, TYPES, random_file
from support import needs_core, twins

pytestmark = [
    needs_core,
    pytest.mark.skipif(not all(map(shutil.which, ["flex", "g++"])), reason="flex or g++ is absent"),
]
FILES = int(os.environ.get("LEXGEN_FLEX_FILES", "3"))
CASES, INPUTS, MOST_TOKENS = 30, 8, 60
# Each input runs in a process of its own, which fails if the C does something undefined.
MAIN = r"""%%
#include <sys/wait.h>
#include <unistd.h>
int main(int count, char **inputs) {
    FILE *out = fdopen(dup(1), "w");
    freopen("/dev/null", "w", stdout);
    for (int at = 1; at < count; at++) {
        int status, type, left = MOST_TOKENS;
        if (!fork()) {
            ualarm(500000, 0);
            yyin = fmemopen(inputs[at], strlen(inputs[at]), "r");
            BEGIN(1 + (at - 1) / INPUTS * 2);
            while ((type = yylex()) > 0) {
                if (!left--) _exit(1);
                fprintf(out, "%d,%d,", type, COUNTS_LINES * yylineno);
                if (type == INT) fprintf(out, "%ld", yylval.i);
                if (type == REAL) fprintf(out, "%a", yylval.f);
                for (char *p = yylval.s; type == TEXT && *p; p++) fprintf(out, "%02x", *p & 255);
                fputc(' ', out);
            }
            fflush(out);
            _exit(0);
        }
        wait(&status);
        fputs(status ? "undefined\n" : "\n", out);
        fflush(out);
    }
}
"""


def from_flex(folder, text, is_cpp, inputs):
    (folder / "header.h").write_text(HEADER)
    (folder / "real.l").write_text(text + MAIN, "utf-8")
    subprocess.run(["flex", "-w", "real.l"], cwd=folder, check=True)
    options = "-w -include header.h -fsanitize=undefined,float-cast-overflow -fno-sanitize-recover"
    sizes = [f"-DINPUTS={INPUTS}", f"-DMOST_TOKENS={MOST_TOKENS}"]
    sizes.append(f"-DCOUNTS_LINES={int('%option yylineno' in text)}")
    compiler = ["g++", "-fpermissive"] if is_cpp else ["gcc"]
    subprocess.run([*compiler, *options.split(), *sizes, "lex.yy.c", "-lm"], cwd=folder, check=True)
    lines = subprocess.run([folder / "a.out", *inputs], capture_output=True).stdout.decode()
    return [
        None if "undefined" in line else [*map(row, line.split())] for line in lines.splitlines()
    ]


def row(printed):
    number, line, value = printed.split(",")
    kind = TYPES.get(int(number)) or chr(int(number))
    read = {"INT": int, "REAL": float.fromhex, "TEXT": bytes.fromhex}.get(kind)
    return kind, int(line), comparable(read(value)) if read else None


def comparable(value):
    if isinstance(value, str):
        return value.encode("utf-8", "surrogateescape")
    return "nan" if isinstance(value, float) and math.isnan(value) else value


def warned_lines(messages):
    """A warning that stands for many rules lists their lines."""
    found = {*map(int, re.findall(r"(?m)^random.l:(\d+):.*\[flex-action\]$", messages))}
    for listed in re.findall(r"they are at lines (.*)", messages):
        for first, last in re.findall(r"(\d+)(?:-(\d+))?", listed):
            found.update(range(int(first), int(last or first) + 1))
    return found


def from_spec(scanner, source, case, counts_lines):
    tokens = islice(scanner.tokenize(source, mode=f"S{case}", errors="skip"), MOST_TOKENS + 1)
    return [
        (
            t.type,
            t.end_line if counts_lines else 0,
            comparable(t.value) if t.type[1:] else None,
        )
        for t in tokens
    ]


@pytest.mark.parametrize("seed", range(FILES))
def test_an_action_without_a_warning_is_exact(seed, tmp_path, cli):
    chance, is_cpp = random.Random(seed), seed % 3 == 2
    text, owners = random_file(chance, CASES, is_cpp)
    inputs = [
        "".join(chance.choices(PIECES, k=chance.randint(1, 9))) for _ in range(CASES * INPUTS)
    ]
    expected = from_flex(tmp_path, text, is_cpp, inputs)
    (tmp_path / "random.l").write_text(text, "utf-8")
    result = cli("import", "random.l")
    assert result.exit_code == 0, result.stderr
    warned = {owners[line] for line in warned_lines(result.stderr)}
    counts, wrong = Counter(cases=CASES, warned=len(warned)), {}
    for number, (source, rows) in enumerate(zip(inputs, expected, strict=True)):
        if (case := number // INPUTS) in warned or rows is None:
            counts["undefined"] += case not in warned
            continue
        counts.update(inputs=1, tokens=len(rows))
        for scanner in twins(result.stdout):
            ours = from_spec(scanner, source, case, "%option yylineno" in text)
            if ours != rows:
                wrong[case] = source, ours, rows
    print(dict(counts))
    assert not wrong
    # In a few of the further files, one warning spreads to every case through a shared variable.
    assert counts["inputs"] >= CASES * INPUTS // 3 or seed >= 3
