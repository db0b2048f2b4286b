"""The specs in examples/recipes, each against its language's own tools if they are installed."""

import json
import os
import random
import shutil
import subprocess
from functools import cache
from pathlib import Path

import pytest
from support import ROOT, example, until_error

pytestmark = pytest.mark.usefixtures("backend")


@cache
def output_of(*command, stdin=""):
    if not shutil.which(command[0]):
        pytest.skip(f"needs {command[0]}")
    return subprocess.check_output(command, input=stdin.encode()).decode()


def tokens_of(recipe, source):
    return list(example(f"recipes/{recipe}.lex").tokenize(source))


def delimited(opening, closing, mark, pieces):
    """Texts from `opening` to `closing`, with marks at each `%` and near misses inside."""
    chance = random.Random(1)
    for _ in range(200):
        marks = mark * chance.randrange(4)
        text = "".join(chance.choices(pieces, k=chance.randrange(8))) + closing.replace("%", marks)
        yield opening.replace("%", marks) + "".join(text.partition(closing.replace("%", marks))[:2])


@pytest.mark.parametrize("path", sorted(ROOT.glob("examples/recipes/*.lex")), ids=lambda p: p.stem)
def test_a_recipe_passes_its_tests_without_warnings(cli, path):
    result = cli("check", "--strict", path)
    assert (result.exit_code, result.stderr) == (0, "")
    assert "2 of 2 tests pass" in result.stdout


def test_lua_reads_the_same_strings():
    brackets = list(delimited("[%[", "]%]", "=", ["]", "]=", "=", "[[", "--", "\\", "\n", "\r"]))
    program = "".join(
        f"--{comment} write({string}, [[|]]) --[= write([[no]])\n"
        for comment, string in zip(reversed(brackets), brackets, strict=True)
    )
    ours = "".join(token.value for token in tokens_of("lua", program) if token.type == "STRING")
    assert ours.count("|") == len(brackets)
    assert ours == output_of("lua", "-e", "write = io.write", "-", stdin=program)


def test_rustc_reads_the_same_raw_strings(tmp_path):
    strings = list(delimited('r%"', '"%', "#", ['"', '"#', "#", "r", "\\", "\n", " "]))
    assert [token.text for token in tokens_of("rust", " ".join(strings))] == strings
    # The macro takes one token at a time, and the compiler counts them.
    program = f"""
        macro_rules! texts {{ ($($token:tt)*) => {{ [$(stringify!($token)),*] }} }}
        pub const TEXTS: [&str; {len(strings)}] = texts!({" ".join(strings)});
    """
    flags = ["--crate-type=lib", "--emit=metadata", f"--out-dir={tmp_path}"]
    assert output_of("rustc", *flags, "-", stdin=program) == ""


@pytest.mark.parametrize(
    "script",
    [
        "cat <<A; cat <<B\nB\nA\nA\nB\ncat<<A\nA",
        "cat <<-A && cat <<B\n\t\ta\tb\n A\n\tA\n\tB\nB \nB\n",
        "cat << 'A B' | cat # <<C\n$a <<D\nA B\n",
        'cat <<\\A \\\n; cat <<-"B"c\n#\n\nAA\nA\n\tB\n\tBc\n',
        ": '<<A' \"<<B\" <<<C\ncat <<''\na\n\n",
    ],
)
def test_bash_reads_the_same_here_documents(script):
    ours = "".join(token.value for token in tokens_of("shell", script) if token.type == "LINE")
    assert ours == output_of("bash", stdin=script)


def test_go_inserts_the_same_semicolons():
    library = Path(output_of("go", "env", "GOROOT").strip()) / "src"
    paths = [path for name in ("fmt", "go/scanner") for path in (library / name).glob("*.go")]
    program = Path(__file__).with_name("go_tokens.go")
    lines = output_of("go", "run", program, stdin="\n".join(map(str, paths))).split("\n")[:-1]
    assert paths
    for path, line in zip(paths, lines, strict=True):
        ours = [";" if t.type == ";" else t.text for t in tokens_of("go", path)]
        assert ours == json.loads(line), path


@pytest.fixture
def c_files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("sub").mkdir()

    def write(**texts):
        paths = {"main": "main.c", "outer": "sub/outer.h", "inner": "sub/inner.h"}
        for name, text in texts.items():
            Path(paths[name]).write_text(text.replace("HERE", "__FILE__ __LINE__"))
        return Path("main.c")

    return write


def test_the_c_preprocessor_gives_the_same_places(c_files, tmp_path):
    main = c_files(
        main='HERE\n#include "sub/outer.h" // c\nHERE\n#line 70\nHERE\n #  line 5 "a.y"\n\nHERE\n'
        '#include "sub/inner.h"\nHERE\n',
        outer='/*\n#include "none"\n*/ HERE\n#line 40 "b/c.y"\n#include "inner.h"\nHERE\n',
        inner="\nHERE",
    ).absolute()
    ours = [
        f'"{token.filename}"' if token.text == "__FILE__" else str(token.line)
        for token in tokens_of("includes", main)
    ]
    # On Windows, the preprocessor escapes one separator and also uses the other.
    theirs = output_of("cc", "-E", "-P", main).replace("\\\\", "/").split()
    assert [each.replace(os.sep, "/") for each in ours] == theirs


@pytest.mark.parametrize(
    ("outer", "place"),
    [
        ("a\n b @", ("sub/outer.h", 2, 4)),
        ('#line 9 "a.y"\n\n@', ("a.y", 10, 1)),
        ('\n#include "missing.h"', ("sub/outer.h", 2, 1)),
        ('\n\n#include "outer.h"', ("sub/outer.h", 3, 1)),
        ("#line 9\na\n", ("main.c", 2, 3)),
    ],
)
def test_an_error_is_placed_in_its_file(c_files, outer, place):
    main = c_files(main='#include "sub/outer.h"\na @', outer=outer)
    _, error = until_error(example("recipes/includes.lex"), main)
    assert (Path(error.filename).as_posix(), error.line, error.column) == place
