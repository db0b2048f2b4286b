"""`--runtime`: short scanners beside one file that has the runtime."""

import ast
import keyword
import os
import pickle
import runpy
import shutil
import sys
from importlib import import_module, invalidate_caches
from pathlib import Path

import pytest
from click.testing import CliRunner
from support import ROOT, linter, needs_links, python, scanner_of, until_error

from lexgen.cli import main
from lexgen.targets import ADAPTERS
from lexgen.targets.helpers import _RESERVED_BUILTINS, _SHARED, _global_names
from lexgen.targets.module import _RESERVED_NAMES

CALC = ROOT / "examples" / "calc.lex"
SHARED = ["-o", "scanner.py", "--runtime", "common.py"]
SPECS = {
    "calc": CALC.read_text("utf-8"),
    "cool": (ROOT / "examples" / "cool.lex").read_text("utf-8"),
    "template": (ROOT / "examples" / "template.lex").read_text("utf-8"),
    "snake": (ROOT / "examples" / "python.lex").read_text("utf-8"),
    "everything": (ROOT / "tests" / "frozen" / "everything.lex").read_text("utf-8"),
    "bare": "A = 'a'",
    "binary": "%option bytes\n%indent\nNEWLINE = '\\n'\nA = /[a-z]+/ -> value(len)",
    "wide": "%keywords " + " ".join(chr(0x4E00 + number) for number in range(300)),
}
TEXT = 'if a:\n    let x = (1.5 +\n 2) # 丁\n    "s\\n" (* b (* c *) *)\r\n{{ y }} $ `\n  z "open'
ADAPTED = "%literals '+'\nN = /[0-9]+/ -> value(int)\nS = ' ' -> skip"


def generate(spec, path, *options):
    arguments = ["-", "-o", str(path), "--runtime", str(path.with_name("common.py")), *options]
    result = CliRunner().invoke(main, arguments, input=spec, catch_exceptions=False)
    assert result.exit_code == 0, result.stderr


def contents():
    return {path: path.is_file() and path.read_bytes() for path in Path().rglob("*")}


def described(tokens):
    return [(token._fields(), str(token.error)) for token in tokens]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """Scanners that share a runtime, and a package that has its own."""
    folder = tmp_path_factory.mktemp("shared")
    for name, spec in SPECS.items():
        generate(spec, folder / f"{name}.py")
    adapters = [f"--adapter={name}" for name in ADAPTERS]
    generate(ADAPTED, folder / "adapted.py", *adapters)
    generate(SPECS["binary"], folder / "adapted_binary.py", *adapters)
    (folder / "parcel").mkdir()
    (folder / "parcel" / "__init__.py").touch()
    generate(SPECS["calc"], folder / "parcel" / "calc.py")
    return folder


@pytest.fixture
def load(folder, tmp_path, monkeypatch):
    """Imports from the test's folder or the shared one. The next test imports afresh."""
    monkeypatch.syspath_prepend(folder)
    monkeypatch.syspath_prepend(tmp_path)
    before = set(sys.modules)
    yield lambda name: invalidate_caches() or import_module(name)
    for name in sys.modules.keys() - before:
        if str(getattr(sys.modules[name], "__file__", "")).startswith((str(folder), str(tmp_path))):
            del sys.modules[name]


def test_the_calculators_scanner_is_short(folder):
    assert len((folder / "calc.py").read_text("utf-8").splitlines()) <= 300


@pytest.mark.parametrize("name", SPECS)
def test_tokens_are_those_of_the_standalone_scanner(load, backend, tmp_path, name):
    text = TEXT + SPECS[name][:1500]
    (tmp_path / "in").write_bytes(text.encode())
    text = text.encode() if name == "binary" else text
    chunks = [text[at : at + 7] for at in range(0, len(text), 7)]

    def seen(module):
        tokens, error = until_error(module, text)
        return [
            described(module.tokenize(source, errors="token", keep_skipped=True))
            for source in (text, chunks, tmp_path / "in")
        ], described(tokens), str(error), module.tokenize_arrays(text, errors="token")  # fmt: skip

    short, standalone = load(name), scanner_of(SPECS[name])
    assert seen(short) == seen(standalone)
    assert (backend, standalone.__all__) == (short.BACKEND, short.__all__)


@pytest.mark.usefixtures("backend")
def test_helpers_may_take_the_names_of_both_files(folder, load, tmp_path):
    files = [folder / "common.py", folder / "everything.py"]
    names = {name for path in files for name in _global_names(path.read_text("utf-8"))}
    names -= {*_RESERVED_NAMES, *_RESERVED_BUILTINS, *_SHARED, *keyword.kwlist, "inside", "halve"}
    names = {name for name in names if name[:2] != "__"} | {"common"}
    assert {"_runtime", "_Scan", "_Backend", "_sys", "RELEASE", "ImportError"} < names
    helpers = "".join(f"{name} = None\n" for name in sorted(names))
    generate(SPECS["everything"] + "\n%{\n" + helpers + "%}", tmp_path / "crowded.py")
    crowded, plain = (
        described(load(name).tokenize(SPECS["everything"], errors="token"))
        for name in ("crowded", "everything")
    )
    assert crowded == plain
    (tmp_path / "common.py").write_text("")
    assert "do not fit" in python(tmp_path / "crowded.py").stderr.splitlines()[-1]


@pytest.mark.usefixtures("backend")
def test_scanners_share_one_runtime(folder, load):
    calc, binary = load("calc"), load("binary")
    pairs = zip(calc.tokenize("1 x"), binary.tokenize(b"ab\n"), strict=True)
    assert [(one.value, other.value) for one, other in pairs] == [(1.0, 2), ("x", b"\n")]
    assert calc.Token is binary.Token and calc.LexError is binary.LexError
    assert (folder / "common.py").read_bytes() == (folder / "parcel" / "common.py").read_bytes()


@pytest.mark.parametrize("is_regular", [True, False])
def test_a_package_uses_its_own_runtime(load, tmp_path, is_regular):
    (tmp_path / "box").mkdir()
    if is_regular:
        (tmp_path / "box" / "__init__.py").touch()
    generate(SPECS["bare"], tmp_path / "box" / "scanner.py")
    (token,) = load("box.scanner").tokenize("a")
    del sys.modules["box"]
    assert type(token).__module__ == "box.common" and "common" not in sys.modules


def test_the_scanner_may_be_the_package(cli, load):
    os.mkdir("whole")
    arguments = [CALC, "-o", "whole/__init__.py", "--runtime", "whole/common.py"]
    assert cli(*arguments).exit_code == cli(*arguments, "--check").exit_code == 0
    assert load("whole").Token.__module__ == "whole.common"


@pytest.mark.parametrize("name", ["calc.py", "parcel/calc.py"])
def test_a_script_runs_from_another_folder_without_lexgen(folder, tmp_path, name):
    (tmp_path / "common.py").write_text("raise SystemExit('the wrong one')")
    done = python("-I", "-S", folder / name, "-", input="let", cwd=tmp_path)
    assert (done.stdout.split(), done.stderr) == (["1:1", "LET", "'let'"], "")


def test_loading_by_path_leaves_the_search_path_alone(folder):
    before = list(sys.path)
    module = runpy.run_path(str(folder / "bare.py"))
    del sys.modules["common"]
    assert sys.path == before and module["TOKEN_TYPES"] == ("A",)


def test_a_runtime_of_another_release_is_refused(folder, load, tmp_path):
    shutil.copy(folder / "bare.py", tmp_path)
    source = (folder / "common.py").read_text("utf-8")
    (tmp_path / "common.py").write_text(source.replace('RELEASE = "', 'RELEASE = "0'), "utf-8")
    with pytest.raises(ImportError, match=r"bare and its runtime .*common\.py do not fit"):
        load("bare")


@pytest.mark.usefixtures("backend")
def test_adapters(load):
    from lark import Lark

    module = load("adapted")
    grammar = 'start: N "+" N\n%declare N'
    tree = Lark(grammar, parser="lalr", lexer=module.LarkLexer).parse("1 + 2")
    assert tree.children == ["1", "2"]
    assert [text for _, text in module.PygmentsLexer().get_tokens("1 $")][:3] == ["1", " ", "$"]
    ply = module.PlyLexer()
    ply.input("1 + 2")
    assert [token.value for token in iter(ply.token, None)] == [1, "+", 2]
    assert [token.value for token in module.SlyLexer().tokenize("1 + 2")] == [1, "+", 2]
    assert module.TokenStream("1 + 2").peek().value == 1
    document = module.Document("1 + 2")
    document.edit(0, 1, "34")
    assert [token.text for token in document.tokens if token.type == "N"] == ["34", "2"]


@pytest.mark.usefixtures("backend")
def test_tokens_errors_and_scanners_pickle(folder, load):
    for name in ("calc", "parcel.calc"):
        module = load(name)
        tokens, error = until_error(module, "let x $")
        scanner = module.Scanner()
        scanner.feed("\n12")
        data = pickle.dumps((tokens, error, scanner))
        assert pickle.loads(data)[0] == tokens
        program = (
            "import pickle; tokens, error, scanner = pickle.loads(bytes.fromhex(input()))\n"
            "print(tokens, error, scanner.feed('3') + scanner.close())"
        )
        done = python("-c", program, input=data.hex(), cwd=folder)
        assert done.stdout == f"{tokens} {error} {list(module.tokenize(chr(10) + '123'))}\n"


@pytest.mark.skipif(not shutil.which("cc"), reason="there is no C compiler")
def test_a_scanner_with_its_own_core(cli, monkeypatch):
    monkeypatch.setenv("CFLAGS", "-O0")
    monkeypatch.setenv("LEXGEN_BACKEND", "native")
    assert cli(CALC, *SHARED, "--native").exit_code == 0
    assert cli(CALC, *SHARED, "--native", "--check").exit_code == 0
    done = python("-I", "-S", "scanner.py", "-", input="let")
    assert (done.stdout.split(), done.stderr) == (["1:1", "LET", "'let'"], "")


def test_check_sees_a_stale_or_missing_runtime(cli):
    assert cli(CALC, *SHARED).exit_code == cli(CALC, *SHARED, "--check").exit_code == 0
    runtime = Path("common.py")
    for spoil in (lambda: runtime.write_bytes(runtime.read_bytes() + b"#"), runtime.unlink):
        spoil()
        before, result = contents(), cli(CALC, *SHARED, "--check")
        assert result.exit_code == 1 and result.stderr.startswith("common.py")
        assert "[out-of-date]" in result.stderr and contents() == before
        assert cli(CALC, *SHARED).exit_code == cli(CALC, *SHARED, "--check").exit_code == 0


@pytest.mark.parametrize(
    "obstacle",
    ["foreign", "scanner", "folder", pytest.param("link", marks=needs_links), "spec", "compiler"],
)
def test_a_failed_run_leaves_the_files_as_they_were(cli, monkeypatch, obstacle):
    Path("scanner.py").write_text("old = 1")
    if obstacle == "foreign":
        Path("common.py").write_text("mine = 1")
    elif obstacle == "scanner":
        cli(CALC, "-o", "common.py")
    elif obstacle == "folder":
        os.mkdir("common.py")
    elif obstacle == "link":
        os.symlink("absent/common.py", "common.py")
    monkeypatch.setenv("CC", "no-such-compiler")
    before, native = contents(), ["--native"] if obstacle == "compiler" else []
    result = cli("-", *SHARED, *native, stdin="A = /(/" if obstacle == "spec" else "A = 'a'")
    assert result.exit_code == 1 and contents() == before


@pytest.mark.parametrize(
    "name",
    [
        "", "other/common.py", "common", "my-runtime.py", "class.py", "Scanner.py", "re.py",
        "__init__.py", "lexgen.py", "lark.py", "scanner_core.py", "package.py",
    ],
)  # fmt: skip
def test_a_name_that_would_not_import_is_refused(cli, name):
    os.mkdir("package")
    Path("package/__init__.py").touch()
    before, result = contents(), cli(CALC, "-o", "scanner.py", "--runtime", name)
    assert result.exit_code == 2 and "--runtime" in result.stderr and contents() == before


@pytest.mark.parametrize("options", [[], ["-o", "-"], ["-o", "scanner.py", "--simple"]])
def test_the_option_needs_a_file_for_a_full_scanner(cli, options):
    assert cli(CALC, "--runtime", "common.py", *options).exit_code == 2 and not contents()


def test_the_files_pass_ruff(folder):
    settings = ["--isolated", "--no-cache", "--target-version=py39", "--output-format=concise"]
    rules = ["--select=E,F,W,I,B,UP,SIM,C4,RUF,PIE,RET", "--line-length=100"]
    done = linter("ruff", "check", *settings, *rules, folder)
    assert done.returncode == 0, done.stdout
    for path in folder.glob("*.py"):
        ast.parse(path.read_text("utf-8"), feature_version=(3, 9))


def test_the_files_pass_strict_mypy(folder):
    untyped = "--exclude=everything"  # That spec's helpers have no annotations.
    done = linter("mypy", "--strict", "--no-error-summary", untyped, ".", cwd=folder)
    assert done.returncode == 0, done.stdout
