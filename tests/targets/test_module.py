"""The generated file: its tokens and errors, its independence, and its hygiene."""

import ast
import copy
import json
import os
import pickle
import re
import shutil
import subprocess
from glob import glob
from types import SimpleNamespace
from typing import get_args

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import EXAMPLES, ROOT, example, linter, pyright, python, until_error

import lexgen
from lexgen.cli import main
from lexgen.rules.actions.unquote import STYLES

ALL_ADAPTERS = ["stream", "lark", "ply", "sly", "pygments", "editor"]
FEATURES = {
    "bare": "A = 'a'",
    "nothing": "A = 'a' & 'b'",
    "skipping": "A = 'a' -> skip",
    "more": "A = 'a' -> more\nB = /b+/",
    "error": "A = 'a' -> error('no')",
    "end": "A = 'a'\nB = <<EOF>>",
    "begin": "A = 'a' -> begin(M)\n%mode M { B = 'b' }",
    "call": "A = 'a' -> call(lambda token, scanner: token)",
    "value": "A = /a[^b]*/ -> value(len)",
    "anchors": "A = /^a$/\nB = /\\bb+(?=b+c)/\nC = /c+(?=a)/\nD = /d(?=a+)/ -> value(len)",
    "indent": "%indent\nNEWLINE = '\\n'\nEND = <<EOF>>\nA = 'a' -> call(lambda token, _: token)",
    "binary": "%option bytes\n%indent\nNEWLINE = '\\n'\n"
    "A = /^a[^b]*/ -> more\nB = 'b' -> value(len)",
    "quoted": "".join(f"{s.upper()} = /{s}../ -> unquote({s})\n" for s in STYLES),
    "quoted_bytes": "%option bytes\n" + "".join(f"A = /{s}../ -> unquote({s})\n" for s in STYLES),
    "other": "A = /a+b/\nB = <<OTHER>>\n%label A 'an a'",
    "lines": "%indent strict_brackets\nNEWLINE = '\\n'\nA = 'a' -> until_line('b'), push(M)\n"
    "%mode M(INITIAL) { B = 'b' -> more, error('no') }\n%label M 'a block'",
    "wide": "%keywords " + " ".join(chr(0x4E00 + number) for number in range(300)),
}


@pytest.fixture(scope="module")
def modules(tmp_path_factory):
    """Every example and every feature, and some with all adapters."""
    folder = tmp_path_factory.mktemp("modules")
    specs = FEATURES | {
        name[:-4]: (ROOT / "examples" / name).read_text("utf-8") for name in EXAMPLES
    }
    for name, spec in specs.items():
        (folder / f"plain_{name}.py").write_text(lexgen.generate(spec), "utf-8")
    for name in ("bare", "binary", "cool"):
        source = lexgen.generate(specs[name], adapters=ALL_ADAPTERS)
        (folder / f"adapted_{name}.py").write_text(source, "utf-8")
    for name in ALL_ADAPTERS:
        (folder / f"only_{name}.py").write_text(
            lexgen.generate("A = 'a'", adapters=[name]), "utf-8"
        )
    return folder


@pytest.mark.parametrize(
    "rules", [[], ["--select=E,F,W,I,B,UP,SIM,C4,RUF,PIE,RET", "--line-length=100"]]
)
def test_modules_pass_ruff(modules, rules):
    settings = ["--isolated", "--no-cache", "--target-version=py39", "--output-format=concise"]
    done = linter("ruff", "check", *settings, *rules, modules)
    assert done.returncode == 0, done.stdout


def test_modules_pass_strict_mypy(modules):
    done = linter("mypy", "--strict", "--no-error-summary", ".", cwd=modules)
    assert done.returncode == 0, done.stdout


def test_modules_pass_pyright(modules):
    """It takes seconds for each, so these few have all parts of the runtime between them."""
    names = ["adapted_binary", "plain_bare", "plain_c", "plain_javascript", "plain_lines"]
    assert pyright(modules, include=[f"{name}.py" for name in [*names, "plain_quoted"]]) == []


USER = """
from {name} import TOKEN_LABELS, LexError, Scanner, Token, TokenStream, TokenType, tokenize

def read(kind: TokenType, token: Token, error: LexError) -> None:
    stream = TokenStream("a")
    print(stream.at(kind, "ERROR", "SPACE"), TOKEN_LABELS.get(token.type), error.expected)
    print(token.type == "NAEM")  # wrong
    print([each for each in tokenize("a") if each.type == "NAEM"])  # wrong
    print([each for each in stream if each.type == "NAEM"])  # wrong
    print(Scanner().feed("a")[0].type == "NAEM")  # wrong
    print(stream.expect("NAME").type == "NAEM")  # wrong
    stream.accept("NAME", "NAEM")  # wrong
    tokenize("a", mode="INNER", errors="token").scanner.push("INNER")
    tokenize("a", mode="INER")  # wrong
    tokenize("a", errors="ignore")  # wrong
    tokenize("a").scanner.push("INER")  # wrong
"""


@pytest.mark.parametrize("checker", ["mypy", "pyright"])
def test_a_type_checker_finds_a_misspelt_type(cli, tmp_path, checker):
    spec = "NAME = [a-z]+ -> push(INNER)\n%mode INNER { SPACE = ' ' -> skip, pop }"
    (tmp_path / "s.lex").write_text(spec)
    for name, flags in {"whole": [], "short": ["--runtime=shared.py"]}.items():
        assert cli("s.lex", "-o", f"{name}.py", "--adapter=stream", *flags).exit_code == 0
        (tmp_path / f"uses_{name}.py").write_text(USER.format(name=name))
    if checker == "mypy":
        output = linter("mypy", "--strict", ".", cwd=tmp_path).stdout
        found = [(name, int(line)) for name, line in re.findall(r"(\S+):(\d+): error", output)]
    else:
        # Only its strict setting looks at comparisons.
        strict = {"root": ".", "reportUnnecessaryComparison": True}
        found = pyright(tmp_path, executionEnvironments=[strict])
        found = [each[:2] for each in found if "uses" in each[0] or "overlap" not in each[2]]
    lines = [number for number, line in enumerate(USER.split("\n"), 1) if "# wrong" in line]
    assert sorted(found) == [(f"uses_{name}.py", n) for name in ("short", "whole") for n in lines]


def test_token_type_exists_when_the_program_runs(backend):
    spec = "A = 'a'\nB = 'b' -> skip\nC = 'c' -> more\n%tokens D\n%label A B 'a letter'"
    module = lexgen.compile(spec)
    assert get_args(module.TokenType) == ("A", "D", "B", "ERROR")
    assert module.TOKEN_LABELS == {"A": "a letter", "B": "a letter"}
    assert not hasattr(module, "TokenTypo")
    assert module.TokenType == lexgen.compile(spec + "\n%{\nKINDS = TokenType\n%}").KINDS


def test_every_feature_runs_on_the_standard_library_alone(modules):
    for path in modules.glob("plain_*.py"):
        done = python("-I", "-S", path, "--errors=token", "-", input="a\nb")
        assert (done.returncode, done.stderr) == (0, ""), path.name
        ast.parse(path.read_text("utf-8"), feature_version=(3, 9))


@pytest.mark.parametrize("name", ["python3.9", "pypy3"])
def test_other_interpreters_give_the_same_tokens(modules, name):
    candidates = [*glob(os.path.expanduser(f"~/.pyenv/versions/*/bin/{name}")), shutil.which(name)]
    working = (
        c for c in candidates if c and not subprocess.run([c, "-V"], capture_output=True).returncode
    )
    if not (interpreter := next(working, None)):
        pytest.skip(f"{name} is absent")
    # `feature_version` lets some newer syntax pass, such as `items[n := 1]`.
    compiles = "import sys; [compile(open(p, 'rb').read(), p, 'exec') for p in sys.argv[1:]]"
    subprocess.run([interpreter, "-c", compiles, *ROOT.glob("lexgen/runtime/**/*.py")], check=True)
    sample = ROOT / "lexgen" / "engines" / "terms.py"
    for spec in ("python", "c", "cool", "anchors", "binary"):
        arguments = [
            "-I",
            "-S",
            modules / f"plain_{spec}.py",
            "--errors=token",
            "--format=json",
            sample,
        ]
        done = subprocess.run([interpreter, *arguments], capture_output=True, encoding="utf-8")
        assert done.stdout == python(*arguments).stdout != ""


def test_a_module_holds_only_what_its_spec_uses():
    source = lexgen.generate(FEATURES["bare"])
    assert not [
        word
        for word in ("stack", "give_back", "INDENT", "look_ahead", "_LongRuns", "breaks off")
        if word in source
    ]


def test_the_same_spec_gives_the_same_bytes():
    command = [
        "-m",
        "lexgen",
        ROOT / "examples" / "python.lex",
        "--adapter=pygments",
        "--engine=compose",
    ]
    runs = {python(*command, env=os.environ | {"PYTHONHASHSEED": seed}).stdout for seed in "123"}
    assert len(runs) == 1
    assert "generated by lexgen" in runs.pop().split("\n")[0]


def test_the_c_scanner_is_small():
    assert len(lexgen.generate((ROOT / "examples" / "c.lex").read_text("utf-8"))) < 80_000


@pytest.mark.usefixtures("backend")
def test_a_token_is_a_value():
    scanner = example("json.lex")
    first, token = scanner.tokenize("\n [\r\n 12", errors="token")
    assert repr(token) == "Token('NUMBER', '12', value=12, line=3, column=2)"
    assert token == scanner.Token("NUMBER", "12", 12, 6, line=3, column=2) != first
    assert len({token, copy.copy(token), first}) == 2
    match token:
        case scanner.Token("NUMBER", text, value, line=3):
            assert (text, value) == ("12", 12)
        case _:
            pytest.fail("no match")


@pytest.mark.usefixtures("backend")
def test_tokens_and_errors_pickle_small():
    scanner = example("c.lex")
    text = "x " * 9000 + "/* a\r\nb */ @"
    tokens, error = until_error(scanner, text, keep_skipped=True, filename="f.c")
    assert pickle.loads(pickle.dumps(tokens[-3:])) == tokens[-3:]
    assert len(pickle.dumps(tokens[0])) < 200
    assert str(pickle.loads(pickle.dumps(error))) == str(error)


@pytest.mark.usefixtures("backend")
def test_an_error_shows_its_line():
    _, error = until_error(example("calc.lex"), "1\n\t名 $ 2\n3", filename="in.txt")
    assert isinstance(error, ValueError)
    assert (error.offset, error.line, error.column, error.filename) == (5, 2, 4, "in.txt")
    assert (
        str(error) == "in.txt:2:4: error: unexpected character '$'\n 2 |     名 $ 2\n   |        ^"
    )


@pytest.mark.usefixtures("backend")
def test_the_modules_own_command_line(modules):
    done = python(modules / "plain_json.py", "--format", "json", "-", input='[1e999,\n"é"] x')
    records = [json.loads(line) for line in done.stdout.splitlines()]
    assert records[3] == {
        "type": "STRING", "text": '"é"', "value": "é", "start": 8, "end": 11,
        "line": 2, "column": 1, "end_line": 2, "end_column": 4,
    }  # fmt: skip
    assert records[1]["value"] == "inf"
    assert (done.returncode, done.stderr[:19]) == (1, "<stdin>:2:6: error:")
    assert python(modules / "plain_json.py", "absent").returncode == 1
    assert python(modules / "plain_json.py", "-", "--encoding=hex").returncode == 2


@pytest.mark.usefixtures("backend")
def test_an_errors_message_is_shown_and_stays_text(cli):
    spec = "A = 'a' -> error('no\\x1b[2J\\n')"
    assert "error: no\\x1b[2J\\n\n" in cli("run", "-", "--text=a", stdin=spec).stderr
    shown = cli("run", "-", "--text=a", "--errors=token", stdin=spec).stdout
    assert shown.split(None, 1) == ["1:1", "ERROR           'a': no\\x1b[2J\\n\n"]
    record = cli("run", "-", "--text=a", "--errors=token", "--format=json", stdin=spec).stdout
    assert json.loads(record)["error"] == "no\x1b[2J\n"


def test_windows_does_not_expand_a_regex_as_a_glob(cli, tmp_path, monkeypatch):
    (tmp_path / "abc").touch()
    monkeypatch.setattr("click.core.os", SimpleNamespace(**{**vars(os), "name": "nt"}))
    monkeypatch.setattr("sys.argv", ["lexgen", "equiv", "a*", "a*a*"])
    with pytest.raises(SystemExit, match="0"):  # As a glob, `a*` would be `abc`, which differs.
        main(standalone_mode=False, prog_name="lexgen")


HOSTILE = [
    '"',
    "'",
    '"""',
    "\\",
    "\n",
    "\r",
    "{{",
    "}}",
    "{%",
    "%}",
    "#",
    "\0",
    "\u2028",
    "\ud800",
    "é",
    "x",
]


@given(st.lists(st.sampled_from(HOSTILE), min_size=1, max_size=6).map("".join))
def test_a_specs_text_never_becomes_code(text):
    written = ascii(text)
    spec = f"%literals {written}\nA = 'A' {written} -> error({written})\nB = 'B' -> type({written})"
    scanner = lexgen.compile(spec, adapters=["ply", "pygments"])
    tokens, error = until_error(scanner, f"{text}BA{text}")
    assert [(token.type, token.text) for token in tokens] == [(text, text), (text, "B")]
    assert error.message == text
    assert (text,) == scanner.TOKEN_TYPES


@pytest.mark.parametrize(
    "name", ['a""" + 1 + """.lex', "a\\", "x\ny.lex", "{{ 7 }}", "coding: utf-7"]
)
def test_a_file_name_never_becomes_code(cli, tmp_path, name):
    if os.name == "nt" and set(name) & set('"\\\n:'):
        pytest.skip("Windows forbids this name")
    (tmp_path / name).write_text("A = 'a'")
    assert name in ast.get_docstring(ast.parse(cli(name, "--adapter=pygments").stdout_bytes))
